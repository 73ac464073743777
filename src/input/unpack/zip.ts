import CRC32 from 'crc-32';
import { Reader, WARNING_PREPENDED_DATA, ZipReader, type Entry } from '../../bundled/zip.js';
import { failure, messageOf, type CvssError } from '../../core/issue.js';
import { ChunkStream, range, type Seekable } from '../chunks.js';
import { inflate } from './inflate.js';
import type { Member } from './member.js';

// The library reads the directory: its end records, zip64, and the encodings of names. The members are unpacked here,
// because the library's web streams take four times as long over an archive of many small files.

class SeekableReader extends Reader<Seekable> {
  constructor(private readonly file: Seekable) {
    super(file);
    this.size = file.size;
  }

  override async readUint8Array(offset: number, length: number): Promise<Uint8Array> {
    return new Uint8Array(await this.file.read(offset, Math.max(0, Math.min(length, this.size - offset))));
  }
}

/** Some bytes of the file. Past its end they are zeros. */
async function viewAt(file: Seekable, offset: number, length: number): Promise<DataView> {
  const bytes = new Uint8Array(length);
  if (offset < file.size) bytes.set(await file.read(offset, length));
  return new DataView(bytes.buffer);
}

const HEADER = { signature: 0x04034b50, length: 30, nameLength: 26, extraLength: 28 };
const STORED = 0;
const DEFLATED = 8;

async function* unpack(file: Seekable, entry: Entry): AsyncGenerator<Uint8Array> {
  const { offset, compressionMethod: method, uncompressedSize: size } = entry;
  const refuse = (why: string): CvssError => failure('malformed-document', `cannot unpack the member: ${why}`);
  if (entry.encrypted) throw refuse('it is encrypted; unpack it with its password first');
  if (method !== STORED && method !== DEFLATED)
    throw refuse(`it is packed with method ${method}; only deflate is supported`);
  const header = await viewAt(file, offset, HEADER.length);
  if (header.getUint32(0, true) !== HEADER.signature)
    throw refuse('the directory lists it, but its header is damaged or missing');
  const skipped =
    HEADER.length + header.getUint16(HEADER.nameLength, true) + header.getUint16(HEADER.extraLength, true);
  const packed = range(file, offset + skipped, entry.compressedSize);
  let sum = 0;
  let length = 0;
  for await (const bytes of method === STORED ? packed : inflate(new ChunkStream(packed), 'raw', 'the member')) {
    sum = CRC32.buf(bytes, sum);
    length += bytes.length;
    // Before the last chunk goes out, so that a small member that is damaged gives no record.
    if (length > size || (length === size && sum >>> 0 !== entry.crc32))
      throw refuse('it is damaged: its checksum is wrong');
    yield bytes;
  }
  if (length < size) throw refuse('it is cut short');
}

/**
 * In a cut archive, the library may find the directory of another one that is stored inside it. That one does not
 * stand where its end record says, counted from the start of the file.
 */
async function hasOwnDirectory(reader: ZipReader<Seekable>, file: Seekable): Promise<boolean> {
  const { directoryOffset = 0, directoryLength = 0, warnings = [] } = reader;
  if (!warnings.some(({ reason }) => reason === WARNING_PREPENDED_DATA)) return true;
  return (await viewAt(file, directoryOffset + directoryLength, 20)).getUint32(16, true) === directoryOffset;
}

const damaged = (what: string): CvssError =>
  failure('malformed-document', `the zip archive is cut short or damaged: ${what}`);

/** The files that the central directory lists, in its order. What it does not list does not exist. */
export async function* zipMembers(file: Seekable): AsyncGenerator<Member> {
  // Nothing is written under a member's name, so any name will do.
  const reader = new ZipReader(new SeekableReader(file), { filenameValidation: 'tolerant' });
  try {
    for await (const entry of reader.getEntriesGenerator()) {
      // Windows PowerShell separates folders with backslashes.
      const name = entry.filename.replaceAll('\\', '/');
      const chunks = { [Symbol.asyncIterator]: () => unpack(file, entry) };
      if (entry.uncompressedSize > 0 || !name.endsWith('/'))
        yield { name, content: { chunks, isRepeatable: () => true } };
    }
  } catch (thrown) {
    throw damaged(messageOf(thrown));
  }
  if (!(await hasOwnDirectory(reader, file))) throw damaged('its directory is missing');
}
