import { describe, expect, test } from 'vitest';
import { namingOf } from '../../src/sources/general/naming.js';
import { A, testReading } from '../support/reading.js';
import { V2, V31, V31_MEDIUM, V4 } from '../support/samples.js';

const BODY = V31.slice('CVSS:3.1/'.length);
const V30 = `CVSS:3.0/${BODY}`;
/** A finding in a report of no known kind. */
const item = (fields) => ({ findings: [{ id: A, ...fields }] });
const beside = (fields) => item({ vector: V31, ...fields });
const stating = (...stated) => [{ stated }];
const UNCHECKED = [{ stated: [], issues: ['unchecked-score'] }];
const FIELDS = {
  attackVector: 'NETWORK',
  attackComplexity: 'LOW',
  privilegesRequired: 'NONE',
  userInteraction: 'NONE',
  scope: 'UNCHANGED',
  confidentiality: 'HIGH',
  integrity: 'HIGH',
  availability: 'HIGH',
};
const prefixed = (prefix, more) =>
  Object.fromEntries(Object.entries({ ...FIELDS, ...more }).map(([name, value]) => [prefix + name, value]));

test.each([
  ['nvd_vector_v3', 'vector', '3', 'nvd'],
  ['CVSS v3.1 Base Score', 'score', '3.1', ''],
  ['Score 4.0', 'score', '4.0', ''],
  ['vector score', 'score', '', ''],
  ['severity score', 'score', '', ''],
  ['overall', 'score', '', ''],
  ['v2', 'score', '2', ''],
  ['temporal', 'score', '', ''],
  ['CVSS rating', 'severity', '', ''],
  ['vendorSeverity', 'severity', '', 'vendor'],
  ['rating', undefined, '', ''],
  ['threat', undefined, '', ''],
  ['base image', undefined, '', 'image'],
  ['epss_score', undefined, '', 'epss'],
])('the name %s is read for its role, version and group', (name, role, version, stem) => {
  expect(namingOf(name)).toMatchObject({ role, version, stem });
});

describe('what a field beside a vector claims', () => {
  testReading([
    ['a plain score above 10 is on another scale', beside({ score: 98 }), UNCHECKED],
    ['a CVSS score above 10 is wrong', beside({ cvssScore: 98 }), [{ issues: ['score-mismatch'] }]],
    ['a word under a score is a severity', beside({ cvssScore: 'Critical' }), stating('severity Critical')],
    ["a plain severity is its vendor's", beside({ severity: 'Low' }), stating()],
    [
      'a plain severity in a block named CVSS is a claim',
      item({ cvss: { vector: V31, severity: 'Critical' } }),
      stating('severity Critical'),
    ],
    ['a severity that is no rating claims nothing', beside({ cvssSeverity: 'P1' }), stating()],
    [
      'a plain score that differs from the CVSS score is another measure',
      beside({ cvssScore: 9.8, score: 3 }),
      [{ stated: ['score 9.8'], issues: ['unchecked-score'] }],
    ],
    ['one that agrees is not', beside({ cvssScore: 9.8, score: 9.8 }), stating('score 9.8')],
    [
      'a temporal score is no rival',
      item({ vector: `${V31}/E:U`, temporalScore: 9, score: 9.8 }),
      stating('temporal 9', 'score 9.8'),
    ],
    [
      'a claim that is made twice is checked twice',
      beside({ baseScore: 9.8, cvssBaseScore: 1 }),
      [{ issues: ['score-mismatch'] }],
    ],
    ['a score of another version is passed over', beside({ cvss2Score: 5 }), stating()],
    [
      "someone else's score is unclear",
      beside({ vendorScore: 5, popularityScore: 77, healthScore: 'good' }),
      UNCHECKED,
    ],
    [
      "someone else's score is a claim if the vector is theirs too",
      item({ vendorVector: V31, vendorScore: 9.8 }),
      stating('score 9.8'),
    ],
    [
      'a plain CVSS score that differs from that of 3.x is unclear',
      beside({ cvss3Score: 9.8, cvssScore: 7.5 }),
      [{ stated: ['score 9.8'], issues: ['unchecked-score'] }],
    ],
    [
      'a plain CVSS score is a claim where it agrees with that of 3.x',
      beside({ cvss3Score: 9.8, cvssScore: 9.8 }),
      stating('score 9.8'),
    ],
    [
      'a plain CVSS score is a claim where the other is temporal',
      item({ vector: `${V31}/E:U`, cvss3TemporalScore: 9, cvssBaseScore: 9.8 }),
      stating('temporal 9', 'base 9.8'),
    ],
    ['a list of scores is unclear', beside({ score: [9.8] }), UNCHECKED],
    ['a version is no score', beside({ cvss: '3.1' }), stating()],
    ['a metric is no score', beside({ cvss3_scope: 'Unchanged' }), stating()],
    [
      'a typed score has its severity',
      beside({ scores: [{ type: 'Base', value: 9.8, severity: 'Critical' }] }),
      stating('base 9.8', 'baseSeverity Critical'),
    ],
    [
      "a type that is no group of CVSS's is no claim",
      beside({ scores: [{ type: 'EPSS', value: 0.5 }, { type: 'CVSS Vendor', value: 2 }, { type: 'Base' }] }),
      stating(),
    ],
    [
      'a typed value outside a list of scores is no claim',
      beside({ images: [{ type: 'Base', value: 2 }], weights: { base: 2 } }),
      stating(),
    ],
    ['a typed element', `<a><vector>${V31}</vector><score type="base">9.8</score></a>`, stating('base 9.8')],
    ["the vector's own attribute", `<a><vector score="9.8">${V31}</vector></a>`, stating('score 9.8')],
    ['a score behind the vector', item({ vector: `${V31} (9.8)` }), stating('score 9.8')],
    ['the nearest score ends the search', { score: 1, cvss: { vector: V31, score: 9.8 } }, stating('score 9.8')],
    [
      'a score in front of the vector ends the search',
      { score: 1, cvss: { vector: `9.8/${V31}` } },
      stating('score 9.8'),
    ],
    [
      'a severity does not',
      { score: 9.8, cvss: { vector: V31, severity: 'Critical' } },
      stating('severity Critical', 'score 9.8'),
    ],
    ["a report's score is not its finding's", { score: 1, ...beside() }, stating()],
    ["a report's CVSS score is unclear beside a finding's vector", { cvssScore: 1, ...beside() }, UNCHECKED],
    ['a list of metrics takes the score above it', { score: 9.8, metrics: [{ vector: V31 }] }, stating('score 9.8')],
  ]);
});

describe('several vectors', () => {
  testReading([
    [
      'scores go by the version of the text',
      item({ a: V31, b: V4, cvss4Score: 7.1, cvss3Score: 9.8 }),
      [...stating('score 9.8'), ...stating('score 7.1')],
    ],
    [
      'scores go by the minor version',
      item({ a: V30, b: V31_MEDIUM, cvss31Score: 6.1 }),
      [...stating(), ...stating('score 6.1')],
    ],
    [
      'scores go by the group',
      item({ vector: V31, temporalVector: `${V31}/E:U`, temporalScore: 9, baseScore: 9.8 }),
      [...stating('base 9.8'), ...stating('temporal 9')],
    ],
    [
      "a third source's score is unclear",
      item({ nvdVector: V31, labVector: V2, otherScoreV3: 5 }),
      [...UNCHECKED, ...stating()],
    ],
    [
      'a score beside two vectors in one field is unclear',
      item({ vector: `${V31}, ${V31_MEDIUM}`, score: 9.8 }),
      [...UNCHECKED, ...stating()],
    ],
    [
      'a score that is taken does not go further down',
      item({ vector: V31, score: 9.8, cvss: { vector: V31_MEDIUM } }),
      [...stating('score 9.8'), ...stating()],
    ],
    [
      "a neighbour's block is no group of scores",
      item({ vector: V31, cvss2: { vector: V2, score: 7.5 }, rating: { vector: V31_MEDIUM, score: 6.1 } }),
      [...stating(), ...stating('score 7.5'), ...stating('score 6.1')],
    ],
  ]);
});

describe('fragments', () => {
  const UNREAD = ['unread-vector'];
  testReading([
    [
      'each may have its score in front',
      beside({ cvss: '9.0 (E:U)', metrics: '8.7 (CR:L)' }),
      [{ vector: `${V31}/E:U/CR:L`, stated: ['temporal 9', 'environmental 8.7'] }],
    ],
    [
      'a second of a group is reported',
      beside({ temporal: 'E:U', temporalVector: 'E:F' }),
      [{ vector: `${V31}/E:U`, issues: UNREAD }],
    ],
    ["someone else's fragment is reported", beside({ vendorTemporalVector: 'E:U' }), [{ vector: V31, issues: UNREAD }]],
    [
      'a fragment with the values of another version is reported',
      beside({ temporalVector: 'E:POC/RL:OF' }),
      [{ vector: V31, issues: UNREAD }],
    ],
    [
      'in 4.0, the base score may be that without it',
      item({ vector: V4, threatVector: 'E:U', baseScore: 7.1 }),
      [{ vector: `${V4}/E:U` }],
    ],
  ]);
});

describe('versions', () => {
  testReading([
    ['from a field beside the vector', item({ vector: BODY, cvssVersion: '3.0', a: 1, b: 2 }), [{ vector: V30 }]],
    ['from the block around it', item({ cvss_v3_0: { vector: BODY } }), [{ vector: V30 }]],

    [
      "a finding's plain version is not that of its vector",
      item({ vector: BODY, version: '3.0', a: 1, b: 2 }),
      [{ vector: V31, issues: ['version-assumed'] }],
    ],
    ['of fields, from their prefix', item(prefixed('v30_')), [{ vector: V30 }]],
    [
      'metric fields take their version from a field among them',
      item({ cvss: { ...FIELDS, cvssVersion: '3.1' } }),
      [{ vector: V31 }],
    ],
  ]);
});

describe('metric fields', () => {
  const LOCAL = V31.replace('AV:N', 'AV:L');
  testReading([
    [
      'two prefixes are two scores',
      item({ ...prefixed('v31_'), ...prefixed('v31_lab_', { attackVector: 'LOCAL' }) }),
      [{ vector: V31 }, { vector: LOCAL }],
    ],
    [
      'fields in which nothing is defined are no score',
      item({ vector: V2, ...Object.fromEntries(Object.keys(FIELDS).map((name) => [name, 'UNSPECIFIED'])) }),
      [{ vector: V2 }],
    ],
    ["someone's fields that agree are the vector's", beside(prefixed('lab_v31_')), [{ vector: V31 }]],
    [
      'those that differ are their own score',
      beside(prefixed('lab_v31_', { attackVector: 'LOCAL' })),
      [{ vector: LOCAL }, { vector: V31 }],
    ],
    [
      'fields of another version are their own score',
      item({ vector: V2, ...prefixed('v31_') }),
      [{ vector: V31 }, { vector: V2 }],
    ],
    [
      "fields in someone's block are their own score",
      beside({ vendor: prefixed('v31_', { attackVector: 'LOCAL' }) }),
      [{ vector: V31 }, { vector: LOCAL }],
    ],
    [
      'plain fields that differ are a contradiction',
      beside({ details: { ...FIELDS, attackVector: 'LOCAL' } }),
      [{ vector: V31, issues: ['metric-mismatch'] }],
    ],
  ]);
});
