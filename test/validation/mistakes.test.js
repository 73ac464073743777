import { expect, test } from 'vitest';
import { toJson, toXml, validate } from '../../src/index.js';
import { codes, V31, V4 } from '../support/samples.js';

const xml = toXml(`${V31}/E:U`);
const attackVector = '<attack-vector>NETWORK</attack-vector>';
const json = (vector, changes) => JSON.stringify({ ...toJson(vector), ...changes }, null, 2);

const MISTAKES = [
  ['an unknown value', xml.replace('NETWORK', 'NET'), 'schema'],
  ['a value in lower case', xml.replace('NETWORK', 'network'), 'schema'],
  ['a missing metric', xml.replace(attackVector, ''), 'schema'],
  ['a missing optional metric', xml.replace(/<report-confidence>.*/, ''), 'schema'],
  ['a repeated metric', xml.replace(attackVector, '$&$&'), 'schema'],
  ['a misspelled metric', xml.replaceAll('attack-vector', 'atack-vector'), 'schema'],
  ['a misspelled group', xml.replaceAll('temporal_metrics', 'temporal-metrics'), 'schema'],
  ['an unknown element', xml.replace(attackVector, '$&<note>x</note>'), 'schema'],
  ['no namespace', xml.replace(/xmlns="[^"]*"/, ''), 'schema'],
  ['a score past 10', xml.replace('9.8', '98.25'), 'score-mismatch'],
  ['a score that is no number', xml.replace('9.8', 'n/a'), 'score-mismatch'],
  ['an unknown severity', xml.replace('CRITICAL', 'SEVERE'), 'severity-mismatch'],
  ['a wrong score with its severity', xml.replace('9.8', '5.0').replace('CRITICAL', 'MEDIUM'), 'score-mismatch'],
  ['a vector in lower case', json(V31, { vectorString: V31.toLowerCase() }), 'schema'],
  ['a vector with a wrong value', json(V31, { vectorString: V31.replace('AV:N', 'AV:Q') }), 'schema'],
  ['a field with an unknown value', json(V31, { attackVector: 'NET' }), 'metric-mismatch'],
  ['the wrong version', json(V31, { version: '3.0' }), 'metric-mismatch'],
  ['a score alone', JSON.stringify({ version: '3.1', baseScore: 9.8, baseSeverity: 'CRITICAL' }), 'schema'],
  ['a score of 4.0 as text', json(V4, { baseScore: '7.1' }), 'schema'],
  ['a wrong score of 4.0', json(V4, { baseScore: 1.5 }), 'score-mismatch'],
  ['a wrong severity of 4.0', json(V4, { baseSeverity: 'LOW' }), 'severity-mismatch'],
];

test.each(MISTAKES)('%s gives one issue, also in a document of one line', async (_, text, code) => {
  for (const input of [text, text.replace(/\s+/g, ' ')])
    expect(codes(await validate(input, { single: true }))).toEqual([code]);
});

test.each([
  ['XML', xml.replace('NETWORK', 'NET').replace('UNPROVEN', 'NO')],
  ['JSON', json(V31, { attackVector: 'NET', baseScore: 1.5 })],
])('two mistakes in %s give two issues', async (_, text) => {
  for (const input of [text, text.replace(/\s+/g, ' ')])
    expect((await validate(input, { single: true })).issues).toHaveLength(2);
});
