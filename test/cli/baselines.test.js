import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cvssx, folderWith } from '../support/command.js';
import { recordLines, V31, V31_MEDIUM } from '../support/samples.js';

const A = 'CVE-2099-0001';
const diff = (before, after, ...flags) =>
  cvssx(['diff', 'before', 'after', ...flags], {
    cwd: folderWith({ before, after, 'rules.json': JSON.stringify({ rules: [{ id: A, set: 'MAV:P' }] }) }),
  });
const gate = async (...args) => (await diff(...args, '--fail-on', 'high', '--lenient')).status;
const finding = recordLines([{ id: A, vector: V31 }]);

test('an empty file is a baseline, but never the scan of today', async () => {
  expect([
    await gate('', finding),
    await gate('', recordLines([{ id: A, vector: V31_MEDIUM }])),
    await gate(finding, ''),
  ]).toEqual([3, 0, 1]);
});

const inFiles = (...files) =>
  JSON.stringify({
    SchemaVersion: 2,
    ArtifactName: 'app',
    Results: files.map((Target) => ({
      Target,
      Class: 'lang-pkgs',
      Vulnerabilities: [{ VulnerabilityID: A, PkgName: 'widget', CVSS: { nvd: { V3Vector: V31 } } }],
    })),
  });
const listOf =
  (item) =>
  (...names) =>
    JSON.stringify({ findings: names.map((name) => ({ cve: A, vector: V31, ...item(name) })) });

test.each([
  ['a lock file', inFiles],
  ['a package below the finding', listOf((name) => ({ location: { dependency: { package: { name } } } }))],
  ['a resource', listOf((name) => ({ resource: { name } }))],
  ['a column', (...names) => `CVE,Vector,Caused By Package\n${names.map((name) => `${A},${V31},${name}\n`).join('')}`],
])('a known id is new in another place, named by %s', async (_, report) => {
  const { stdout: baseline } = await cvssx(['convert', '--to', 'jsonl', '--unscored'], { input: report('one') });
  expect([await gate(baseline, report('one')), await gate(baseline, report('two'))]).toEqual([0, 3]);
});

test('where no product is known, more findings of an id than before are new', async () => {
  const report = listOf((shelf) => ({ shelf }));
  expect([await gate(report('a', 'b'), report('a', 'b')), await gate(report('a'), report('a', 'b'))]).toEqual([0, 3]);
});

test('the changes include findings without a vector, and mark the suppressed', async () => {
  const today = recordLines([
    { id: A, vector: V31, suppressed: true },
    { id: 'NEW-1', rating: 'CRITICAL' },
  ]);
  expect((await diff(finding, today)).stdout).toMatch(
    /\+ +NEW-1 +CRITICAL .*no vector\n~.*now suppressed\n1 added, 0 removed, 1 changed/,
  );
});

test('a profile and --best treat both inputs alike', async () => {
  expect((await diff(finding, finding, '--profile', 'rules.json')).stdout).toContain('0 changed, 1 unchanged');
  expect(await gate('', finding, '--profile', 'rules.json')).toBe(0);
  const opinions = recordLines(['nvd', 'ghsa'].map((source) => ({ id: A, source, vector: V31 })));
  expect((await diff(opinions, opinions, '--best')).stdout).toContain('0 added, 0 removed, 0 changed, 1 unchanged');
});

const RATINGS = ['HIGH', 'CRITICAL'];
const rated = (...ratings) => recordLines(ratings.map((rating) => ({ id: A, rating })));

test(
  'a finding is new exactly if the baseline lacks it in its product at its severity, in any order',
  { tags: 'slow' },
  async () => {
    const row = fc.record({
      id: fc.constantFrom(A, 'CVE-2099-0002'),
      products: fc.tuple(fc.constantFrom('a', 'b', 'c')),
      rating: fc.constantFrom(...RATINGS),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(row, { maxLength: 8 }), row, async (before, today) => {
        const isKnown = before.some(
          ({ id, products, rating }) =>
            id === today.id &&
            products[0] === today.products[0] &&
            RATINGS.indexOf(rating) >= RATINGS.indexOf(today.rating),
        );
        expect(await gate(recordLines(before), recordLines([today]))).toBe(isKnown ? 0 : 3);
      }),
      { numRuns: 200 },
    );
  },
);

test.each([
  ['a finding that became more severe is new', ['HIGH'], ['CRITICAL'], 3],
  ['a finding that became less severe is known', ['CRITICAL'], ['HIGH'], 0],
  ['a second critical finding is new, although a high one is gone', ['CRITICAL', 'HIGH'], ['CRITICAL', 'CRITICAL'], 3],
  ['a second finding is new, although it is less severe', ['CRITICAL'], ['CRITICAL', 'HIGH'], 3],
])('where no product is known, %s', async (_, before, today, status) => {
  expect(await gate(rated(...before), rated(...today))).toBe(status);
});

test('a known finding is known under the id of another database that has its CVE', async () => {
  const inWidget = (labels) => recordLines([{ ...labels, vector: V31, products: ['widget'] }]);
  const { status, stderr } = await diff(
    inWidget({ id: A }),
    inWidget({ id: 'GO-2099-1', aliases: [A] }),
    '--fail-on=7',
  );
  expect([status, stderr]).toEqual([0, expect.stringMatching(/of 1 judged\n.*1 finding already in the baseline/)]);
});

test('a baseline that names no lock file covers a package in any of them', async () => {
  expect(await gate(recordLines([{ id: A, vector: V31, products: ['widget'] }]), inFiles('one', 'two'))).toBe(0);
});
