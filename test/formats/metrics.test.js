import { expect, test } from 'vitest';
import { fromMetrics, parse, toMetrics } from '../../src/index.js';
import { issuesThrownBy, V31, V4 } from '../support/samples.js';

const { system, ...BASE } = toMetrics(V31);

test.each([
  ['a version in place of a system', { version: '3.1' }],
  ['a version that is a number', { version: 3.1 }],
  ['a version beside its system', { system, version: '3.1' }],
  ['an empty system beside a version', { system: '', version: '3.1' }],
  ['null and empty values, of other versions too', { system, E: null, RL: '', CR: undefined, VC: null }],
])('fromMetrics reads %s', (_, more) => {
  expect(String(fromMetrics({ ...BASE, ...more }))).toBe(V31);
});

test.each([
  ['neither a system nor a version', {}, /neither "system" nor "version"/],
  ['a version that contradicts the system', { system, version: '3.0' }, /"version" is "3.0", but "system" is CVSS:3.1/],
  ['an unknown system beside a version', { system: 'X:1', version: '3.1' }, /unknown scoring system "X:1"/],
  ['a version that could be two', { version: '3' }, /unknown scoring system "3"/],
  ['a base metric that is not set', { system, AV: '' }, /AV \(Attack Vector\) is missing/],
])('fromMetrics refuses an object with %s, and says so', (_, more, message) => {
  expect(issuesThrownBy(() => fromMetrics({ ...BASE, ...more }))[0].message).toMatch(message);
});

test('with allowMissing, the metric object of a partial vector reads back', () => {
  const partial = parse(V4.replace('/AT:N', ''), { allowMissing: true });
  expect(fromMetrics({ ...toMetrics(partial), AT: null }, { allowMissing: true })).toEqual(partial);
  expect(issuesThrownBy(() => fromMetrics(toMetrics(partial)))).toMatchObject([{ code: 'missing-metric' }]);
});
