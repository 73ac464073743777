import { toUtf8 } from '../core/host.js';

export type Chunk = Uint8Array | string;

/** Bytes that can be read from any offset, as the directory of a zip archive needs. */
export interface Seekable {
  readonly size: number;
  read(offset: number, length: number): Uint8Array | Promise<Uint8Array>;
}

/** The content of one file. A chunk is valid only until the next is asked for. */
export interface Content {
  readonly chunks: AsyncIterable<Chunk> | Iterable<Chunk>;
  /** True if the chunks can be gone through again, as those of a regular file can. */
  isRepeatable?(): boolean;
  /** Valid while the chunks are being read. */
  seekable?(): Seekable | undefined;
}

export const isRepeatable = (content: Content): boolean => content.isRepeatable?.() ?? Array.isArray(content.chunks);

export function joinAll(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0]!;
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

export const joinBytes = (first: Uint8Array, second: Uint8Array): Uint8Array =>
  first.length === 0 ? second : joinAll([first, second]);

/** Small enough that the decoded text is an ordinary short-lived string for the garbage collector. */
export const SLICE = 40 * 1024;

export function* slices<Data extends Chunk>(data: Data): Generator<Data> {
  for (let at = 0; at < data.length; at += SLICE)
    yield (typeof data === 'string' ? data.slice(at, at + SLICE) : data.subarray(at, at + SLICE)) as Data;
}

const seekableBytes = (bytes: Uint8Array): Seekable => ({
  size: bytes.length,
  read: (offset, length) => bytes.subarray(offset, offset + length),
});

export const seekableBlob = (blob: Blob): Seekable => ({
  size: blob.size,
  read: async (offset, length) => new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer()),
});

export async function* range(file: Seekable, start: number, length: number): AsyncGenerator<Uint8Array> {
  const end = Math.min(start + length, file.size);
  for (let at = start; at < end; at += SLICE) yield await file.read(at, Math.min(SLICE, end - at));
}

export const seekableContent = (file: Seekable): Content => ({
  chunks: { [Symbol.asyncIterator]: () => range(file, 0, file.size) },
  isRepeatable: () => true,
  seekable: () => file,
});

export const bytesContent = (bytes: Uint8Array): Content => ({ chunks: [bytes], seekable: () => seekableBytes(bytes) });

/** All of the content as one chunk. Undefined, and not read to its end, if it is longer than `limit`. */
export async function wholeOf({ chunks }: Content, limit = Infinity): Promise<Chunk | undefined> {
  const parts: Chunk[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    if ((length += chunk.length) > limit) return undefined;
    parts.push(typeof chunk === 'string' ? chunk : new Uint8Array(chunk));
  }
  if (parts.length > 0 && parts.every((part) => typeof part === 'string')) return parts.join('');
  return joinAll(parts.map((part) => (typeof part === 'string' ? toUtf8(part) : part)));
}

/** Chunks that can be looked at before they are taken. */
export class ChunkStream {
  private readonly iterator: AsyncIterator<Chunk> | Iterator<Chunk>;
  private ahead: Chunk | undefined;
  /** A failure that looking ahead ran into. It is thrown after the bytes that came before it. */
  private failure: { readonly thrown: unknown } | undefined;

  constructor(chunks: Content['chunks']) {
    this.iterator = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  async next(): Promise<Chunk | undefined> {
    const { ahead, failure } = this;
    this.ahead = undefined;
    if (ahead?.length) return ahead;
    if (failure) throw failure.thrown;
    const result = await this.iterator.next();
    return result.done ? undefined : result.value;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Chunk> {
    for (let chunk; (chunk = await this.next()) !== undefined;) yield chunk;
  }

  /** For binary formats. */
  async nextBytes(): Promise<Uint8Array | undefined> {
    const chunk = await this.next();
    return typeof chunk === 'string' ? toUtf8(chunk) : chunk;
  }

  putBack(chunk: Chunk): void {
    this.ahead = chunk;
  }

  /** The start of what is left: as much as `isEnough` asks for, or all there is. */
  async peek(isEnough: (head: Uint8Array) => boolean): Promise<Chunk> {
    let head = (await this.next()) ?? new Uint8Array(0);
    try {
      while (typeof head !== 'string' && !isEnough(head)) {
        // The source may reuse its buffer.
        const copy = (head = Uint8Array.from(head));
        const more = await this.nextBytes();
        if (!more) break;
        head = joinBytes(copy, more);
      }
    } catch (thrown) {
      this.failure = { thrown };
    }
    return (this.ahead = head);
  }

  async close(): Promise<void> {
    await this.iterator.return?.();
  }
}
