import { showsEncoding } from '../../core/decode.js';
import { CvssError, error, failure } from '../../core/issue.js';

export const OFFICE = 'an office document; save a spreadsheet as .xlsx or CSV';
const pipe = (name: string): string => `packed with ${name}; read it through a pipe: ${name} -dc FILE | cvssx convert`;

const UNREADABLE: readonly (readonly [signature: RegExp, what: string])[] = [
  [/^\xd0\xcf.\xe0\xa1\xb1/, `an old or password-protected ${OFFICE.slice('an '.length)}`],
  [/^(\x28\xb5\x2f\xfd|[P-_]\*M\x18)/, pipe('zstd')], // eslint-disable-line no-control-regex -- a signature
  [/^BZh\d(1AY&SY|.rE8P)/, pipe('bzip2')],
  [/^\xfd7zXZ/, pipe('xz')],
  [/^(7z\xbc\xaf|Rar!)/, 'a 7z or RAR archive; unpack it and give the folder'],
];
/** A file that is packed in a way that cannot be read here. There may be a report in it. */
export class UnknownPacking extends CvssError {}

const TAR_MAGIC_END = 262;

const isZip = ([p, k, kind = 0, next]: Uint8Array): boolean =>
  p === 0x50 && k === 0x4b && [3, 5, 7].includes(kind) && next === kind + 1;

export type Packaging = 'gzip' | 'zip' | 'tar' | 'text';

/** Whether enough of a file has come to tell what it is. A line break shows text, so that a slow stream need not wait. */
export const showsPackaging = (head: Uint8Array): boolean =>
  head.length >= TAR_MAGIC_END || isZip(head) || (showsEncoding(head) && head.includes(0x0a));

/** What the first bytes of a file say it is. Throws for what cannot be read at all. */
export function packagingOf(head: Uint8Array): Packaging {
  // JSON, XML and little else begin so; a tar archive would have a zero after its first name.
  if ((head[0] === 0x7b || head[0] === 0x3c) && head[99] !== 0) return 'text';
  const start = String.fromCharCode(...head.subarray(0, TAR_MAGIC_END));
  if (start.startsWith('\x1f\x8b')) return 'gzip';
  if (isZip(head)) return 'zip';
  if (start.startsWith('ustar', TAR_MAGIC_END - 'ustar'.length) && start.includes('\0')) return 'tar';
  const [, what] = UNREADABLE.find(([signature]) => signature.test(start)) ?? [];
  if (what) throw new UnknownPacking([error('unknown-format', `this is ${what}`)]);
  if (start.startsWith('%PDF-'))
    throw failure('unknown-format', 'this is a PDF; save its text and read that with --from text');
  if (/^(\xff\xfe\0\0|\0\0\xfe\xff)/.test(start))
    throw failure('malformed-document', 'the file is in UTF-32; save it as UTF-8');
  // UTF-16 has zero bytes too, but never three in a row.
  if (start.includes('\0\0\0') || start.startsWith('\xff\xd8\xff'))
    throw failure('unknown-format', 'this is binary data, not text');
  return 'text';
}
