import { XMLParser } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { fromXml, toJson, toMetrics, toXml } from '../../src/index.js';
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
