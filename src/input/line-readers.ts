import { warning } from '../core/issue.js';
import { checkLength } from '../core/limits.js';
import type { Entry } from '../model/finding.js';
import type { Site } from '../model/found-score.js';
import { readProse } from '../sources/general/prose.js';
import { TextNode } from '../syntax/node.js';
import { readVector } from '../vector/read.js';
import { entryIn, type Context, type Ending, type Reader } from './context.js';

export const isContentLine = (line: string): boolean => !/^(\s|\p{Cc}\[[\d;]*m){0,1000}(#|$)/u.test(line);

/** One vector a line. Empty lines and `#` comments are passed over. */
export function listReader({ origin }: Context, entries: Entry[]): Reader {
  let pending = '';
  let line = 0;
  let offset = 0;

  function readLine(text: string, start: number): void {
    const place = { line };
    const { vector, system, issues } = readVector(text);
    const site = (): Site => ({ vector: new TextNode(text, place, { start, raw: text }), claims: [] });
    entries.push({ place, scores: [{ place, vector, system, issues, stated: {}, site }], origin });
  }

  function push(text: string, end?: Ending): void {
    // The half line of a broken text is left out, since half a vector may be a valid one with another score.
    const lines = (end === 'whole' ? `${text}\n` : text).split('\n');
    lines[0] = pending + lines[0]!;
    pending = lines.pop()!;
    for (const written of lines) {
      line++;
      if (isContentLine(written)) readLine(written.endsWith('\r') ? written.slice(0, -1) : written, offset);
      offset += written.length + 1;
    }
    checkLength(pending.length, line + 1);
  }

  return { push };
}

/** Running text, read whole, since a vector may be wrapped over lines. */
export function proseReader(context: Context, entries: Entry[]): Reader {
  let whole = '';
  return {
    push(text, end) {
      whole += text;
      checkLength(whole.length);
      if (!end) return;
      const before = entries.length;
      for (const finding of readProse(end === 'broken' ? whole.replace(/\n[^\n]*$|^[^\n]*$/, '') : whole))
        entries.push(entryIn(context, finding));
      if (entries.length === before)
        entries.push(entryIn(context, warning('missing-vector', 'the text holds no vector')));
    },
  };
}
