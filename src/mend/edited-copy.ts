import { Decoder, stripBom } from '../core/decode.js';
import { toUtf8 } from '../core/host.js';
import { failure } from '../core/issue.js';
import { ChunkStream, joinAll, joinBytes, slices, type Chunk, type Content } from '../input/chunks.js';
import { packagingOf, showsPackaging } from '../input/unpack/signatures.js';
import { applyEdits, type Edit, type EditList } from './edit-list.js';

/** No character has more bytes. */
const LONGEST = 4;

/** New text is ASCII, but for names that it copies from UTF-8 XML, so only UTF-16 needs another spelling. */
function encode(text: string, encoding: string): Uint8Array {
  if (!encoding.startsWith('utf-16')) return toUtf8(text);
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), encoding === 'utf-16le');
  return new Uint8Array(view.buffer);
}

/**
 * Copies a document's bytes, with edits to its text. The bytes are decoded only to count characters, so whatever
 * is not edited stays as it was, in any encoding. `see` hears the text.
 */
async function* splice(
  stream: ChunkStream,
  edits: Iterable<Edit>,
  named: string | undefined,
  see: (text: string) => void,
): AsyncGenerator<Uint8Array> {
  const decoder = new Decoder((await stream.peek(showsPackaging)) as Uint8Array, named);
  if (decoder.encoding === 'iso-2022-jp')
    throw failure('unknown-format', 'text in ISO-2022-JP cannot be edited; save it as UTF-8');
  const upcoming = edits[Symbol.iterator]();
  let edit = upcoming.next().value as Edit | undefined;
  /** Whether the bytes that have come are those that the edit replaces. */
  let isDropping = false;
  let position = 0;
  /** The text of the bytes that were counted last. */
  let last = '';
  /** The last few bytes, which a cut may still fall among. */
  let held: Uint8Array = new Uint8Array(0);

  function count(bytes: Uint8Array, isLast = false): void {
    last = decoder.decode(bytes, isLast);
    see(last);
    position += position === 0 ? stripBom(last).length : last.length;
  }

  function* pass(slice: Uint8Array, isLast: boolean): Generator<Uint8Array> {
    const bytes = joinBytes(held, slice);
    let copied = 0;
    let fed = held.length;
    if (isLast) count(slice, true);
    for (;;) {
      const goal = edit ? edit.start + (isDropping ? edit.length : 0) : Infinity;
      // At the very start, one character more is read, so that a byte-order mark is passed first.
      if (edit && position >= goal && (position > 0 || isLast)) {
        const over = position > goal ? encode(last.slice(goal - position), decoder.encoding).length : 0;
        const cut = Math.max(copied, fed - over);
        if (!isDropping) yield* [bytes.subarray(copied, cut), encode(edit.text, decoder.encoding)];
        else edit = upcoming.next().value as Edit | undefined;
        [copied, isDropping] = [cut, !isDropping];
      } else if (fed < bytes.length) {
        // No byte gives more than one character, but for the last of a sequence.
        const next = Math.min(bytes.length, fed + Math.max(1, goal - position - LONGEST));
        count(bytes.subarray(fed, next));
        fed = next;
      } else break;
    }
    const kept = isLast ? bytes.length : Math.max(copied, bytes.length - LONGEST);
    if (!isDropping) yield bytes.subarray(copied, kept);
    held = Uint8Array.from(bytes.subarray(kept));
  }

  for (let chunk; (chunk = await stream.nextBytes());)
    for (const slice of slices(chunk)) yield joinAll([...pass(slice, false)]);
  yield joinAll([...pass(new Uint8Array(0), true)]);
}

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
