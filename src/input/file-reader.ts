import { CvssError, failure } from '../core/issue.js';
import { MAX_ARCHIVE_DEPTH } from '../core/limits.js';
import type { Entry } from '../model/finding.js';
import { WHOLE_LENGTH } from '../syntax/tree-listener.js';
import { ChunkStream, slices, type Chunk, type Content } from './chunks.js';
import type { Context } from './context.js';
import { failureEntries } from './skipped.js';
import { TextReader } from './text-reader.js';
import { readParsed } from './tree-readers.js';
import { packagingOf, showsPackaging } from './unpack/signatures.js';

/** The fast path for short text that is in memory whole. Undefined for anything long or packed. */
function readShort(content: Chunk, context: Context): Entry[] | undefined {
  if (content.length > WHOLE_LENGTH) return undefined;
  const entries: Entry[] = [];
  let reader: TextReader | undefined;
  let failed: Entry[] = [];
  try {
    if (typeof content !== 'string' && packagingOf(content) !== 'text') return undefined;
    reader = new TextReader(context, entries, content);
    reader.push(content, 'whole');
    if (reader.load) return undefined;
  } catch (thrown) {
    failed = failureEntries(thrown, context);
  }
  while (reader?.drain());
  entries.push(...failed);
  return entries;
}

async function* readText(stream: ChunkStream, head: Chunk, context: Context): AsyncGenerator<Entry[]> {
  const entries: Entry[] = [];
  const reader = new TextReader(context, entries, head);
  const next = (): Promise<Chunk | undefined> =>
    stream.next().catch((thrown: unknown) => {
      try {
        // The stream broke; what came whole before that still counts.
        reader.push('', 'broken');
      } catch (consequence) {
        if (!(consequence instanceof CvssError)) throw consequence;
      }
      throw thrown;
    });
  function* given(): Generator<Entry[]> {
    do if (entries.length > 0) yield entries.splice(0);
    while (reader.drain());
  }
  try {
    for (let chunk; (chunk = await next()) !== undefined;) {
      for (const slice of slices(chunk)) {
        reader.push(slice);
        if (reader.load) await reader.load();
        for (const some of given()) yield some;
      }
    }
    reader.push('', 'whole');
    await reader.load?.();
  } catch (thrown) {
    yield* given();
    throw thrown;
  }
  yield* given();
}

async function* readContent(content: Content, context: Context, depth: number): AsyncGenerator<Entry[]> {
  const stream = new ChunkStream(content.chunks);
  try {
    const head = await stream.peek(showsPackaging);
    const packaging = typeof head === 'string' ? 'text' : packagingOf(head);
    if (packaging === 'text') {
      yield* readText(stream, head, context);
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
      yield* readContent({ chunks: gunzip(stream) }, context, depth + 1);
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
