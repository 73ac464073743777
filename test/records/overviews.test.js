import { expect, test } from 'vitest';
import { convert, diffRecords, extract, summarize, UsageError } from '../../src/index.js';
import { fixture, recordLines, records, V2, V31, V31_MEDIUM, V4 } from '../support/samples.js';

const TRIVY = fixture('scanners/trivy.json');

test.each([
  [undefined, V4],
  ['nvd', V31_MEDIUM],
  ['absent,red hat,nvd', V2],
  [['highest'], V31],
])('best chooses the due record when it is to prefer %j', async (prefer, expected) => {
  const rows = [
    ['nvd@nist.gov', V31_MEDIUM],
    ['Red Hat', V2],
    ['vendor', V4],
    ['other', V31],
  ];
  const table = `id,source,vector\n${rows.map((row) => `A,${row}\n`).join('')}`;
  expect(await convert(table, { to: 'vector', best: true, prefer })).toBe(`${expected}\n`);
});

test('summarize counts what is suppressed', async () => {
  const rows = [true, undefined, undefined].map((suppressed) => ({ vector: V31, suppressed }));
  expect(await summarize(extract(recordLines(rows)))).toMatchObject({ suppressed: 1 });
});

test('prefer without best is a wrong call', async () => {
  await expect(convert(V31, { to: 'vector', prefer: 'nvd' })).rejects.toThrow(UsageError);
});

test('summarize counts, and finds where sources disagree within a version', async () => {
  const spoiled = TRIVY.replace('7.1', '1.7');
  const summary = await summarize(extract(spoiled));
  expect(summary).toEqual({
    findings: 2,
    findingsBySeverity: { CRITICAL: 1, HIGH: 1, MEDIUM: 0, LOW: 0, NONE: 0, UNKNOWN: 0, SUPPRESSED: 0 },
    scores: 3,
    unread: 0,
    unscored: 0,
    suppressed: 0,
    unscoredBySeverity: { CRITICAL: 0, HIGH: 0, MEDIUM: 0, LOW: 0, NONE: 0, UNKNOWN: 0 },
    stated: 3,
    wrong: 1,
    bySeverity: { CRITICAL: 1, HIGH: 1, MEDIUM: 1, LOW: 0, NONE: 0 },
    byVersion: { 'CVSS:3.1': 2, 'CVSS:4.0': 1 },
    bySource: { nvd: 1, redhat: 1, ghsa: 1 },
    disagreements: [
      {
        id: 'CVE-2099-0001',
        system: 'CVSS:3.1',
        spread: 3.7,
        lowest: { source: 'redhat', score: 6.1, vector: V31_MEDIUM },
        highest: { source: 'nvd', score: 9.8, vector: V31 },
      },
    ],
  });
  expect(summarize(await records(spoiled))).toEqual(summary);
  expect(summarize(await records(`id,source,vector\nA,x,${V31}\nA,y,${V2}\n`)).disagreements).toEqual([]);
});

test('diffRecords compares by id, source, version and product, across kinds', async () => {
  const later = TRIVY.replace('AV:N', 'AV:L').replace('gadget', 'gizmo');
  expect(await diffRecords(extract(TRIVY), extract(later))).toMatchObject({
    added: [{ id: 'CVE-2099-0002', product: 'gizmo' }],
    removed: [{ id: 'CVE-2099-0002', product: 'gadget' }],
    changed: [{ id: 'CVE-2099-0001', source: 'nvd', delta: -1.4, changes: [{ metric: 'AV', from: 'N', to: 'L' }] }],
    unchanged: 1,
  });
  expect(diffRecords(await records(TRIVY), await records(await convert(TRIVY, { to: 'csv' })))).toEqual({
    added: [],
    removed: [],
    changed: [],
    unchanged: 3,
  });
});

test('a record has the line of its score where the syntax has lines, and else its path', async () => {
  const locations = async (input) => (await records(input)).map(({ location }) => location);
  expect(await locations(`id,vector\n\nA-1,${V31}\n`)).toStrictEqual([{ line: 3 }]);
  expect(await locations({ vector: V31 })).toStrictEqual([{ path: '/vector' }]);
});

test.each([
  [
    'one source on two products',
    [
      ['a', V31],
      ['a', V31_MEDIUM],
    ],
    [],
  ],
  [
    'two sources that agree',
    [
      ['a', V31],
      ['b', V31],
    ],
    [],
  ],
  [
    'a score without a source',
    [
      ['a', V31],
      [null, V31_MEDIUM],
    ],
    [],
  ],
  [
    'scores without an id',
    [
      ['a', V31, null],
      ['b', V31_MEDIUM, null],
    ],
    [],
  ],
  [
    'a source near the top of another',
    [
      ['a', V31],
      ['a', V31_MEDIUM],
      ['b', `${V31}/E:U`],
    ],
    [['a', 'b', 2.9]],
  ],
  [
    'a source at the foot of another',
    [
      ['a', V31_MEDIUM],
      ['a', V31],
      ['b', V31_MEDIUM],
    ],
    [['b', 'a', 3.7]],
  ],
])('a summary lists the due disagreements: %s', async (_, opinions, expected) => {
  const rows = opinions.map(([source, vector, id = 'A']) => ({ id, source, vector }));
  const { disagreements } = summarize(await records(recordLines(rows)));
  expect(disagreements.map(({ lowest, highest, spread }) => [lowest.source, highest.source, spread])).toEqual(expected);
});

test('summarize tells a broken vector from a missing one, and a repair from a wrong score', async () => {
  const table = `id,score,vector\nA,9.8,${V31}/\nB,9.8,\nC,,CVSS:3.1/AV:N\n`;
  const unrated = await records(recordLines([{ id: 'D' }]), { unscored: true });
  expect(summarize([...(await records(table)), ...unrated])).toMatchObject({
    scores: 1,
    wrong: 0,
    unread: 2,
    unscored: 2,
    unscoredBySeverity: { CRITICAL: 1, UNKNOWN: 1 },
  });
});

test.each([
  ['scores without an id', [[null, V31]], [[null, V31_MEDIUM]], [1, 1, 0, 0]],
  [
    'one of several scores',
    [
      ['A', V31],
      ['A', V31_MEDIUM],
    ],
    [
      ['A', V31],
      ['A', `${V31}/E:U`],
    ],
    [0, 0, 1, 1],
  ],
  [
    'two scores that become one',
    [
      ['A', V31],
      ['A', V31_MEDIUM],
    ],
    [['A', `${V31}/E:U`]],
    [0, 1, 1, 0],
  ],
  ['a broken vector', [['A', V31]], [['A', 'CVSS:3.1/AV:N']], [1, 1, 0, 0]],
])('diffRecords finds the due changes in %s', async (_, before, after, expected) => {
  const read = (rows) => extract(recordLines(rows.map(([id, vector]) => ({ id, vector }))));
  const { added, removed, changed, unchanged } = await diffRecords(read(before), read(after));
  expect([added.length, removed.length, changed.length, unchanged]).toEqual(expected);
});

test.each([[null], [V31], [{}], [[V31]], [[{ scores: null }]], [[{ issues: [] }]]])(
  '%j is no list of records',
  (given) => {
    expect(() => summarize(given)).toThrow(UsageError);
  },
);

test('diffRecords gives each product its own change, be it like that of the one before or not', async () => {
  const read = (rows) => extract(recordLines(rows.map(([vector, ...products]) => ({ id: 'A', vector, products }))));
  const { changed } = await diffRecords(
    read([[V31, 'a', 'b', 'c']]),
    read([
      [V31_MEDIUM, 'a', 'b'],
      [`${V31}/E:U`, 'c'],
    ]),
  );
  expect(changed.map(({ product, delta }) => [product, delta])).toEqual([
    ['a', -3.7],
    ['b', -3.7],
    ['c', -0.8],
  ]);
});
