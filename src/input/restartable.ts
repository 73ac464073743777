import { toUtf8 } from '../core/host.js';
import { ChunkStream, isRepeatable, seekableContent, type Chunk, type Content } from './chunks.js';
import type { Spool } from './unpack/spool.js';

/** Enough for a reader to see that it needs two passes, also in text with three bytes a character. */
const MAX_KEPT = 32 * 1024 * 1024;

/** Content that can be read once more from its start. A file is opened again; of a stream, the start is kept. */
export class Restartable {
  readonly stream: ChunkStream;
  /** What a stream has given so far. Undefined once it is too late to restart. */
  private kept: Chunk[] | undefined = [];
  private spooled: Spool | undefined;

  constructor(
    private readonly content: Content,
    private readonly rest: ChunkStream,
  ) {
    this.stream = isRepeatable(content) ? rest : new ChunkStream(this.keeping());
  }

  canRestart(): boolean {
    return this.kept !== undefined;
  }

  forgetStart(): void {
    this.kept = undefined;
  }

  /** A stream is first set aside whole. If it breaks off, each pass fails where it did. */
  async fromStart(): Promise<Content> {
    const { content, rest, kept = [] } = this;
    if (isRepeatable(content)) return content;
    let failure: { readonly thrown: unknown } | undefined;
    async function* whole(): AsyncGenerator<Chunk> {
      // The mark says that text was stored as UTF-8, whatever encoding it declares.
      if (typeof kept[0] === 'string') yield toUtf8('\ufeff');
      yield* kept.splice(0);
      try {
        yield* rest;
      } catch (thrown) {
        failure = { thrown };
      }
    }
    const { spool } = await import('./unpack/spool.js');
    const { chunks } = seekableContent((this.spooled = await spool(new ChunkStream(whole()))));
    async function* again(): AsyncGenerator<Chunk> {
      yield* chunks;
      if (failure) throw failure.thrown;
    }
    return { chunks: { [Symbol.asyncIterator]: again } };
  }

  close(): void {
    this.spooled?.close();
  }

  private async *keeping(): AsyncGenerator<Chunk> {
    let length = 0;
    for await (const chunk of this.rest) {
      if (length > MAX_KEPT) this.forgetStart();
      length += chunk.length;
      this.kept?.push(typeof chunk === 'string' ? chunk : new Uint8Array(chunk));
      yield chunk;
    }
  }
}
