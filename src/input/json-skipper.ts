import { MAX_DEPTH, tooDeep } from '../core/limits.js';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const NEWLINE = 0x0a;
/** Setting this bit turns `[` and `]` into `{` and `}`. */
const BRACE_BIT = 0x20;
const OPEN = 0x7b;
const CLOSE = 0x7d;

/** Finds the end of one JSON string, object or list, across chunks. Whether it is valid is left to `JSON.parse`. */
export class JsonSkipper {
  line = 1;
  private depth = 0;
  private inString = false;
  private escaped = false;

  get busy(): boolean {
    return this.inString || this.depth > 0;
  }

  /** Starts at a value's first character, or goes on. Returns the offset past the value, or the chunk's length. */
  skip(text: string, from: number, outerDepth: number): number {
    const end = text.length;
    let at = this.inString ? this.skipString(text, from) : from;
    let { depth, line } = this;
    if (depth === 0 && at > from) return at;
    while (at < end) {
      const char = text.charCodeAt(at++);
      if (char === QUOTE) {
        at = this.skipString(text, at);
        if (depth === 0) break;
      } else if (char < QUOTE) {
        if (char === NEWLINE) line++;
      } else if ((char | BRACE_BIT) === OPEN) {
        if (++depth + outerDepth > MAX_DEPTH) throw tooDeep({ line });
      } else if ((char | BRACE_BIT) === CLOSE && --depth === 0) break;
    }
    this.depth = depth;
    this.line = line;
    return at;
  }

  private skipString(text: string, from: number): number {
    let start = this.escaped ? from + 1 : from;
    for (;;) {
      const quote = text.indexOf('"', start);
      const stop = quote < 0 ? text.length : quote;
      let before = stop;
      while (before > start && text.charCodeAt(before - 1) === BACKSLASH) before--;
      const isEscaped = (stop - before) % 2 === 1;
      if (quote < 0 || !isEscaped) {
        this.inString = quote < 0;
        this.escaped = quote < 0 && isEscaped;
        return quote < 0 ? stop : stop + 1;
      }
      start = quote + 1;
    }
  }
}
