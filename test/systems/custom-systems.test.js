import { expect, test } from 'vitest';
import triage from '../../examples/triage.js';
import { tableFaults } from '../../src/systems/faults.js';
import {
  getSystem,
  convert,
  defineSystem,
  explain,
  fromJson,
  fromMetrics,
  fromXml,
  parse,
  randomVector,
  score,
  toJson,
  toMetrics,
  toXml,
  validate,
} from '../../src/index.js';
import { codes, outcomes, V2, V31 } from '../support/samples.js';

const [exposure, data] = triage.metrics;

test('a defined system gets everything', { tags: 'slow' }, async () => {
  const system = defineSystem(triage);
  const text = 'TRIAGE:1.0/EX:I/DA:S';
  expect(score(text)).toMatchObject({ base: 4.3, overall: 4.3, severity: 'MEDIUM' });
  const fields = { ...toJson(text), vectorString: undefined };
  for (const vector of [
    parse('triage:1.0/da:s/ex:i'),
    fromXml(toXml(text)),
    fromJson(fields),
    fromMetrics(toMetrics(text)),
  ])
    expect(String(vector)).toBe(text);
  for (const to of ['vector', 'metrics', 'json', 'xml', 'jsonl', 'csv']) {
    const written = await convert(text, { to });
    expect([await outcomes(written), (await validate(written)).issues]).toEqual([[text], []]);
  }
  expect(codes(await validate(toXml(text).replace('INTERNAL', 'MOON')))).toEqual(['schema', 'unknown-value']);
  expect(randomVector({ system }).system).toBe('TRIAGE:1.0');
  expect(explain(text).metrics.map(({ weight }) => weight)).toEqual([0.45, 9.5]);
});

test("an extension adds metrics, and may call its parent's formula", () => {
  const parent = parse(V31).catalogue;
  defineSystem({
    prefix: 'ACME:2',
    extends: 'CVSS:3.1',
    metrics: [{ ...exposure, group: 'environmental', after: 'AR' }],
    formula(input) {
      const scores = parent.table.formula(input);
      return { ...scores, environmental: scores.environmental * input.weights.EX };
    },
  });
  const vector = parse(`${V31.replace('CVSS:3.1', 'ACME:2')}/MAV:N/EX:I`);
  expect(String(vector)).toMatch(/EX:I\/MAV:N$/);
  expect(score(vector)).toMatchObject({ base: 9.8, environmental: 4.4, overall: 4.4 });
  expect(toXml(vector)).not.toContain('first.org');
});

test('an extension of 2.0 keeps its prefix, and takes no vector from its parent', () => {
  defineSystem({ prefix: 'OLD:1', extends: '2.0' });
  expect([parse(V2), parse(V2, { system: 'OLD:1' })].map(String)).toEqual([V2, `OLD:1/${V2}`]);
});

test('a metric may be called Severity', async () => {
  defineSystem({ ...triage, prefix: 'NAMED:1', metrics: [{ ...exposure, name: 'Severity' }, data] });
  expect((await validate(toJson('NAMED:1/EX:I/DA:S'))).issues).toEqual([]);
});

test.each([
  [{ metrics: [exposure, data, { ...data, name: 'Other' }] }, 'code "DA" is repeated'],
  [{ metrics: [exposure, { ...data, name: 'Exposure' }] }, 'name "exposure" is repeated'],
  [{ metrics: [exposure, { ...data, values: [data.values[0], data.values[0]] }] }, 'code "O" is repeated'],
  [{ metrics: [exposure, { ...data, name: '1st <data>' }] }, 'not a name that XML allows'],
  [{ metrics: [exposure, { ...data, name: 'Base Score' }] }, 'reserved'],
  [{ metrics: [exposure, { ...data, code: 'D/A' }] }, 'letters and digits'],
  [{ metrics: [exposure, { ...data, values: [] }] }, 'needs "values"'],
  [{ metrics: [exposure, { ...data, group: 'other' }] }, 'expected one of base'],
  [{ metrics: [] }, 'at least one base metric'],
  [{ prefix: 'no prefix' }, 'a colon and a version'],
  [{ prefix: 'cvss:3.1' }, 'already defined'],
  [{ extends: 'CVSS:9.0' }, 'unknown system'],
  [{ formula: undefined }, 'needs a "formula"'],
  [{ formula: ({ weights }) => weights.TYPO * 2 }, 'gave NaN'],
  [{ extends: '3.1', formula: () => ({ base: 1 }) }, 'temporal score'],
])('a faulty definition is refused with the reason: %#', (fault, reason) => {
  expect(() => defineSystem({ ...triage, prefix: 'FAULTY:1', ...fault })).toThrow(reason);
});

test('a score out of range is an error, not a score', () => {
  defineSystem({ ...triage, prefix: 'WILD:1', formula: ({ weights }) => weights.DA * 2 });
  expect(() => score('WILD:1/EX:I/DA:S')).toThrow('gave 19');
});

test.each(['2.0', '3.0', '3.1', '4.0', 'rvss'])("the table of %s passes the checks of a user's", (name) => {
  expect([...tableFaults(getSystem(name).metrics)]).toEqual([]);
});

test('a fragment is read once its system is defined, although it was met before that', async () => {
  const report = (prefix) => JSON.stringify([{ vector: V31.replace('CVSS:3.1', prefix), temporal_vector: 'WX:Y' }]);
  await convert(report('CVSS:3.1'), { to: 'vector' });
  const values = [{ code: 'Y', name: 'Yes' }];
  defineSystem({
    prefix: 'LATE:1.0',
    extends: 'CVSS:3.1',
    metrics: [{ code: 'WX', name: 'Wormable', group: 'temporal', values }],
  });
  expect(await convert(report('LATE:1.0'), { to: 'vector' })).toBe(`${V31.replace('CVSS:3.1', 'LATE:1.0')}/WX:Y\n`);
});
