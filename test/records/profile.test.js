import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { convert, UsageError } from '../../src/index.js';
import { cvssx, folderWith } from '../support/command.js';
import { records, ROOT, V2, V31, V31_MEDIUM, V4 } from '../support/samples.js';

const line = (vector, more) => JSON.stringify({ id: 'CVE-2099-0001', vector, scores: null, stated: {}, ...more });
const rescored = async (input, rules, options) =>
  (await records(await convert(input, { to: 'jsonl', profile: { rules }, ...options }))).map(({ vector, products }) =>
    products ? [vector, products] : vector,
  );
const fitsSchema = new Ajv({ allowUnionTypes: true }).compile(
  JSON.parse(readFileSync(`${ROOT}/schemas/profile.json`, 'utf8')),
);

test.each([
  ['a later rule wins', line(V31), [{ set: 'CR:M/IR:M' }, { set: 'CR:H' }], [`${V31}/CR:H/IR:M`]],
  [
    'id matches aliases, in any case',
    line(V31, { aliases: ['GHSA-x'] }),
    [{ id: 'ghsa-*', set: 'E:U' }],
    [`${V31}/E:U`],
  ],
  ['every condition must hold', line(V31, { source: 'nvd' }), [{ source: ['x', 'n*d'], id: 'RH*', set: 'E:U' }], [V31]],
  ...[
    ['n*d', true],
    ['n*x', false],
    ['*v*', true],
    ['*x*', false],
    ['*d*v*', false],
    ['nv*vd', false],
  ].map(([source, fits]) => [
    `the source pattern ${source}`,
    line(V31, { source: 'NVD' }),
    [{ source, set: 'E:U' }],
    [fits ? `${V31}/E:U` : V31],
  ]),
  ['a record without a source meets no condition on it', line(V31), [{ source: '*', set: 'E:U' }], [V31]],
  [
    'cap knows which way each system counts, and that Scope is milder unchanged',
    [V4.replace('AV:N', 'AV:L'), V31_MEDIUM, V31].join('\n'),
    [{ cap: 'MAV:A' }, { cap: { 3: 'MS:U' } }],
    [V4.replace('AV:N', 'AV:L'), `${V31_MEDIUM}/MAV:A/MS:U`, `${V31}/MAV:A`],
  ],
  ['a pattern is no regular expression', line(V31), [{ id: 'CVE.2099.0001', set: 'E:U' }], [V31]],
  [
    'ids are a list',
    line(V31),
    [
      { ids: ['CVE-2099-0001'], set: 'E:H' },
      { ids: ['CVE-2099-0002'], set: 'E:U' },
    ],
    [`${V31}/E:H`],
  ],
  ['one text a system', [V31, V4, V2].join('\n'), [{ set: { 3: 'E:H', 4: 'E:A' } }], [`${V31}/E:H`, `${V4}/E:A`, V2]],
  [
    'cap only lowers',
    [V31, `${V31}/MAV:P`, V31.replace('AV:N', 'AV:L'), V4].join('\n'),
    [{ cap: 'MAV:A' }],
    [`${V31}/MAV:A`, `${V31}/MAV:P`, V31.replace('AV:N', 'AV:L'), `${V4}/MAV:A`],
  ],
  [
    'products that come out differently are split',
    line(V31, { products: ['lab-1', 'shop', 'lab-2'] }),
    [{ product: 'lab-*', set: 'CR:L' }],
    [
      [`${V31}/CR:L`, ['lab-1', 'lab-2']],
      [V31, ['shop']],
    ],
  ],
])('%s', async (_, input, rules, expected) => {
  expect([await rescored(input, rules), fitsSchema({ rules })]).toEqual([expected, true]);
});

test('set comes after the profile, and the filters after both', async () => {
  expect(await rescored(V31, [{ set: 'E:U/CR:L' }], { set: 'E:F' })).toEqual([`${V31}/E:F/CR:L`]);
  expect(await convert(V31, { to: 'vector', profile: { rules: [{ cap: 'MAV:P' }] }, minScore: 7 })).toBe('');
});

test.each([
  [{ prodct: 'a', set: 'E:U' }, 'unknown key "prodct"', false],
  [{ product: 'a' }, 'it needs "set", "cap" or "accept"', false],
  [{ product: 7, set: 'E:U' }, '"product" must be text', false],
  [{ product: '', set: 'E:U' }, 'none empty', false],
  [{ name: 7, set: 'E:U' }, '"name" must be text', false],
  [null, 'expected an object', false],
  [{ set: 7 }, '"set" must be metrics', false],
  [{ set: {} }, '"set" must be metrics', false],
  [{ set: { 3: 7 } }, '"set" must be metrics', false],
  [{ cap: 'MAV:X' }, '"cap" takes values of modified metrics', true],
  [{ set: 'E:Q' }, 'cannot set "E:Q"', true],
  [{ set: { 4: 'RL:O' } }, 'CVSS:4.0 has no such metric', true],
  [{ cap: 'CR:L' }, '"cap" takes values of modified metrics', true],
  [{ idsFrom: 'kev.json', set: 'E:U' }, 'give the ids as a list', true],
])('%j is refused with the rule and the reason', async (rule, reason, isShapely) => {
  const profile = { rules: [{ set: 'CR:M' }, rule] };
  const thrown = await convert(V31, { to: 'vector', profile }).catch((fault) => fault);
  expect([thrown instanceof UsageError, thrown.message, fitsSchema(profile)]).toEqual([
    true,
    expect.stringContaining(reason),
    isShapely,
  ]);
  expect(thrown.message).toContain('rule 2');
});

test.each([
  [null, 'used: expected { "rules"'],
  [{ rules: 'E:U' }, 'used: expected { "rules"'],
  [{ rules: {} }, 'expected { "rules"'],
  [{ rules: [{ set: 'E:U' }], rule: [] }, 'the unknown key "rule"'],
])('%j is no profile', async (profile, reason) => {
  await expect(convert(V31, { to: 'vector', profile })).rejects.toThrow(reason);
});

test.each(['convert', 'fix'])('%s counts what a rule matched and what it changed', async (command) => {
  const cwd = folderWith({ 'p.json': JSON.stringify({ rules: [{ set: 'E:U' }] }), list: `${V31}\n${V31}/E:U\n${V4}` });
  expect((await cvssx([command, 'list', '--profile', 'p.json'], { cwd })).stderr).toContain(
    'rule 1 changed 2 of the 3 records',
  );
});
