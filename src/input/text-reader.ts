import { Decoder, stripBom } from '../core/decode.js';
import { CvssError, issuesOf } from '../core/issue.js';
import { checkLength } from '../core/limits.js';
import { normalizeNewlines } from '../core/text.js';
import { detectReader, isSettled } from './detect.js';
import { notice, type Context, type Entry, type Reader } from './reader.js';

/** Text of any kind: evens out line endings, and hands over to the reader that its start calls for. */
export class TextReader implements Reader<string> {
  private start = '';
  private hasContent = false;
  private afterReturn = false;
  private reader: Reader<string> | undefined;

  constructor(private readonly context: Context) {}

  push(chunk: string): Iterable<Entry> {
    if (chunk === '') return [];
    const text = normalizeNewlines(this.afterReturn && chunk.startsWith('\n') ? chunk.slice(1) : chunk);
    this.afterReturn = chunk.endsWith('\r');
    if (this.reader) return this.reader.push(text);
    this.start += this.start ? text : stripBom(text);
    this.hasContent ||= /\S/.test(text);
    checkLength(this.start.length);
    return this.hasContent && isSettled(this.start) ? this.begin() : [];
  }

  *end(broken: boolean): Generator<Entry> {
    // With its last line ended, a short table shows all its rows at once.
    if (!this.reader) yield* this.begin(broken || /^\s*[<{[]/.test(this.start) ? '' : '\n');
    yield* this.reader!.end(broken);
  }

  private begin(ending = ''): Iterable<Entry> {
    const start = this.start + ending;
    this.start = '';
    this.reader = detectReader(start, this.context);
    return this.reader.push(start);
  }
}

/** Bytes that are text. */
export class DecodingReader implements Reader<Uint8Array> {
  private readonly decoder: Decoder;
  private readonly text: TextReader;

  constructor(
    private readonly context: Context,
    head: Uint8Array,
  ) {
    this.decoder = new Decoder(head);
    this.text = new TextReader(context);
  }

  push(bytes: Uint8Array): Iterable<Entry> {
    return this.withCause(this.text.push(this.decoder.decode(bytes)));
  }

  *end(broken: boolean): Generator<Entry> {
    yield* this.withCause(this.rest(broken));
    if (!broken) for (const issue of this.decoder.issues) yield notice(this.context, issue);
  }

  private *rest(broken: boolean): Generator<Entry> {
    yield* this.text.push(this.decoder.end());
    yield* this.text.end(broken);
  }

  /** A wrong guess at the encoding may be why a document is malformed. */
  private *withCause(entries: Iterable<Entry>): Generator<Entry> {
    const guesses = [...this.decoder.issues];
    try {
      yield* entries;
    } catch (thrown) {
      const issues = issuesOf(thrown);
      throw new CvssError(issues.some(({ code }) => code === 'malformed-document') ? [...guesses, ...issues] : issues);
    }
  }
}
