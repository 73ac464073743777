import { error, failure, messageOf, type Issue } from '../../core/issue.js';
import { pointer } from '../../core/json.js';
import { MAX_DEPTH, tooDeep } from '../../core/limits.js';
import { countNewlines, lineCounter, printable, quote } from '../../core/text.js';

/** `JSON.parse`, failing with a `CvssError` that names the line. */
export function parseJson(text: string, firstLine = 1): unknown {
  try {
    return JSON.parse(text);
  } catch (thrown) {
    const message = messageOf(thrown);
    // V8 gives either an offset or an excerpt that begins ten characters before the fault.
    const [, position] = /at position (\d+)/.exec(message) ?? [];
    const [, cut, excerpt = ''] = /, (\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON$/s.exec(message) ?? [];
    const offset = position ? Number(position) : cut ? text.indexOf(excerpt) + 10 : excerpt ? 0 : text.trimEnd().length;
    const cause = printable(
      message.replace(/( in JSON)? at position.*$| is not valid JSON$/s, '').replace(/\s+/g, ' '),
    );
    throw failure('malformed-document', `not valid JSON: ${cause}`, {
      line: firstLine + countNewlines(text, 0, offset),
    });
  }
}

export interface Outline {
  /** The line of each key and list item, by JSON Pointer. */
  readonly lines: Map<string, number>;
  /** Keys that an object has twice, where `JSON.parse` lets the last one win. */
  readonly repeats: Issue[];
}

/** The offset just past the string that opens at `start`, or the end of the text. */
function endOfString(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === '"') return at + 1;
  }
  return text.length;
}

/** What `JSON.parse` forgets about valid JSON text that stands at `root`. */
export function outlineJson(text: string, root: string, firstLine: number): Outline {
  const outline: Outline = { lines: new Map(), repeats: [] };
  const lineAt = lineCounter(text, firstLine);
  const open: { path: string; index: number | undefined }[] = [];
  let path = root;
  let expectsMember = false;
  for (let at = 0; at < text.length; at++) {
    const char = text.charAt(at);
    if (char <= ' ') continue;
    const end = char === '"' ? endOfString(text, at) : at + 1;
    const parent = open.at(-1);
    if (expectsMember && parent && char !== '}' && char !== ']') {
      const key = parent.index === undefined ? (JSON.parse(text.slice(at, end)) as string) : parent.index++;
      path = pointer(parent.path, key);
      const line = lineAt(at);
      if (outline.lines.has(path))
        outline.repeats.push(error('duplicate-metric', `the key ${quote(key)} is given twice`, { line, path }));
      outline.lines.set(path, line);
    }
    expectsMember = char === '{' || char === '[' || char === ',';
    if (char === '{' || char === '[') open.push({ path, index: char === '[' ? 0 : undefined });
    else if (char === '}' || char === ']') open.pop();
    if (open.length > MAX_DEPTH) throw tooDeep({ line: lineAt(at) });
    at = end - 1;
  }
  return outline;
}
