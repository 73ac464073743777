import type { UnzipFile } from 'fflate/browser' with { 'resolution-mode': 'require' };
import { joinBytes } from '../core/decode.js';
import { error, failure, messageOf } from '../core/issue.js';
import { quote } from '../core/text.js';
import load from './dependencies.cjs';
import type { FileReader } from './file-reader.js';
import type { Entry, Reader } from './reader.js';
import { packedSlices, slices, TEXT_SLICE } from './slices.js';

interface Member {
  readonly name: string;
  /** Dropped when the member ends. */
  reader: FileReader | undefined;
  crc: number;
}

type Step = { member: Member; bytes: Uint8Array; last: boolean } | { member: Member; fault: string };

const DIRECTORY_ENTRY = 0x02014b50;
const DIRECTORY_END = 0x06054b50;
const STORED = 0;
const DEFLATED = 8;

/** The checksums that the directory at the end of an archive lists; undefined if it has no complete one. */
function listedChecksums(tail: Uint8Array): Set<number> | undefined {
  const view = new DataView(tail.buffer, tail.byteOffset, tail.length);
  const checksums = new Set<number>();
  let ended = false;
  for (let at = 0; at + 20 <= tail.length; at++) {
    if (view.getInt32(at, true) === DIRECTORY_ENTRY) checksums.add(view.getInt32(at + 16, true));
    ended ||= view.getInt32(at, true) === DIRECTORY_END;
  }
  return ended ? checksums : undefined;
}

/** Reads the members of a zip archive in their order, as the bytes come. */
export class ZipReader implements Reader<Uint8Array> {
  private readonly crc32 = load.crc32();
  private readonly unzip = new (load.fflate().Unzip)((file) => {
    this.open(file);
  });
  private readonly steps: Step[] = [];
  private readonly members: Member[] = [];
  private readonly complete: Member[] = [];
  private skipped = 0;
  /** The bytes since the last member's. */
  private tail: Uint8Array[] = [];

  constructor(private readonly readerFor: (name: string) => FileReader) {
    this.unzip.register(load.fflate().UnzipInflate);
  }

  *push(bytes: Uint8Array): Generator<Entry> {
    for (const slice of packedSlices(bytes)) {
      this.unzip.push(slice);
      if (this.steps.length > 0) this.tail = this.tail.slice(-1);
      this.tail.push(slice);
      for (const step of this.steps.splice(0)) yield* this.run(step);
    }
  }

  *end(): Generator<Entry> {
    for (const member of this.members) yield* member.reader?.end(true) ?? [];
    const checksums = listedChecksums(this.tail.reduce(joinBytes, new Uint8Array(0)));
    if (!checksums) throw failure('malformed-document', 'the zip archive is cut short: its directory is missing');
    const damaged = this.complete.find(({ crc }) => !checksums.has(crc));
    if (damaged)
      throw failure('malformed-document', `the member ${quote(damaged.name)} is damaged: its checksum is wrong`);
    if (this.skipped === this.members.length)
      throw failure('unknown-format', 'the archive holds no file of a known kind');
  }

  private open(file: UnzipFile): void {
    if (file.name.endsWith('/')) return;
    const member: Member = { name: file.name, reader: this.readerFor(file.name), crc: 0 };
    this.members.push(member);
    file.ondata = (fault, bytes, last) =>
      this.steps.push(fault ? { member, fault: `it is damaged (${messageOf(fault)})` } : { member, bytes, last });
    if (file.compression === STORED || file.compression === DEFLATED) file.start();
    else this.steps.push({ member, fault: `it is packed with method ${file.compression}; only deflate is supported` });
  }

  private *run(step: Step): Generator<Entry> {
    const { member } = step;
    const { reader } = member;
    if (!reader) return;
    if ('fault' in step) {
      member.reader = undefined;
      yield* reader.abort(error('malformed-document', `cannot unpack the member: ${step.fault}`));
      return;
    }
    member.crc = this.crc32.buf(step.bytes, member.crc);
    for (const part of slices(step.bytes, TEXT_SLICE)) yield* this.count(reader.push(part));
    if (!step.last) return;
    member.reader = undefined;
    this.complete.push(member);
    yield* this.count(reader.end(false));
  }

  private *count(entries: Iterable<Entry>): Generator<Entry> {
    for (const entry of entries) {
      if ('skipped' in entry) this.skipped++;
      yield 'skipped' in entry ? { notice: entry.notice } : entry;
    }
  }
}
