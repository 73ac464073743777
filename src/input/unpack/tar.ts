import { failure } from '../../core/issue.js';
import { checkLength } from '../../core/limits.js';
import { bytesContent, type ChunkStream } from '../chunks.js';
import { SMALL_MEMBER, type Member } from './member.js';

const BLOCK = 512;
const decoder = new TextDecoder();

const cutShort = () => failure('malformed-document', 'the tar archive is cut short');

function textAt(header: Uint8Array, start: number, length: number): string {
  const field = header.subarray(start, start + length);
  return decoder.decode(field.subarray(0, field.includes(0) ? field.indexOf(0) : length));
}

/** Octal, or for large numbers binary behind a marker bit. */
function numberAt(header: Uint8Array, start: number, length: number): number {
  if (header[start]! < 0x80) return parseInt(textAt(header, start, length).trim() || '0', 8);
  return header.subarray(start + 1, start + length).reduce((number, byte) => number * 256 + byte, 0);
}

function readHeader(header: Uint8Array): { name: string; size: number; type: string } {
  const sum = header.reduce((total, byte, at) => total + (at >= 148 && at < 156 ? 0x20 : byte), 0);
  const size = numberAt(header, 124, 12);
  if (sum !== numberAt(header, 148, 8) || !(size >= 0))
    throw failure('malformed-document', 'the tar archive is damaged: the checksum of a header is wrong');
  // GNU's headers, whose magic ends in a space, keep other things where POSIX has the folder.
  const folder = textAt(header, 257, 6) === 'ustar' ? textAt(header, 345, 155) : '';
  return { name: (folder && `${folder}/`) + textAt(header, 0, 100), size, type: textAt(header, 156, 1) };
}

/** The files of a tar archive: ustar, pax or GNU. */
export async function* tarMembers(stream: ChunkStream): AsyncGenerator<Member> {
  let left = 0;
  async function* rest(): AsyncGenerator<Uint8Array> {
    while (left > 0) {
      const chunk = await stream.take(left);
      if (!chunk) throw cutShort();
      left -= chunk.length;
      yield chunk;
    }
  }
  async function readWhole(size: number): Promise<Uint8Array> {
    checkLength(size);
    const bytes = await stream.read(size);
    if (bytes.length < size) throw cutShort();
    return bytes;
  }

  let extended: { path?: string | undefined; size?: string | undefined } = {};
  // An archive ends with blocks of zeros. Reading on finds a second one, and lets gzip reach its checksum.
  for (let isEnded = false, header; (header = await stream.read(BLOCK)).length > 0 || !isEnded;) {
    isEnded = header.length > 0 && header.every((byte) => byte === 0);
    if (isEnded) continue;
    if (header.length < BLOCK) throw cutShort();
    const own = readHeader(header);
    const isFile = ['', '0', '7'].includes(own.type) && !own.name.endsWith('/');
    const size = isFile && extended.size ? Number(extended.size) : own.size;
    const name = (extended.path ?? own.name).replace(/^\.\//, '');
    if (own.type === 'L') extended.path = textAt(await readWhole(size), 0, size);
    else if (own.type === 'x') {
      const records = decoder.decode(await readWhole(size));
      extended = { path: /^\d+ path=(.*)$/m.exec(records)?.[1], size: /^\d+ size=(\d+)$/m.exec(records)?.[1] };
    } else {
      if (own.type !== 'K') extended = {};
      const isSmall = isFile && size <= SMALL_MEMBER;
      left = isSmall ? 0 : size;
      if (isFile) yield { name, content: isSmall ? bytesContent(await readWhole(size)) : { chunks: rest() } };
      for (const unread = rest(); !(await unread.next()).done;);
    }
    await readWhole(-size & (BLOCK - 1));
  }
}
