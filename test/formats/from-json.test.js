import { expect, test } from 'vitest';
import { fromJson, toJson } from '../../src/index.js';
import { fixture, issuesThrownBy, V2, V31 } from '../support/samples.js';

const cve = (metrics) => ({ id: 'CVE-2099-0001', descriptions: [{ value: `Once scored as ${V2}.` }], metrics });
const ONE = cve({ cvssMetricV31: [{ source: 'nvd@nist.gov', cvssData: toJson(V31) }] });

test.each([
  ['a page of NVD', { totalResults: 1, vulnerabilities: [{ cve: ONE }] }],
  ['a CVE object', ONE],
  ['a CVE object as text', JSON.stringify(ONE)],
  ['a list of metrics', ONE.metrics.cvssMetricV31],
  ['a baseMetricV3', { cvssV3: toJson(V31), impactScore: 5.9 }],
])('fromJson reads the only score in %s', (_, input) => {
  expect(String(fromJson(input, { strict: true }))).toBe(V31);
});

test('fromJson checks the severity that stands beside an older 2.0 object', () => {
  const read = () => fromJson({ baseMetricV2: { cvssV2: toJson(V2), severity: 'LOW' } }, { strict: true });
  expect(issuesThrownBy(read)).toMatchObject([{ code: 'severity-mismatch', path: '/baseMetricV2/severity' }]);
});

test.each([
  ['a feed', fixture('nvd-response.json'), '4 scores'],
  ['a CVE without a score', cve({}), '0 scores'],
  ["FIRST's object and another vector", { ...ONE, vendorVector: V2 }, '2 scores'],
  ['a bare vector', { vector: V2 }, "1 score, but not in FIRST's JSON"],
])('fromJson counts the scores in %s, and points to extract', (_, input, held) => {
  expect(() => fromJson(input)).toThrow(new RegExp(`holds ${held};.*extract`));
});

test('fromJson says that it assumes 3.1 for metrics without a version', () => {
  const metrics = { ...toJson(V31), version: undefined, vectorString: undefined };
  expect(String(fromJson(metrics))).toBe(V31);
  expect(issuesThrownBy(() => fromJson(metrics, { strict: true }))).toMatchObject([{ code: 'version-assumed' }]);
});
