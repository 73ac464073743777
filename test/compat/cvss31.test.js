import { expect, test } from 'vitest';
import { CVSS31, generateXMLFromVector, toXml, validate } from '../../src/index.js';
import { V31, V31_TEMPORAL } from '../support/samples.js';

test('scores are strings, and severities title case', () => {
  const result = CVSS31.calculateCVSSFromMetrics('N', 'L', 'N', 'R', 'C', 'L', 'L', 'N', '', 'W', undefined);
  expect(result).toMatchObject({
    success: true,
    baseMetricScore: '6.1',
    temporalMetricScore: '6.0',
    environmentalSeverity: 'Medium',
    vectorString: V31_TEMPORAL,
  });
  expect(result.baseISS).toBeCloseTo(1 - 0.78 ** 2, 12);
  expect(CVSS31.calculateCVSSFromVector(V31_TEMPORAL)).toEqual(result);
});

test('the XML has all groups, and is valid', async () => {
  const { xmlString } = generateXMLFromVector(V31);
  expect(xmlString).toBe(toXml(V31, { allGroups: true }));
  expect(xmlString).toContain('<environmental-severity>CRITICAL</environmental-severity>');
  expect(CVSS31.generateXMLFromMetrics(...'NLNNUHHH')).toEqual({ success: true, xmlString });
  expect((await validate(xmlString)).valid).toBe(true);
});

test.each([
  [V31.toLowerCase(), 'MalformedVectorString', undefined],
  [undefined, 'MalformedVectorString', undefined],
  ['CVSS:3.1/AV:N/AV:L', 'MultipleDefinitionsOfMetric', ['AV']],
  ['CVSS:3.1/AV:N/AC:L/PR:U/UI:N/S:U/C:H', 'MissingBaseMetric', ['I', 'A']],
  [`${V31}/MPR:U`, 'UnknownMetricValue', ['MPR']],
])('%s fails without throwing', (vector, errorType, errorMetrics) => {
  for (const call of [CVSS31.calculateCVSSFromVector, generateXMLFromVector])
    expect(call(vector)).toEqual({ success: false, errorType, errorMetrics });
});

test("roundUp1, severityRating and Weight give what FIRST's do", () => {
  expect([4.01, 4, 0.1 + 0.2].map(CVSS31.roundUp1)).toEqual([4.1, 4, 0.3]);
  expect([0, '8.9', 8.95, -1, 'x'].map(CVSS31.severityRating)).toEqual(['None', 'High', undefined, undefined, NaN]);
  expect(CVSS31.Weight.PR).toEqual({ U: { N: 0.85, L: 0.62, H: 0.27 }, C: { N: 0.85, L: 0.68, H: 0.5 } });
});
