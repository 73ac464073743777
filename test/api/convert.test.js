import { parse as parseCsv } from 'csv-parse/sync';
import fc from 'fast-check';
import { XmlDocument } from 'libxml2-wasm';
import { describe, expect, test } from 'vitest';
import { convert, CvssError, toJson, toXml } from '../../src/index.js';
import { anyVector, codes, fixture, records, V2, V31, V31_TEMPORAL, V4 } from '../support/samples.js';

const FEED = fixture('nvd-response.json');
const vectors = async (options, input = FEED) =>
  (await convert(input, { to: 'vector', ...options })).split('\n').filter(Boolean);
const essence = async (input) =>
  (await records(input)).map(({ id, source, type, products, vector, scores }) => ({
    id,
    source,
    type,
    products,
    vector,
    scores,
  }));
const collectionOf = (entries) => ({
  format: 'cvss-interchange-collection-1',
  records: entries.map(({ vector, ...labels }) => ({ ...labels, cvss: toJson(vector) })),
});

test("a lone score is FIRST's document; several, or one on request, a collection", async () => {
  expect(await convert(V31, { to: 'xml' })).toBe(toXml(V31));
  expect(JSON.parse(await convert(V31, { to: 'json' }))).toEqual(toJson(V31));
  expect(JSON.parse(await convert(V31, { to: 'json', collection: true })).records).toEqual([
    { id: null, source: null, type: null, cvss: toJson(V31) },
  ]);
  expect(await convert(FEED, { to: 'xml' })).toContain(toXml(V4).replace(/.*\n/, ''));
});

describe.each(['json', 'xml', 'jsonl', 'csv'])('convert writes a text in the format %s', (to) => {
  const awkward = [
    '=1+1',
    "'=x",
    "'",
    '@a',
    '-',
    'a<b&c',
    '&amp;',
    '&#10;',
    '"',
    ']]>',
    '../x',
    ',',
    ';',
    '\t',
    '\r\n',
    '\x1b[31m',
    '\x9b',
    '\0',
    '\u202e',
    '\ud800',
    '\\u0041',
    '\\',
    ' ',
    'é😀',
    V2,
  ];
  const text = fc.string({ unit: fc.constantFrom(...awkward), maxLength: 3 });
  const entries = fc.array(
    fc.record({ id: text, source: text, type: text, products: fc.array(text, { maxLength: 2 }), vector: anyVector }),
    { minLength: 1, maxLength: 4 },
  );

  test('reads back to the same records, whatever their labels, and drives no terminal', { tags: 'slow' }, async () => {
    await fc.assert(
      fc.asyncProperty(entries, async (list) => {
        const input = collectionOf(list);
        const written = await convert(input, { to, collection: true });
        expect(written.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cs}\u202e]/u);
        const expected = await essence(input);
        expect(expected).toHaveLength(list.length);
        expect(await essence(Buffer.from(written))).toEqual(expected);
      }),
    );
  });
});

test('text from an input is neither a formula nor markup to other programs', async () => {
  const input = collectionOf(['=1+1', '+1', '@SUM(A1)', 'a<b&c&lt;"'].map((id) => ({ id, vector: V31 })));
  expect(parseCsv(await convert(input, { to: 'csv' }), { columns: true }).map(({ id }) => id)).toEqual([
    "'=1+1",
    "'+1",
    "'@SUM(A1)",
    'a<b&c&lt;"',
  ]);
  const document = XmlDocument.fromString(await convert(input, { to: 'xml' }));
  expect(document.find('//@id').at(-1).content).toBe('a<b&c&lt;"');
  document.dispose();
});

test.each(['jsonl', 'csv'])('a score edited in our own %s is noticed', async (to) => {
  const edited = (await convert(V31_TEMPORAL, { to })).replace('6.1', '6.2');
  expect((await records(edited)).flatMap(codes)).toEqual(['score-mismatch']);
});

test('convert keeps only the records that its filters choose', async () => {
  expect(await vectors({ system: '3' })).toEqual([V31, V31_TEMPORAL]);
  expect(await vectors({ system: ['2.0', 'CVSS:4.0'] })).toEqual([V2, V4]);
  expect(await vectors({ source: 'NVD' })).toEqual([V31, V2, V31_TEMPORAL]);
  expect(await vectors({ source: 'irt@example.com' })).toEqual([]);
  expect(await vectors({ minScore: 7.5 })).toEqual([V31, V2]);
});

test('best keeps one score of each id, Primary first', async () => {
  expect(await vectors({ best: true })).toEqual([V31, V31_TEMPORAL]);
  const rivals = collectionOf([
    { id: 'A', type: 'Secondary', vector: V31 },
    { vector: V2 },
    { id: 'A', type: 'Primary', vector: V31_TEMPORAL },
    { vector: V2 },
  ]);
  expect(await vectors({ best: true }, rivals)).toEqual([V31_TEMPORAL, V2, V2]);
});

test('set gives each record the metrics of its version, before any filter', async () => {
  expect(await vectors({ set: 'CR:H/MAV:A' })).toEqual([
    `${V31}/CR:H/MAV:A`,
    `${V2}/CDP:ND/TD:ND/CR:H/IR:ND/AR:ND`,
    `${V4}/CR:H/MAV:A`,
    `${V31_TEMPORAL}/CR:H/MAV:A`,
  ]);
  expect(await vectors({ set: { MAV: 'P' }, minScore: 7 })).toEqual([V2]);
  expect(await vectors({ set: 'AU:N' }, `${V2.replace('Au:N', 'Au:S')}\n${V4}`)).toEqual([
    V2.replace('Au:N', 'Au:S'),
    `${V4}/AU:N`,
  ]);
  await expect(vectors({ set: 'CR:Q' })).rejects.toThrow('expected one of');
});

test('any error rejects; under lenient, bad records are left out and told, and only nothing good rejects', async () => {
  await expect(vectors({}, `${V31}\njunk`)).rejects.toThrow(CvssError);
  const issues = [];
  expect(
    await vectors({ lenient: true, onIssue: ({ line, code }) => issues.push([line, code]) }, `${V31}\njunk`),
  ).toEqual([V31]);
  expect(issues).toEqual([[2, 'malformed-vector']]);
  await expect(vectors({ lenient: true }, 'junk')).rejects.toThrow(CvssError);
  await expect(vectors({ strict: true }, `${V31}/`)).rejects.toThrow(CvssError);
  await expect(convert(V31, { to: 'yaml' })).rejects.toThrow('unknown output format');
});
