import { Decoder, stripBom } from '../core/decode.js';
import { CvssError, issuesOf } from '../core/issue.js';
import { checkLength } from '../core/limits.js';
import { mendLoneReturns } from '../core/text.js';
import type { Entry } from '../model/finding.js';
import type { Chunk } from './chunks.js';
import { entryIn, type Context, type Ending, type Reader } from './context.js';
import { detectReader, isSettled } from './detect.js';

/** Text of any kind, or its bytes: decodes it, and hands over to the reader that its start calls for. */
export class TextReader {
  private readonly decoder: Decoder | undefined;
  private reader: Reader | undefined;
  /** The text until its kind is settled, and then at most a carriage return that a line feed may follow. */
  private held = '';
  private hasContent = false;

  constructor(
    private readonly context: Context,
    private readonly entries: Entry[],
    head: Chunk,
  ) {
    this.decoder = typeof head === 'string' ? undefined : new Decoder(head, context.settings.encoding);
  }

  get load(): Reader['load'] {
    return this.reader?.load;
  }

  drain(): boolean {
    return this.reader?.drain?.() ?? false;
  }

  push(chunk: Chunk, end?: Ending): void {
    const fresh = this.decode(chunk, end !== undefined);
    const text = this.held + fresh;
    this.hasContent ||= /[^\s]/.test(fresh);
    checkLength(text.length);
    const isReady = this.reader !== undefined || (!end && this.hasContent && isSettled(text));
    const ready = end ? text : !isReady ? '' : text.endsWith('\r') ? text.slice(0, -1) : text;
    this.held = ready === '' ? text : text.slice(ready.length);
    if (end || ready !== '') this.read(ready, end);
    if (end === 'whole')
      for (const issue of this.decoder?.issues ?? []) this.entries.push(entryIn(this.context, issue));
  }

  private decode(chunk: Chunk, isLast: boolean): string {
    if (!this.decoder) return typeof chunk === 'string' ? chunk : new TextDecoder().decode(chunk);
    return typeof chunk === 'string'
      ? this.decoder.decode(new Uint8Array(0), isLast) + chunk
      : this.decoder.decode(chunk, isLast);
  }

  private read(text: string, end: Ending | undefined): void {
    try {
      const mended = mendLoneReturns(this.reader ? text : stripBom(text));
      (this.reader ??= detectReader(mended, this.context, this.entries)).push(mended, end);
    } catch (thrown) {
      const issues = issuesOf(thrown);
      // A wrong guess at the encoding may be why a document is malformed.
      const isMalformed = issues.some(({ code }) => code === 'malformed-document');
      throw isMalformed ? new CvssError([...(this.decoder?.issues ?? []), ...issues]) : thrown;
    }
  }
}
