import { isBytes } from '../core/host.js';
import { failure, type Place } from '../core/issue.js';
import { Vector } from '../vector/vector.js';
import { bytesContent, seekableBlob, type Chunk, type Content } from './chunks.js';

/** Text, bytes, a stream of either, a Vector or parsed JSON. Text is always content, never a path. */
export type Input = Chunk | ArrayBuffer | Blob | ReadableStream<Chunk> | AsyncIterable<Chunk> | Vector | object;

const isTagged = (value: object, tag: string): boolean => Object.prototype.toString.call(value) === `[object ${tag}]`;

async function* streamChunks(stream: ReadableStream<Chunk>): AsyncGenerator<Chunk> {
  const reader = stream.getReader();
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) yield read.value;
  } finally {
    reader.releaseLock();
  }
}

async function* checked(chunks: AsyncIterable<unknown>): AsyncGenerator<Chunk> {
  for await (const chunk of chunks) {
    if (typeof chunk !== 'string' && !isBytes(chunk))
      throw failure('unknown-format', 'a stream must give text or bytes');
    yield chunk;
  }
}

/** Undefined for what is neither text, bytes nor a stream. */
function contentOf(input: unknown): Content | undefined {
  if (typeof input === 'string') return { chunks: [input] };
  if (isBytes(input)) return bytesContent(input);
  if (typeof input !== 'object' || input === null) return undefined;
  if (isTagged(input, 'ArrayBuffer')) return bytesContent(new Uint8Array(input as ArrayBuffer));
  if (Symbol.asyncIterator in input) return { chunks: checked(input as AsyncIterable<unknown>) };
  if (isTagged(input, 'Blob') || isTagged(input, 'File')) {
    const chunks = { [Symbol.asyncIterator]: () => streamChunks((input as Blob).stream()) };
    return { chunks, isRepeatable: () => true, seekable: () => seekableBlob(input as Blob) };
  }
  return isTagged(input, 'ReadableStream') ? { chunks: streamChunks(input as ReadableStream<Chunk>) } : undefined;
}

/** A Node stream that fails before anyone listens ends the process. With a listener, it fails whoever reads it. */
function holdFailure(input: unknown): void {
  const stream = input as { on?: unknown } | null | undefined;
  if (typeof stream?.on === 'function')
    (stream as { on(event: string, listener: () => void): void }).on('error', () => undefined);
}

/** One thing to read, as each shell hands it to the drivers in `api/`. */
export interface InputFile {
  /** What to call it in locations and issues. */
  readonly name: string | undefined;
  /** Whether it is one of many in a folder, where one of no known kind is skipped. */
  readonly isMember?: boolean;
  /** Its text or bytes, or else JSON that is already parsed, or a vector. */
  readonly content: Content | { readonly value: unknown } | { readonly vector: string };
}

export function inputFile(input: Input, name?: string): InputFile {
  holdFailure(input);
  return {
    name,
    content: input instanceof Vector ? { vector: String(input) } : (contentOf(input) ?? { value: input }),
  };
}

export const originOf = ({ name }: InputFile): Place => (name === undefined ? {} : { file: name });
