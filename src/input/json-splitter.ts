import { failure, type CvssError } from '../core/issue.js';
import { pointer } from '../core/json.js';
import { checkLength } from '../core/limits.js';
import { quote } from '../core/text.js';
import { JsonSkipper } from './json-skipper.js';

/** The text of one item of a list that streams, or of a whole document without such items. */
export interface Piece {
  readonly text: string;
  readonly path: string;
  /** The line on which `text` begins. */
  readonly line: number;
  /** For an item: the pointer of its list. */
  readonly list?: string;
  /** For a document: how many items were taken out of it. */
  readonly taken?: number;
  /** For a document: it was cut short, and holds only what came up to its last complete list item. */
  readonly cut?: true;
}

/** Asked at the first item of each list near the root. `around(item)` gives the document so far, closed. */
export type StreamTest = (list: string, item: string, around: (item: string) => string) => boolean;

interface Frame {
  readonly closer: ']' | '}';
  readonly path: string;
  count: number;
  streams?: boolean;
}

const isBlank = (text: string): boolean => !/[^ \t\r\n]/.test(text);

/**
 * Cuts a stream of JSON documents into pieces that `JSON.parse` can take one at a time. It follows the
 * containers near the root itself, and skips whatever is nested in them.
 */
export class JsonSplitter {
  private readonly skipper = new JsonSkipper();
  private readonly open: Frame[] = [];
  /** The document up to the last list boundary, and what would close it there. */
  private document = '';
  private closers = '';
  private documentLine = 1;
  private taken = 0;
  /** The text since that boundary. */
  private pending = '';
  private pendingLine = 1;

  constructor(
    private readonly shouldStream: StreamTest,
    firstLine = 1,
  ) {
    this.skipper.line = firstLine;
  }

  *push(text: string): Generator<Piece> {
    const { open, skipper } = this;
    let start = 0;
    let at = 0;
    const take = (): string => {
      const taken = this.pending + text.slice(start, at);
      checkLength(this.document.length + taken.length, this.pendingLine);
      this.pending = '';
      start = at + 1;
      return taken;
    };
    while (at < text.length) {
      const char = text[at]!;
      const frame = open.at(-1);
      const opens = char === '{' || char === '[';
      if (
        skipper.busy ||
        (frame && (char === '"' || (opens && (frame.closer === ']' || open.length > (char === '[' ? 2 : 1)))))
      ) {
        at = skipper.skip(text, at, open.length);
        continue;
      }
      if (char === '\n') skipper.line++;
      if (opens) this.enter(char, take());
      else if (!frame) {
        if (!/\s/.test(char))
          throw this.fault(`${quote(text.slice(at, at + 40).trim())} stands where a JSON document should begin`);
        start = at + 1;
      } else if (char === '}' || char === ']' || (char === ',' && frame.closer === ']')) {
        const piece = this.boundary(frame, char, take());
        if (piece) yield piece;
        if (open.length === 0) yield this.finish();
      }
      at++;
    }
    this.pending += text.slice(start);
    checkLength(this.document.length + this.pending.length, this.pendingLine);
  }

  /** Gives what is complete of an unfinished document, then throws. */
  *end(): Generator<Piece> {
    const frame = this.open.at(-1);
    if (!frame) return;
    if (frame.closer === ']' && !this.skipper.busy && this.pending.trimEnd().endsWith('}')) {
      const piece = this.boundary(frame, ',', this.pending);
      if (piece) yield piece;
    }
    if (this.closers)
      yield {
        text: this.document.replace(/,$/, '') + this.closers,
        path: '',
        line: this.documentLine,
        taken: this.taken,
        cut: true,
      };
    throw failure('malformed-document', 'the JSON ends before it is complete; it may be cut short', {
      line: this.skipper.line,
    });
  }

  private fault(cause: string): CvssError {
    return failure('malformed-document', `not valid JSON: ${cause}`, { line: this.skipper.line });
  }

  private enter(opener: string, before: string): void {
    const parent = this.open.at(-1);
    if (!parent) this.documentLine = this.skipper.line;
    const key = /"([^"]*)"\s*:\s*$/.exec(before.slice(-200))?.[1] ?? '';
    const path = parent ? pointer(parent.path, key) : '';
    this.open.push({
      closer: opener === '[' ? ']' : '}',
      path,
      count: 0,
      streams: !parent && opener === '[' ? true : undefined,
    });
    this.keep(before + opener);
  }

  private keep(text: string): void {
    this.document += text;
    this.closers = this.open.reduce((closers, { closer }) => closer + closers, '');
    this.pendingLine = this.skipper.line;
  }

  private boundary(frame: Frame, char: string, text: string): Piece | undefined {
    if (char !== ',' && char !== frame.closer) throw this.fault(`found "${char}" where "${frame.closer}" is due`);
    const isItem = frame.closer === ']' && (char === ',' || frame.count > 0 || !isBlank(text));
    if (isItem) frame.streams ??= this.shouldStream(frame.path, text, (item) => this.document + item + this.closers);
    const index = frame.count++;
    const line = this.pendingLine;
    if (char !== ',') this.open.pop();
    if (!isItem || !frame.streams) {
      this.keep(text + char);
      return undefined;
    }
    if (char === ',') this.pendingLine = this.skipper.line;
    else this.keep(char);
    this.taken++;
    return { text, path: `${frame.path}/${index}`, line, list: frame.path };
  }

  private finish(): Piece {
    const piece = { text: this.document, path: '', line: this.documentLine, taken: this.taken };
    this.document = '';
    this.taken = 0;
    return piece;
  }
}
