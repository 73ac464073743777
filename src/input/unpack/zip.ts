import CRC32 from 'crc-32';
import { tryUtf8 } from '../../core/decode.js';
import { failure, type CvssError } from '../../core/issue.js';
import { ChunkStream, range, type Seekable } from '../chunks.js';
import { inflate } from './inflate.js';
import type { Member } from './member.js';

const SIGNATURE = { local: 0x04034b50, entry: 0x02014b50, end: 0x06054b50, end64: 0x06064b50, locator64: 0x07064b50 };
const LENGTH = { local: 30, entry: 46, end: 22, end64: 56, locator64: 20 };
const MAX_COMMENT = 0xffff;
/** In a field of 32 bits: the true value stands in the zip64 field. */
const OVERFLOWN = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;

interface Listed {
  readonly name: string;
  readonly isEncrypted: boolean;
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const long = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));
const damaged = (what: string): CvssError => failure('malformed-document', `the zip archive is damaged: ${what}`);

/** A record of a fixed length, if its signature stands there. */
function recordOf(bytes: Uint8Array, kind: keyof typeof SIGNATURE): DataView | undefined {
  return bytes.length >= LENGTH[kind] && viewOf(bytes).getUint32(0, true) === SIGNATURE[kind]
    ? viewOf(bytes)
    : undefined;
}

const recordAt = async (file: Seekable, offset: number, kind: keyof typeof SIGNATURE): Promise<DataView | undefined> =>
  offset >= 0 && offset < file.size ? recordOf(await file.read(offset, LENGTH[kind]), kind) : undefined;

async function findDirectory(file: Seekable): Promise<{ offset: number; size: number; count: number }> {
  const tailStart = Math.max(0, file.size - MAX_COMMENT - LENGTH.end);
  const tail = await file.read(tailStart, file.size - tailStart);
  for (let at = tail.length - LENGTH.end; at >= 0; at--) {
    const end = tail[at] === 0x50 ? recordOf(tail.subarray(at), 'end') : undefined;
    if (!end) continue;
    const locator = await recordAt(file, tailStart + at - LENGTH.locator64, 'locator64');
    const end64 = locator && (await recordAt(file, long(locator, 8), 'end64'));
    if (end64) return { offset: long(end64, 48), size: long(end64, 40), count: long(end64, 32) };
    const size = end.getUint32(12, true);
    const offset = end.getUint32(16, true);
    // The end of an archive that is stored inside this one would not add up.
    if (offset + size === tailStart + at) return { offset, size, count: end.getUint16(10, true) };
  }
  throw failure('malformed-document', 'the zip archive is cut short or damaged: its directory is missing');
}

const EXTRA = { zip64: 1, unicodeName: 0x7075 };

/** The data of the extra field with this id. */
function extraField(extra: Uint8Array, id: number): DataView | undefined {
  const view = viewOf(extra);
  for (let at = 0; at + 4 <= extra.length;) {
    const end = at + 4 + view.getUint16(at + 2, true);
    if (view.getUint16(at, true) === id) return viewOf(extra.subarray(at + 4, end));
    at = end;
  }
  return undefined;
}

/** Reads sizes and offsets in their order. The zip64 field holds those, and only those, that are too large. */
function numberReader(entry: DataView, zip64: DataView | undefined): (at: number) => number {
  let used = 0;
  return (at) => {
    const number = entry.getUint32(at, true);
    if (number !== OVERFLOWN || !zip64 || used + 8 > zip64.byteLength) return number;
    used += 8;
    return long(zip64, used - 8);
  };
}

/** The upper half of code page 437, which `TextDecoder` lacks. */
const CP437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';

/** Info-ZIP's field holds a version, the checksum of the name that it stands for, and then that name in UTF-8. */
function unicodeName(name: Uint8Array, field: DataView | undefined): string | undefined {
  if (!field || field.byteLength <= 5 || field.getInt32(1, true) !== CRC32.buf(name)) return undefined;
  return tryUtf8(new Uint8Array(field.buffer, field.byteOffset + 5, field.byteLength - 5));
}

/**
 * A member's name. By the specification it is in CP437 unless a flag says UTF-8, but Finder and Info-ZIP write UTF-8
 * without that flag, and a name in CP437 is hardly ever valid UTF-8.
 */
function memberName(name: Uint8Array, unicodeField: DataView | undefined): string {
  const text =
    unicodeName(name, unicodeField) ??
    tryUtf8(name) ??
    Array.from(name, (byte) => (byte < 0x80 ? String.fromCharCode(byte) : CP437.charAt(byte - 0x80))).join('');
  // Windows PowerShell separates folders with backslashes.
  return text.replaceAll('\\', '/');
}

async function* listed(file: Seekable): AsyncGenerator<Listed> {
  const { offset: start, size: length, count } = await findDirectory(file);
  const directory = new ChunkStream(range(file, start, length));
  let found = 0;
  for (let bytes; (bytes = await directory.read(LENGTH.entry)).length > 0; found++) {
    const entry = recordOf(bytes, 'entry');
    if (!entry) throw damaged('its directory cannot be read');
    const name = await directory.read(entry.getUint16(28, true));
    const extra = await directory.read(entry.getUint16(30, true));
    await directory.read(entry.getUint16(32, true));
    const numberAt = numberReader(entry, extraField(extra, EXTRA.zip64));
    yield {
      name: memberName(name, extraField(extra, EXTRA.unicodeName)),
      isEncrypted: (entry.getUint16(8, true) & 1) === 1,
      method: entry.getUint16(10, true),
      crc: entry.getInt32(16, true),
      size: numberAt(24),
      packedSize: numberAt(20),
      offset: numberAt(42),
    };
  }
  if (found < count) throw damaged(`its directory has ${found} of ${count} entries`);
}

async function* unpack(
  file: Seekable,
  { isEncrypted, method, crc, size, packedSize, offset }: Listed,
): AsyncGenerator<Uint8Array> {
  const refuse = (why: string): CvssError => failure('malformed-document', `cannot unpack the member: ${why}`);
  if (isEncrypted) throw refuse('it is encrypted; unpack it with its password first');
  if (method !== STORED && method !== DEFLATED)
    throw refuse(`it is packed with method ${method}; only deflate is supported`);
  const local = await recordAt(file, offset, 'local');
  if (!local) throw refuse('the directory lists it, but its header is damaged or missing');
  const packed = range(file, offset + LENGTH.local + local.getUint16(26, true) + local.getUint16(28, true), packedSize);
  let sum = 0;
  let length = 0;
  for await (const bytes of method === STORED ? packed : inflate(new ChunkStream(packed), 'raw', 'the member')) {
    sum = CRC32.buf(bytes, sum);
    length += bytes.length;
    // Before the last chunk goes out, so that a small member that is damaged gives no record.
    if (length > size || (length === size && sum !== crc)) throw refuse('it is damaged: its checksum is wrong');
    yield bytes;
  }
  if (length < size) throw refuse('it is cut short');
}

/** The files that the central directory lists, in its order. What it does not list does not exist. */
export async function* zipMembers(file: Seekable): AsyncGenerator<Member> {
  for await (const entry of listed(file)) {
    const chunks = { [Symbol.asyncIterator]: () => unpack(file, entry) };
    if (entry.size > 0 || !entry.name.endsWith('/')) yield { name: entry.name, content: { chunks } };
  }
}
