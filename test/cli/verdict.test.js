import { expect, test } from 'vitest';
import { cvssx } from '../support/command.js';
import { A, B } from '../support/reading.js';
import { recordLines, V31, V31_MEDIUM } from '../support/samples.js';

const gate = (input, threshold, ...flags) => cvssx(['convert', '--fail-on', threshold, ...flags], { input });
const harmless = { cve: A, vector: V31_MEDIUM };
const beside = (more) => JSON.stringify({ findings: [harmless], ...more });

test.each([
  ['an unread vector', beside({ other: { cvss: 'CVSS:3.1/E:U/RL:O' } })],
  ['a rated item outside the lists of findings', beside({ notes: [{ title: 'x', severity: 'High' }] })],
])('%s passes a gate, but not under --strict', async (_, input) => {
  expect(await gate(input, 'high')).toMatchObject({ status: 0, stderr: expect.stringContaining('not judged') });
  expect((await gate(input, 'high', '--strict')).status).toBe(1);
});

test.each([
  ['below the threshold', { severity: 'Low' }],
  ['suppressed', { severity: 'High', status: 'ignored' }],
])('a rated item outside the lists of findings passes even --strict if it is %s', async (_, item) => {
  expect((await gate(beside({ notes: [{ title: 'x', ...item }] }), 'high', '--strict')).status).toBe(0);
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

test('a finding that fails by its second score is not named among those that pass', async () => {
  const input = recordLines([
    { id: A, vector: V31_MEDIUM, rating: 'CRITICAL' },
    { id: B, vector: V31_MEDIUM, rating: 'HIGH' },
    { id: A, vector: V31 },
    { id: A, vector: V31_MEDIUM, rating: 'CRITICAL' },
  ]);
  expect((await gate(input, 'high')).stderr).toMatch(new RegExp(`1 finding passed although.*the worst is ${B}`));
});

test.each([
  ['CRITICAL', 'rating CRITICAL'],
  ['MEDIUM', 'base score 7.5'],
])('beside a lowered score and the rating %s, the verdict names the more severe', async (rating, named) => {
  const vector = 'CVSS:3.1/AV:N/AC:L/PR:N/UI:N/S:U/C:H/I:N/A:N/E:U/RL:O';
  expect((await gate(recordLines([{ id: A, vector, rating }]), 'high')).stderr).toContain(`at 6.5 with the ${named}`);
});

test("a finding that the user's re-scoring raised still has its rating admitted", async () => {
  const input = recordLines([{ id: A, vector: V31_MEDIUM, rating: 'CRITICAL' }]);
  expect((await gate(input, 'critical', '--set', 'CR:H')).stderr).toContain('with the rating CRITICAL');
});
