import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { constants, gzipSync } from 'node:zlib';

import { describe, expect, test } from 'vitest';
import { convert, extract, fromJson, fromXml, toJsonText } from '../../src/index.js';
import { extractFiles } from '../../src/node/index.js';
import { zipOf } from '../support/archives.js';
import { folderWith } from '../support/command.js';
import { fixture, inChunks, issuesThrownBy, outcomes, records, V2, V31, V31_TEMPORAL, V4 } from '../support/samples.js';

const FEED = fixture('nvd-response.json');
const FEED_VECTORS = [V31, V2, V4, V31_TEMPORAL];
const messageOf = async (input) => (await records(input)).at(-1).issues[0].message;

async function withWarnings(input) {
  const warnings = [];
  return [
    await outcomes(input, { onIssue: ({ code, file }) => warnings.push(file ? `${file} ${code}` : code) }),
    warnings,
  ];
}

describe.each(['csaf.json', 'cvrf.xml', 'findings.csv', 'vectors.txt'])(
  '%s reads the same however people save it',
  (name) => {
    const text = fixture(name);
    const declaring = (encoding) => text.replace('UTF-8', encoding);
    test.each([
      ['UTF-8', Buffer.from(text)],
      ['UTF-8 with a BOM', Buffer.from(`\ufeff${text}`)],
      ['UTF-16LE with a BOM', Buffer.from(`\ufeff${declaring('UTF-16')}`, 'utf16le')],
      ['UTF-16BE with a BOM', Buffer.from(`\ufeff${declaring('UTF-16')}`, 'utf16le').swap16()],
      ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
      ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
      ['gzip', gzipSync(text)],
    ])('%s, in chunks of any size', async (_, bytes) => {
      const clean = await records(text);
      for (const size of [1, 7, 4096]) expect(await records(inChunks(bytes, size))).toEqual(clean);
    });
  },
);

test('takes streams, blobs and buffers', async () => {
  const blob = new Blob([FEED]);
  for (const input of [Readable.from([FEED]), blob, blob.stream(), await blob.arrayBuffer()])
    expect(await outcomes(input)).toEqual(FEED_VECTORS);
});

describe('archives and folders', () => {
  const files = {
    'a/feed.json.gz': gzipSync(FEED),
    'b.txt': 'Nothing to see here.',
    'c.json': '{"cut":',
    'd.zip': zipOf({ 'v.txt': V2 }),
  };

  test('a zip gives all its members, and skips the unknown ones', async () => {
    expect(await withWarnings(inChunks(zipOf(files), 100))).toEqual([
      [...FEED_VECTORS, V2, 'malformed-document'],
      ['b.txt unknown-format'],
    ]);
    expect(await outcomes(zipOf({ 'b.txt': files['b.txt'] }))).toEqual(['unknown-format']);
  });

  test('a folder gives its files in the order of their names', async () => {
    const found = [];
    for await (const { vector } of extractFiles(folderWith(files), { lenient: true })) found.push(vector);
    expect(found).toEqual([...FEED_VECTORS, V2]);
  });

  test("each file keeps its own score, through many runs of a folder's short and long files", async () => {
    const expected = Array.from({ length: 60 }, (_, n) => [`CVE-2099-${1000 + n}`, [V2, V31, V4][n % 3]]);
    const padding = (n) => 'x'.repeat(n % 7 === 3 ? 300_000 : n * 2500);
    const folder = folderWith(
      Object.fromEntries(expected.map(([id, vector], n) => [id, JSON.stringify({ id, vector, text: padding(n) })])),
    );
    const found = [];
    for await (const { id, vector } of extractFiles(folder)) found.push([id, vector]);
    expect(found).toEqual(expected);
  });

  test('a file that vanishes from a folder is an error, after the files before it', async () => {
    const long = JSON.stringify({ vector: V2, text: 'x'.repeat(300_000) });
    const folder = folderWith({ a: long, b: long, c: long, d: long, e: V31 });
    const found = extractFiles(folder);
    expect((await found.next()).value.vector).toBe(V2);
    rmSync(join(folder, 'e'));
    for (let left = 3; left > 0; left--) expect((await found.next()).value.vector).toBe(V2);
    await expect(found.next()).rejects.toThrow(/ENOENT/);
  });

  test('joined gzip members are one file', async () => {
    expect(await outcomes(Buffer.concat([gzipSync(`${V31}\n`), gzipSync(V2), Buffer.alloc(20)]))).toEqual([V31, V2]);
  });

  test('a changed byte does not pass for another score', async () => {
    for (const packed of [gzipSync(`${V31}\n`, { level: 0 }), zipOf({ a: `${V31}\n` }, { level: 0 })]) {
      packed.write('L', packed.indexOf('AV:N') + 3);
      expect(await messageOf(packed)).toContain('checksum');
    }
  });
});

describe('faults', () => {
  test.each([
    ['nvd-response.json', FEED_VECTORS],
    ['csaf.json', [V31, V2, V31_TEMPORAL]],
    ['cvrf.xml', [V2, V31]],
    ['score.xml', [V31_TEMPORAL]],
  ])('%s cut at any byte gives whole records, then an error', { tags: 'slow' }, async (name, all) => {
    const text = fixture(name).trimEnd();
    for (let length = 1; length < text.length; length++) {
      const found = await outcomes(text.slice(0, length));
      expect(found, `at ${length}`).toEqual([...all.slice(0, found.length - 1), 'malformed-document']);
    }
    expect(await outcomes(text.slice(0, -1))).toHaveLength(name === 'score.xml' ? 1 : all.length + 1);
  });

  test('a gzipped list cut short never gives half a vector', async () => {
    const packed = gzipSync(`${V2}\n${V31_TEMPORAL.replace('/RL:W', '')}`, { finishFlush: constants.Z_SYNC_FLUSH });
    expect(await outcomes(packed)).toEqual([V2, 'malformed-document']);
  });

  test('a gzipped table cut short never gives half a vector', async () => {
    const table = `id,vector\na,${V2}\nb,${V31_TEMPORAL.replace('/RL:W', '')}`;
    expect(await outcomes(gzipSync(table, { finishFlush: constants.Z_SYNC_FLUSH }))).toEqual([
      V2,
      'malformed-document',
    ]);
  });

  test('one bad record costs no other', async () => {
    const line = toJsonText(V31);
    expect(
      await outcomes(`{"broken": [\n${line}\n`.replace('[', '"') + `${line.slice(0, 50)}\nnonsense\n${line}`),
    ).toEqual(['malformed-document', V31, 'malformed-document', 'malformed-document', V31]);
    expect(await outcomes(FEED.replace('9.8', 'NaN'))).toEqual(['malformed-document', V4, V31_TEMPORAL]);
    expect(await outcomes(`${V31}\njunk\n${V2}`)).toEqual([V31, 'malformed-vector', V2]);
  });

  test('an incomplete NVD page says so', async () => {
    expect(await withWarnings(FEED.replace('"totalResults": 3', '"totalResults": 4'))).toEqual([
      FEED_VECTORS,
      ['incomplete-page'],
    ]);
    expect(await withWarnings(FEED)).toEqual([FEED_VECTORS, []]);
  });

  test.each([
    ['<!doctype html><title>403 Forbidden</title>', 'HTML page ("403 Forbidden")'],
    ['{"message":"Invalid apiKey"}', 'error response, not data: "Invalid apiKey"'],
    ['<Error><Message>Access Denied</Message></Error>', 'error response'],
    ['Too Many Requests', 'error response'],
    ['404: Not Found', 'error response'],
    [`\`\`\`json\n${FEED}\`\`\``, 'Markdown code fence'],
    [`\`\`\`yaml\ncvss: ${V31}\n\`\`\`\n`, 'Markdown code fence'],
    [`// saved today\n${FEED}`, 'a comment'],
    [zipOf({ '[Content_Types].xml': '<a/>' }), 'save a spreadsheet as .xlsx or CSV'],
    [Buffer.from('<?xml version="1.0" encoding="cp850"?><a>\x81</a>', 'latin1'), 'in its XML declaration'],
    [' \n', 'empty'],
  ])('names what stands in place of data: %#', async (input, cause) => {
    expect(await messageOf(input)).toContain(cause);
  });
});

describe('streaming', () => {
  const item = JSON.stringify(JSON.parse(FEED).vulnerabilities[0]);

  test.each([
    ['a feed', '{"vulnerabilities":[', `${item},`],
    ['an array', '[', `${item},`],
    ['JSON Lines', '', `${item}\n`],
    ['CSV', 'id,vector\n', `A,${V31}\n`],
    ['a list', '', `${V31}\n`],
    ['NVD XML', '<nvd xmlns:c="urn:c">', /<entry.*<\/entry>/s.exec(fixture('nvd-feed.xml'))[0]],
  ])('%s without end is read only as far as records are taken', { tags: 'slow' }, async (_, head, unit) => {
    let sent = 0;
    async function* endless() {
      yield head;
      for (; sent < 100_000; sent++) yield unit;
    }
    let taken = 0;
    for await (const { vector } of extract(endless())) if (vector && ++taken === 5000) break;
    expect(taken).toBe(5000);
    expect(sent).toBeLessThan(8000);
  });

  test('XML read in batches keeps its lines and shared labels', { tags: 'slow' }, async () => {
    const text = fixture('cvrf.xml')
      .replace('<CVE>CVE-2099-0001</CVE>', '')
      .replace(/ {2}<Vulnerability.*<\/Vulnerability>\n/s, (block) => block.repeat(1000));
    const found = await records(text);
    expect(found).toHaveLength(2000);
    expect(found.at(-1)).toMatchObject({
      id: 'EX-2099-01',
      location: { line: text.slice(0, text.lastIndexOf('<VectorV3>')).split('\n').length },
    });
    expect(await outcomes(await convert(text, { to: 'xml' }))).toEqual(found.map(({ vector }) => vector));
  });
});

describe('limits', () => {
  test('nesting is refused past 200 levels', async () => {
    const json = (depth) => `${'{"a":'.repeat(depth - 1)}${toJsonText(V31)}${'}'.repeat(depth - 1)}`;
    const xml = (depth) => `${'<a>'.repeat(depth - 1)}<vector>${V31}</vector>${'</a>'.repeat(depth - 1)}`;
    for (const nest of [json, xml, (depth) => JSON.parse(json(depth))])
      expect([await outcomes(nest(200)), await outcomes(nest(201))]).toEqual([[V31], ['limit-exceeded']]);
    expect(issuesThrownBy(() => fromXml(xml(201)))[0].code).toBe('limit-exceeded');
    const padded = (depth) => `{"vectorString":"${V31}",\n"x":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`;
    expect(String(fromJson(padded(200)))).toBe(V31);
    expect(issuesThrownBy(() => fromJson(padded(201)))).toMatchObject([{ code: 'limit-exceeded', line: 2 }]);
  });

  test('parsed JSON that holds itself is refused as too deep', async () => {
    const affected = [{ product: 'widget' }];
    affected[0].all = affected;
    const list = [];
    list.push(list);
    const cna = { affected, metrics: [{ cvssV3_1: { vectorString: V31 } }] };
    for (const value of [{ cveMetadata: {}, containers: { cna } }, list])
      expect(await outcomes(value)).toEqual(['limit-exceeded']);
  });

  test('nesting is limited in the parts of a known kind that are not read too', async () => {
    const deep = `"deep":${'['.repeat(200)}${']'.repeat(200)}`;
    const item = JSON.stringify(JSON.parse(FEED).vulnerabilities[0]);
    const deepItem = `${item.slice(0, -1)},${deep}}`;
    expect(await outcomes(deepItem)).toEqual(['limit-exceeded']);
    expect(await outcomes(`[${[item, item, deepItem, item]}]`)).toEqual([V31, V2, V31, V2, 'limit-exceeded']);
  });

  test.each([
    ['a JSON record', '[{"a":"'],
    ['an XML document', '<a>'],
    ['a line', `${V31}\n`],
    ['a quoted cell', `id,vector\nA,${V31}\n"`],
  ])('%s is refused past 256 MiB', { tags: 'slow' }, async (_, head) => {
    const megabyte = 'x'.repeat(2 ** 20);
    let sent = 0;
    async function* growing() {
      yield head;
      for (; sent < 300; sent++) yield megabyte;
    }
    expect((await outcomes(growing())).at(-1)).toBe('limit-exceeded');
    expect(sent).toBeGreaterThanOrEqual(255);
    expect(sent).toBeLessThanOrEqual(256);
  });

  test('256 MiB counts after unpacking', { tags: 'slow' }, async () => {
    const packed = Buffer.concat([gzipSync('<a>'), ...Array(257).fill(gzipSync(Buffer.alloc(2 ** 20, 'x')))]);
    expect(await outcomes(packed)).toEqual(['limit-exceeded']);
  });

  test('long runs within the limits break no reader', { tags: 'slow' }, async () => {
    const [long, spaces] = ['x', ' '].map((char) => char.repeat(12_000_000));
    expect(await outcomes(`<!DOCTYPE a [${spaces}]><a b="€${long}"${spaces}><vector>${V31}</vector></a>`)).toEqual([
      V31,
    ]);
    expect(await outcomes(`${'\n'.repeat(100_000)}${V31}\n€${spaces}`)).toEqual([V31, 'limit-exceeded']);
  });

  test('archives are refused past four levels', async () => {
    const packed = (depth) => (depth === 0 ? V31 : gzipSync(packed(depth - 1)));
    expect([await outcomes(packed(4)), await outcomes(packed(5))]).toEqual([[V31], ['limit-exceeded']]);
  });
});
