import { describe, expect, test } from 'vitest';
import { convert, fix } from '../../src/index.js';
import { codes, V31, V4 } from '../support/samples.js';

const json = JSON.stringify;
const mended = async (input, options) => (await fix(input, options)).output;
/** Its base score is 9.8, and its overall score 9.0. */
const UNPROVEN = `${V31}/E:U`;

describe('a wrong score that does not say which it is', () => {
  test.each([
    ['the overall score', 9, (score) => json({ finding: { vector: UNPROVEN, score } })],
    ['the base score beside a fragment', 9.8, (score) => json({ finding: { vector: V31, temporal: 'E:U', score } })],
    [
      "the base score in a scanner's report",
      9.8,
      (V3Score) => json({ VulnerabilityID: 'a', PkgName: 'w', CVSS: { nvd: { V3Vector: UNPROVEN, V3Score } } }),
    ],
  ])('a score that does not say which it is becomes %s', async (_, right, document) => {
    expect(await mended(document(1))).toBe(document(right));
  });

  test('a severity beside a base score is the base severity', async () => {
    const table = (severity) => `vector,Base Score,CVSS Severity\n${UNPROVEN}/RL:O,9.8,${severity}\n`;
    expect(await mended(table('Low'))).toBe(table('Critical'));
  });
});

test('a threat score of 4.0 is recomputed from its metric', async () => {
  const table = (score) => `vector,Threat Score\n${V4}/E:U,${score}\n`;
  expect(await fix(table('1.0'))).toMatchObject({ output: table('4.9'), issues: [] });
});

test('a temporal severity that fits the vector is no obstacle', async () => {
  const table = (base) => `vector,Base Score,Temporal Severity\n${V31},${base},Critical\n`;
  expect(await fix(table('1.0'))).toMatchObject({ output: table('9.8'), issues: [] });
});

test.each(['jsonl', 'csv'])('the computed scores in our own %s follow a new vector, and gain no column', async (to) => {
  const written = (vector) => convert(vector, { to });
  const output = await mended(await written(V31), { set: 'AV:L', attach: true });
  expect(output).toBe(await written(V31.replace('AV:N', 'AV:L')));
});

describe('attached columns', () => {
  const headingsOf = (table) => table.split('\n')[0];

  test("name no source beside a table's only vector", async () => {
    const output = await mended(`NVD Vector,id\n${V31},a\n`, { attach: true });
    expect(headingsOf(output)).toBe('NVD Vector,id,CVSS Score,CVSS Severity');
  });

  test('are left out where their heading would not be read back', async () => {
    const table = `Risk Vector,Énergie Vector\n${V31},${V31}\n`;
    const result = await fix(table, { attach: true });
    expect(result.output).toBe(table);
    expect(codes(result)).toEqual(['not-mended']);
  });

  test('hold the score of a link that stands in for the vector', async () => {
    const table = `id,Vector,Link\na,${V31},\nb,,https://example.com/calculator/3.1#${V31}\n`;
    const rows = (await mended(table, { attach: true })).trimEnd().split('\n');
    expect(rows.slice(1)).toEqual(Array(2).fill(expect.stringMatching(/,9\.8,CRITICAL$/i)));
  });
});

test('hundreds of edits each reach their place', async () => {
  const table = (score) => `vector,score\n${`${V31},${score}\n`.repeat(200)}`;
  expect(await mended(table('1.0'))).toBe(table('9.8'));
});
