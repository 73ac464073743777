import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { fix, validate } from '../../src/index.js';
import { zipOf } from '../support/archives.js';
import { cvssx, folderWith } from '../support/command.js';
import { fixture, inChunks, readOut, records, ROOT, V2, V31 } from '../support/samples.js';

const [A, B] = ['CVE-2099-0001', 'CVE-2099-0002'];
const placesOf = async (input, options) =>
  (await validate(input, { lenient: true, ...options })).issues.map(({ code, line }) => [code, line]);

test.each(readdirSync(`${ROOT}/fixtures`, { recursive: true }).filter((name) => /\.(json|sarif)$/.test(name)))(
  '%s gives the same records as YAML',
  async (name) => {
    const withoutLines = async (text) =>
      (await records(text)).map((record) => ({ ...record, issues: record.issues.map(({ code }) => code) }));
    expect(await withoutLines(stringify(JSON.parse(fixture(name))))).toEqual(await withoutLines(fixture(name)));
  },
);

test.each([
  [
    'a stream',
    `%YAML 1.2\n---\nid: ${A}\nvector: ${V31}\n...\n# next\n---\nvector: ${V2}\nid: ${B}\n---\n`,
    [
      [A, V31],
      [B, V2],
    ],
  ],
  [
    'an alias',
    `- id: ${A}\n  cvss: &v ${V31}\n- id: ${B}\n  cvss: *v\n`,
    [
      [A, V31],
      [B, V31],
    ],
  ],
  [
    'a merge key',
    `- &first\n  id: ${A}\n  cvss: ${V31}\n- <<: *first\n  id: ${B}\n`,
    [
      [A, V31],
      [B, V31],
    ],
  ],
  ['a folded scalar, with CRLF', `id: ${A}\r\nvector: >\r\n  ${V31}\r\n`, [[A, V31]]],
  ['the version 3.0', `cvss:\n  version: 3.0\n  vector: ${V31.slice(9)}\n`, [[null, V31.replace('3.1', '3.0')]]],
  ['a key that is special in JavaScript', `__proto__:\n  vector: ${V2}\n`, [[null, V2]]],
])('YAML gives its scores with %s', async (_, text, scores) => {
  for (const input of [text, inChunks(text, 7), gzipSync(text), zipOf({ 'a.yml': text })])
    expect(await readOut(input)).toEqual({ scores, issues: [] });
});

test('flow style is read under the name of a YAML file, or on request', async () => {
  for (const options of [{ name: 'a.yaml' }, { from: 'yaml' }])
    expect((await readOut(`{id: ${A}, cvss: "${V31}"}`, options)).scores).toEqual([[A, V31]]);
});

test.each([
  [
    'a wrong score',
    `a: 1\n---\nitems:\n  - vector: ${V31}\n\n    score: 1.0\n`,
    [
      ['score-mismatch', 6],
      ['unknown-format', 3],
    ],
  ],
  [
    'a syntax error, which costs only its document',
    `vector: ${V31}\n---\nid: a\n  b: c: d\n`,
    [['malformed-document', 3]],
  ],
  ['a key that is given twice', `vector: ${V31}\nvector: ${V2}\n`, [['malformed-document', 2]]],
  ['an alias without an anchor', `a: 1\nvector: *v\n`, [['malformed-document', 2]]],
])('%s has its line', async (_, text, places) => {
  expect(await placesOf(text)).toEqual(places);
});

describe('limits', () => {
  const doubling = Array.from(
    { length: 30 },
    (_, level) => `k${level + 1}: &a${level + 1} [*a${level}, *a${level}]`,
  ).join('\n');
  test.each([
    ['aliases that double', `k0: &a0 ${V31}\n${doubling}\n`],
    ['an alias inside its own anchor', 'a: &a\n  b: *a\n'],
    ['deep nesting', `a: ${'['.repeat(5000)}\n`],
    ['a long document', `a:\n${`  - ${'x'.repeat(1000)}\n`.repeat(4500)}`],
  ])('YAML with %s is refused', async (_, text) => {
    expect(await readOut(`${text}---\nvector: ${V2}\n`)).toEqual({ scores: [[null, V2]], issues: ['limit-exceeded'] });
  });
});

test.each([
  [
    'a list under a title',
    `Vectors: March\n${V31}\n${V2}\n`,
    ['repaired', 'version-assumed', 'unknown-metric', 'missing-metric'],
  ],
  ['a table under a title', `Report: March\nid,vector\nA,${V31}\nB,${V2}\n`, []],
  [
    'vectors with spaces after their colons',
    `${V31.replaceAll(':', ': ')}\n${V2.replaceAll(':', ': ')}\n`,
    ['repaired', 'repaired'],
  ],
])('%s is not taken for YAML', async (_, text, issues) => {
  const read = await readOut(text);
  expect([read.scores.map(([, vector]) => vector), [...new Set(read.issues)]]).toEqual([
    [V31, V2],
    [...new Set(issues)],
  ]);
});

test('YAML without a score does not fail a folder, but broken YAML with one does', async () => {
  const files = {
    'a.txt': V31,
    'ci.yml': 'on: push\n',
    'chart.yaml': 'name: {{ .Name }\n\t- x\n',
  };
  expect(await cvssx(['convert', '.'], { cwd: folderWith(files) })).toMatchObject({ status: 0, lines: [V31] });
  expect((await cvssx(['convert', '.'], { cwd: folderWith({ ...files, 'b.yml': `cvss: "${V2}\n` }) })).status).toBe(1);
});

test('fix refuses YAML, and passes it over in a folder', async () => {
  const text = `vector: ${V31}\nscore: 1\n`;
  await expect(fix(text)).rejects.toThrow(/YAML.*not mended/);
  expect((await cvssx(['fix', '.', '--check'], { cwd: folderWith({ 'a.txt': V31, 'b.yml': text }) })).status).toBe(0);
});

test('a map by advisory id is read in parts, each with its own lines', { tags: 'slow' }, async () => {
  const entry = (number) =>
    `CVE-2099-${1000 + number}:\n  note: ${'x'.repeat(5000)}\n  vector: ${V2}\n  score: ${number === 899 ? 1 : 7.5}\n`;
  const text = Array.from({ length: 900 }, (_, number) => entry(number)).join('');
  expect(await validate(text, { lenient: true })).toMatchObject({
    checked: 900,
    issues: [{ id: 'CVE-2099-1899', line: 3600 }],
  });
});
