import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { toJson } from '../../src/index.js';
import { zipOf } from '../support/archives.js';
import { cvssx, folderWith } from '../support/command.js';
import { A, B } from '../support/reading.js';
import { V2, V31, V31_MEDIUM } from '../support/samples.js';

const text = (input) => (typeof input === 'string' ? input : JSON.stringify(input));
const gate = (input, ...flags) =>
  cvssx(['summary', '--fail-on', 'high', '--quiet', '--lenient', ...flags], { input: text(input) });
const said = (status, words) => ({ status, stderr: expect.stringMatching(words) });
const sarif = (run) => ({ version: '2.1.0', runs: [{ tool: { driver: { name: 'x' } }, ...run }] });
const trivy = (item) => ({
  SchemaVersion: 2,
  Results: [{ Vulnerabilities: item ? [{ VulnerabilityID: A, ...item }] : [] }],
});

test.each([
  ['a SARIF run that failed', sarif({ results: [], invocations: [{ executionSuccessful: false }] })],
  ['a SARIF run without results', sarif({})],
  ['SARIF without a run', { version: '2.1.0', runs: [] }],
  ['an analysis with exceptions', { reportSchema: '1.1', scanInfo: { analysisExceptions: [{ exception: {} }] } }],
  ['an OpenVAS response that is no success', '<get_reports_response status="404" status_text="Failed"/>'],
  ['a Nessus policy', '<NessusClientData_v2><Policy/></NessusClientData_v2>'],
  ["an error line of yarn's", '{"type":"warning","data":"a"}\n{"type":"error","data":"b"}\n'],
  ['an unknown report with an error', { error: 'timeout', items: [{ cve: A, severity: 'low' }] }],
  ['an unknown report whose scan is running', { scan: { status: 'RUNNING' }, items: [{ cve: A, severity: 'low' }] }],
  ['an error around a clean report of a known kind', { error: 'timeout', last: trivy() }],
  ['an empty list of findings beside a failed scan', { result: { findings: [] }, scanStatus: 'FAILED' }],
])('%s is a warning to convert, and does not pass a gate', async (_, input) => {
  expect(await cvssx(['convert'], { input: text(input) })).toMatchObject(said(0, /warning incomplete-scan/));
  expect(await gate(input)).toMatchObject(said(1, /not passed: a scan failed[^]*the scan is not complete/));
});

test.each([
  ['empty', 'b.json', ''],
  ['empty once unpacked', 'b.json.gz', gzipSync('')],
  ['a login page', 'b.xml', '<html><title>Log in</title></html>'],
  ['an error body', 'b.json', '{"message":"Bad credentials"}'],
  ['a report under a line of a log', 'b.json', `scanning...\n${text(trivy())}`],
  ['an empty member of an archive', 'b.zip', zipOf({ 'a.json': text(trivy()), 'c.sarif': '' })],
])('a folder does not pass if one of its reports is %s', async (_, name, content) => {
  const cwd = folderWith({ 'in/a.json': text(trivy()), [`in/${name}`]: content });
  expect(await cvssx(['summary', 'in', '--fail-on', 'high', '-q'], { cwd })).toMatchObject(said(1, name));
});

test('files that are no reports are only counted, under --quiet too', async () => {
  const others = {
    'in/notes.md': 'Hello',
    'in/package.json': '{"name":"a"}',
    'in/staff.csv': 'a,b\n1,2',
    'in/.keep': '',
  };
  const cwd = folderWith({ 'in/a.json': text(trivy()), ...others });
  expect(await cvssx(['summary', 'in', '--fail-on', 'high', '-q'], { cwd })).toMatchObject(said(0, /4 files skipped/));
});

const csaf = (vulnerability) => ({
  document: { csaf_version: '2.1' },
  vulnerabilities: [{ cve: A, ...vulnerability }],
});
const spdx = (...statements) => ({
  '@context': 'spdx',
  '@graph': [
    { type: 'security_CvssV3VulnAssessmentRelationship', from: 'v', to: ['p'], security_vectorString: V31 },
    { type: 'security_VexNotAffectedVulnAssessmentRelationship', spdxId: 's', from: 'v', to: ['p'], ...statements[0] },
    ...statements.slice(1),
  ],
});
const bom = (more) => ({
  bomFormat: 'CycloneDX',
  components: [{ 'bom-ref': 'w', name: 'w', version: '1' }],
  vulnerabilities: [{ id: A, ratings: [{ vector: V31 }], ...more }],
});
const unaffected = (version) => ({ affects: [{ ref: 'w', versions: [{ version, status: 'unaffected' }] }] });
const osvScanner = (id, analysis) => ({
  results: [
    {
      packages: [
        {
          package: { name: 'w', ecosystem: 'Go' },
          vulnerabilities: [{ id }],
          groups: [{ ids: [id], ...(analysis && { max_severity: '9.8', experimental_analysis: { [id]: analysis } }) }],
        },
      ],
    },
  ],
});
const far = (length, label) => `{"items":[{"cve":"${A}","vector":"${V31}","log":"${'x'.repeat(length)}",${label}}]}`;

test.each([
  ['an empty list of findings is clean', { tool: 'x', error: 0, message: 'done', vulns: [] }, 0, /passed/],
  ['an empty element of findings is clean', '<scan><findings/></scan>', 0, /passed/],
  ['an empty list beside an error is not clean', { error: 'locked', vulns: [] }, 1, /locked/],
  ['an empty list beside another list of objects is not clean', { vulns: [], secrets: [{ a: 1 }] }, 1, /no known kind/],
  ['skipped values with nothing judged do not pass', `${text(trivy())}\n{"a":1}\n`, 1, /1 JSON value skipped/],
  ['a BOM without vulnerabilities says so', { bomFormat: 'CycloneDX' }, 0, /without a list of vulnerabilities/],
  ['a long clean SARIF run passes', sarif({ results: [], log: 'x'.repeat(300_000) }), 0, /passed/],
  ['a base score that temporal metrics lowered passes', `${V2}/E:U/RL:OF/RC:C`, 0, /of 1 judged\n$/],
  [
    "so does one in FIRST's object, with its severity",
    [{ cve: A, cvss: toJson(`${V31.replace('I:H/A:H', 'I:N/A:N')}/E:U/RL:O`) }],
    0,
    /passed/,
  ],
  ['a rating beside an unknown vector counts', [{ cve: A, risk: 'High', cvss: { vector: V31_MEDIUM } }], 3, /HIGH/],
  ['a rating in a row counts', `id,risk,vector\n${A},Critical,${V31_MEDIUM}`, 3, /CRITICAL/],
  [
    "a source's score without a vector counts",
    trivy({ CVSS: { a: { V3Vector: V31_MEDIUM }, b: { V3Score: 9.8 } } }),
    3,
    /9.8/,
  ],
  [
    'the items under a list of ids are not merged',
    {
      cves: [
        { name: A, score: 3 },
        { name: B, severity: 'high' },
      ],
    },
    3,
    B,
  ],
  ['a severity of 8 is a score', [{ cve: A, severity: 8 }], 3, /8.0/],
  ['a severity of 4 is not judged', [{ cve: A, severity: 4 }], 0, /1 finding not judged/],
  ['a sibling with a foreign rating is not judged', `cve,severity\n${A},low\n,kritisch\n`, 0, /1 finding not judged/],
  ['a table with a CVSS column needs no advisory id', 'Name,CVSS\nDefault password,10.0\n', 3, /10.0/],
  ['a total is no finding', `id,score,vector\n${A},6.1,${V31_MEDIUM}\nTotal,9.2,\n`, 0, /of 1 judged\n$/],
  [
    'a count by severity is no finding',
    [
      { cve: A, severity: 'low' },
      { severity: 'high', count: 0 },
    ],
    0,
    /of 1 judged\n/,
  ],
  [
    'a second table is read like the first',
    `|ID|Severity|CVE|\n|-|-|-|\n|X|High||\n\nText\n\n|id|vector|\n|-|-|\n|${A}|${V31_MEDIUM}|\n`,
    3,
    /X/,
  ],
  ['a malicious package is critical', osvScanner('MAL-2099-1'), 3, /CRITICAL/],
  ['code that is not called is suppressed', osvScanner(A, { called: false }), 0, /suppressed/],
  ['code that is called is live', osvScanner(A, { called: true, unimportant: false }), 3, /9.8/],
  ['a closed finding is suppressed', [{ cve: A, vector: V31, status: 'Closed' }], 0, /suppressed/],
  ['the state "fixed" suppresses', [{ cve: A, vector: V31, state: 'fixed' }], 0, /suppressed/],
  ['the status "fixed" does not suppress', [{ cve: A, vector: V31, status: 'fixed', fix: { state: 'fixed' } }], 3, A],
  [
    'a closed port does not suppress',
    `<r><port state="closed"><v><cve>${A}</cve><vector>${V31}</vector></v></port></r>`,
    3,
    A,
  ],
  ['an SPDX statement suppresses', spdx({}), 0, /suppressed/],
  ['a withdrawn SPDX statement does not', spdx({ security_withdrawnTime: '2099-01-01' }), 3, /9.8/],
  ['an amended SPDX statement does not', spdx({}, { relationshipType: 'amendedBy', from: 's', to: ['t'] }), 3, /9.8/],
  ['a rejected CycloneDX entry is suppressed', bom({ rejected: '2099-01-01T00:00:00Z' }), 0, /suppressed/],
  ["a component's unaffected version is suppressed", bom(unaffected('1')), 0, /suppressed/],
  ['another unaffected version is not', bom(unaffected('2')), 3, A],
  [
    'a CSAF product keeps its rating beside another with a vector',
    csaf({
      metrics: [
        { products: ['P1'], content: { cvss_v3: toJson(V31_MEDIUM) } },
        { products: ['P2'], content: { qualitative_severity_rating: 'critical' } },
      ],
    }),
    3,
    /CRITICAL +P2/,
  ],
  [
    'a lean OpenVAS false positive is suppressed',
    '<results start="1" max="1"><result><nvt><cvss_base>9.8</cvss_base></nvt><severity>-1</severity></result></results>',
    0,
    /suppressed/,
  ],
  ["Qualys's VMDR flags suppress", 'QID,Severity,Ignored\n1,5,Yes\n', 0, /suppressed/],
  [
    'a detection that Qualys does not describe is not judged',
    '<ASSET_DATA_REPORT><HOST><VULN_INFO_LIST><VULN_INFO><QID>1</QID></VULN_INFO></VULN_INFO_LIST></HOST></ASSET_DATA_REPORT>',
    0,
    /not judged/,
  ],
  [
    'a vector behind its source is counted',
    [
      { cve: A, old: `NIST (${V2})` },
      { cve: B, vector: V31_MEDIUM },
    ],
    0,
    /not judged: .* stands among other words/,
  ],
  ['a flag 1.5 MB after its vector suppresses', far(1_500_000, '"suppressed":true'), 0, /suppressed/],
])('at the gate, %s', async (_, input, status, words) => {
  expect(await gate(input)).toMatchObject(said(status, words));
});

test("a finding that the user has re-scored passes, whatever its tool's rating", async () => {
  expect(await gate(trivy({ Severity: 'CRITICAL', CVSS: { a: { V3Vector: V31 } } }), '--set', 'MAV:P')).toMatchObject(
    said(0, /judged\n$/),
  );
});

test('a definition that affects no host is left out of the summary and the table, but not of a pipe', async () => {
  const input = `<NexposeReport><node><test id="a" status="not-vulnerable"/></node><vulnerability id="a" cvssVector="${V2}"/></NexposeReport>`;
  const outputOf = async (...args) => (await cvssx(args, { input })).stdout;
  expect([await outputOf('convert'), await outputOf('convert', '--to', 'table'), await outputOf('summary')]).toEqual([
    `${V2}\n`,
    '',
    '0 scores\n',
  ]);
});

const logEntry = `<result><nvt/><threat>Log</threat><description>${'x'.repeat(1000)}</description></result>`;
const openVasReport = (status, count) =>
  `<report format_id="a"><report><results>${logEntry.repeat(count)}</results><scan_run_status>${status}</scan_run_status></report></report>`;

test.each([
  ['Done', 1, 0],
  ['Interrupted', 1, 1],
  ['Stopped', 3000, 1],
  ['Running', 0, 1],
])(
  'an OpenVAS report with the status %s and %i log entries makes the gate exit %i',
  { tags: 'slow' },
  async (status, count, exit) => {
    const report = openVasReport(status, count);
    const response = `<get_reports_response status="200">${report}</get_reports_response>`;
    for (const input of [report, response])
      expect(await gate(input)).toMatchObject(said(exit, exit ? status : 'passed'));
  },
);

test.each([3, 20_000])(
  "Trivy's report on %i resources does not pass if the last could not be scanned",
  { tags: 'slow' },
  async (count) => {
    const scanned = Array.from({ length: count - 1 }, (_, index) => ({
      Kind: 'Pod',
      Name: `pod-${index}`,
      Results: [{ Target: 'image', Vulnerabilities: [] }],
    }));
    const cluster = (last) => ({ ClusterName: 'c', Resources: [...scanned, { Kind: 'Pod', Name: 'last', ...last }] });
    expect(await gate(cluster({}))).toMatchObject(said(0, /passed/));
    expect(await gate(cluster({ Error: 'unable to pull' }))).toMatchObject(said(1, /not complete.*unable to pull/));
  },
);
