import { joinBytes, showsEncoding } from '../core/decode.js';
import { failure, issuesOf, type Issue } from '../core/issue.js';
import { MAX_ARCHIVE_DEPTH } from '../core/limits.js';
import { GzipReader } from './gzip-reader.js';
import { notice, type Context, type Entry, type Reader } from './reader.js';
import { packagingOf } from './signatures.js';
import { DecodingReader, TextReader } from './text-reader.js';
import { ZipReader } from './zip-reader.js';

/** Prose and pictures may begin like JSON or XML without being meant as either. */
const NEVER_DATA = /\.(md|markdown|rst|html?|svg|log|ini|toml)$/i;

/** One file, packed or not. A failure ends this file only, and comes out as a notice. */
export class FileReader implements Reader<Uint8Array | string> {
  private head: Uint8Array = new Uint8Array(0);
  private bytes: (Reader<Uint8Array> & { done?: boolean }) | undefined;
  private text: TextReader | undefined;
  private failed = false;

  constructor(
    private readonly context: Context,
    /** Whether it is one of many in a folder or archive, where a file of no known kind is skipped. */
    private readonly isMember = false,
    private readonly depth = 0,
  ) {}

  /** Whether more input would be wasted. */
  get done(): boolean {
    return this.failed || this.bytes?.done === true;
  }

  *push(chunk: Uint8Array | string): Generator<Entry> {
    if (this.done) return;
    try {
      if (typeof chunk === 'string') yield* (this.text ??= new TextReader(this.context)).push(chunk);
      else if (this.bytes) yield* this.bytes.push(chunk);
      else {
        this.head = joinBytes(this.head, chunk);
        if (showsEncoding(this.head)) yield* this.begin();
        // The stream may reuse its buffer.
        else this.head = new Uint8Array(this.head);
      }
    } catch (thrown) {
      yield* this.fail(issuesOf(thrown));
    }
  }

  *end(broken: boolean): Generator<Entry> {
    if (this.failed) return;
    try {
      if (!this.text && !this.bytes) yield* this.begin();
      yield* (this.text ?? this.bytes!).end(broken);
    } catch (thrown) {
      const issues = issuesOf(thrown);
      if (!broken) yield* this.fail(issues);
    }
  }

  /** Ends a file whose bytes could not be had in full. */
  *abort(issue: Issue): Generator<Entry> {
    yield* this.end(true);
    yield notice(this.context, issue);
  }

  private begin(): Iterable<Entry> {
    const { context, head, depth } = this;
    const packaging = packagingOf(head);
    if (packaging !== 'text' && depth >= MAX_ARCHIVE_DEPTH)
      throw failure('limit-exceeded', `archives are nested more than ${MAX_ARCHIVE_DEPTH} deep`);
    const memberReader = (name: string): FileReader => {
      const { file } = context.origin;
      return new FileReader(
        { ...context, origin: { file: file === undefined ? name : `${file}/${name}` } },
        true,
        depth + 1,
      );
    };
    if (packaging === 'gzip') this.bytes = new GzipReader(new FileReader(context, this.isMember, depth + 1));
    else this.bytes = packaging === 'zip' ? new ZipReader(memberReader) : new DecodingReader(context, head);
    return this.bytes.push(head);
  }

  private *fail(issues: readonly Issue[]): Generator<Entry> {
    this.failed = true;
    for (const issue of issues) {
      const isForeign = issue.code === 'unknown-format' || NEVER_DATA.test(this.context.origin.file ?? '');
      if (!this.isMember || !isForeign) yield notice(this.context, issue);
      else
        yield {
          ...notice(this.context, {
            ...issue,
            code: 'unknown-format',
            level: 'warning',
            message: `skipped: ${issue.message}`,
          }),
          skipped: true,
        };
    }
  }
}
