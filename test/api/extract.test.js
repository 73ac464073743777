import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { convert, extract } from '../../src/index.js';
import { extractFiles } from '../../src/node/index.js';
import { folderWith } from '../support/command.js';
import { A, B } from '../support/reading.js';
import { fixture, outcomes, parseLines, records, V2, V31, V4 } from '../support/samples.js';

const FEED = fixture('nvd-response.json');

test.each([[{ best: true }], [{ best: true, prefer: '2' }], [{ system: '3' }], [{ source: 'nvd', minScore: 7 }]])(
  'with the options %j, extract gives the records that convert writes',
  async (options) => {
    const found = await records(FEED, options);
    const written = parseLines(await convert(FEED, { ...options, to: 'jsonl' }));
    expect(written).toEqual(found.map((record) => ({ ...record, formatVersion: 5 })));
    expect(found.length).toBeLessThan((await records(FEED)).length);
  },
);

test('with best, extract still gives the record of a vector that it could not read', async () => {
  const table = `id,vector\n${A},${V31.replace('AV:N', 'AV:Q')}\n${A},${V2}\n`;
  expect(await outcomes(table, { best: true })).toEqual([V2, 'unknown-value']);
});

test('extractFiles chooses the best record across all its paths', async () => {
  const folder = folderWith({ 'old/a.csv': `id,vector\n${A},${V2}`, 'new.csv': `id,vector\n${A},${V4}` });
  const found = [];
  for await (const { vector } of extractFiles([join(folder, 'old'), join(folder, 'new.csv')], { best: true }))
    found.push(vector);
  expect(found).toEqual([V4]);
});

async function seen(records) {
  const ids = [];
  try {
    for await (const { id } of records) ids.push(id);
  } catch (thrown) {
    ids.push(`${thrown.name} ${thrown.issues[0].code}`);
  }
  return ids;
}

const line = (id) => JSON.stringify({ id, vector: V31 });

test.each([
  ['a cut feed', FEED.slice(0, FEED.indexOf(B)), [A, 'CvssError malformed-document']],
  ['cut JSON Lines', `${line(A)}\n${line(B).slice(0, -5)}`, [A, 'CvssError malformed-document']],
  ['cut gzip', gzipSync(`id,vector\n${A},${V31}\n`).subarray(0, -4), [A, 'CvssError malformed-document']],
  ['cut YAML', `id: ${A}\nvector: ${V31}\n---\nvector: "CVSS`, [A, 'CvssError malformed-document']],
  ['an error page', '<html><body>503</body></html>', ['CvssError unknown-format']],
  ['an error body after a page', `${line(A)}\n{"message":"slow down"}\n`, [A, 'CvssError unknown-format']],
  ['nothing', '', ['CvssError unknown-format']],
  ['a broken line among others', `${line(A)}\n{"id":\n${line(B)}\n`, [A, B, null]],
])('of %s, extract gives what it can read, and throws if more may be missing', async (_, input, expected) => {
  expect(await seen(extract(input, { best: true }))).toEqual(expected);
  const heard = [];
  const given = await seen(extract(input, { best: true, lenient: true, onIssue: ({ code }) => heard.push(code) }));
  expect([...given, ...heard.map((code) => `CvssError ${code}`)]).toEqual(expected);
});

test('extractFiles reads the other files before it throws, and throws for a folder without data', async () => {
  const folder = folderWith({ 'a.json': '{"cut":', 'b.json': line(A) });
  expect(await seen(extractFiles(folder))).toEqual([A, 'CvssError malformed-document']);
  expect(await seen(extractFiles(folderWith({ 'notes.txt': 'hello' })))).toEqual(['CvssError unknown-format']);
});
