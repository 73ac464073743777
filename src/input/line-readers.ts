import { warning } from '../core/issue.js';
import { checkLength } from '../core/limits.js';
import { vectorFinding } from '../sources/finding.js';
import { readProse } from '../sources/prose.js';
import { notice, type Context, type Entry, type Reader } from './reader.js';

export const isContentLine = (line: string): boolean => !/^(\s|\p{Cc}\[[\d;]*m){0,1000}(#|$)/u.test(line);

/** One vector a line. Empty lines and `#` comments are passed over. */
export class VectorListReader implements Reader<string> {
  private pending = '';
  private line = 0;

  constructor(private readonly context: Context) {}

  *push(text: string): Generator<Entry> {
    const lines = text.split('\n');
    lines[0] = this.pending + lines[0]!;
    this.pending = lines.pop()!;
    for (const line of lines) {
      this.line++;
      if (isContentLine(line))
        yield { finding: vectorFinding({}, { line: this.line }, line), origin: this.context.origin };
    }
    checkLength(this.pending.length, this.line + 1);
  }

  end(broken: boolean): Iterable<Entry> {
    // Half a vector may be a valid vector with another score.
    return broken ? [] : this.push('\n');
  }
}

/** Running text, read whole, since a vector may be wrapped over lines. */
export class ProseReader implements Reader<string> {
  private text = '';

  constructor(private readonly context: Context) {}

  push(text: string): Entry[] {
    this.text += text;
    checkLength(this.text.length);
    return [];
  }

  *end(broken: boolean): Generator<Entry> {
    let found = false;
    for (const finding of readProse(broken ? this.text.replace(/\s\S{0,1000}$/, '') : this.text)) {
      found = true;
      yield { finding, origin: this.context.origin };
    }
    if (!found) yield notice(this.context, warning('missing-vector', 'the text holds no vector'));
  }
}
