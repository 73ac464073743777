import { expect, test } from 'vitest';
import { fix, parse, toXml, validate } from '../../src/index.js';
import { codes, records, V2, V4 } from '../support/samples.js';

const METRICS = 'AV:N/AC:H/PR:N/UI:N/S:U/C:L/I:L/A:N';

test.each([
  [`3.0/${METRICS}`, 'CVSS:3.0', []],
  [`3.1 (${METRICS})`, 'CVSS:3.1', []],
  [`4.0/${V4.slice(9)}`, 'CVSS:4.0', []],
  [`2.0/${V2}`, 'CVSS:2.0', []],
  [`4.0/${V2}`, 'CVSS:2.0', ['score-mismatch']],
  [`3.0/CVSS:3.1/${METRICS}`, 'CVSS:3.1', ['score-mismatch']],
])('the number in %s is a version only if the metrics fit it and have no prefix', async (cvss, system, issues) => {
  const text = JSON.stringify({ id: 'A-1', cvss });
  expect((await records(text)).map((record) => [record.system, codes(record)])).toEqual([[system, issues]]);
  expect((await fix(text)).changes).toHaveLength(issues.length);
  if (issues.length === 0) expect(parse(cvss).system).toBe(system);
});

test('in a list, such a version becomes the prefix', async () => {
  expect((await fix(`3.0/${METRICS}\n`)).output).toBe(`CVSS:3.0/${METRICS}\n`);
});

test('a score that may rest on an empty metric is left, and so is that metric', async () => {
  const xml = toXml(`${V4}/E:U`).replace('UNREPORTED', '');
  const { output, issues } = await fix(xml);
  expect(output).toBe(xml);
  expect(issues).toContainEqual(
    expect.objectContaining({ code: 'not-mended', message: expect.stringContaining('exploit-maturity') }),
  );
});

test('an empty score that the XSD does not have is removed, and an empty metric beside a right score is filled', async () => {
  const sound = toXml(V4, { allGroups: true });
  const empty = sound
    .replace('<exploit-maturity>NOT_DEFINED', '<exploit-maturity>')
    .replace(
      '\n  </environmental_metrics>',
      '\n    <environmental-score></environmental-score>\n    <environmental-severity/>$&',
    );
  const { output } = await fix(empty);
  expect([output, (await validate(output)).valid]).toEqual([sound, true]);
});

test('a cell with two vectors gains no score', async () => {
  const { output } = await fix(`id,vector\nA,${V2}\nB,${V2} ${V4}\n`, { attach: true });
  expect(output).toBe(`id,vector,CVSS Score,CVSS Severity\nA,${V2},7.5,HIGH\nB,${V2} ${V4},,\n`);
});
