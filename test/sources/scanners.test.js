import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { convert, extract, validate } from '../../src/index.js';
import {
  codes,
  fixture,
  inChunks,
  outcomes,
  readOut,
  records,
  ROOT,
  V2,
  V31,
  V31_MEDIUM,
  V4,
} from '../support/samples.js';

const [A, B, C, GHSA] = ['CVE-2099-0001', 'CVE-2099-0002', 'CVE-2099-0003', 'GHSA-2222-3333-4444'];
const [TEMPORAL, V2_TEMPORAL] = [`${V31}/E:U/RL:O/RC:C`, `${V2}/E:U/RL:OF/RC:C`];
const [OID, SNYK, HOST] = ['1.3.6.1.4.1.25623.1.0.90000', 'SNYK-JS-WIDGET-900001', '192.0.2.1'];
const TENABLE = [
  [A, ['900001'], 'Tenable', 'lab-1', TEMPORAL],
  ['900002', [B, C], 'Tenable', 'shop', V31_MEDIUM],
];
const QUALYS = [A, ['900001'], 'Qualys', HOST];
const AUDITED = [[GHSA, [B], null, 'widget', V31_MEDIUM]];

/** By fixture: its name for `from`, then each record's id, aliases, source, product and vector. */
const KINDS = {
  'scan.nessus': ['nessus', [TENABLE[0], TENABLE[0].with(-1, V2), TENABLE[1]]],
  'tenable.csv': ['tenable', TENABLE],
  'qualys.xml': ['qualys', [[...QUALYS, V2_TEMPORAL]]],
  'qualys.csv': [
    'qualys',
    [
      [...QUALYS, V2_TEMPORAL],
      [...QUALYS, V31],
    ],
  ],
  'openvas.xml': [
    'openvas',
    [
      [A, [`${OID}1`], 'NVD', HOST, V31],
      [`${OID}2`, [], null, '192.0.2.2', V2],
    ],
  ],
  'nexpose.xml': ['nexpose', [[A, ['widget-rce'], 'Rapid7', HOST, V2]]],
  'trivy.json': [
    'trivy',
    [
      [A, [], 'nvd', 'widget', V31],
      [A, [], 'redhat', 'widget', V31_MEDIUM],
      [B, [GHSA], 'ghsa', 'gadget', V4],
    ],
  ],
  'grype.json': [
    'grype',
    [
      [GHSA, [A], null, 'widget', V31_MEDIUM],
      [A, [GHSA], 'nvd@nist.gov', 'widget', V31],
    ],
  ],
  'snyk.json': [
    'snyk',
    [
      [SNYK, [A], 'Snyk', 'widget', V31],
      [SNYK, [A], 'NVD', 'widget', V31_MEDIUM],
    ],
  ],
  'dependency-check.xml': ['dependency-check', [[A, [], 'NVD', 'widget.jar', V2]]],
  'dependency-check.json': ['dependency-check', [[A, [], 'NVD', 'widget.jar', V31]]],
  'npm-audit.json': ['npm-audit', [[GHSA, [], null, 'widget', V31_MEDIUM]]],
  'pnpm-audit.json': ['npm-audit', AUDITED],
  'yarn-audit.jsonl': ['npm-audit', AUDITED],
  'inspector.json': [
    'inspector',
    [
      [A, [], 'NVD', 'i-0001', V31],
      [A, [], 'NVD', 'i-0001', `${V31}/MAV:L`],
    ],
  ],
  'security-hub.json': ['security-hub', [[A, [], 'NVD', 'i-0001', V31]]],
  'oval.xml': [
    'oval',
    [
      [A, [], 'NVD', '', V31],
      [B, [], null, '', V31_MEDIUM],
    ],
  ],
  'scan.sarif': ['sarif', [[A, [], null, '', V31]]],
  'spdx.json': ['spdx', [[A, [], null, 'urn:example:widget', V31]]],
  '../cve-4.json': ['cve', [[A, [], 'psirt@example.org', '', V31]]],
  '../nvd-1.2.xml': ['nvd', [[A, [], 'nvd@nist.gov', '', V2]]],
};

const labelled = async (input, options) =>
  (await records(input, { unscored: false, ...options })).map(({ id, aliases = [], source, products = [], vector }) => [
    id,
    aliases,
    source,
    products.join(),
    vector,
  ]);

test('every fixture of a scanner is tried', () => {
  expect(Object.keys(KINDS)).toEqual(expect.arrayContaining(readdirSync(`${ROOT}/fixtures/scanners`)));
});

describe.each(Object.entries(KINDS))('%s', (name, [from, expected]) => {
  const text = fixture(`scanners/${name}`);

  test('gives its labels and vectors, told or named, whole or in chunks', async () => {
    expect([await labelled(text), await labelled(inChunks(text, 13), { from })]).toEqual([expected, expected]);
    expect(await outcomes(text, { from: 'osv' })).toEqual(['unknown-format']);
  });

  test('has every stated score checked', async () => {
    expect(await validate(text, { strict: true })).toEqual({ valid: true, issues: [], checked: expected.length });
    const spoiled = await records(text.replace(/(?<![\d.])(9\.8|7\.[15]|6\.1|8\.4)(?![\d.])/g, '1.0'), {
      unscored: false,
    });
    expect(spoiled.map((record) => codes(record).includes('score-mismatch'))).toEqual(expected.map(() => true));
  });

  test.each(['jsonl', 'json', 'xml'])('keeps its labels through %s', async (to) => {
    expect(await labelled(await convert(text, { to, collection: true }))).toEqual(expected);
  });
});

test.each([
  '<NessusClientData_v2><Report/></NessusClientData_v2>',
  '<ASSET_DATA_REPORT/>',
  '<NexposeReport/>',
  '<report format_id="1"><results/></report>',
  '<oval_definitions/>',
  'Plugin ID,CVE,Host\n',
  '{"SchemaVersion":2,"ArtifactName":"shop"}',
  '{"matches":[],"descriptor":{"name":"grype"}}',
  '{"ok":true,"dependencyCount":3,"vulnerabilities":[]}',
  '{"reportSchema":"1.1","dependencies":[]}',
  '{"auditReportVersion":2,"vulnerabilities":{}}',
  '{"findings":[]}',
  '{"Findings":[]}',
  '{"version":"2.1.0","runs":[{"tool":{},"results":[]}]}',
])('a clean scan is a known document: %s', async (text) => {
  expect(await validate(text, { strict: true })).toEqual({ valid: true, issues: [], checked: 0 });
});

test("a check's number and its CVE are read as scripts and terminals leave them", async () => {
  const text = fixture('scanners/tenable.csv')
    .replace(/90000\d/g, '$&.0')
    .replace(A, `\x1b[32m${A}\x1b[0m`);
  expect(await labelled(text)).toEqual(TENABLE);
});

test("Nessus's score source outranks the rule for several CVEs", async () => {
  const text = fixture('scanners/scan.nessus').replace(
    `<cve>${C}</cve>`,
    `$&<cvss_score_source>${C}</cvss_score_source>`,
  );
  expect((await records(text)).at(-1)).toMatchObject({ id: C, aliases: [B, '900002'] });
});

test.each([
  ['XML', fixture('scanners/scan.nessus').replace('<cve>', `<own_vector>${V4}</own_vector><cve>`), 3],
  ['JSON', fixture('scanners/trivy.json').replace('"PkgName"', `"Custom": "${V2}", "PkgName"`), 3],
])('a vector where its kind keeps none is reported, in %s', async (_, text, count) => {
  const { scores, issues } = await readOut(text);
  expect([scores.length, issues]).toEqual([count, ['unread-vector']]);
  expect([(await validate(text)).valid, (await validate(text, { strict: true })).valid]).toEqual([true, false]);
});

test.each([
  [
    'Trivy',
    '{"SchemaVersion":2,"Results":[{"Target":"a","Class":"os-pkgs","Vulnerabilities":[',
    `{"VulnerabilityID":"${A}","CVSS":{"nvd":{"V3Vector":"${V31}"}}},`,
  ],
  [
    'Nessus',
    '<NessusClientData_v2><Report><ReportHost>',
    `<ReportItem><cvss3_vector>${V31}</cvss3_vector></ReportItem>`,
  ],
  ['a list of no known kind', '[', `{"id":"${A}","vector":"${V31}"},`],
  ['XML of no known kind', '<scan><rows>', `<row id="${A}"><vector>${V31}</vector></row>`],
])('%s gives its first record before its end has come', { tags: 'slow' }, async (_, head, unit) => {
  let sent = 0;
  async function* long() {
    yield head;
    for (; sent < 100_000; sent += 100) yield unit.repeat(100);
  }

  const found = extract(long());
  expect([(await found.next()).value.vector, sent < 70_000]).toEqual([expect.stringMatching(/^CVSS:3.1/), true]);
  await found.return();
});

describe("Snyk's scores", () => {
  const read = async (issue) =>
    (await records({ id: 'SNYK-JS-WIDGET-1', packageName: 'widget', CVSSv3: V31, ...issue })).map(
      ({ source, system, issues }) => [source, system, ...issues.map(({ code }) => code)].join(' '),
    );
  const entry = (assigner, vector, baseScore, type) => ({ assigner, vector, baseScore, type });

  test('take cvssScore for the primary 4.0 score, although it stands beside CVSSv3', async () => {
    const cvssSources = [entry('Snyk', V4, 7.1, 'primary'), entry('Snyk', V31, 9.8, 'secondary')];
    expect(await read({ cvssScore: 7.1, cvssSources })).toEqual(['Snyk CVSS:3.1', 'Snyk CVSS:4.0']);
    expect(await read({ cvssScore: 5, cvssSources })).toEqual(['Snyk CVSS:3.1 score-mismatch', 'Snyk CVSS:4.0']);
  });

  test('are one record for the copies of one source, and apart for two sources', async () => {
    const cvssSources = [entry('SNYK', V31, 9.8), entry('NVD', V31, 9.8), entry('nvd', V31, 1)];
    expect(await read({ cvssScore: 9.8, cvssSources })).toEqual(['Snyk CVSS:3.1', 'NVD CVSS:3.1 score-mismatch']);
  });
});

test('a package URL that a BOM does not list gives its own name and version', async () => {
  const ref = 'pkg:npm/%40example/widget@1.0.0?arch=x';
  const vulnerabilities = [{ id: 'CVE-2099-0001', ratings: [{ vector: V31 }], affects: [{ ref }] }];
  const [{ products, components }] = await records({ bomFormat: 'CycloneDX', vulnerabilities });
  expect({ products, components }).toEqual({
    products: [ref],
    components: [{ name: 'widget', version: '1.0.0', purl: ref }],
  });
});
