import { stripBom } from '../core/decode.js';
import { ChunkStream, type Chunk, type Content } from '../input/chunks.js';
import { packagingOf, showsPackaging } from '../input/unpack/signatures.js';
import { applyEdits, EditList } from './edit-list.js';
import { splice } from './splice.js';

const SIGNATURE = /xmldsig#|"signature"\s*:\s*\{/;

async function* gzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { Deflate } = await import('pako');
  const packed: Uint8Array[] = [];
  const deflate = new Deflate({ gzip: true, level: 4 });
  deflate.onData = (bytes) => void packed.push(bytes);
  for await (const chunk of chunks) {
    deflate.push(chunk);
    yield* packed.splice(0);
  }
  deflate.push(new Uint8Array(0), true);
  yield* packed;
}

/** A document with its edits in place, packed as it was. */
export class EditedCopy {
  /** Whether the edits void a signature in it. Known once its chunks have been taken. */
  isSigned = false;

  constructor(
    private readonly original: Content,
    readonly edits: EditList,
    private readonly encoding: string | undefined,
  ) {}

  /** Text for text, and else bytes. A chunk is valid until the next is asked for. */
  async *chunks(): AsyncGenerator<Chunk> {
    if (this.edits.size === 0) {
      yield* this.original.chunks;
      return;
    }
    const stream = new ChunkStream(this.original.chunks);
    try {
      const head = await stream.peek(showsPackaging);
      if (typeof head === 'string') yield this.editedText(head);
      else if (packagingOf(head) === 'text') yield* this.editedBytes(stream);
      else yield* gzip(this.editedBytes(new ChunkStream((await import('../input/unpack/inflate.js')).gunzip(stream))));
    } finally {
      await stream.close();
    }
  }

  private editedText(text: string): string {
    this.isSigned = SIGNATURE.test(text);
    return applyEdits(text, stripBom(text).length - text.length, this.edits);
  }

  private editedBytes(stream: ChunkStream): AsyncGenerator<Uint8Array> {
    let recent = '';
    return splice(stream, this.edits, this.encoding, (text) => {
      this.isSigned ||= (text.includes('sig') && SIGNATURE.test(text)) || SIGNATURE.test(recent + text.slice(0, 40));
      recent = (text.length < 40 ? recent + text : text).slice(-40);
    });
  }
}
