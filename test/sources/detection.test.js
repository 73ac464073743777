import { expect, test } from 'vitest';
import { KindFinder } from '../../src/sources/walk/kind-finder.js';
import { JsonNode } from '../../src/syntax/json/node.js';
import { parseXml } from '../../src/syntax/xml/splitter.js';
import { records } from '../support/samples.js';

function kindOf(document) {
  const root = typeof document === 'string' ? parseXml(document).root : new JsonNode('', undefined, document, '');
  const found = new KindFinder().detect(root);
  return found ? `${found.isSure ? '' : 'like '}${found.kind.name}` : 'unknown';
}

const cve = { id: 'x', sourceIdentifier: 'a', descriptions: [] };
const affected = [{ package: { ecosystem: 'npm' } }];
const yarn = { Severity: 'low', 'Tree Versions': [] };

/** The least that shows each kind. What is only "like" a kind is searched by the general reader too. */
const SIGNS = {
  cve: [
    { containers: { cna: {} } },
    { containers: {}, dataType: 'CVE_RECORD' },
    { containers: {}, cveMetadata: {} },
    { CVE_data_meta: {} },
  ],
  'like cve': [{ dataType: 'CVE_RECORD' }, { cveMetadata: {} }],
  nvd: [
    { CVE_Items: [] },
    { result: { CVE_Items: [] } },
    { cve: { CVE_data_meta: {} } },
    { cve_items: [] },
    { vulnerabilities: [{ cve }] },
    { cve },
    { id: 'x', metrics: { cvssMetricV31: [] } },
  ],
  'like nvd': [
    { resultsPerPage: 0, totalResults: 0 },
    { resultsPerPage: 1, vulnerabilities: [] },
    { vulnerabilities: [{ cve: { id: 'x' } }] },
    { id: 'x', sourceIdentifier: 'a' },
    { id: 'x', vulnStatus: 'Received' },
    { cve: { id: 'x', vulnStatus: 'Received' }, more: 1 },
  ],
  csaf: [{ document: { csaf_version: '2.0' } }],
  'like csaf': [{ document: { tracking: {} } }, { product_tree: {} }, { vulnerabilities: [{ product_status: {} }] }],
  'like cyclonedx': [{ vulnerabilities: [{ ratings: [{ method: 'CVSSv3' }] }] }, '<bom/>'],
  osv: [{ affected }, { id: 'x', modified: '2099' }, { id: 'x', modified: '2099', affected, more: 1 }],
  'like osv': [
    { id: 'x', schema_version: '1' },
    { id: 'x', severity: [{ type: 'CVSS_V3', score: '1' }] },
    { id: 'x', affected: [], modified: '2099', more: 1 },
    { id: 'x', affected: [{ package: {} }] },
  ],
  'osv-scanner': [{ results: [] }, { results: [{ packages: affected }] }],
  trivy: [
    { VulnerabilityID: 'x', PkgName: 'a' },
    { SchemaVersion: 2, ArtifactType: 'a' },
    { SchemaVersion: 2, Results: [] },
    { Target: 'a', Vulnerabilities: null },
    { Target: 'a', Vulnerabilities: [{ VulnerabilityID: 'x' }] },
  ],
  'like trivy': [{ VulnerabilityID: 'x' }, { ClusterName: 'a' }, { Target: 'a', Type: 'npm' }],
  grype: [{ matches: [], descriptor: { name: 'grype' } }, { matches: [{ vulnerability: {}, artifact: {} }] }],
  'like grype': [{ matches: [] }, { vulnerability: {}, artifact: {} }],
  snyk: [
    { CVSSv3: '', packageName: 'a' },
    { ok: true, dependencyCount: 0, vulnerabilities: [] },
    { vulnerabilities: [{ CVSSv3: 'x', packageName: 'a' }] },
  ],
  'npm-audit': [
    { module_name: 'a', vulnerable_versions: '*', findings: [] },
    { advisories: {}, actions: [] },
    { advisories: {}, muted: [] },
    { advisories: {}, metadata: { vulnerabilities: {} } },
    { type: 'auditSummary' },
    { value: 'a', children: yarn },
  ],
  'like npm-audit': [{ module_name: 'a', cvss: {} }, ...['info', 'warning'].map((type) => ({ type, data: '' }))],
  inspector: [{ findings: [], nextToken: null }],
  sarif: [{ runs: [{ tool: {} }] }, { runs: [], version: '2.1.0' }, { runs: [], $schema: 'sarif-2.1.0.json' }],
  'like spdx': [{ '@graph': [{ spdxId: 'a' }] }, { '@graph': [{ type: 'CreationInfo' }] }],
  'like dependency-check': ['<analysis/>'],
  openvas: [
    '<report format_id="a"/>',
    '<results start="1" max="9"/>',
    '<result><nvt/></result>',
    '<get_reports_response/>',
  ],
  // Each lacks a part of a sign above, and so could be any tool's.
  unknown: [
    { containers: {} },
    { id: 1, sourceIdentifier: 'a', descriptions: [] },
    { id: 'x', descriptions: [] },
    { id: 'x', metrics: { other: [] } },
    { resultsPerPage: 1, totalResults: 1 },
    { cve: { id: 'x' }, more: 1 },
    { cve: { id: 1 } },
    { vulnerabilities: [{ ratings: [] }] },
    { affected, more: 1 },
    { id: 1, modified: '2099', schema_version: '1' },
    { id: 'x', schema_version: '1', more: 1 },
    { id: 'x', severity: [{ type: 'CVSS_V3' }] },
    { id: 'x', affected: [{}] },
    { results: [], more: 1 },
    { results: [{}] },
    { results: '' },
    { PkgName: 'a' },
    { SchemaVersion: 2 },
    { Results: [], Type: 'npm' },
    { Target: 'a' },
    { Target: 1, Vulnerabilities: [] },
    { Target: 'a', Vulnerabilities: [{ id: 'x' }] },
    { descriptor: { name: 'grype' } },
    { matches: [{ vulnerability: {} }] },
    { matches: [{ artifact: {} }] },
    { vulnerability: {} },
    { artifact: {} },
    { CVSSv3: '' },
    { packageName: 'a' },
    { ok: true, vulnerabilities: [] },
    { ok: true, dependencyCount: 0 },
    { dependencyCount: 0, vulnerabilities: [] },
    { module_name: 'a' },
    { vulnerable_versions: '*' },
    { advisories: {} },
    { actions: [] },
    { type: 'other', data: '' },
    { type: 'info', data: '', more: 1 },
    { children: yarn },
    { value: 'a', children: { Severity: 'low' } },
    { value: 'a', children: { 'Tree Versions': [] } },
    { findings: [{}] },
    { findings: [], more: 1 },
    { runs: [] },
    { version: '2.1.0' },
    { '@graph': [{}], '@context': 'other' },
    { '@context': 'spdx' },
    { system: 'billing' },
    { vector: null, scores: null },
    { vector: null, stated: {} },
    { scores: null, stated: {} },
    '<bom xmlns="urn:other"/>',
    '<analysis xmlns="urn:other"/>',
    '<collection/>',
    '<report/>',
    '<results start="1"/>',
    '<results max="9"/>',
    '<result/>',
  ],
};

test.each(Object.entries(SIGNS))('each sign of %s tells that kind', (kind, documents) => {
  expect(documents.filter((document) => kindOf(document) !== kind)).toEqual([]);
});

test.each([
  ['{"a":1,"b":2}', 'the JSON with the keys "a", "b" is of no known kind and holds no CVSS score'],
  ['{}', 'the JSON is no trivy document', 'trivy'],
  ['<a><message>hello</message></a>', 'the XML document <a> is of no known kind and holds no CVSS score'],
  ['{"title":"a report"}', 'the JSON with the keys "title" is of no known kind and holds no CVSS score'],
  ...[
    '{"Message":"denied"}',
    '{"error":"denied"}',
    '{"errors":[{"message":"denied"}]}',
    '{"status":403,"title":"denied"}',
    '{"status":403,"title":"Forbidden","detail":"denied"}',
    '<Error><Message>denied</Message><Id>1</Id></Error>',
    '<fault>denied</fault>',
  ].map((body) => [body, 'this is an error response, not data: "denied"']),
])('%s is refused with its cause', async (text, message, from) => {
  expect(await records(text, { from })).toMatchObject([{ issues: [{ code: 'unknown-format', message }] }]);
});
