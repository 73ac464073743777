import { expect, test } from 'vitest';
import { toJson } from '../../src/index.js';
import { A, B, readAll } from '../support/reading.js';
import { inChunks, V2, V31 } from '../support/samples.js';

// A document of over 4 MiB is read part by part, and what a finding needs may stand in a later part.

const GAP = '<gap>';
const withGaps = (document, length = 4_300_000) =>
  JSON.stringify(document).replaceAll(`"${GAP}"`, `${' '.repeat(length)}0`);
const gap = GAP;
const several = (make) => [1, 2, 3, 4].map(make);
const rating = { method: 'CVSSv31', vector: V31 };
const csafItem = { scores: [{ products: ['P4'], cvss_v3: toJson(V31) }] };
const sarifRule = (id) => ({ id, properties: { 'security-severity': '9.5' } });

test.each([
  ['an id after its vector', { findings: [{ cvss: { vector: V31 }, gap, id: A }] }, [{ id: A }]],
  ['a score after its vector', { vector: V31, gap, score: 1 }, [{ issues: ['score-mismatch'] }]],
  ['a vector after its fragment', { temporalVector: 'E:U/RL:O', gap, vector: V31 }, [{ vector: `${V31}/E:U/RL:O` }]],
  ["FIRST's object, which stays whole", { ...toJson(V31), gap }, [{ vector: V31, issues: [] }]],
  ['a rating in a long finding', { findings: [{ severity: 'High', gap, id: A }] }, [{ id: A, rating: 'HIGH' }]],
  [
    "CycloneDX's components after their vulnerability",
    {
      bomFormat: 'CycloneDX',
      vulnerabilities: [
        { id: A, ratings: [rating], affects: [{ ref: 'k4' }] },
        { id: B, ratings: [rating] },
      ],
      gap,
      components: several((n) => ({ 'bom-ref': `k${n}`, name: `widget${n}` })),
    },
    [{ id: A, components: ['widget4'] }, { id: B }],
  ],
  [
    'a kind that shows only after its start',
    { gap, bomFormat: 'CycloneDX', vulnerabilities: [{ id: A, ratings: [rating], analysis: { state: 'resolved' } }] },
    [{ id: A, vexState: 'resolved' }],
  ],
  [
    "CSAF's document and products after its vulnerabilities",
    {
      vulnerabilities: [csafItem],
      gap,
      product_tree: { full_product_names: several((n) => ({ product_id: `P${n}`, name: `Relay ${n}` })) },
      document: { tracking: { id: 'EX-1' } },
    },
    [{ id: 'EX-1', components: ['Relay 4'] }],
  ],
  [
    "SARIF's rules after their results",
    {
      version: '2.1.0',
      runs: [{ results: [{ ruleId: 'R4' }], gap, tool: { driver: { rules: several((n) => sarifRule(`R${n}`)) } } }],
    },
    [{ id: 'R4', rating: 'CRITICAL' }],
  ],
  [
    "SPDX's vulnerability after its assessment",
    {
      '@context': 'spdx',
      '@graph': [
        { type: 'security_CvssV3VulnAssessmentRelationship', from: 'v', to: ['p'], security_vectorString: V31 },
        gap,
        { type: 'security_Vulnerability', spdxId: 'v', name: A },
        { type: 'software_Package', spdxId: 'p', name: 'widget' },
      ],
    },
    [{ id: A, components: ['widget'] }],
  ],
  [
    'a vector before the first item of a known kind',
    { bomFormat: 'CycloneDX', metadata: { vector: V2 }, gap, vulnerabilities: [{ id: A, ratings: [rating] }] },
    [{ id: A }, 'unread-vector'],
  ],
])('%s', { tags: ['slow'] }, async (_, document, expected) => {
  expect(await readAll(withGaps(document, 0))).toMatchObject(expected);
  expect(await readAll(inChunks(withGaps(document), 40_000))).toMatchObject(expected);
});

test("CVRF's tracking id may follow its vulnerabilities", async () => {
  const text = `<cvrfdoc><Vulnerability><ScoreSet><Vector>${V2}</Vector></ScoreSet></Vulnerability>${' '.repeat(300_000)}
    <DocumentTracking><Identification><ID>EX-1</ID></Identification></DocumentTracking></cvrfdoc>`;
  expect(await readAll(inChunks(text, 40_000))).toMatchObject([{ id: 'EX-1', vector: V2 }]);
});

test('a vector whose object broke off gives no record, since its fragment may be lost', { tags: 'slow' }, async () => {
  const text = withGaps({ findings: [{ id: A, vector: V2 }], vector: V31, gap, more: 1 }).slice(0, -3);
  expect(await readAll(inChunks(text, 40_000))).toMatchObject([{ id: A }, { issues: ['malformed-document'] }]);
});

test('a line of no known kind after a good one is reported', async () => {
  const lines = (second) => `${JSON.stringify({ id: A, vector: V31 })}\n${JSON.stringify(second)}\n`;
  expect(await readAll(lines({ a: 1 }))).toMatchObject([{ id: A }, 'unknown-format']);
  expect(await readAll(lines({ message: 'rate limit' }))).toMatchObject([{ id: A }, { issues: ['unknown-format'] }]);
});

test('a rated item that broke off gives no finding, since its vector may be lost', { tags: 'slow' }, async () => {
  const findings = [
    { id: A, severity: 'High' },
    { id: B, severity: 'Low', gap, more: 1 },
  ];
  const text = withGaps({ findings }).slice(0, -5);
  expect(await readAll(inChunks(text, 40_000))).toMatchObject([{ id: A }, { issues: ['malformed-document'] }]);
});

test('an element of many children gives each its own score, and the label that follows them', async () => {
  const item = (_, n) => `<issue><cve>CVE-2099-${1000 + n}</cve><vector>${V2}</vector></issue>`;
  const found = await readAll(`<scan>${Array.from({ length: 300 }, item).join('')}<package>widget</package></scan>`);
  expect([found.length, found.at(-1)]).toMatchObject([300, { id: 'CVE-2099-1299', products: ['widget'] }]);
});

test('the ids of a long flat list are not the aliases of a vector in it', async () => {
  const ids = Array.from({ length: 2001 }, (_, n) => `<cve>CVE-2099-${1000 + n}</cve>`).join('');
  expect(await readAll(`<scan>${ids}<vector>${V2}</vector></scan>`)).toMatchObject([{ id: null, aliases: [] }]);
});
