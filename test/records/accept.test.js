import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { Ajv } from 'ajv';
import { afterEach, expect, test, vi } from 'vitest';
import { convert } from '../../src/index.js';
import { cvssx, folderWith } from '../support/command.js';
import { parseLines, recordLines, V31 } from '../support/samples.js';

const [A, B] = ['CVE-2099-0001', 'CVE-2099-0002'];
const accepted = async (rows, ...rules) =>
  parseLines(await convert(recordLines(rows), { to: 'jsonl', unscored: true, profile: { rules } })).map(
    ({ id, products = [], reason }) => [id, ...products, reason].join(' ').trim(),
  );

afterEach(() => vi.useRealTimers());

test('a rule accepts a finding in the products that it names, with or without a vector', async () => {
  const rows = [
    { id: A, vector: V31, products: ['lab', 'shop'] },
    { id: B, rating: 'HIGH', products: ['lab'] },
  ];
  expect(await accepted(rows, { product: 'lab', accept: 'Offline' })).toEqual([
    `${A} lab Offline`,
    `${A} shop`,
    `${B} lab Offline`,
  ]);
});

test('a check that covers several CVEs is not accepted for one of them', async () => {
  const rows = [
    { id: '1', aliases: [A], vector: V31 },
    { id: '2', aliases: [A, B], vector: V31 },
  ];
  expect(await accepted(rows, { id: A, accept: 'Why' })).toEqual(['1 Why', '2']);
});

test.each([
  ['2099-01-31T23:59:59Z', `${A} Why`],
  ['2099-02-01T00:00:00Z', A],
])('a rule holds through its last day in UTC: %s', async (now, expected) => {
  vi.useFakeTimers({ now: new Date(now), toFake: ['Date'] });
  expect(await accepted([{ id: A, vector: V31 }], { id: A, accept: 'Why', until: '2099-01-31' })).toEqual([expected]);
});

const schema = JSON.parse(readFileSync(new URL('../../schemas/profile.json', import.meta.url), 'utf8'));
const fitsSchema = new Ajv({ strict: false }).compile(schema);

test.each([
  [{ accept: 'All' }, 'needs a condition'],
  [{ id: A, accept: true }, 'must be the reason'],
  [{ id: A, accept: ' ' }, 'must be the reason'],
  [{ id: A, set: 'E:U', until: '2099-01-31' }, 'which the rule lacks'],
  [{ id: A, accept: 'Why', until: '31.01.2099' }, 'YYYY-MM-DD'],
])('the rule %j is refused, by the schema too', async (rule, cause) => {
  const good = { id: A, accept: 'Why', until: '2099-01-31' };
  await expect(accepted([], good, rule)).rejects.toThrow(new RegExp(`rule 2.*${cause}`));
  expect([[good], [rule]].map((rules) => fitsSchema({ rules }))).toEqual([true, false]);
});

test('a day that no month has is refused', async () => {
  await expect(accepted([], { id: A, accept: 'Why', until: '2099-02-30' })).rejects.toThrow('YYYY-MM-DD');
});

test('the gate passes what is accepted, and names the rules that have expired or match nothing', async () => {
  const gate = (...rules) =>
    cvssx(['summary', 'scan', '--profile', 'rules.json', '--fail-on', 'high'], {
      cwd: folderWith({ scan: recordLines([{ id: A, vector: V31 }]), 'rules.json': JSON.stringify({ rules }) }),
    });
  expect(await gate({ id: A, accept: 'Why' }, { id: B, accept: 'Why' })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/rule 1 accepted 1 record.*rule 2 matched no record/s),
  });
  expect(await gate({ id: A, accept: 'Why', until: '2020-01-31' })).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('rule 1 has expired: it accepted its findings until 2020-01-31'),
  });
});

test('a run that goes past midnight does not call a rule expired that it has applied', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2099-01-31T23:59:59Z') });
  function* slowReport() {
    vi.setSystemTime(new Date('2099-02-01T00:00:01Z'));
    yield Buffer.from(recordLines([{ id: A, vector: V31 }]));
  }
  const { status, stderr } = await cvssx(['summary', '--profile', 'rules.json', '--fail-on', 'high'], {
    input: Readable.from(slowReport()),
    cwd: folderWith({ 'rules.json': JSON.stringify({ rules: [{ id: A, accept: 'Why', until: '2099-01-31' }] }) }),
  });
  expect([status, stderr.match(/rule 1 .*/g)]).toEqual([0, ['rule 1 accepted 1 record']]);
});

test("a finding that its report suppresses keeps the report's reason", async () => {
  const rows = [{ id: A, vector: V31, suppressed: true, reason: 'Not reachable' }];
  expect(await accepted(rows, { id: A, accept: 'Offline' })).toEqual([`${A} Not reachable`]);
});

const acceptedBy = async (rules, row) =>
  parseLines(await convert(recordLines([{ vector: V31, ...row }]), { to: 'jsonl', profile: { rules } }))[0]
    .suppressed ?? false;

test.each([
  [[A], false],
  [['900001'], true],
  [[A, B], true],
])('rules for %j accept a check that has its id from one of two CVEs: %s', async (ids, isAccepted) => {
  const rules = ids.map((id) => ({ id, accept: 'known' }));
  expect(await acceptedBy(rules, { id: A, aliases: [B, '900001'] })).toBe(isAccepted);
});

test("product matches the name in a component's package URL, and its host", async () => {
  const components = [{ name: 'widget-1.2.jar', purl: 'pkg:maven/org.example/widget@1.2', host: 'lab-1' }];
  const results = [];
  for (const product of ['widget', 'lab-*', 'gadget'])
    results.push(await acceptedBy([{ product, accept: 'known' }], { components }));
  expect(results).toEqual([true, true, false]);
});

test('a record without a source meets no rule that names one', async () => {
  expect(await acceptedBy([{ source: 'n*', accept: 'known' }], {})).toBe(false);
  expect(await convert(V31, { to: 'vector', profile: { rules: [{ source: '*', set: 'E:U' }] } })).toBe(`${V31}\n`);
});

test('a profile may have no rules, but a lone star is no condition', async () => {
  expect(await acceptedBy([], {})).toBe(false);
  await expect(acceptedBy([{ id: [A, '*'], accept: 'all' }], {})).rejects.toThrow(/other than "\*"/);
});
