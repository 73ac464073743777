// @module-tag slow
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { toXml, validate } from '../../src/index.js';
import { readOut, ROOT, V31_TEMPORAL, V4 } from '../support/samples.js';

const sent = () =>
  execFileSync(process.execPath, ['examples/send.js', 'CVE-2099-0001', V31_TEMPORAL], { cwd: ROOT, encoding: 'utf8' });

test('the sender embeds a score that is valid, and reads back under its id', async () => {
  const xml = sent();
  expect([await readOut(xml), await validate(xml)]).toEqual([
    { scores: [['CVE-2099-0001', V31_TEMPORAL]], issues: [] },
    { valid: true, issues: [], checked: 1 },
  ]);
});

test("the receiver takes the sender's message, and refuses all but one right 3.1 score", async () => {
  const server = spawn(process.execPath, ['examples/receive.js', '0'], { cwd: ROOT });
  onTestFinished(() => void server.kill());
  const address = String(await once(server.stdout, 'data')).trim();
  const answers = [];
  for (const body of [sent(), sent().replace('6.1', '6.2'), toXml(V4), '<a/>', '']) {
    const response = await fetch(address, { method: 'POST', body });
    const { vector, issues } = await response.json();
    answers.push([response.status, vector ?? issues.map(({ code }) => code).join()]);
  }
  expect(answers).toEqual([
    [200, V31_TEMPORAL],
    [422, 'score-mismatch'],
    [422, 'unknown-system'],
    [422, 'unknown-format'],
    [422, 'unknown-format'],
  ]);
});
