import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  compare,
  diff,
  equals,
  getSystem,
  parse,
  randomVector,
  randomVectors,
  render,
  systems,
} from '../../src/index.js';
import { anyVector, issuesThrownBy, SYSTEMS, V2, V31, V31_TEMPORAL, V4 } from '../support/samples.js';

test('the catalogue describes every group, metric and value', () => {
  expect(systems().map(({ id }) => id)).toEqual(SYSTEMS);
  for (const { groups, metrics } of systems()) {
    for (const item of [...groups, ...metrics, ...metrics.flatMap(({ values }) => values)])
      expect(item.description).toMatch(/^[A-Z].+\.$/);
  }
  expect(getSystem('cvss-3.1').metrics[0]).toMatchObject({
    code: 'AV',
    name: 'Attack Vector',
    group: 'base',
    required: true,
  });
  expect(getSystem('rvss').metrics[0].values.find(({ code }) => code === 'ANPR').weight).toBe(0.248);
  expect(() => getSystem('3')).toThrow('expected one of');
});

test('a vector gives its metrics one by one and by group', () => {
  const vector = parse(V31_TEMPORAL);
  expect([vector.get('RL'), vector.get('attackVector'), vector.get('E'), vector.get('ZZ')]).toEqual([
    'W',
    'N',
    'X',
    undefined,
  ]);
  expect(vector.metrics()).toHaveLength(22);
  expect(vector.groups().temporal.map(({ metric, valueName, defined }) => [metric, valueName, defined])).toEqual([
    ['E', 'Not Defined', false],
    ['RL', 'Workaround', true],
    ['RC', 'Not Defined', false],
  ]);
});

test('with returns a new vector', () => {
  const vector = parse(V31_TEMPORAL);
  expect(String(vector.with({ MAV: 'A', RL: undefined }))).toBe(V31_TEMPORAL.replace('RL:W', 'MAV:A'));
  expect(String(vector)).toBe(V31_TEMPORAL);
  expect(issuesThrownBy(() => vector.with({ AV: undefined, MAV: 'Q', ZZ: 'N' })).map(({ code }) => code)).toEqual([
    'unknown-value',
    'unknown-value',
    'unknown-metric',
  ]);
});

test('diff lists changed metrics and the score change', () => {
  expect(diff(V31, `${V31}/MAV:A`)).toMatchObject({ changes: [{ metric: 'MAV', from: 'X', to: 'A' }], delta: -1 });
  expect(diff(V31, V31)).toMatchObject({ changes: [], delta: 0 });
  expect(() => diff(V31, V4)).toThrow('no mapping');
});

test('equals compares values, and compare sorts by score', () => {
  expect([equals(V31, `${V31.toLowerCase()}/E:X`), equals(V31, V31.replace('3.1', '3.0'))]).toEqual([true, false]);
  expect([V31, V2, V31_TEMPORAL, V4].sort(compare)).toEqual([V31_TEMPORAL, V4, V2, V31]);
  fc.assert(
    fc.property(
      anyVector,
      anyVector,
      (a, b) => compare(a, b) === -compare(b, a) && (compare(a, b) === 0) === equals(a, b),
    ),
  );
});

test('each rendering is what other tools expect, and reads back', () => {
  const styles = ['none', 'brackets', 'hash', 'versioned'];
  expect(styles.map((prefix) => render(V2, { prefix }))).toEqual([V2, `(${V2})`, `CVSS2#${V2}`, `CVSS:2.0/${V2}`]);
  expect(render(V2, { notDefined: true })).toBe(`${V2}/E:ND/RL:ND/RC:ND/CDP:ND/TD:ND/CR:ND/IR:ND/AR:ND`);
  fc.assert(
    fc.property(anyVector, fc.constantFrom(...styles), fc.boolean(), (vector, prefix, notDefined) =>
      equals(parse(render(vector, { prefix, notDefined }), { system: vector.system }), vector),
    ),
  );
});

test.each(SYSTEMS)('random %s vectors repeat with their seed and reach every value', (system) => {
  const take = (options) => {
    const vectors = randomVectors({ system, groups: 'all', ...options });
    return Array.from({ length: 1000 }, () => String(vectors.next().value));
  };
  const sample = take({ seed: 1 });
  expect(take({ seed: 1 })).toEqual(sample);
  expect(take({ seed: 2 })).not.toEqual(sample);
  const seen = new Set(
    [...sample, randomVector({ system, seed: 1 })].flatMap((text) =>
      render(text, { prefix: 'none', notDefined: true }).split('/'),
    ),
  );
  expect(seen.size).toBe(getSystem(system).metrics.flatMap(({ values }) => values).length);
});

test('random vectors fill the chosen groups only', () => {
  const defined = randomVector({ groups: ['temporal'] })
    .metrics()
    .filter((entry) => entry.defined);
  expect(new Set(defined.map(({ group }) => group))).toEqual(new Set(['base', 'temporal']));
  expect(() => randomVector({ system: '4.0', groups: ['temporal'] })).toThrow('base, threat');
});
