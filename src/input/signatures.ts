import { failure } from '../core/issue.js';

const UNREADABLE: readonly (readonly [signature: RegExp, what: string])[] = [
  [
    /^PK[^]{28}(\[Content_Types\]\.xml|_rels\/|xl\/|docProps\/|mimetypeapplication\/vnd\.oasis)/,
    'an office document; save a spreadsheet as CSV',
  ],
  [/^\xd0\xcf.\xe0\xa1\xb1/, 'an office document; save a spreadsheet as CSV'],
  [/^%PDF-/, 'a PDF; save its text and read that with --from text'],
  [/^(BZh\d|\xfd7zXZ|7z\xbc\xaf|\x28\xb5\x2f\xfd|Rar!)/, 'packed in a format other than gzip and zip; unpack it first'],
  [/^[^]{257}ustar/, 'a tar archive; unpack it and give the folder'],
];

/** What the first bytes of a file say it is. Throws for what cannot be read at all. */
export function packagingOf(head: Uint8Array): 'gzip' | 'zip' | 'text' {
  const start = String.fromCharCode(...head.subarray(0, 264));
  const [, what] = UNREADABLE.find(([signature]) => signature.test(start)) ?? [];
  if (what) throw failure('unknown-format', `this is ${what}`);
  if (start.startsWith('\x1f\x8b')) return 'gzip';
  if (start.startsWith('PK\x03\x04') && start.charCodeAt(6) & 1)
    throw failure('unknown-format', 'the zip archive is encrypted; unpack it first');
  if (start.startsWith('PK\x03\x04') || start.startsWith('PK\x05\x06')) return 'zip';
  // UTF-16 has zero bytes too, but never three in a row.
  if (start.includes('\0\0\0') && !/^(\xff\xfe\0\0|\0\0\xfe\xff)/.test(start))
    throw failure('unknown-format', 'this is binary data, not text');
  return 'text';
}
