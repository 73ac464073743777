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

test.each([
  ["GNU's format", [tarMember('s', V31, 'S')]],
  ['pax 0.1', [pax({ 'GNU.sparse.size': 999, 'GNU.sparse.map': [0, 44] }), tarMember('s', V31)]],
  ['pax 1.0', [pax({ 'GNU.sparse.major': 1, 'GNU.sparse.name': 's' }), tarMember('x', V31)]],
])('a sparse member in %s is refused by name, and costs no other', async (_, blocks) => {
  expect(await members(tarOf(...blocks, LAST))).toEqual([
    ['last', V2],
    ['s', expect.stringContaining('sparse')],
  ]);
});

test('a header whose checksum is wrong ends the reading', async () => {
  const damaged = tarMember('second', V31);
  damaged[0]++;
  expect(await members(tarOf(LAST, damaged))).toEqual([
    ['last', V2],
    [undefined, expect.stringContaining('damaged')],
  ]);
});

test.each([
  ['a size that is no number', [tarMember('a', V31, '0', { 124: 'x' })]],
  ['a pax size that is no number', [pax({ size: 'x' }), tarMember('a', V31)]],
  ['a pax record without a value', [tarMember('pax', '7 path\n', 'x'), tarMember('a', V31)]],
  ['a pax header of a gigabyte', [tarMember('pax', '', 'x', { 124: octal(2 ** 30) })]],
])('%s is damage', async (_, blocks) => {
  expect((await members(tarOf(LAST, ...blocks))).at(-1)[1]).toContain('damaged');
});

test.each([
  ['between two members, of which the first ends in zeros', tarMember('a', tarOf(tarMember('b', V31)))],
  ['after an extended header', pax({ path: 'a' })],
  ['inside a long member', tarMember('a', `${V31}\n${'#\n'.repeat(200_000)}`).subarray(0, 300_000)],
])('an archive that is cut %s is not whole', async (_, rest) => {
  expect((await members(Buffer.concat([LAST, rest]))).at(-1)[1]).toContain('cut short');
});

test('a member that is cut short gives no score, even if what came is a vector', async () => {
  const cut = Buffer.concat([LAST, tarMember('a', `${V31}/E:U`).subarray(0, 512 + V31.length)]);
  expect(await members(cut)).toEqual([
    ['last', V2],
    [undefined, expect.stringContaining('cut short')],
  ]);
});
