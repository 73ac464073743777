import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { zipOf } from '../support/archives.js';
import { members, records, V2, V31 } from '../support/samples.js';

const bytes = (...fields) =>
  Buffer.concat(
    fields.map((field) => {
      if (!Array.isArray(field)) return Buffer.from(field);
      const [length, number] = field;
      return Buffer.from(BigUint64Array.of(BigInt(number >>> 0)).buffer, 0, length);
    }),
  );

/** An archive of one stored member. With `zip64`, all its sizes and offsets stand in the fields for large ones. */
function archive(name, { zip64 = false, extra = bytes(), flags = 0, method = 0, crc = crc32(V31) } = {}) {
  const narrow = (number) => [4, zip64 ? 0xffffffff : number];
  const local = bytes('PK\x03\x04', Buffer.alloc(26), V31);
  const wide = zip64 ? bytes([2, 1], [2, 24], [8, V31.length], [8, V31.length], [8, 0]) : bytes();
  const entry = bytes(
    ...['PK\x01\x02', [4, 0], [2, flags], [2, method], [4, 0], [4, crc], narrow(V31.length), narrow(V31.length)],
    ...[[2, name.length], [2, extra.length + wide.length], Buffer.alloc(10), narrow(0), name, extra, wide],
  );
  const end64 = bytes('PK\x06\x06', Buffer.alloc(28), [8, 1], [8, entry.length], [8, local.length]);
  const locator = bytes('PK\x06\x07', [4, 0], [8, local.length + entry.length], [4, 1]);
  const end = bytes('PK\x05\x06', Buffer.alloc(6), [2, 1], narrow(entry.length), narrow(local.length), [2, 0]);
  return bytes(local, entry, ...(zip64 ? [end64, locator] : []), end);
}

const legacy = Buffer.from('Pr\x81fung\xe1', 'latin1');
const unicodeField = (crc) => bytes([2, 0x7075], [2, 7], [1, 1], [4, crc], 'é');

test.each([
  ['zip64, behind another extra field', archive('a', { zip64: true, extra: bytes([2, 9], [2, 2], 'xx') }), 'a'],
  ['a name in CP437', archive(legacy), 'Prüfungß'],
  ['a name in UTF-8 without its flag', archive(Buffer.from('Prüfung')), 'Prüfung'],
  ["Info-ZIP's Unicode name", archive(legacy, { extra: unicodeField(crc32(legacy)) }), 'é'],
  ['a Unicode name that is out of date', archive(legacy, { extra: unicodeField(1) }), 'Prüfungß'],
  ['backslashes', zipOf({ 'in\\': '', 'in\\a': V31 }), 'in/a'],
  ['what Finder adds', zipOf({ a: V31, '__MACOSX/._a': V2, '.DS_Store': '\0\0\0' }), 'a'],
])('a member of a zip gets its right name with %s', async (_, zip, name) => {
  expect(await members(zip)).toEqual([[name, V31]]);
});

test.each([
  [{ flags: 1 }, 'encrypted'],
  [{ method: 12 }, 'method 12'],
  [{ crc: 1 }, 'checksum'],
])('a member with %j is named', async (options, why) => {
  expect(await members(archive('a', options))).toEqual([['a', expect.stringContaining(why)]]);
});

test('a folder is no member, but an empty file is named', async () => {
  const skipped = [];
  const zip = zipOf({ 'd/': '', 'd/empty.txt': '', 'd/scores.txt': V31 });
  expect(await records(zip, { onIssue: ({ file }) => skipped.push(file) })).toHaveLength(1);
  expect(skipped).toEqual([expect.stringContaining('d/empty.txt')]);
});

/** The archive with one number changed, at an offset from a signature. */
function edited(zip, signature, offset, number, length = 4) {
  const copy = Buffer.from(zip);
  copy.writeUintLE(number, copy.lastIndexOf(signature) + offset, length);
  return copy;
}

const longText = `${V31}\n${'#\n'.repeat(200_000)}`;
test.each([
  ['a directory that is none', edited(archive('a'), 'PK\x01\x02', 0, 0), 'damaged'],
  ['a directory that lacks an entry', edited(archive('a'), 'PK\x05\x06', 10, 2, 2), 'damaged'],
  ['a member longer than it is listed', edited(archive('a'), 'PK\x01\x02', 24, 9), 'checksum is wrong'],
  ['a member shorter than it is listed', edited(archive('a'), 'PK\x01\x02', 24, 99), 'cut short'],
  ['a member beyond the end', edited(archive('a'), 'PK\x01\x02', 42, 0xffffffff), 'cannot unpack'],
  ['a member in the last bytes', edited(archive('a'), 'PK\x01\x02', 42, archive('a').length - 2), 'damaged'],
  ['a long member with a wrong checksum', edited(zipOf({ a: longText }), 'PK\x01\x02', 16, 1), 'checksum'],
  ['a long member without its header', edited(zipOf({ a: V2, b: longText }), 'PK\x03\x04', 0, 0), 'cannot unpack'],
  [
    'a cut archive that ends in a stored one',
    zipOf({ 'in.zip': archive('a') }, { level: 0 }).subarray(0, -30),
    'directory is missing',
  ],
  ['an empty archive', zipOf({}), 'no file of a known kind'],
])('%s is named', async (_, zip, why) => {
  expect((await members(zip)).at(-1)[1]).toContain(why);
});

test.each([
  ['comments on its members', zipOf({ a: V31 }, { comment: 'PK' })],
  [
    'only its offset in the zip64 field',
    edited(archive('a', { extra: bytes([2, 1], [2, 8], [8, 0]) }), 'PK\x01\x02', 42, 0xffffffff),
  ],
  ['an empty Unicode name', archive('a', { extra: bytes([2, 0x7075], [2, 0]) })],
])('an archive with %s is read', async (_, zip) => {
  expect(await members(zip)).toEqual([['a', V31]]);
});

test.each(['PK,vector', 'PK\x03\x05,vector', 'QK\x03\x04,vector', `${'x'.repeat(257)}ustar,vector`])(
  'text that begins like an archive is text: %#',
  async (headings) => {
    expect(await members(Buffer.from(`${headings}\n1,${V31}\n`))).toEqual([[undefined, V31]]);
  },
);

test.each([
  ['\x01\0\0\0\0\x02 data', 'binary data'],
  ['\xff\xfe\0\0a\0\0\0', 'UTF-32'],
])('%j is named for what it is', async (start, what) => {
  expect((await members(Buffer.from(start, 'latin1')))[0][1]).toContain(what);
});
