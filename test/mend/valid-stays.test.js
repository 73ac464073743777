import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fix, toJson, toXml, validate } from '../../src/index.js';
import { anyVector, fixture, mutationsOf, ROOT, V31 } from '../support/samples.js';

const fixtures = readdirSync(`${ROOT}/fixtures`, { recursive: true }).filter((name) => /\.(?!ya?ml)/.test(name));
const SLIPS = ['0', '.0', ' ', 'N', 'High', 'CVSS2#', '(', '\n', '_'];

const documents = fc.oneof(
  fc.constantFrom(...fixtures).chain((name) => mutationsOf(fixture(name), SLIPS)),
  anyVector.chain((vector) =>
    fc.constantFrom(toXml(vector), JSON.stringify(toJson(vector)), `a,vector\nb,${vector}\n`),
  ),
  // Tools spell the same thing in many ways.
  fc
    .tuple(
      fc.constantFrom(...fixtures),
      fc.constantFrom(
        ['NETWORK', 'N'],
        ['NETWORK', 'Network'],
        ['CRITICAL', 'Critical'],
        ['9.8', '9.80'],
        ['CVSS:3.1/', ''],
      ),
    )
    .map(([name, [from, to]]) => fixture(name).replaceAll(from, to)),
);

test('a document that validates without a warning is left as it is', { tags: 'slow' }, async () => {
  let sound = 0;
  await fc.assert(
    fc.asyncProperty(documents, async (text) => {
      if ((await validate(text)).issues.length > 0) return;
      sound++;
      expect(await fix(text)).toEqual({ output: text, changes: [], issues: [] });
    }),
  );
  expect(sound).toBeGreaterThan(100);
});

test('validate warns of the base score that fix would add to CVRF', async () => {
  const text = `<cvrfdoc><Vulnerability><ScoreSet><Vector>${V31}</Vector></ScoreSet></Vulnerability></cvrfdoc>`;
  expect([await validate(text), (await fix(text)).changes]).toMatchObject([
    { valid: true, issues: [{ code: 'schema', level: 'warning' }] },
    [{ field: 'BaseScore', to: '9.8' }],
  ]);
});
