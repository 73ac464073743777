import { expect, test } from 'vitest';
import { convert, extract, summarize, toJson } from '../../src/index.js';
import { cvssx, folderWith } from '../support/command.js';
import { A, B } from '../support/reading.js';
import { parseLines, recordLines, V31, V31_MEDIUM } from '../support/samples.js';

const gate = (input, threshold, ...flags) => cvssx(['convert', '--fail-on', threshold, ...flags], { input });
const advisory = (more) => ({
  id: 'EX-1',
  modified: '2099-01-01T00:00:00Z',
  severity: [{ type: 'CVSS_V3', score: V31_MEDIUM }],
  ...more,
});

test.each([
  [
    'an unread vector that would reach the threshold',
    advisory({ affected: [{ package: { ecosystem: 'npm' }, x: V31 }] }),
    /keeps no score/,
  ],
  [
    'an unread vector that cannot be parsed',
    advisory({ affected: [{ package: { ecosystem: 'npm' }, cvss: 'CVSS:3.1/AV:Q/AC:L' }] }),
    /keeps no score/,
  ],
  ['a row with an unknown rating', `cve,severity\n${A},low\n${A},P0\n`, A],
  ['a row with only an id', `cve,vector\n${A},${V31_MEDIUM}\n${B},\n`, B],
  ['an answer that rates nothing', { results: [{ vulns: [advisory({ severity: [] })] }] }, 'EX-1'],
  ['a page of OSV', { vulns: [advisory()], next_page_token: 'a' }, /one page of several/],
  ['a page of Inspector', { findings: [], nextToken: 'a' }, /one page of several/],
  ['a page of NVD', { format: 'NVD_CVE', totalResults: 9, startIndex: 0, vulnerabilities: [] }, /0 of 9/],
  ['an advisory beside other fields', { success: false, vulns: [advisory()] }, /no known kind/],
])('%s passes only under --lenient', async (_, report, words) => {
  const input = typeof report === 'string' ? report : JSON.stringify(report);
  const { status, stderr } = await gate(input, 'high', '--quiet');
  expect([status, stderr, stderr]).toEqual([1, expect.stringContaining('--lenient'), expect.stringMatching(words)]);
  expect((await gate(input, 'high', '--lenient')).status).toBe(0);
});

test.each([
  ['a harmless unread vector', advisory({ affected: [{ package: { ecosystem: 'npm' }, x: `${V31_MEDIUM}/E:U` }] })],
  ['the last page of OSV', { vulns: [advisory()], next_page_token: '' }],
  ["a list of FIRST's objects", [toJson(V31_MEDIUM), toJson(V31_MEDIUM)]],
])('%s passes with no flag', async (_, report) => {
  expect((await gate(JSON.stringify(report), 'high')).status).toBe(0);
});

test('a file that cannot be unpacked keeps a folder from passing, but not from failing', async () => {
  const cwd = folderWith({ 'a.json': JSON.stringify(advisory()), 'b.json.bz2': 'BZh91AY&SY' });
  const statusOf = async (...flags) => (await cvssx(['summary', '.', '--fail-on', ...flags], { cwd })).status;
  expect([await statusOf('high'), await statusOf('high', '--lenient'), await statusOf('low')]).toEqual([1, 0, 3]);
});

test('only a score of 10.0 reaches the threshold 10', async () => {
  const statuses = [(await gate(V31, '10')).status, (await gate(V31.replace('S:U', 'S:C'), '10')).status];
  expect(statuses).toEqual([0, 3]);
});

test('a score from any one of several named sources fails a gate', async () => {
  const input = recordLines([{ id: A, source: 'ghsa', vector: V31 }]);
  expect((await gate(input, 'high', '--source', 'nvd', '--source', 'ghsa')).status).toBe(3);
});

test('findings that differ only in the last of many products are counted apart', async () => {
  const many = Array.from({ length: 200 }, (_, n) => `product-${n}`);
  const input = recordLines(['a', 'b', 'a'].map((last) => ({ id: A, vector: V31, products: [...many, last] })));
  expect((await gate(input, 'high')).stderr).toContain('reached by 2 findings');
});

test('a rating is set aside only for the products in which a profile lowered the finding', async () => {
  const rules = [{ product: 'lab', set: 'MAV:P' }];
  const input = recordLines([{ id: A, vector: V31_MEDIUM, rating: 'CRITICAL', products: ['lab', 'shop'] }]);
  expect(
    parseLines(await convert(input, { to: 'jsonl', profile: { rules } })).map(({ products, rating }) => [
      products,
      rating,
    ]),
  ).toEqual([
    [['lab'], undefined],
    [['shop'], 'CRITICAL'],
  ]);
});

test.each([[[V31_MEDIUM, V31]], [[V31, V31_MEDIUM]]])(
  'Markdown and the summary count a finding by its worst score: %j',
  async (vectors) => {
    const input = recordLines([
      ...vectors.map((vector) => ({ id: A, vector })),
      { id: B, vector: V31_MEDIUM, rating: 'HIGH' },
    ]);
    for (const best of [false, true]) {
      const markdown = await convert(input, { to: 'markdown', best });
      expect(markdown).toMatch(/^\*\*2 findings\*\*: 1 critical, 1 high\n[^]*rated HIGH/);
      expect((await summarize(extract(input, { best }))).findingsBySeverity).toMatchObject({
        CRITICAL: 1,
        HIGH: 1,
        MEDIUM: 0,
      });
    }
  },
);
