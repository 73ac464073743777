import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { extract, fix } from '../../src/index.js';
import { cvssx, folderWith } from '../support/command.js';
import { A, B, readAll } from '../support/reading.js';
import { inChunks, V2, V31, V31_MEDIUM } from '../support/samples.js';

// A document of over 4 MiB is read twice where an item may need what comes after it.

const MIB = 2 ** 20;
const filler = (mebibytes) => Array(mebibytes * 16).fill({ note: 'x'.repeat(MIB / 16) });
const read = (text) => readAll(inChunks(text, MIB));
const gate = (text, ...flags) =>
  cvssx(['convert', 'report', '--fail-on', 'high', ...flags], { cwd: folderWith({ report: text }) });

const spdx = (late) =>
  JSON.stringify({
    '@context': 'spdx',
    '@graph': [
      { type: 'security_Vulnerability', spdxId: 'v', name: A },
      { type: 'software_Package', spdxId: 'p', name: 'widget' },
      { type: 'security_CvssV3VulnAssessmentRelationship', from: 'v', to: ['p'], security_vectorString: V31 },
      { type: 'security_VexNotAffectedVulnAssessmentRelationship', spdxId: 's', from: 'v', to: ['p'] },
      ...filler(10),
      late,
    ],
  });

const host = (address, status) => `<node address="${address}"><test id="c" status="${status}"/></node>`;
const lateHost = () => `<NexposeReport>${host('a', 'exception-vulnerable-version')}
  <vulnerability id="c" cvssVector="${V2}"/>${host('b', 'vulnerable-version')}</NexposeReport>`;
const lateId = (more) => JSON.stringify({ findings: [{ vector: V31_MEDIUM, ...more }], rest: filler(5), id: A });

test.each([
  ['an SPDX statement is amended', () => spdx({ relationshipType: 'amendedBy', from: 's', to: ['t'] })],
  [
    'an SPDX statement is contradicted',
    () => spdx({ type: 'security_VexAffectedVulnAssessmentRelationship', from: 'v', to: ['p'] }),
  ],
  ['a second Nexpose host has the check', lateHost],
])('a finding is live when at the end of its report %s', { tags: ['slow'] }, async (_, report) => {
  expect(await read(report())).toMatchObject([{ suppressed: false }]);
  expect((await gate(report())).status).toBe(3);
});

test('a kind that shows only at the end is read by its own rules', { tags: ['slow'] }, async () => {
  const severity = [{ type: 'CVSS_V3', score: V31_MEDIUM }];
  const osv = { references: filler(5), severity, schema_version: '1.6.0', id: A, modified: '2099-01-01T00:00:00Z' };
  expect((await gate(JSON.stringify(osv))).status).toBe(0);
});

test('a kind that shows only at the end still gets the names that stand before it', async () => {
  const components = [...filler(5), { 'bom-ref': 'k', name: 'widget' }, {}, {}];
  const bom = { components, vulnerabilities: [{ id: A, affects: [{ ref: 'k' }] }], bomFormat: 'CycloneDX' };
  expect(await read(JSON.stringify(bom))).toMatchObject([{ id: A, components: ['widget'] }]);
});

describe.each([
  ['its own order', (entries) => entries],
  ['sorted keys', (entries) => entries.sort()],
  ['keys sorted backwards', (entries) => entries.sort().reverse()],
])("Trivy's report with %s", { tags: ['slow'] }, (_, arrange) => {
  test('gives each finding with its file', async () => {
    const Secrets = [{ RuleID: 'key', Severity: 'CRITICAL' }];
    const Vulnerabilities = filler(5).map((more) => ({
      VulnerabilityID: A,
      PkgName: 'widget',
      Severity: 'LOW',
      ...more,
    }));
    const Results = [
      { Target: 'app.env', Class: 'secret', Secrets },
      { Target: 'a.lock', Class: 'lang-pkgs', Vulnerabilities },
    ];
    const arranged = (__, value) =>
      value?.constructor === Object ? Object.fromEntries(arrange(Object.entries(value))) : value;
    const found = await read(JSON.stringify({ SchemaVersion: 2, ArtifactName: '.', Results }, arranged));
    expect(found.map(({ components }) => components[0])).toEqual(['app.env', ...Array(80).fill('widget|a.lock')]);
  });
});

test.each([
  ['text', (text) => text],
  ['a stream of text', (text) => inChunks(text, MIB)],
  ['a stream of bytes', (text) => inChunks(Buffer.from(text), MIB)],
  ['gzip', (text) => gzipSync(text)],
  ['a stream of gzip', (text) => inChunks(gzipSync(text), 1000)],
  ['a Blob', (text) => new Blob([text])],
])('an id at the end of %s names the finding at its start', { tags: ['slow'] }, async (_, given) => {
  expect(await readAll(given(lateId({ package: 'Größe' })))).toMatchObject([{ id: A, components: ['Größe'] }]);
});

test('a stream of text that is read twice is not decoded by its declaration', async () => {
  const bom = `<?xml version="1.0" encoding="ISO-8859-1"?><bom xmlns="http://cyclonedx.org/schema/bom/1.5">
    <vulnerabilities><vulnerability><id>Größe</id></vulnerability></vulnerabilities></bom>`;
  expect(await readAll(inChunks(bom, 50))).toMatchObject([{ id: 'Größe' }]);
});

test('a stream that breaks off gives the findings before the break, and then its error', async () => {
  async function* broken() {
    yield lateId().slice(0, -30);
    throw new Error('the line went dead');
  }
  const seen = [];
  const reading = (async () => {
    for await (const { vector } of extract(broken())) seen.push(vector);
  })();
  await expect(reading).rejects.toThrow('the line went dead');
  expect(seen).toEqual([V31_MEDIUM]);
});

test('a long document after a short one, when it is too late to restart, is read whole', async () => {
  const text = `${JSON.stringify({ id: B, vector: V31 }, null, 1)}\n${lateId()}`;
  expect(await read(text)).toMatchObject([{ id: B }, { id: A }]);
});

test('fix mends a score that stands far from its vector', async () => {
  const report = (score) => JSON.stringify({ vector: V31, rest: filler(5), score });
  expect((await fix(report(1))).output.slice(-20)).toBe(report(9.8).slice(-20));
});

test('the worst of more rated items than can be held still fails a gate', { tags: ['slow'] }, async () => {
  const rated = (severity, index) => ({ title: `Weakness ${index}`, severity });
  const items = [...Array(20_005).fill('Low'), 'Critical'].map(rated);
  expect((await gate(JSON.stringify({ items: [...items, { cve: B, vector: V31_MEDIUM }] }))).status).toBe(3);
});

test('an id and a status count even behind more fields than a long item keeps', async () => {
  const fields = Object.fromEntries(Array.from({ length: 150 }, (_, n) => [`field${n}`, 'x'.repeat(30_000)]));
  const report = JSON.stringify({ findings: [{ vector: V31, ...fields, cve: A, status: 'ignored' }] });
  expect(await readAll(inChunks(report, 40_000))).toMatchObject([{ id: A, suppressed: true }]);
});

test(
  'numbers count towards the limit of one record, but not of a document that can be opened',
  { tags: ['slow'] },
  async () => {
    const numbers = Array(2_000_001).fill(1);
    expect(await readAll({ cveMetadata: {}, containers: { cna: { numbers } } })).toMatchObject([
      { issues: ['limit-exceeded'] },
    ]);
    expect(await readAll({ id: A, vector: V31, numbers })).toMatchObject([{ id: A }]);
  },
);
