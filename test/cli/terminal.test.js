import { pathToFileURL } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, test } from 'vitest';
import { diffRecords } from '../../src/index.js';
import { cvssx, spawnCvssx, folderWith } from '../support/command.js';
import { fixture, records, V2, V31, V31_MEDIUM } from '../support/samples.js';

const TRIVY = 'fixtures/scanners/trivy.json';

/** Runs the command with a standard output that says it is a colour terminal. */
function onTerminal(args) {
  const folder = folderWith({
    'tty.mjs': 'Object.assign(process.stdout, { isTTY: true, columns: 80, hasColors: () => true });',
  });
  return spawnCvssx(args, { env: { NODE_OPTIONS: `--import ${pathToFileURL(`${folder}/tty.mjs`)}` } });
}

test('a terminal gets a coloured table of its width, and a pipe bare vectors', async () => {
  const { lines } = onTerminal(['convert', TRIVY]);
  expect(lines[1]).toContain('\x1b[35mCRITICAL');
  expect(lines.map(stripVTControlCharacters).map(({ length }) => length <= 80)).toEqual([true, true, true, true]);
  expect(stripVTControlCharacters(lines[0]).split(/ +/)).toEqual([
    'ID',
    'SCORE',
    'SEVERITY',
    'VER',
    'SOURCE',
    'PRODUCT',
    'NOTE',
    'VECTOR',
  ]);
  expect((await cvssx(['convert', TRIVY])).lines[0]).toBe(V31);
});

test('score takes documents, and marks on a terminal the groups that are not set', async () => {
  const vector = V31.replace('PR:N', 'PR:L').replace('S:U', 'S:C');
  expect(stripVTControlCharacters(onTerminal(['score', vector]).stdout)).toMatch(
    /9\.9.*\nTemporal +- +not set\nEnvironmental +- +not set\n$/,
  );
  expect((await cvssx(['score', vector])).stdout).toMatch(/Environmental +10\.0/);
  expect((await cvssx(['score', TRIVY, '--json'])).lines.map((line) => JSON.parse(line).overall)).toEqual([
    9.8, 6.1, 7.1,
  ]);
  expect((await cvssx(['score'], { input: fixture('score.xml') })).stdout).toMatch(/Temporal +6\.0/);
});

test.each([
  [['convert', TRIVY, '--fail-on', 'critical'], 3],
  [['summary', TRIVY, '--fail-on', '9.8'], 3],
  [['summary', TRIVY, '--fail-on', '9.9'], 0],
  [['convert', TRIVY, '--fail-on', 'critical', '--best', '--prefer', 'redhat'], 0],
  [['convert', TRIVY, `${V31}/E:Q`, '--fail-on', 'low'], 1],
  [['convert', TRIVY, '--fail-on', 'dire'], 2],
  [['validate', TRIVY, '--strict'], 0],
])('the command %j exits with the status %i', async (args, status) => {
  expect((await cvssx(args)).status).toBe(status);
});

test('summary draws bars, and diff takes vectors or documents', async () => {
  expect((await cvssx(['summary', TRIVY])).stdout).toMatch(
    /^3 scores; 0 of 3 stated scores wrong\n.*CRITICAL +1 +█{10}\n.*CVE-2099-0001 +3\.1 +3\.7 +6\.1 redhat +9\.8 nvd/s,
  );
  expect(JSON.parse((await cvssx(['diff', V31, V31_MEDIUM, '--json'])).stdout).delta).toBe(-3.7);
  expect(
    (await cvssx(['diff', TRIVY, '-'], { input: fixture('scanners/trivy.json').replace('AV:N', 'AV:L') })).stdout,
  ).toMatch(/~ +CVE-2099-0001 +9\.8 -> 8\.4 .* AV:N->L\n0 added, 0 removed, 1 changed, 2 unchanged/);
  expect(await cvssx(['diff', V31, V2])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no mapping exists'),
  });
});

test('the verdict says how much was checked, where not all was', async () => {
  const input = `vector,score\n${V31},9.8\n${V2},\n`;
  expect((await cvssx(['validate'], { input })).lines).toEqual([
    '<stdin>: valid (2 scores, 1 checked against a stated score)',
  ]);
  expect(JSON.parse((await cvssx(['validate', '--json'], { input })).stdout).checked).toBe(1);
});

test.each([
  [['-o', 'out.xml'], 'writing bare vectors, one a line; add --to xml'],
  [['--min-score', '9.9'], '--min-score kept none of the 1 record'],
  [['--set', 'CR:H'], /^$/],
  [['--profile', 'rules/p.json'], /rule 1 changed 1 of the 1 record.*\n.*rule 2 \("lab"\) matched no record/],
  [['--profile', 'rules/lost.json'], /rule 1: cannot read "absent"/],
])('convert %j says %s on standard error', async (args, said) => {
  const cwd = folderWith({
    'scan.csv': `id,vector\nCVE-2099-0001,${V31}\n`,
    'rules/kev.json': '{"vulnerabilities":[{"cveID":"CVE-2099-0001"}]}',
    'rules/p.json': '{"rules":[{"idsFrom":"kev.json","set":"E:H"},{"name":"lab","product":"lab-*","set":"CR:L"}]}',
    'rules/lost.json': '{"rules":[{"idsFrom":"absent","set":"E:H"}]}',
  });
  expect((await cvssx(['convert', 'scan.csv', ...args], { cwd })).stderr).toMatch(said);
});

describe('the table', () => {
  const table = async (input, ...args) =>
    (await cvssx(['convert', '--to', 'table', ...args], { input })).lines.map((line) => line.trim().split(/ {2,}/));

  test('shows the worst first and the suppressed last, with versions and ratings', async () => {
    const rows = await table(fixture('trivy-findings.json'));
    expect(rows.slice(1).map((row) => row.slice(0, 3).join(' '))).toEqual([
      'CVE-2099-0001 9.8 CRITICAL',
      'CVE-2099-0001 6.1 MEDIUM',
      'CVE-2099-0003 - HIGH',
      'CVE-2099-0002 7.1 HIGH',
      'CVE-2099-0004 9.8 CRITICAL',
    ]);
    expect(rows[2]).toContain('also scored 9.8');
    expect(rows[3].slice(3)).toEqual(['gizmo 0.3.1', 'no vector']);
    expect(rows[5]).toContain('suppressed');
  });

  test('joins rows that differ only in their source, but not rows without an id', async () => {
    const rows = await table(`id,source,vector\nA-1,nvd,${V31}\nA-1,ghsa,${V31}\n,nvd,${V31}\n,nvd,${V31}\n`);
    expect(rows.slice(1).map((row) => row.at(-2))).toEqual(['nvd, ghsa', 'nvd', 'nvd']);
  });

  test('shows the score before and after --set, where it changed the vector', async () => {
    const rows = await table(`${V31}\n${V2}\n`, '--set', 'MAV:L');
    expect(rows.slice(1).map(([score]) => score)).toEqual(['9.8 -> 8.4', '7.5']);
  });

  test('says so when it is too long to be sorted whole', { tags: 'slow' }, async () => {
    const rows = await table(`${V31_MEDIUM}\n`.repeat(20_000) + V31);
    expect(rows.slice(-3).map(([first]) => first.slice(0, 32))).toEqual([
      'SCORE',
      '9.8',
      'This table is sorted in 2 parts ',
    ]);
  });
});

describe('warnings', () => {
  const input = JSON.stringify(
    Array.from({ length: 20 }, () => ({ version: '3.1', vectorString: V31, baseScore: 1 })),
    null,
    1,
  );

  test('of one cause show three, each with its line, and a count', async () => {
    const { stderr } = await cvssx(['convert'], { input });
    expect(stderr.match(/^<stdin>:\d+/gm)).toEqual(['<stdin>:5', '<stdin>:10', '<stdin>:15']);
    expect(stderr).toContain('17 more like those above, 20 in all');
  });

  test('are hidden by --quiet, but errors and the verdict are not', async () => {
    expect((await cvssx(['convert', '--quiet'], { input })).stderr).toBe('');
    const { stderr } = await cvssx(['convert', '-q', '--fail-on', 'high'], {
      input: `${V31.toLowerCase()}\nAV:Q/AC:L\n`,
    });
    expect(stderr).toMatch(/^<stdin>:2: error[^]*--fail-on high: failed/);
    expect(stderr).not.toContain('warning');
  });
});

test('the summary counts findings without a vector apart from the scores', async () => {
  const { stdout } = await cvssx(['summary', 'fixtures/trivy-findings.json']);
  expect(stdout).toMatch(/^4 scores, and 1 finding without a vector; 1 of them suppressed/);
  expect(stdout).toMatch(/SEVERITY +FINDINGS\nCRITICAL +1 .*\nHIGH +2 .*\nSUPPRESSED +1 /);
});

test('diff --json prints what diffRecords gives, and takes a source in any letter case', async () => {
  const csv = (...rows) => ['id,source,vector', ...rows].join('\n');
  const many = Array.from({ length: 600 }, (_, n) => `N-${n},nvd,${V2}`);
  const a = csv(`A-1,NVD,${V31}`, `A-2,NVD,${V31}`);
  const b = csv(`A-1,nvd,${V31_MEDIUM}`, `A-2,nvd,${V31}`, ...many);
  const { stdout } = await cvssx(['diff', 'a.csv', 'b.csv', '--json'], { cwd: folderWith({ 'a.csv': a, 'b.csv': b }) });
  expect(stdout).toBe(`${JSON.stringify(diffRecords(await records(a), await records(b)), null, 2)}\n`);
  const { added, removed, changed, unchanged } = JSON.parse(stdout);
  expect([added.length, removed.length, changed.map(({ delta }) => delta), unchanged]).toEqual([600, 0, [-3.7], 1]);
});

test('diff of two vectors sets each score against the one of its own group', async () => {
  const { lines } = await cvssx(['diff', `${V31}/E:U`, `${V31}/E:P`]);
  expect(lines.slice(1, 3).map((line) => line.split(/ +/).join(' '))).toEqual([
    'Base 9.8 CRITICAL -> 9.8 CRITICAL',
    'Temporal 9.0 CRITICAL -> 9.3 CRITICAL',
  ]);
});

test('fix counts a rule as having changed only what the document could take', async () => {
  const cwd = folderWith({ 'scan.nessus': fixture('scanners/scan.nessus'), 'p.json': '{"rules":[{"set":"CR:H"}]}' });
  const { stderr } = await cvssx(['fix', 'scan.nessus', '--profile', 'p.json'], { cwd });
  expect(stderr).toMatch(/rule 1 changed 0 of the [1-9]\d* records that it matched/);
});
