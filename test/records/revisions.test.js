import { expect, test } from 'vitest';
import { convert, toJson } from '../../src/index.js';
import { cvssx, folderWith } from '../support/command.js';
import { A, B } from '../support/reading.js';
import { records, V2, V31, V31_MEDIUM, V4 } from '../support/samples.js';

const KEYS = { '2.0': 'cvssMetricV2', 3.1: 'cvssMetricV31', '4.0': 'cvssMetricV40' };
const [OLD, NEW] = ['2099-01-01T00:00:00.000', '2099-06-01T00:00:00.000'];

function cve(id, lastModified, scores, vulnStatus = 'Analyzed') {
  const metrics = {};
  for (const [vector, type = 'Primary', source = 'nvd@nist.gov'] of scores)
    (metrics[KEYS[toJson(vector).version]] ??= []).push({ source, type, cvssData: toJson(vector) });
  return { cve: { id, lastModified, vulnStatus, metrics } };
}
const feed = (vulnerabilities, page) => JSON.stringify({ format: 'NVD_CVE', ...page, vulnerabilities });
const osv = (id, modified, score) =>
  JSON.stringify({ id, modified, aliases: [A], severity: [{ type: 'CVSS_V3', score }] });
const record = (cveMetadata, vector) =>
  JSON.stringify({ cveMetadata, containers: { cna: { metrics: vector && [{ cvssV3_1: toJson(vector) }] } } });
const best = async (documents, options) =>
  (await records(documents.join('\n'), { best: true, ...options })).map(({ vector, reason }) => vector ?? reason);

test.each([
  ['Primary before a newer version', [[V4, 'Secondary'], [V31]], V31],
  ['anything before 2.0', [[V2], [V31_MEDIUM, 'Secondary']], V31_MEDIUM],
  ['the newest version before the highest score', [[V31], [V4]], V4],
  ['the highest of equals', [[V31_MEDIUM], [V31]], V31],
])('best takes %s', async (_, scores, vector) => {
  expect(await best([feed([cve(A, OLD, scores)])])).toEqual([vector]);
});

test.each([
  ['has a lower score', cve(A, NEW, [[V31_MEDIUM]]), {}, [V31_MEDIUM]],
  ['has no score', cve(A, NEW, []), {}, []],
  ['rejects the CVE', cve(A, NEW, [], 'Rejected'), {}, ['rejected']],
  ['is suppressed and left out', cve(A, NEW, [[V31]], 'Rejected'), { skipSuppressed: true }, []],
  ['is below the minimum', cve(A, NEW, [[V31_MEDIUM]]), { minScore: 7 }, []],
  ['is from another source', cve(A, NEW, [[V4, 'Secondary', 'acme']]), { source: 'nvd' }, []],
])('an older revision does not count where the newest %s, in any order', async (_, newest, options, expected) => {
  const feeds = [feed([cve(A, OLD, [[V31]])]), feed([newest])];
  expect([await best(feeds, options), await best(feeds.toReversed(), options)]).toEqual([expected, expected]);
});

test('revisions are compared only within one database, by their own id, and in UTC', async () => {
  expect(await best([feed([cve(A, OLD, [[V31]])]), record({ cveId: A, dateUpdated: NEW }, V31_MEDIUM)])).toEqual([V31]);
  expect(await best([osv('EX-1', `${OLD}Z`, V31), osv('EX-2', `${NEW}Z`, V31_MEDIUM)])).toEqual([V31]);
  const zones = [osv('EX-1', '2099-01-01T01:00:00+02:00', V31), osv('EX-1', '2099-01-01T00:00:00.123456Z', V31_MEDIUM)];
  expect(await best(zones)).toEqual([V31_MEDIUM]);
});

test.each([
  '2099-01-01 02:00:00+02:00',
  '2099-01-01 00:00:00Z',
  '2098-12-31 19:00:00.0 -05:00',
  '2099-01-01t00:00:00z',
])('the time %s in an advisory in YAML is read', async (time) => {
  const yaml = `id: EX-1\nmodified: ${time}\nseverity:\n  - type: CVSS_V3\n    score: ${V31}\n`;
  expect(await records(yaml)).toMatchObject([{ modified: `${OLD}Z` }]);
});

test('the gate goes by the newest revision too', async () => {
  const input = [feed([cve(A, OLD, [[V31]])]), feed([cve(A, NEW, [[V31_MEDIUM]])])].join('\n');
  const statusOf = async (...flags) => (await cvssx(['summary', '--fail-on', 'high', ...flags], { input })).status;
  expect([await statusOf(), await statusOf('--best')]).toEqual([3, 0]);
});

test.each(['jsonl', 'json', 'xml', 'csv', 'csv-excel'])('%s keeps when an advisory last changed', async (to) => {
  const [read] = await records(await convert(feed([cve(A, OLD, [[V31]])]), { to, best: true }));
  expect(read).toMatchObject({ id: A, modified: `${OLD}Z` });
  expect(read).not.toHaveProperty('advisory');
});

test.each([
  ['a CVE record', record({ cveId: A, state: 'REJECTED' })],
  ['CVE JSON 4.0', JSON.stringify({ CVE_data_meta: { ID: A, STATE: 'REJECT' } })],
  [
    'NVD XML',
    `<nvd nvd_xml_version="2.0"><entry id="${A}"><summary>** REJECT ** No such flaw.</summary></entry></nvd>`,
  ],
])('a rejected CVE in %s is a suppressed record', async (_, input) => {
  expect(await records(input)).toMatchObject([{ id: A, vector: null, suppressed: true, reason: 'rejected' }]);
});

test.each([
  ['all pages', [1, 0], 0],
  ['one page twice', [0, 0], 2],
  ['a page', [1], 1],
])('of %s, incomplete-page is said %j', async (_, starts, count) => {
  const page = (startIndex) => feed([cve([A, B][startIndex], OLD, [[V31]])], { startIndex, totalResults: 2 });
  const folder = folderWith(Object.fromEntries(starts.map((start, index) => [`${index}.json`, page(start)])));
  for (const command of ['convert', 'validate'])
    expect((await cvssx([command, folder])).stderr.match(/incomplete-page: this/g) ?? []).toHaveLength(count);
});
