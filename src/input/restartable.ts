import { toUtf8 } from '../core/host.js';
import { ChunkStream, isRepeatable, range, type Chunk, type Content } from './chunks.js';
import { Spool } from './unpack/spool.js';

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

  /** Each pass over a stream reads what has been set aside, and then goes on with the stream. */
  fromStart(): Content {
    const { content, rest, kept = [] } = this;
    if (isRepeatable(content)) return content;
    const spooled = (this.spooled = new Spool());
    // The mark says that text was stored as UTF-8, whatever encoding it declares.
    if (typeof kept[0] === 'string') spooled.add(toUtf8('\ufeff'));
    for (const chunk of kept.splice(0)) spooled.add(typeof chunk === 'string' ? toUtf8(chunk) : chunk);
    let failure: { readonly thrown: unknown } | undefined;
    async function* again(): AsyncGenerator<Chunk> {
      yield* range(spooled, 0, spooled.size);
      if (failure) throw failure.thrown;
      try {
        for (let bytes; (bytes = await rest.nextBytes());) {
          spooled.add(bytes);
          yield bytes;
        }
      } catch (thrown) {
        failure = { thrown };
        throw thrown;
      }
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
