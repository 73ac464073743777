import { describe, expect, test } from 'vitest';
import { cvssx, folderWith } from '../support/command.js';
import { A, B, readAll } from '../support/reading.js';
import { inChunks, V2, V31, V31_MEDIUM } from '../support/samples.js';

// A reader holds only so much of a long report, and waits only so long for what a finding needs.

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
      ...filler(34),
      late,
    ],
  });

const host = (address, status) => `<node address="${address}"><test id="c" status="${status}"/></node>`;
const lateHost = () => `<NexposeReport>${host('a', 'exception-vulnerable-version')}
  <vulnerability id="c" cvssVector="${V2}"/>${host('b', 'vulnerable-version')}</NexposeReport>`;
const lateId = () => JSON.stringify({ findings: [{ vector: V31_MEDIUM }], rest: filler(10), id: A });

describe.each([
  ['an SPDX statement is amended', () => spdx({ relationshipType: 'amendedBy', from: 's', to: ['t'] })],
  [
    'an SPDX statement is contradicted',
    () => spdx({ type: 'security_VexAffectedVulnAssessmentRelationship', from: 'v', to: ['p'] }),
  ],
  ['a second Nexpose host has the check', lateHost],
])('when %s after its finding was given as suppressed', { tags: ['slow'] }, (_, report) => {
  test('the reader warns', async () => {
    expect(await read(report())).toMatchObject([{ suppressed: true }, 'late-label']);
  });

  test('the gate does not pass', async () => {
    expect(await gate(report())).toMatchObject({ status: 1, stderr: expect.stringContaining('too far after') });
  });
});

test('a gate does not pass a report whose kind shows only at its end', { tags: ['slow'] }, async () => {
  const severity = [{ type: 'CVSS_V3', score: V31_MEDIUM }];
  const osv = { references: filler(4), severity, schema_version: '1.6.0', id: A, modified: '2099-01-01T00:00:00Z' };
  const { status, stderr } = await gate(JSON.stringify(osv));
  expect([status, stderr]).toEqual([1, expect.stringContaining('the kind of some findings shows only here')]);
});

test('a late id keeps a gate from passing only under a profile, which may name it', { tags: ['slow'] }, async () => {
  const report = lateId();
  const cwd = folderWith({ 'profile.json': JSON.stringify({ rules: [{ id: A, set: 'C:H/I:H' }] }) });
  expect((await gate(report)).status).toBe(0);
  expect((await gate(report, '--profile', `${cwd}/profile.json`)).status).toBe(1);
});

test('the worst of more rated items than can wait for an id still fails a gate', { tags: ['slow'] }, async () => {
  const rated = (severity, index) => ({ title: `Weakness ${index}`, severity });
  const items = [...Array(20_005).fill('Low'), 'Critical'].map(rated);
  const report = JSON.stringify({ items: [...items, { cve: B, vector: V31_MEDIUM }] });
  const found = await read(report);
  expect([found.length, ...found.slice(-3)]).toMatchObject([20_003, { rating: 'CRITICAL' }, { id: B }, 'late-label']);
  expect((await gate(report)).status).toBe(3);
});

test('an id and a status count even behind more fields than a long item keeps', async () => {
  const fields = Object.fromEntries(Array.from({ length: 150 }, (_, n) => [`field${n}`, 'x'.repeat(20_000)]));
  const report = JSON.stringify({ findings: [{ vector: V31, ...fields, cve: A, status: 'ignored' }] });
  expect(await readAll(inChunks(report, 40_000))).toMatchObject([{ id: A, suppressed: true }]);
});

test.each([
  ['a scan that failed', JSON.stringify({ error: 'locked', findings: [{ vector: V31_MEDIUM }] }), 'a scan failed'],
  ['a late suppression', lateHost(), 'a label came too late'],
])('many late ids do not crowd out %s', { tags: ['slow'] }, async (_, last, cause) => {
  const cwd = folderWith({ late: lateId(), last });
  const { status, stderr } = await cvssx(['convert', ...Array(12).fill('late'), 'last', '--fail-on=high'], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringContaining(`not passed: ${cause}`)]);
});
