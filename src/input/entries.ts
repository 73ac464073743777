import { error, issuesOf } from '../core/issue.js';
import { quote } from '../core/text.js';
import { vectorFinding } from '../sources/finding.js';
import { Vector } from '../vector/vector.js';
import { FileReader } from './file-reader.js';
import { JsonDocuments } from './json-documents.js';
import { notice, type Context, type Entry } from './reader.js';
import { slices, TEXT_SLICE } from './slices.js';

type Chunk = Uint8Array | string;

/** Text, bytes, a stream of either, a Vector or parsed JSON. Text is always content, never a path. */
export type Input = Chunk | ArrayBuffer | Blob | ReadableStream<Chunk> | AsyncIterable<Chunk> | Vector | object;

/** Entries hold on to their text. In small batches they die young, and the heap stays small. */
const BATCH_SIZE = 64;

async function* streamChunks(stream: ReadableStream<Chunk>): AsyncGenerator<Chunk> {
  const reader = stream.getReader();
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) yield read.value;
  } finally {
    reader.releaseLock();
  }
}

function chunksOf(input: unknown): Iterable<Chunk> | AsyncIterable<Chunk> | undefined {
  if (typeof input === 'string' || input instanceof Uint8Array) return [input];
  if (input instanceof ArrayBuffer) return [new Uint8Array(input)];
  if (typeof input !== 'object' || input === null) return undefined;
  if (Symbol.asyncIterator in input) return input as AsyncIterable<Chunk>;
  if (input instanceof Blob) return streamChunks(input.stream());
  return input instanceof ReadableStream ? streamChunks(input as ReadableStream<Chunk>) : undefined;
}

function* batches(entries: Iterable<Entry>): Generator<Entry[]> {
  let batch: Entry[] = [];
  for (const entry of entries) {
    if (batch.push(entry) < BATCH_SIZE) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

function* valueEntries(value: unknown, context: Context): Generator<Entry> {
  if (value instanceof Vector) {
    yield { finding: vectorFinding({}, {}, String(value)), origin: context.origin };
    return;
  }
  if (typeof value !== 'object' || value === null) {
    yield notice(
      context,
      error('unknown-format', `expected text, bytes, a stream or parsed JSON but found ${quote(value)}`),
    );
    return;
  }
  const documents = new JsonDocuments(context);
  try {
    yield* documents.readValue(value);
    yield* documents.end();
  } catch (thrown) {
    for (const issue of issuesOf(thrown)) yield notice(context, issue);
  }
}

function* chunkEntries(reader: FileReader, chunk: Chunk): Generator<Entry> {
  for (const slice of slices(chunk, TEXT_SLICE)) yield* reader.push(slice);
}

/** The entries of one input, in batches. The next chunk is asked for only when the last one's are taken. */
export async function* readEntries(input: Input, context: Context, isMember = false): AsyncGenerator<Entry[]> {
  const chunks = chunksOf(input);
  if (!chunks) {
    yield* batches(valueEntries(input, context));
    return;
  }
  const reader = new FileReader(context, isMember);
  try {
    for await (const chunk of chunks) {
      for (const batch of batches(chunkEntries(reader, chunk))) yield batch;
      if (reader.done) break;
    }
  } catch (thrown) {
    // The stream broke; what came whole before that still counts.
    yield* batches(reader.end(true));
    throw thrown;
  }
  for (const batch of batches(reader.end(false))) yield batch;
}
