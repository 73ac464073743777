import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { convert, score } from '../../src/index.js';
import { cvssx, folderWith } from '../support/command.js';
import { fixture, parseLines, recordLines, V2, V31, V31_MEDIUM, vectorsOf } from '../support/samples.js';

const TOP = { LOW: 3.9, MEDIUM: 6.9, HIGH: 8.9, CRITICAL: 10 };
const LEAST = { low: 0.1, medium: 4, high: 7, critical: 9, 5.5: 5.5, 8: 8, 9.5: 9.5 };
const cve = (number) => `CVE-2099-${String(number).padStart(4, '0')}`;

function trivy(findings) {
  const item = ({ id = cve(1), name = 'widget', version, rating, vectors = [] }) => ({
    VulnerabilityID: id,
    PkgName: name,
    InstalledVersion: version,
    Severity: rating,
    CVSS: Object.fromEntries(
      vectors.map((vector, i) => [['nvd', 'ghsa'][i], { [vector.includes('Au:') ? 'V2Vector' : 'V3Vector']: vector }]),
    ),
  });
  const Vulnerabilities = findings.filter((one) => !one.suppressed).map(item);
  const ExperimentalModifiedFindings = findings.filter((one) => one.suppressed).map((one) => ({ Finding: item(one) }));
  return JSON.stringify({
    SchemaVersion: 2,
    Results: [{ Target: 'app', Vulnerabilities, ExperimentalModifiedFindings }],
  });
}

const planted = fc.array(
  fc.record({
    id: fc.nat(3).map(cve),
    name: fc.constantFrom('widget', 'gadget', 'gizmo'),
    version: fc.constantFrom('1', '2'),
    rating: fc.constantFrom('UNKNOWN', ...Object.keys(TOP)),
    vectors: fc.array(
      fc
        .oneof(vectorsOf('CVSS:3.1'), vectorsOf('CVSS:2.0'))
        .map(String)
        .filter((one) => score(one).overall > 0),
      { maxLength: 2 },
    ),
    suppressed: fc.constantFrom(false, false, true),
  }),
  { maxLength: 5 },
);

const fails = ({ vectors, rating, suppressed }, least) =>
  !suppressed &&
  (vectors.some((vector) => score(vector).overall >= least) ||
    (vectors.length > 0 ? LEAST[rating.toLowerCase()] : TOP[rating]) >= least);

test('the gate fails exactly when a live finding reaches the threshold, in any order', { tags: 'slow' }, async () => {
  await fc.assert(
    fc.asyncProperty(planted, fc.constantFrom(...Object.keys(LEAST)), async (findings, threshold) => {
      const status = findings.some((finding) => fails(finding, LEAST[threshold])) ? 3 : 0;
      for (const order of [findings, findings.toReversed()])
        expect((await cvssx(['convert', '--fail-on', threshold], { input: trivy(order) })).status).toBe(status);
    }),
    { numRuns: 100 },
  );
});

test('--best keeps one record for each vulnerability in each product, and loses none', { tags: 'slow' }, async () => {
  await fc.assert(
    fc.asyncProperty(planted, async (findings) => {
      const lines = (await convert(trivy(findings), { to: 'jsonl', best: true, unscored: true }))
        .split('\n')
        .filter(Boolean);
      const keyOf = ({ id, suppressed = false }, { name, version }) => [id, suppressed, name, version].join();
      const kept = lines
        .map((line) => JSON.parse(line))
        .flatMap((record) => record.components.map((one) => keyOf(record, one)));
      expect(kept.sort()).toEqual([...new Set(findings.map((finding) => keyOf(finding, finding)))].sort());
    }),
  );
});

const gate = (findings, ...args) => cvssx(['convert', '--fail-on', 'high', ...args], { input: trivy(findings) });

test('the verdict names the worst ten, and counts each finding once', async () => {
  const rated = Array.from({ length: 11 }, (_, i) => ({ id: cve(i + 10), rating: 'HIGH' }));
  const others = [
    { id: cve(2), rating: 'UNKNOWN' },
    { id: cve(3), vectors: [V31, V31], suppressed: true },
  ];
  const { status, stderr } = await gate([...rated, ...others, { version: '1', vectors: [V31_MEDIUM, V31] }], '--quiet');
  const lines = stderr
    .trimEnd()
    .split('\n')
    .map((line) => line.replace(/ +/g, ' '));
  expect([status, lines.length, ...lines.slice(0, 3), ...lines.slice(-3)]).toEqual([
    3,
    14,
    'cvssx: --fail-on high: failed: reached by 12 findings',
    ` ${cve(1)} 9.8 CRITICAL widget 1`,
    ` ${cve(10)} - HIGH widget rating, no vector`,
    ' and 2 more',
    'cvssx: --fail-on high: 1 finding suppressed',
    expect.stringContaining('1 finding not judged'),
  ]);
});

test.each([
  ...[
    [[], 3, /- +CRITICAL +widget +rating, its vector gives 6.1\n$/],
    [['--best'], 3, /CRITICAL/],
    [['--best', '--prefer', 'highest'], 3, /CRITICAL/],
    [['--set', 'E:H'], 3, /CRITICAL/],
    [['--set', 'MAV:P'], 0, /passed/],
    [['--source', 'nvd'], 0, /passed/],
    [['--system', '3'], 0, /passed/],
    [['--best', '--prefer', 'nvd'], 0, /passed/],
    [['--best', '--prefer', 'ghsa'], 3, /CRITICAL/],
  ].map((row) => [{ vectors: [V31_MEDIUM], rating: 'CRITICAL' }, ...row]),
  [{ vectors: [V31_MEDIUM, V2] }, ['--best'], 3, /7.5/],
  [{ rating: 'SEVERE' }, [], 1, /--lenient[^]*not judged.*CVE-2099-0001/],
  [{ rating: 'SEVERE', vectors: [V31_MEDIUM] }, ['--best'], 1, /not judged/],
  [{ rating: 'SEVERE' }, ['--lenient'], 0, /not judged/],
  [{ rating: 'UNKNOWN' }, [], 0, /passed.*\n.*not judged/],
  [{ rating: 'UNKNOWN' }, ['--strict'], 1, /not passed/],
  [{ rating: 'HIGH' }, ['--system', '2,3,4'], 1, /not judged/],
  [{ rating: 'HIGH' }, ['--min-score', '8.9'], 3, /left out 1 finding without a vector/],
  [{ rating: 'HIGH' }, ['--min-score', '9'], 3, /reached by 1/],
  [{ vectors: [V31] }, ['--source', 'ndv'], 1, /--source "ndv" matches nothing; the sources are "nvd"[^]*not judged/],
  [{ vectors: [V31] }, ['--source', 'ndv', '--best', '--strict'], 1, /not judged/],
  [{ vectors: [V31_MEDIUM, V31] }, ['--source', 'nvd', '--strict'], 0, /of 1 judged\n$/],
  [
    { vectors: [V31_MEDIUM, V31] },
    ['--best', '--prefer', 'redhat,nvd'],
    0,
    /^cvssx: --prefer "redhat" matches nothing.*\n.*passed/,
  ],
  [{ vectors: [V31] }, ['--set', 'MAV:P'], 0, /passed/],
])('the gate gives the due status for the finding %j under the flags %j', async (finding, args, status, says) => {
  expect(await gate([finding], ...args)).toMatchObject({ status, stderr: expect.stringMatching(says) });
});

test.each([
  ['a stated score', 'id,score,vector\nA,9.1,\n', ['9.1'], 3, 'stated score, no vector'],
  [
    'a stated score is judged as the number that it is',
    'id,score,severity,vector\nA,9.1,critical,\n',
    ['9.2'],
    0,
    'passed',
  ],
  [
    'a stated score that no vector confirms',
    `id,v2 score,v2 vector,v3 vector\nA,10,,${V31_MEDIUM}\n`,
    ['high'],
    3,
    'stated score, its vector gives 6.1',
  ],
  ['a wrong stated score', `id,score,vector\nA,9.8,${V31_MEDIUM}\n`, ['9.5'], 3, '9.8'],
  [
    'the base score beside a temporal vector',
    `id,base score,base severity,vector\nA,9.8,CRITICAL,${V31}/E:U/RL:O\n`,
    ['critical'],
    0,
    'passed',
  ],
  [
    'an unread vector',
    JSON.stringify({ vector: V31_MEDIUM, a: { cvss: 'CVSS:3.1/E:U/RL:O' } }),
    ['high', '--lenient'],
    0,
    'only a fragment',
  ],
  ['bad input', `${V31_MEDIUM}\njunk\n`, ['high'], 1, 'not passed: some input was bad'],
  [
    'a SARIF rule without a result',
    fixture('scanners/scan.sarif').replace(/"ruleId": "[^"]*"/, '"ruleId": "x", "kind": "pass"'),
    ['low'],
    0,
    'of 0 judged',
  ],
])('the gate gives the due status and words: %s', async (_, input, args, status, says) => {
  expect(await cvssx(['summary', '--fail-on', ...args], { input })).toMatchObject({
    status,
    stderr: expect.stringContaining(says),
  });
});

const COMPLETE_V2 = 'AV:N/AC:L/Au:N/C:C/I:C/A:C';
const verdictOn = async (input, ...args) => (await cvssx(['summary', '--fail-on', ...args], { input })).stderr;

test.each([
  ['2.0 reaches critical at 10.0', COMPLETE_V2, ['critical'], 'failed'],
  ['2.0 reaches critical at exactly 9.0', COMPLETE_V2.replace('Au:N', 'Au:S'), ['critical'], 'failed'],
  ['2.0 does not reach critical below 9.0', V2, ['critical'], 'passed'],
  [
    'a stated severity counts where there is no more',
    JSON.stringify({ version: '3.1', baseScore: 0, baseSeverity: 'HIGH' }),
    ['high'],
    'reached by 1 finding',
  ],
  ['a stated 0 is judged', 'id,score,vector\nA,0,\n', ['low'], 'of 1 judged'],
  ['findings without an id count apart', `${V31}\n${V31}`, ['high'], 'reached by 2 findings'],
  ['a broken vector with an id is not judged', 'id,vector\nA,CVSS:3.1/AV:N\n', ['low'], '1 finding not judged'],
  [
    'its stated score is judged, even without an id',
    'score,vector\n9.8,CVSS:3.1/AV:N\n',
    ['low'],
    'reached by 1 finding',
  ],
  [
    'the worst of several stated scores counts',
    trivy([{}]).replace('"CVSS":{}', '"CVSS":{"a":{"V3Score":2},"b":{"V3Score":8},"c":{"V3Score":3}}'),
    ['high'],
    '8.0',
  ],
])('in the verdict, %s', async (_, input, args, says) => {
  expect(await verdictOn(input, ...args)).toContain(says);
});

test.each([
  ['a broken line', `${V31_MEDIUM}\njunk`, []],
  ['a warning of another kind', `${V31_MEDIUM}/`, []],
  ['a score that --min-score drops', trivy([{ vectors: [V31_MEDIUM, V31] }]), ['--source', 'nvd', '--min-score', '9']],
])('%s is not counted as unjudged', async (_, input, args) => {
  expect(await verdictOn(input, 'high', ...args)).not.toContain('not judged');
});

test('a finding counts once, by its worst score, whichever comes first', async () => {
  for (const vectors of [
    [V31_MEDIUM, V31],
    [V31, V31_MEDIUM],
  ]) {
    expect(await verdictOn(trivy([{ vectors }]), 'medium')).toMatch(/by 1 finding\n +CVE-2099-0001 +9\.8 [^\n]*\n$/);
  }
  const lost = [
    { id: cve(1), source: 'other', vector: V31 },
    { id: cve(2), source: 'nvd', vector: V31_MEDIUM },
    { id: cve(1), source: 'nvd', vector: V31_MEDIUM },
  ];
  expect(await verdictOn(recordLines(lost), 'high', '--source', 'nvd')).toMatch(/of 2 judged\n$/);
});

test.each(['1e0', '0x5', '', '11', 'severe'])('%j is no threshold', async (threshold) => {
  expect(await cvssx(['summary', V31, '--fail-on', threshold])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot fail on'),
  });
});

test.each([
  ['a known id without a product', { id: cve(1), vector: V31 }, { id: cve(1), vector: V31 }, 0],
  ['another id without a product', { id: cve(1), vector: V31 }, { id: cve(2), vector: V31 }, 3],
  ['the same id in other letters', { id: cve(1), vector: V31 }, { id: cve(1).toLowerCase(), vector: V31 }, 0],
  ['the same vector without an id', { vector: V31 }, { vector: V31 }, 0],
  ['another vector without an id', { vector: V31 }, { vector: COMPLETE_V2 }, 3],
  ['another rating without an id', { rating: 'HIGH' }, { rating: 'CRITICAL' }, 3],
  [
    'an advisory that has gained its CVE',
    { id: 'GHSA-2222-3333-4444', vector: V31 },
    { id: cve(1), aliases: ['GHSA-2222-3333-4444'], vector: V31 },
    0,
  ],
  [
    "another CVE of a vendor's known bulletin",
    { id: 'RHSA-2099:1', vector: V31 },
    { id: cve(1), aliases: ['RHSA-2099:1'], vector: V31 },
    3,
  ],
])('diff --fail-on of records: %s', async (_, before, after, status) => {
  const cwd = folderWith({ a: recordLines([before]), b: recordLines([after]) });
  expect((await cvssx(['diff', 'a', 'b', '--fail-on', 'high'], { cwd })).status).toBe(status);
});

test('--jobs gives the same verdict', async () => {
  const cwd = folderWith({
    a: trivy([{ rating: 'HIGH' }, { id: cve(2), vectors: [V31] }]),
    b: trivy([{ id: cve(2), vectors: [V31, V31] }, { id: cve(3) }]),
  });
  const run = (...args) => cvssx(['convert', '.', '--fail-on', 'high', '--to', 'csv', ...args], { cwd });
  expect([await run('--jobs', '2'), (await run()).status]).toEqual([await run(), 3]);
});

describe('--best', () => {
  const best = async (rows) =>
    parseLines(await convert(recordLines(rows), { to: 'jsonl', best: true, unscored: true })).map(
      ({ id, aliases = [], scores, rating, products = [] }) =>
        [id, ...aliases, scores?.overall ?? rating, ...products].join(' '),
    );

  test.each([
    [
      'joins advisories by their only CVE',
      [
        { id: 'G-1', aliases: [cve(1)], rating: 'LOW' },
        { id: 'G-2', aliases: [cve(1)], vector: V31 },
      ],
      [`G-2 G-1 ${cve(1)} 9.8`],
    ],
    [
      'does not join a check that has several CVEs',
      [
        { id: cve(1), vector: V31 },
        { id: '7', aliases: [cve(1), cve(2)], rating: 'LOW' },
      ],
      [`${cve(1)} 9.8`, `7 ${cve(1)} ${cve(2)} LOW`],
    ],
    [
      'shares a record among products',
      [
        { id: 'A', vector: V31, products: ['a'] },
        { id: 'A', vector: V31_MEDIUM, products: ['a', 'b'] },
        { id: 'A', vector: V31, products: ['c'] },
      ],
      ['A 9.8 a c', 'A 6.1 b'],
    ],
    [
      'takes a score without a product as an opinion on each',
      [
        { id: 'A', rating: 'LOW', products: ['a'] },
        { id: 'A', vector: V31 },
      ],
      ['A 9.8 a'],
    ],
    ['keeps the worst rating', ['LOW', 'HIGH', 'MEDIUM'].map((rating) => ({ id: 'A', rating })), ['A HIGH']],
  ])('%s', async (_, rows, kept) => {
    expect(await best(rows)).toEqual(kept);
  });
});

test.each([
  ['a known finding in a new version', { version: '1', vectors: [V31] }, { version: '2', vectors: [V31] }, 0],
  ['a known finding that gains its vector', { rating: 'CRITICAL' }, { vectors: [V31] }, 0],
  ['one that rises from high to critical', { rating: 'HIGH' }, { vectors: [V31] }, 3],
  ['a new one below the threshold', { vectors: [V31] }, { id: cve(2), rating: 'MEDIUM' }, 0],
  ['a new one that is suppressed', { vectors: [V31] }, { id: cve(2), rating: 'HIGH', suppressed: true }, 0],
  ['a new one without a vector', { vectors: [V31] }, { id: cve(2), rating: 'HIGH' }, 3],
  ['one that has risen', { vectors: [V31_MEDIUM] }, { vectors: [V31] }, 3],
  ['one that is no longer suppressed', { vectors: [V31], suppressed: true }, { vectors: [V31] }, 3],
  ['a known id in another package', { vectors: [V31] }, { name: 'gadget', vectors: [V31] }, 3],
])('diff --fail-on: %s', async (_, before, after, status) => {
  const cwd = folderWith({ a: trivy([before]), b: trivy([after]) });
  expect([
    (await cvssx(['diff', 'a', 'b', '--fail-on', 'high'], { cwd })).status,
    (await cvssx(['diff', 'a', 'b'], { cwd })).status,
  ]).toEqual([status, 0]);
});

test('diff --fail-on knows a package by its URL where its file name has the version', async () => {
  const report = (version) =>
    JSON.stringify({
      reportSchema: '1',
      dependencies: [
        {
          fileName: `w-${version}.jar`,
          packages: [{ id: `pkg:npm/@a/w@${version}?x=1` }],
          vulnerabilities: [{ name: cve(1), severity: 'HIGH' }],
        },
      ],
    });
  const cwd = folderWith({ a: report(1), b: report(2) });
  expect(await cvssx(['diff', 'a', 'b', '--fail-on', 'high'], { cwd })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('1 finding already in the baseline'),
  });
  expect((await cvssx(['diff', V31_MEDIUM, V31, '--fail-on', 'high'])).status).toBe(3);
});
