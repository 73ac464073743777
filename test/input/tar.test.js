import { expect, test } from 'vitest';
import { tarMember, tarOf } from '../support/archives.js';
import { members, V2, V31 } from '../support/samples.js';

const LAST = tarMember('last', V2);
const octal = (number) => number.toString(8).padStart(11, '0');

function pax(records) {
  const lines = Object.entries(records).map(([key, value]) => ` ${key.replace(/#\d/, '')}=${value}\n`);
  return tarMember('pax', lines.map((line) => String(line.length + 4).padStart(4, '0') + line).join(''), 'x');
}

const long = `${'d'.repeat(99)}/file`;
test.each([
  ['a long name that has a slash at byte 100', [tarMember('@', long, 'L'), tarMember(long.slice(0, 100), V31)], long],
  ['a pax name with a line break', [pax({ path: 'a\n9 path=b' }), tarMember('short', V31)], 'a\n9 path=b'],
  ['a size in the pax header', [pax({ size: V31.length }), tarMember('a', V31, '0', { 124: octal(0) })], 'a'],
  [
    'a size in binary',
    [tarMember('a', V31, '0', { 124: `\x80${'\0'.repeat(10)}${String.fromCharCode(V31.length)}` })],
    'a',
  ],
  ["ustar's folder", [tarMember('a', V31, '0', { 345: 'in' })], 'in/a'],
  ["GNU's magic, which has no folder", [tarMember('a', V31, '0', { 257: 'ustar  \0', 345: '0123' })], 'a'],
  ['a pax size before a long name', [pax({ size: V31.length }), tarMember('@', long, 'L'), tarMember('a', V31)], long],
  ['a pax name that a later one undoes', [pax({ 'path#1': 'x', 'path#2': '' }), tarMember('a', V31)], 'a'],
  ['a pax header that is padded with zeros', [tarMember('pax', '9 path=b\n\0\0', 'x'), tarMember('a', V31)], 'b'],
  ['a global header', [tarMember('g', '13 comment=x\n', 'g'), tarMember('a', V31)], 'a'],
  ['a hard link that holds its data', [tarMember('a', V31, '1')], 'a'],
  ['a name that ends like a folder', [tarMember('a/', V31)], 'a/'],
  ['a name that begins like JSON', [tarMember('{a}', V31)], '{a}'],
  ['a member that is too long to hold', [tarMember('a', `${V31}\n${'#\n'.repeat(150_000)}`)], 'a'],
  ['a second archive behind the first', [tarOf(tarMember('a', V31))], 'a'],
  ['an unknown type', [tarMember('a', V31, 'Z')], 'a'],
  [
    'folders, one with a size',
    [tarMember('d', '', '5', { 124: octal(512) }), tarMember('e/', ''), tarMember('a', V31)],
    'a',
  ],
  ['the attributes of macOS', [tarMember('._a', '\0\x05\x16\x07...'), tarMember('._b', V31)], '._b'],
])('a member of a tar gets its right name with %s', async (_, blocks, name) => {
  expect(await members(tarOf(...blocks, LAST))).toEqual([
    [name, V31],
    ['last', V2],
  ]);
});

test.each([
  ['1', 'a hard link to "last"'],
  ['2', 'a symbolic link to "last"'],
  ['6', 'not a regular file'],
  ['M', 'another volume'],
])('an entry of type %s is named', async (type, why) => {
  expect(await members(tarOf(LAST, tarMember('entry', '', type, { 157: 'last' })))).toEqual([
    ['last', V2],
    ['entry', expect.stringContaining(why)],
  ]);
});

test("a link's long target, and an empty file, are named", async () => {
  expect(
    await members(tarOf(LAST, tarMember('@', long, 'K'), tarMember('link', '', '2'), tarMember('empty', ''))),
  ).toEqual([
    ['last', V2],
    ['link', expect.stringContaining(long)],
    ['empty', expect.stringContaining('empty')],
  ]);
});

// The sparse file is itself an archive, whose closing zeros are its hole.
const inner = tarMember('inner', V31);
const size = inner.length + 1024;
const stretches = [0, 512, 512, 512];
test.each([
  ['GNU', [tarMember('s', inner, 'S', { 386: `${octal(0)}\0${octal(1024)}`, 483: octal(size) })]],
  [
    'GNU, with a map that goes on in further blocks',
    [
      tarMember('s', '', 'S', { 124: octal(1024), 482: '\x01', 483: octal(size) }),
      Buffer.from(`${octal(0)}\0${octal(512)}`.padEnd(504, '\0') + '\x01'.padEnd(8, '\0')),
      Buffer.from(`${octal(512)}\0${octal(512)}`.padEnd(512, '\0')),
      inner,
    ],
  ],
  [
    'pax 0.1, with a hole in its middle',
    [
      pax({ 'GNU.sparse.size': size, 'GNU.sparse.map': [0, 400, 512, 512] }),
      tarMember('s', Buffer.concat([inner.subarray(0, 400), inner.subarray(512)])),
    ],
  ],
  [
    'pax 1.0, with a map of several blocks',
    [
      pax({ 'GNU.sparse.major': 1, 'GNU.sparse.realsize': size }),
      tarMember('s', Buffer.concat([Buffer.from(`127\n${'0\n0\n'.repeat(126)}0\n1024\n`.padEnd(1024, '\0')), inner])),
    ],
  ],
  [
    'pax 0.0',
    [pax({ 'GNU.sparse.size': size, 'GNU.sparse.offset': 0, 'GNU.sparse.numbytes': 1024 }), tarMember('s', inner)],
  ],
  [
    'pax 0.1',
    [pax({ 'GNU.sparse.size': size, 'GNU.sparse.name': 's', 'GNU.sparse.map': stretches }), tarMember('x', inner)],
  ],
  [
    'pax 1.0',
    [
      pax({ 'GNU.sparse.major': 1, 'GNU.sparse.name': 's', 'GNU.sparse.realsize': size }),
      tarMember('x', Buffer.concat([Buffer.from(`2\n${stretches.join('\n')}\n`.padEnd(512, '\0')), inner])),
    ],
  ],
])('a sparse member in the format of %s', async (_, blocks) => {
  expect(await members(tarOf(...blocks, LAST))).toEqual([
    ['s/inner', V31],
    ['last', V2],
  ]);
});

test('a header whose checksum is wrong ends the reading', async () => {
  const damaged = tarMember('second', V31);
  damaged[0]++;
  expect(await members(tarOf(LAST, damaged))).toEqual([
    ['last', V2],
    [undefined, expect.stringContaining('checksum')],
  ]);
});

const sparse = (map, length = size) => [
  pax({ 'GNU.sparse.size': length, 'GNU.sparse.map': map }),
  tarMember('s', inner),
];
test.each([
  ['a size that is no number', [tarMember('a', V31, '0', { 124: 'x' })], 'checksum'],
  ['a pax size that is no number', [pax({ size: 'x' }), tarMember('a', V31)], 'size of a member'],
  ['a pax record without a value', [tarMember('pax', '7 path\n', 'x')], 'extended header'],
  ['a pax header of a gigabyte', [tarMember('pax', '', 'x', { 124: octal(2 ** 30) })], '256 MiB'],
  ['a sparse map that goes backwards', sparse([0, 512, 0, 512]), 'does not add up'],
  ['a sparse map that passes the end', sparse([0, 1024], 1000), 'does not add up'],
  ['a sparse map of more than is stored', sparse([0, 2048]), 'shorter than its map'],
])('%s is named', async (_, blocks, why) => {
  expect((await members(tarOf(LAST, ...blocks))).map(([, outcome]) => outcome)).toContainEqual(
    expect.stringContaining(why),
  );
});

test('a member that is cut short gives no score, even if what came is a vector', async () => {
  const cut = Buffer.concat([LAST, tarMember('a', `${V31}/E:U`).subarray(0, 512 + V31.length)]);
  expect(await members(cut)).toEqual([
    ['last', V2],
    [undefined, expect.stringContaining('cut short')],
  ]);
});
