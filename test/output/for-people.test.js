import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { convert } from '../../src/index.js';
import { cvssx, folderWith } from '../support/command.js';
import { recordLines, records, V31, V31_MEDIUM } from '../support/samples.js';

const A = 'CVE-2099-0001';
const ROWS = [
  { id: '900001', title: 'Weak cipher', vector: V31_MEDIUM },
  { id: A, rating: 'CRITICAL' },
  { id: 'OLD-1', vector: V31, suppressed: true, reason: 'No fix' },
];
const written = (rows, to, options) => convert(recordLines(rows), { to, unscored: true, ...options });

test('Markdown has a line of counts, then the table with the worst first', async () => {
  const [counts, , , , ...rows] = (await written(ROWS, 'markdown')).trimEnd().split('\n');
  expect(counts).toBe('**3 findings**: 1 critical, 1 medium, 1 suppressed');
  expect(rows).toEqual([A, '900001.*Weak cipher', 'OLD-1.*No fix'].map((row) => expect.stringMatching(`^\\| ${row}`)));
});

test.each([
  ['a|b', 'a\\|b'],
  ['[x](y)', '\\[x\\](y)'],
  ['<b>', '\\<b\\>'],
  ['@team #12', '@&#8203;team #&#8203;12'],
  ['https://example.org', 'https\\://example.org'],
  ['a\nb', 'a\\\\u000ab'],
])('in Markdown, %j stays text', async (name, cell) => {
  expect(await written([{ id: A, vector: V31, products: [name] }], 'markdown')).toContain(`| ${cell} |`);
});

test.each(['jsonl', 'json', 'xml', 'csv-excel', 'sarif'])('%s carries titles and reasons', async (to) => {
  const found = await records(await written(ROWS, to), { unscored: true });
  expect(found.flatMap(({ title, reason }) => title ?? reason ?? [])).toEqual(['Weak cipher', 'No fix']);
});

test('the table and the verdict show a title where the id says nothing', async () => {
  const { stdout, stderr } = await cvssx(['convert', '--to', 'table', '--fail-on', 'low'], {
    input: recordLines(ROWS),
  });
  expect([stdout, stderr]).toEqual([expect.stringContaining('Weak cipher'), expect.stringContaining('Weak cipher')]);
});

test('in csv-excel, a finding without a vector has a severity, which reads back as its rating', async () => {
  const text = await written([ROWS[1]], 'csv-excel');
  const [headings, cells] = text.split(/\r?\n/).map((line) => line.split(','));
  expect(cells[headings.indexOf('severity')]).toBe('CRITICAL');
  expect(await records(text, { unscored: true })).toMatchObject([{ rating: 'CRITICAL', vector: null }]);
});

test('an output named like a workbook gets a warning that names csv-excel', async () => {
  expect((await cvssx(['convert', V31, '-o', 'report.xlsx'], { cwd: folderWith() })).stderr).toContain('csv-excel');
});

test('a format with no mark for suppressions says so, and --skip-suppressed leaves them out', async () => {
  const input = recordLines([ROWS[0], ROWS[2]]);
  expect((await cvssx(['convert'], { input })).stderr).toMatch(/1 suppressed record.*--skip-suppressed/);
  expect(await cvssx(['convert', '--skip-suppressed'], { input })).toMatchObject({
    stdout: `${V31_MEDIUM}\n`,
    stderr: '',
  });
  expect(await convert(input, { to: 'vector', skipSuppressed: true })).toBe(`${V31_MEDIUM}\n`);
});

test("SARIF names the package's version", async () => {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  expect(JSON.parse(await written(ROWS, 'sarif')).runs[0].tool.driver.version).toBe(version);
});
