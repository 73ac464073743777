import { failure, type CvssError } from '../../core/issue.js';
import { checkLength, MAX_NODES, tooMany } from '../../core/limits.js';
import { quote } from '../../core/text.js';
import { bytesContent, SLICE, type ChunkStream, type Content } from '../chunks.js';
import type { Member, Unread } from './member.js';

const BLOCK = 512;

/** A member up to this size is read and checked whole, so that a damaged one gives no record at all. */
const SMALL_MEMBER = 256 * 1024;

const decoder = new TextDecoder();

const damagedTar = (what: string): CvssError => failure('malformed-document', `the tar archive is damaged: ${what}`);

/** A field's text, which ends at its first zero byte. */
function fieldText(bytes: Uint8Array, start = 0, length = bytes.length): string {
  const field = bytes.subarray(start, start + length);
  return decoder.decode(field.subarray(0, field.includes(0) ? field.indexOf(0) : length));
}

/** Octal, or for large numbers binary behind a marker bit. */
function fieldNumber(header: Uint8Array, start: number, length = 12): number {
  if (header[start]! < 0x80) return parseInt(fieldText(header, start, length).trim() || '0', 8);
  return header.subarray(start + 1, start + length).reduce((number, byte) => number * 256 + byte, 0);
}

interface Header {
  readonly name: string;
  readonly size: number;
  readonly type: string;
  /** What a link points to. */
  readonly target: string;
}

const CHECKSUM = { start: 148, length: 8 };

function readHeader(header: Uint8Array): Header {
  const blanked = Uint8Array.from(header).fill(0x20, CHECKSUM.start, CHECKSUM.start + CHECKSUM.length);
  // Some old programs add the bytes up as signed numbers.
  const sums = [
    blanked.reduce((sum, byte) => sum + byte),
    new Int8Array(blanked.buffer).reduce((sum, byte) => sum + byte),
  ];
  const size = fieldNumber(header, 124);
  if (!sums.includes(fieldNumber(header, CHECKSUM.start, CHECKSUM.length)) || !(size >= 0))
    throw damagedTar('the checksum of a header is wrong');
  // GNU's headers, whose magic ends in a space, keep other things where POSIX has the folder.
  const folder = fieldText(header, 257, 6) === 'ustar' ? fieldText(header, 345, 155) : '';
  return {
    name: (folder && `${folder}/`) + fieldText(header, 0, 100),
    size,
    type: fieldText(header, 156, 1),
    target: fieldText(header, 157, 100),
  };
}

type PaxRecord = readonly [key: string, value: string];

/** The records `LENGTH KEY=VALUE\n` of a pax header. Only the length tells where one ends: a name may hold a line break. */
function paxRecords(bytes: Uint8Array): PaxRecord[] {
  const records: PaxRecord[] = [];
  for (let at = 0; at < bytes.length && bytes[at] !== 0;) {
    const length = parseInt(fieldText(bytes, at, 20));
    const [, key, value] = /^\d+ ([^=]+)=(.*)\n$/s.exec(decoder.decode(bytes.subarray(at, at + length))) ?? [];
    if (key === undefined || value === undefined) throw damagedTar('an extended header cannot be read');
    records.push([key, value]);
    at += length;
  }
  return records;
}

/** Of several records with one key, the last counts. An empty value undoes the key. */
const paxValue = (records: readonly PaxRecord[], key: string): string | undefined =>
  records.findLast(([other]) => other === key)?.[1] || undefined;

// A sparse member leaves out its runs of zeros. A map lists the offset and length of each stretch that is stored.
// GNU's format has the map in the header, pax 0.0 and 0.1 in the extended header, and pax 1.0 in front of the data.

interface SparseMap {
  /** Offset and length of each stretch, side by side. */
  readonly numbers: readonly number[];
  /** The size with the holes. */
  readonly size: number;
}

type BlockReader = () => Promise<Uint8Array>;

const numbersAt = (block: Uint8Array, start: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => fieldNumber(block, start + index * 12));

async function gnuSparseMap(header: Uint8Array, nextBlock: BlockReader): Promise<SparseMap> {
  const numbers = numbersAt(header, 386, 8);
  for (let goesOn = header[482]; goesOn;) {
    const block = await nextBlock();
    if (numbers.push(...numbersAt(block, 0, 42)) > MAX_NODES) throw tooMany();
    goesOn = block[504];
  }
  return { numbers, size: fieldNumber(header, 483) };
}

/** Undefined for a member that is not sparse. */
async function paxSparseMap(records: readonly PaxRecord[], nextBlock: BlockReader): Promise<SparseMap | undefined> {
  const size = Number(paxValue(records, 'GNU.sparse.realsize') ?? paxValue(records, 'GNU.sparse.size'));
  if (Number.isNaN(size)) return undefined;
  if (paxValue(records, 'GNU.sparse.major') !== '1') {
    const listed = records.filter(([key]) => /^GNU\.sparse\.(map|offset|numbytes)$/.test(key));
    return { numbers: listed.flatMap(([, value]) => value.split(',').map(Number)), size };
  }
  // A line with the number of stretches, then two lines for each.
  const lines = [''];
  while (lines.length < 2 || lines.length < 2 * Number(lines[0]) + 2) {
    if (lines.push(...(lines.pop()! + fieldText(await nextBlock())).split('\n')) > MAX_NODES) throw tooMany();
  }
  return { numbers: lines.slice(1, 2 * Number(lines[0]) + 1).map(Number), size };
}

function* zeros(count: number): Generator<Uint8Array> {
  for (let left = count; left > 0; left -= SLICE) yield new Uint8Array(Math.min(left, SLICE));
}

/** The member with its holes filled. `stored` gives the next so many bytes of what the archive holds of it. */
async function* withHoles(
  { numbers, size }: SparseMap,
  stored: (length: number) => AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  let at = 0;
  for (let index = 0; index < numbers.length; index += 2) {
    const [offset = NaN, length = NaN] = numbers.slice(index, index + 2);
    if (length === 0) continue;
    if (!(offset >= at && offset + length <= size)) throw damagedTar('the map of a sparse member does not add up');
    yield* zeros(offset - at);
    yield* stored(length);
    at = offset + length;
  }
  yield* zeros(size - at);
}

const cutShort = (): CvssError => failure('malformed-document', 'the tar archive is cut short');

/** The types of header that only describe the next member, and the pax key that each of GNU's stands for. */
const LONG_NAMES = new Map([
  ['L', 'path'],
  ['K', 'linkpath'],
]);
const PAX_TYPES = ['x', 'X'];
/** Folders, the archive's label and its global header. */
const HOLDS_NO_FILE = ['5', 'D', 'V', 'g'];

/** Why an entry has nothing to read. As POSIX says, any type that is not known is a regular file. */
function whyUnread({ type, size }: Header, target: string): string | undefined {
  if (type === '1' && size === 0) return `a hard link to ${quote(target, 200)}, which is read under that name`;
  if (type === '2') return `a symbolic link to ${quote(target, 200)}`;
  if (['3', '4', '6'].includes(type)) return 'not a regular file';
  return type === 'M' ? 'the rest of a file that began in another volume' : undefined;
}

/** The stored bytes of the current member. */
class Body {
  constructor(
    private readonly stream: ChunkStream,
    private left: number,
  ) {}

  async *chunks(length = this.left): AsyncGenerator<Uint8Array> {
    if (length > this.left) throw damagedTar('a member is shorter than its map says');
    for (const end = this.left - length; this.left > end;) {
      const chunk = await this.stream.take(this.left - end);
      if (!chunk) throw cutShort();
      this.left -= chunk.length;
      yield chunk;
    }
  }

  async bytes(length = this.left): Promise<Uint8Array> {
    checkLength(length);
    const bytes = await this.stream.read(Math.min(length, this.left));
    if (bytes.length < length) throw cutShort();
    this.left -= length;
    return bytes;
  }

  async skipRest(): Promise<void> {
    for (const unread = this.chunks(); !(await unread.next()).done;);
  }
}

async function memberContent(body: Body, size: number, map: SparseMap | undefined): Promise<Content> {
  if (map) return { chunks: withHoles(map, (length) => body.chunks(length)) };
  return size <= SMALL_MEMBER ? bytesContent(await body.bytes()) : { chunks: body.chunks() };
}

/** The entries of a tar archive: ustar, pax or GNU. */
export async function* tarMembers(stream: ChunkStream): AsyncGenerator<Member | Unread> {
  /** What the headers before a member have said about it. */
  let records: PaxRecord[] = [];
  // An archive ends with blocks of zeros. Reading on finds a second one, and lets gzip reach its checksum.
  for (let isEnded = false, block; (block = await stream.read(BLOCK)).length > 0 || !isEnded;) {
    isEnded = block.length > 0 && block.every((byte) => byte === 0);
    if (isEnded) continue;
    if (block.length < BLOCK) throw cutShort();
    const header = readHeader(block);
    const { type } = header;
    const describesNext = LONG_NAMES.has(type) || PAX_TYPES.includes(type);
    const paxSize = describesNext ? undefined : paxValue(records, 'size');
    // Nothing is stored for a folder, whatever its size says.
    const size = type === '5' ? 0 : Number(paxSize ?? header.size);
    if (!(size >= 0)) throw damagedTar('the size of a member cannot be read');
    const gnuMap = type === 'S' ? await gnuSparseMap(block, () => new Body(stream, BLOCK).bytes()) : undefined;
    const body = new Body(stream, size);
    if (LONG_NAMES.has(type)) records.push([LONG_NAMES.get(type)!, fieldText(await body.bytes())]);
    else if (describesNext) records = [...records, ...paxRecords(await body.bytes())];
    else {
      const name = (paxValue(records, 'GNU.sparse.name') ?? paxValue(records, 'path') ?? header.name).replace(
        /^\.\//,
        '',
      );
      const why = whyUnread(header, paxValue(records, 'linkpath') ?? header.target);
      const isFolder = HOLDS_NO_FILE.includes(type) || (size === 0 && /(^|\/)$/.test(name));
      if (why) yield { name, why };
      else if (!isFolder) {
        const map = gnuMap ?? (await paxSparseMap(records, () => body.bytes(BLOCK)));
        yield { name, content: await memberContent(body, size, map) };
      }
      records = [];
    }
    await body.skipRest();
    await new Body(stream, -size & (BLOCK - 1)).skipRest();
  }
}
