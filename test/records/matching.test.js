import { expect, test } from 'vitest';
import { convert } from '../../src/index.js';
import { cvssx, folderWith } from '../support/command.js';
import { A, B, C, GHSA } from '../support/reading.js';
import { recordLines, V31, V31_MEDIUM } from '../support/samples.js';

/** The gate's exit status, and how many findings the list calls added. */
async function compared(before, after, ...flags) {
  const rules = JSON.stringify({ rules: [{ id: A, accept: 'for now', until: '2020-01-01' }] });
  const cwd = folderWith({ before, after, rules });
  const { status, stdout } = await cvssx(['diff', 'before', 'after', '--fail-on', 'high', ...flags], { cwd });
  return [status, Number(/(\d+) added/.exec(stdout)[1])];
}

const findings = (...rows) =>
  recordLines(
    rows.map(({ id = A, aliases, source, vector = V31, rating, ...parts }) => ({
      ...{ id, aliases, source, vector, rating, formatVersion: 5 },
      components: [{ name: 'core', ...parts }],
    })),
  );
const [SAME, NEW] = [
  [0, 0],
  [3, 1],
];
const maven = (group, version) => ({ version, purl: `pkg:maven/${group}/core@${version}` });

test.each([
  ['an upgrade', [{ version: '1' }], [{ version: '2' }], SAME],
  ['a second copy', [{ version: '1' }], [{ version: '2' }, { version: '1' }], NEW],
  ['two upgraded copies', [{ version: '1' }, { version: '2' }], [{ version: '3' }, { version: '4' }], SAME],
  ['a second lock file', [{ file: 'a' }], [{ file: 'a' }, { file: 'b' }], NEW],
  ['another lock file', [{ file: 'a' }], [{ file: 'b' }], NEW],
  ['another host', [{ host: 'a' }], [{ host: 'b' }], NEW],
  ['another package of the same short name', [maven('a', '1')], [maven('b', '1')], NEW],
  ['another group', [{ group: 'a' }], [{ group: 'b' }], NEW],
  [
    'a package under a new file name',
    [{ name: 'c-1.jar', ...maven('a', '1') }],
    [{ name: 'c-2.jar', ...maven('a', '2') }],
    SAME,
  ],
  [
    'labels that the baseline lacks',
    [{}],
    [
      { file: 'a', host: 'a', ...maven('a', '1') },
      { file: 'b', version: '2' },
    ],
    SAME,
  ],
  [
    'a second copy where the baseline lacks only the file',
    [{ version: '1' }],
    [
      { version: '1', file: 'a' },
      { version: '2', file: 'a' },
    ],
    NEW,
  ],
  ['a second finding without an id', [{ id: null }], [{ id: null }, { id: null }], NEW],
  ["another source's score", [{ source: 'a' }], [{ source: 'b' }, { source: 'c' }], SAME],
  ['an advisory that has been given its CVE', [{ id: GHSA }], [{ aliases: [GHSA] }], SAME],
  ['a check that covers one more CVE', [{ id: '9', aliases: [A, B] }], [{ id: '9', aliases: [A, B, C] }], NEW],
  ['a check whose score is now of its other CVE', [{ aliases: [B, '9'] }], [{ id: B, aliases: [A, '9'] }], SAME],
  ['a check whose CVEs the baseline lacks', [{}], [{ aliases: [B, '9'] }], SAME],
  ['a rating that has risen', [{ vector: V31_MEDIUM }], [{ vector: V31_MEDIUM, rating: 'HIGH' }], [3, 0]],
])('the list and the gate agree on %s', async (_, before, after, expected) => {
  expect(await compared(findings(...before), findings(...after))).toEqual(expected);
});

test.each(['jsonl', 'json', 'xml', 'csv', 'cyclonedx', 'sarif'])(
  'a baseline in %s shows that a rating has risen',
  async (to) => {
    const baseline = await convert(findings({ vector: V31_MEDIUM }), { to });
    expect((await compared(baseline, findings({ vector: V31_MEDIUM, rating: 'HIGH' })))[0]).toBe(3);
  },
);

test('a baseline of an earlier release, which kept no rating beside a vector, covers any rating but no higher score', async () => {
  const baseline = recordLines([{ id: A, vector: V31_MEDIUM, products: ['core'] }]);
  expect((await compared(baseline, findings({ vector: V31_MEDIUM, rating: 'CRITICAL' })))[0]).toBe(0);
  expect((await compared(baseline, findings({})))[0]).toBe(3);
});

test('a finding whose acceptance has expired fails, although the baseline has it', async () => {
  for (const flags of [[], ['--best']])
    expect(await compared(findings({}), findings({}), '--profile', 'rules', ...flags)).toEqual([3, 0]);
});

const grype = (...paths) => ({
  matches: paths.map((path) => ({
    vulnerability: { id: A, severity: 'High' },
    artifact: { name: 'w', locations: [{ path }] },
  })),
});
const osvScanner = (...paths) => ({
  results: paths.map((path) => ({
    source: { path },
    packages: [
      {
        package: { name: 'w', ecosystem: 'npm' },
        vulnerabilities: [{ id: A, database_specific: { severity: 'HIGH' } }],
      },
    ],
  })),
});
const hosts = (...names) => ({
  hosts: names.map((hostname) => ({ hostname, found: [{ cve: A, package: 'w', vector: V31 }] })),
});
const table = (...names) => `Host,CVE,Package,Vector\n${names.map((name) => `${name},${A},w,${V31}\n`).join('')}`;

test.each(Object.entries({ grype, osvScanner, hosts, table }))(
  'a second place in a report by %s is new',
  async (_, write) => {
    const [one, two] = [write('a'), write('a', 'b')].map((report) =>
      typeof report === 'string' ? report : JSON.stringify(report),
    );
    expect([await compared(one, one, '--lenient'), await compared(one, two, '--lenient')]).toEqual([SAME, NEW]);
  },
);
