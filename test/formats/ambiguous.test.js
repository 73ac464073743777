import { XMLParser } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { fromJson, fromXml, toJson, toMetrics, toXml } from '../../src/index.js';
import { issuesThrownBy, outcomes, V31, V31_MEDIUM } from '../support/samples.js';

// Where receivers would differ on which score a document gives, it gives none.

const keyTwice = JSON.stringify(toJson(V31)).replace('{', `{"vectorString":"${V31_MEDIUM}",`);

test.each([
  ["FIRST's JSON with a key twice", keyTwice, 'duplicate-metric'],
  ["NVD's wrapper around JSON with a key twice", `{"cvssData":${keyTwice}}`, 'duplicate-metric'],
  [
    "FIRST's XML with a score twice",
    toXml(V31).replace('<base-score>', '<base-score>1.0</base-score><base-score>'),
    'duplicate-metric',
  ],
  ['a metric object with an unknown value', JSON.stringify({ ...toMetrics(V31), AV: 'Q' }), 'unknown-value'],
  [
    'a link to a calculator of an unknown version',
    `https://example.org/calculator/5.0#${V31.slice(9)}`,
    'unknown-system',
  ],
])('%s gives an error and no vector', async (_, input, code) => {
  expect(await outcomes(input)).toEqual([code]);
});

const element = (vector) => toXml(vector, { declaration: false }).replaceAll('\n', '');
const twoScores = `<scores>\n${element(V31)}\n${element(V31_MEDIUM)}\n</scores>`;
const message = expect.stringContaining('several scores');

test('fromXml refuses a document with two scores, and points to the second', () => {
  expect(issuesThrownBy(() => fromXml(twoScores))).toMatchObject([{ message, line: 3 }]);
});

test('fromXml refuses two scores in a parsed document too', () => {
  expect(issuesThrownBy(() => fromXml(new XMLParser().parse(twoScores)))).toMatchObject([{ message }]);
});

test.each([
  [
    'a misspelled group',
    '<temporal-metrics><exploit-code-maturity>UNPROVEN</exploit-code-maturity></temporal-metrics>',
  ],
  ['several unknown elements', '<x><y><z>UNPROVEN</z></y></x>'],
  ['short names', '<temporal><E>U</E></temporal>'],
])('a metric inside %s is an error to every reader', async (_, added) => {
  const xml = toXml(V31).replace('</cvssv3.1>', `${added}$&`);
  for (const input of [xml, new XMLParser().parse(xml)]) {
    expect(issuesThrownBy(() => fromXml(input, { lenient: true }))).toMatchObject([{ code: 'unknown-metric' }]);
    expect(await outcomes(input)).toEqual(['unknown-metric']);
  }
});

test.each([
  ['an attribute', '<temporal exploit-code-maturity="UNPROVEN"/>'],
  ['another namespace', '<x:more xmlns:x="urn:x"><exploit-code-maturity>UNPROVEN</exploit-code-maturity></x:more>'],
])('so is a metric in %s of an unknown element', (_, added) => {
  const xml = toXml(V31).replace('</cvssv3.1>', `${added}$&`);
  expect(issuesThrownBy(() => fromXml(xml))).toMatchObject([{ code: 'unknown-metric' }]);
});

test.each([
  ['metric-mismatch', fromJson, { ...toJson(V31), attackVector: 'LOCAL' }],
  ['severity-mismatch', fromJson, { ...toJson(V31), baseSeverity: 'LOW' }],
  ['score-mismatch', fromXml, toXml(V31).replace('9.8', '9.1')],
])('a %s is thrown, unless the caller is lenient', (code, read, input) => {
  expect(issuesThrownBy(() => read(input))).toMatchObject([{ code, level: 'error' }]);
  const heard = [];
  expect(String(read(input, { lenient: true, onIssue: (issue) => heard.push(issue.code) }))).toBe(V31);
  expect(heard).toEqual([code]);
  expect(() => read(input, { lenient: true, strict: true })).toThrow(/give one of them/);
});
