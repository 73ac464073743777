import { Z_BUF_ERROR, Z_NO_FLUSH, Z_OK, Z_STREAM_END, zlibInflate, zlibInflateInit2, ZStream } from 'pako';
import { failure } from '../../core/issue.js';
import { SLICE, ChunkStream, type Content } from '../chunks.js';

const WINDOW_BITS = { gzip: 31, raw: -15 };

/** Unpacks one deflate stream, and leaves what follows it in `packed`. For gzip, its checksum is compared too. */
export async function* inflate(
  packed: ChunkStream,
  format: keyof typeof WINDOW_BITS,
  subject: string,
): AsyncGenerator<Uint8Array> {
  const stream = new ZStream();
  const output = new Uint8Array(SLICE);
  zlibInflateInit2(stream, WINDOW_BITS[format]);
  for (let isDrained = true; ; isDrained = stream.avail_out > 0) {
    if (stream.avail_in === 0 && isDrained) {
      const input = await packed.nextBytes();
      if (!input) throw failure('malformed-document', `${subject} is cut short`);
      Object.assign(stream, { input, next_in: 0, avail_in: input.length });
    }
    Object.assign(stream, { output, next_out: 0, avail_out: SLICE });
    const status = zlibInflate(stream, Z_NO_FLUSH);
    if (status !== Z_OK && status !== Z_BUF_ERROR && status !== Z_STREAM_END)
      throw failure('malformed-document', `${subject} is damaged: ${stream.msg.replace('data check', 'checksum')}`);
    if (stream.next_out > 0) yield output.subarray(0, stream.next_out);
    if (status === Z_STREAM_END) break;
  }
  packed.putBack(stream.input.subarray(stream.next_in));
}

/** The content of every gzip member in turn. Zeros may pad them; anything else is an error. */
export async function* gunzip(chunks: Content['chunks']): AsyncGenerator<Uint8Array> {
  const packed = new ChunkStream(chunks);
  try {
    for (let bytes, members = 0; (bytes = await packed.nextBytes());) {
      const start = bytes.findIndex((byte) => byte !== 0);
      if (start < 0) continue;
      packed.putBack(bytes.subarray(start));
      yield* inflate(packed, 'gzip', ++members === 1 ? 'the gzip data' : `member ${members} of the gzip data`);
    }
  } finally {
    await packed.close();
  }
}
