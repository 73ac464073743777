import { gzipSync } from 'node:zlib';
import { Zip, ZipDeflate, ZipPassThrough } from 'fflate';
import { describe, expect, test } from 'vitest';
import { tarMember, tarOf, workbookOf, zipOf } from '../support/archives.js';
import { inChunks, outcomes, records, V2, V31, V4 } from '../support/samples.js';

const byFile = async (input) =>
  (await records(input)).map(({ location, vector, issues }) => [location.file, vector ?? issues[0].code]);

describe('zip is judged by its directory', () => {
  test('data descriptors work, even after stored bytes that imitate one', async () => {
    const parts = [];
    const zip = new Zip((_, bytes) => parts.push(bytes));
    for (const [member, text] of [
      [new ZipPassThrough('a'), `${V31}\n# PK\x07\x08 PK\x03\x04\n${V4}`],
      [new ZipDeflate('b'), V2],
    ]) {
      zip.add(member);
      member.push(Buffer.from(text), true);
    }
    zip.end();
    for (const input of [Buffer.concat(parts), inChunks(Buffer.concat(parts), 9)])
      expect(await outcomes(input)).toEqual([V31, V4, V2]);
  });

  test('an unlisted member gives no records', async () => {
    const zip = zipOf({ kept: V31, deleted: V2 });
    const [first, second, end] = [
      zip.indexOf('PK\x01\x02'),
      zip.lastIndexOf('PK\x01\x02'),
      zip.lastIndexOf('PK\x05\x06'),
    ];
    for (const at of [8, 10]) zip.writeUint16LE(1, end + at);
    zip.writeUint32LE(second - first, end + 12);
    expect(await byFile(Buffer.concat([zip.subarray(0, second), zip.subarray(end)]))).toEqual([['kept', V31]]);
  });

  test('a listed member whose header is damaged is an error, and costs no other', async () => {
    const zip = zipOf({ a: V31, b: V4, c: V2 });
    zip.write('XX', zip.indexOf('PK\x03\x04', 4));
    expect(await byFile(zip)).toEqual([
      ['a', V31],
      ['c', V2],
      ['b', 'malformed-document'],
    ]);
  });

  test('one that is cut short is an error', async () => {
    expect(await outcomes(zipOf({ a: V31 }).subarray(0, -10))).toEqual(['malformed-document']);
  });

  test('a stream too long to keep in memory is read all the same', { tags: 'slow' }, async () => {
    const zip = zipOf({ a: `${V31}\n${`#${'x'.repeat(999)}\n`.repeat(9000)}${V4}`, b: V2 }, { level: 0 });
    expect(await outcomes(inChunks(zip, 65_536))).toEqual([V31, V4, V2]);
  });
});

test.each([
  ['cut', (member) => member.subarray(0, 14)],
  ['cut in its header', (member) => member.subarray(0, 1)],
  ['damaged', (member) => Buffer.from(member).fill(7, 0, 2)],
])('a later gzip member that is %s is an error', async (_, harm) => {
  expect(await outcomes(Buffer.concat([gzipSync(`${V31}\n`), harm(gzipSync(`${V2}\n`))]))).toEqual([
    V31,
    'malformed-document',
  ]);
});

describe('tar', () => {
  const long = `${'deep/'.repeat(30)}v.txt`;
  const tar = tarOf(
    tarMember('db/', '', '5'),
    tarMember('./db/a.txt', V31),
    tarMember('././@LongLink', long, 'L'),
    tarMember('cut', V2),
    tarMember('pax', '18 path=db/é.txt\n', 'x'),
    tarMember('e.txt', V4),
  );

  test('plain and gzipped, with the long names of GNU and pax', async () => {
    for (const input of [tar, inChunks(gzipSync(tar), 50)])
      expect(await byFile(input)).toEqual([
        ['db/a.txt', V31],
        [long, V2],
        ['db/é.txt', V4],
      ]);
  });

  test('cut anywhere, it gives whole members and then an error', async () => {
    for (const length of [1030, 1536, 3100, tar.length - 1024]) {
      const found = await outcomes(tar.subarray(0, length));
      expect(found).toEqual([...[V31, V2, V4].slice(0, found.length - 1), 'malformed-document']);
    }
  });
});

test.each([
  ['zstd', '\x28\xb5\x2f\xfd'],
  ['bzip2', 'BZh91AY&SY'],
  ['xz', '\xfd7zXZ\0'],
])('for %s, the error gives the pipe that reads it', async (program, signature) => {
  const [{ issues }] = await records(Buffer.from(signature.padEnd(40, '\x01'), 'latin1'));
  expect(issues[0].message).toContain(`${program} -dc FILE | cvssx convert`);
});

test('a workbook: every sheet, shared and inline strings, cached formulas, and gaps', async () => {
  const inline = (at, text) => `<c r="${at}" t="inlineStr"><is><t>${text}</t></is></c>`;
  const shared = (at, index) => `<c r="${at}" t="s"><v>${index}</v></c>`;
  const headings = `<row r="1">${inline('A1', 'CVE')}${inline('C1', 'Vector')}${inline('D1', 'Score')}</row>`;
  const workbook = workbookOf(
    {
      Notes: `<row>${inline('A1', 'Nothing here')}</row>`,
      Open: `${headings}<row r="4">${inline('A4', 'CVE-2099-0001')}${shared('C4', 0)}<c r="D4"><v>9.8000000000000007</v></c></row>`,
      Closed: `${headings}<row r="2"><c r="C2" t="str"><f>X1&amp;Y1</f><v>${V2}</v></c><c r="D2"><f>1+1</f><v>2</v></c></row>`,
    },
    [`<r><t>${V31.slice(0, 9)}</t></r><r><t>${V31.slice(9)}</t></r>`],
  );
  expect(await records(workbook)).toMatchObject([
    { id: 'CVE-2099-0001', vector: V31, location: { sheet: 'Open', row: 4 }, stated: { score: 9.8 }, issues: [] },
    { id: null, vector: V2, issues: [{ code: 'score-mismatch', sheet: 'Closed', row: 2 }] },
  ]);
});
