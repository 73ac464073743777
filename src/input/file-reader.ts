import { Decoder, stripBom, UndecodableText } from '../core/decode.js';
import { CvssError, failure } from '../core/issue.js';
import { checkLength, MAX_ARCHIVE_DEPTH } from '../core/limits.js';
import { mendLoneReturns } from '../core/text.js';
import type { Entry } from '../model/finding.js';
import { FirstPass, FirstPassNeeded } from '../sources/walk/first-pass.js';
import { START_LENGTH } from '../syntax/tree-listener.js';
import { ChunkStream, isRepeatable, slices, type Chunk, type Content } from './chunks.js';
import type { Context, Ending, Reader } from './context.js';
import { detectReader, isSettled } from './detect.js';
import { Restartable } from './restartable.js';
import { failureEntries } from './skipped.js';
import { readParsed } from './tree-readers.js';
import { packagingOf, showsPackaging } from './unpack/signatures.js';

/** Text of any kind, or its bytes: decodes it, and hands over to the reader that its start calls for. */
class TextReader {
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

  push(chunk: Chunk, end?: Ending): void {
    try {
      this.add(this.decode(chunk, end === 'whole'), end);
    } catch (thrown) {
      if (thrown instanceof UndecodableText) this.breakOff(thrown.before);
      throw thrown;
    }
  }

  /** Ends a text whose rest is lost. What came whole before that still counts, and the loss is reported by the caller. */
  breakOff(last = ''): void {
    try {
      this.add(last, 'broken');
    } catch (consequence) {
      if (!(consequence instanceof CvssError)) throw consequence;
    }
  }

  private add(fresh: string, end: Ending | undefined): void {
    const text = this.held + fresh;
    this.hasContent ||= /[^\s]/.test(fresh);
    checkLength(text.length);
    const isReady = this.reader !== undefined || (!end && this.hasContent && isSettled(text));
    const ready = end ? text : !isReady ? '' : text.endsWith('\r') ? text.slice(0, -1) : text;
    this.held = ready === '' ? text : text.slice(ready.length);
    if (end || ready !== '') this.read(ready, end);
  }

  private decode(chunk: Chunk, isLast: boolean): string {
    if (!this.decoder) return typeof chunk === 'string' ? chunk : new TextDecoder().decode(chunk);
    return typeof chunk === 'string'
      ? this.decoder.decode(new Uint8Array(0), isLast) + chunk
      : this.decoder.decode(chunk, isLast);
  }

  private read(text: string, end: Ending | undefined): void {
    const mended = mendLoneReturns(this.reader ? text : stripBom(text));
    (this.reader ??= detectReader(mended, this.context, this.entries)).push(mended, end);
  }
}

/** The fast path for short text that is in memory whole. Undefined for what is long, packed or read twice. */
function readShort(content: Chunk, context: Context): Entry[] | undefined {
  if (content.length > START_LENGTH) return undefined;
  const entries: Entry[] = [];
  try {
    if (typeof content !== 'string' && packagingOf(content) !== 'text') return undefined;
    const reader = new TextReader(context, entries, content);
    reader.push(content, 'whole');
    return reader.load ? undefined : entries;
  } catch (thrown) {
    return thrown instanceof FirstPassNeeded ? undefined : [...entries, ...failureEntries(thrown, context)];
  }
}

/** One pass through a text. */
async function* readPass(stream: ChunkStream, context: Context): AsyncGenerator<Entry[]> {
  const entries: Entry[] = [];
  const reader = new TextReader(context, entries, await stream.peek(showsPackaging));
  const next = (): Promise<Chunk | undefined> =>
    stream.next().catch((thrown: unknown) => {
      reader.breakOff();
      throw thrown;
    });
  try {
    for (let chunk; (chunk = await next()) !== undefined;) {
      for (const slice of slices(chunk)) {
        reader.push(slice);
        if (reader.load) await reader.load();
        // An empty batch is given too, since it tells the command early that the run is a long one.
        yield entries.splice(0);
      }
    }
    reader.push('', 'whole');
    await reader.load?.();
  } catch (thrown) {
    if (!(thrown instanceof FirstPassNeeded)) yield entries;
    throw thrown;
  }
  yield entries;
}

async function* readTwice(content: Content, context: Context): AsyncGenerator<Entry[]> {
  async function* pass(more: Partial<Context>): AsyncGenerator<Entry[]> {
    const stream = new ChunkStream(content.chunks);
    try {
      yield* readPass(stream, { ...context, ...more });
    } finally {
      await stream.close();
    }
  }
  const firstPass = new FirstPass(context.settings.kind);
  let failed: { readonly thrown: unknown } | undefined;
  do {
    try {
      for await (const entries of pass({ firstPass })) yield entries.slice(0, 0);
    } catch (thrown) {
      failed = { thrown };
    }
  } while (firstPass.end());
  // This pass gives the findings that stand before a failure, and then as a rule meets that failure itself.
  yield* pass({ passes: { first: firstPass } });
  if (failed) throw failed.thrown;
}

/** Reads a text once, unless its reader asks for a first pass before anything has been given. */
async function* readText(content: Content, stream: ChunkStream, context: Context): AsyncGenerator<Entry[]> {
  const source = new Restartable(content, stream);
  try {
    for await (const entries of readPass(source.stream, { ...context, passes: source })) {
      if (entries.length > 0) source.forgetStart();
      yield entries;
    }
  } catch (thrown) {
    if (!(thrown instanceof FirstPassNeeded)) throw thrown;
    yield* readTwice(source.fromStart(), context);
  } finally {
    source.close();
  }
}

async function* readContent(content: Content, context: Context, depth: number): AsyncGenerator<Entry[]> {
  const stream = new ChunkStream(content.chunks);
  try {
    const head = await stream.peek(showsPackaging);
    const packaging = typeof head === 'string' ? 'text' : packagingOf(head);
    if (packaging === 'text') {
      yield* readText(content, stream, context);
      return;
    }
    if (context.editing && (packaging !== 'gzip' || depth > 0)) {
      const what = packaging === 'zip' ? 'a zip archive or a workbook' : 'an archive';
      throw failure('not-mended', `${what} cannot be mended in place; unpack it, or save the sheet as CSV`);
    }
    if (depth >= MAX_ARCHIVE_DEPTH)
      throw failure('limit-exceeded', `archives are nested more than ${MAX_ARCHIVE_DEPTH} deep`);
    if (packaging === 'gzip') {
      const { gunzip } = await import('./unpack/inflate.js');
      const canRepeat = isRepeatable(content);
      const chunks = { [Symbol.asyncIterator]: () => gunzip(canRepeat ? content.chunks : stream) };
      yield* readContent({ chunks, isRepeatable: () => canRepeat }, context, depth + 1);
      return;
    }
    const { readTar, readZip } = await import('./archives.js');
    const readMember = (member: Content, inner: Context) => readFile(member, { ...inner, isMember: true }, depth + 1);
    yield* packaging === 'tar'
      ? readTar(stream, context, readMember)
      : readZip(stream, content.seekable?.(), context, readMember);
  } finally {
    await stream.close();
  }
}

/** The entries of one file, packed or not. The next chunk is asked for only when the last one's are taken. */
async function* readFile(content: Content, context: Context, depth = 0): AsyncGenerator<Entry[]> {
  try {
    yield* readContent(content, context, depth);
  } catch (thrown) {
    yield failureEntries(thrown, context);
  }
}

/** The entries of an input: all at once if it is short and in memory, and else in batches. */
export function readEntries(
  content: Content | { readonly value: unknown },
  context: Context,
): Entry[] | AsyncGenerator<Entry[]> {
  if ('value' in content) return readParsed(content.value, context);
  const [only, more] = Array.isArray(content.chunks) ? (content.chunks as Chunk[]) : [];
  return (only !== undefined && more === undefined && readShort(only, context)) || readFile(content, context);
}
