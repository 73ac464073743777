import { PassThrough } from 'node:stream';
import { expect, test, vi } from 'vitest';
import triage from '../../examples/triage.js';
import { askForVector } from '../../src/cli/prompts/prompts.js';
import { defineSystem, parse, systems } from '../../src/index.js';
import { V2, V31 } from '../support/samples.js';

const [ENTER, DOWN, CTRL_C] = ['\r', '\x1b[B', '\x03'];

/** Runs the real prompts, pressing each answer's keys once its question has appeared. */
async function dialogue(partial, answers) {
  const io = { input: new PassThrough(), output: new PassThrough() };
  let screen = '';
  io.output.on('data', (text) => (screen += text));
  const result = askForVector(partial && parse(partial, { allowMissing: true }), io);
  for (const [question, keys] of answers) {
    await vi.waitUntil(() => screen.includes(question), { timeout: 30_000, interval: 5 });
    io.input.write(keys);
  }
  return result;
}

test('asks for what is missing, with its descriptions, and offers the optional groups', async () => {
  const vector = await dialogue(V31.replace('/A:H', ''), [
    ['How far an attacker can disrupt service.', DOWN + DOWN + ENTER],
    ['Add temporal metrics?', 'y'],
    ['E (Exploit', DOWN + ENTER],
    ['RL (Remediation', ENTER],
    ['RC (Report', ENTER],
    ['Add environmental metrics?', ENTER],
  ]);
  expect(String(vector)).toBe(`${V31}/E:U`);
});

test("a user's own system is offered, and asked for from its table", async () => {
  defineSystem(triage);
  const ids = systems().map(({ id }) => id);
  const vector = await dialogue(undefined, [
    ['TRIAGE 1.0', DOWN.repeat(ids.length - 1 - ids.indexOf(parse(V31).system)) + ENTER],
    ['Who can reach the system.', DOWN + ENTER],
    ['DA (Data at Risk)', ENTER],
  ]);
  expect(String(vector)).toBe('TRIAGE:1.0/EX:P/DA:O');
});

test("a value's letters choose it, also when they are typed ahead", async () => {
  expect(String(await dialogue('CVSS:3.1', [['AV (Attack Vector)', 'lhnruhlnnn']]))).toBe(
    'CVSS:3.1/AV:L/AC:H/PR:N/UI:R/S:U/C:H/I:L/A:N',
  );
  expect(String(await dialogue(V2, [['Add temporal metrics?', 'ypocofurn']]))).toBe(`${V2}/E:POC/RL:OF/RC:UR`);
});

test('Ctrl-C gives up', async () => {
  expect(
    await dialogue(undefined, [
      ['Scoring system', DOWN + ENTER],
      ['AV (Attack Vector)', CTRL_C],
    ]),
  ).toBeUndefined();
});
