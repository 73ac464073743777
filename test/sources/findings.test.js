import { describe, expect, test } from 'vitest';
import { toJson } from '../../src/index.js';
import { inChunks, records, V31, V4 } from '../support/samples.js';

const [A, B, GHSA] = ['CVE-2099-0001', 'CVE-2099-0002', 'GHSA-2222-3333-4444'];

/** Each finding as its id, its score or else its rating and stated score, its components, and whether it is suppressed. */
async function findings(input) {
  const issues = [];
  const found = await records(input, { unscored: true, onIssue: ({ code }) => issues.push(code) });
  const lines = found.map(({ id, scores, rating, stated, components = [], suppressed, vexState }) =>
    [
      id,
      scores?.overall ?? rating,
      !scores && stated.score,
      ...components.map((one) => Object.values(one).join('|')),
      suppressed && (vexState ?? 'suppressed'),
    ]
      .filter(Boolean)
      .join(' '),
  );
  return [...lines, ...issues];
}

const json = JSON.stringify;
const trivy = (result) => json({ SchemaVersion: 2, Results: [{ Target: 'app', ...result }] });
const nessus = (items) =>
  `<NessusClientData_v2 xmlns:cm="urn:cm"><ReportHost name="shop">${items}</ReportHost></NessusClientData_v2>`;
const hub = (more) =>
  json({ ProductArn: 'x', GeneratorId: 'S3.1', Resources: [{ Id: 'bucket' }], Severity: { Label: 'HIGH' }, ...more });
const match = (id, severity, cvss = []) => ({
  vulnerability: { id, severity, cvss },
  artifact: { name: 'widget', version: '1', purl: 'pkg:x/widget@1' },
});
const snyk = (id, more) => ({ id, packageName: 'widget', version: '1', severity: 'high', ...more });
const sarif = (rules, results) => json({ version: '2.1.0', runs: [{ results, tool: { driver: { rules } } }] });
const rule = (id, properties) => ({ id, properties });
const at = (uri) => [{ physicalLocation: { artifactLocation: { uri } } }];
const qualys = (detections) =>
  `<ASSET_DATA_REPORT><HOST><IP>h</IP><VULN_INFO_LIST>${detections.map((more, i) => `<VULN_INFO><QID>${i + 1}</QID>${more}</VULN_INFO>`).join('')}</VULN_INFO_LIST></HOST>` +
  `${detections.map((_, i) => `<VULN_DETAILS><QID>${i + 1}</QID><SEVERITY>${i + 1}</SEVERITY></VULN_DETAILS>`).join('')}</ASSET_DATA_REPORT>`;
const csafScore = (products) => ({ products, cvss_v3: toJson(V31) });

const CASES = {
  Trivy: [
    trivy({
      Vulnerabilities: [
        {
          VulnerabilityID: A,
          PkgName: 'widget',
          InstalledVersion: '1',
          PkgIdentifier: { PURL: 'pkg:x/widget@1' },
          Severity: 'HIGH',
        },
        { VulnerabilityID: B, PkgName: 'gadget', Severity: 'UNKNOWN' },
      ],
      Secrets: [{ RuleID: 'token', Severity: 'CRITICAL' }],
      Misconfigurations: ['FAIL', 'PASS', 'EXCEPTION'].map((Status) => ({ ID: Status, Status, Severity: 'LOW' })),
      ExperimentalModifiedFindings: [
        { Finding: { VulnerabilityID: B, PkgName: 'gizmo', CVSS: { nvd: { V3Vector: V31 } } } },
      ],
    }),
    [
      `${A} HIGH widget|1|pkg:x/widget@1`,
      `${B} gadget`,
      'token CRITICAL app',
      'FAIL LOW app',
      'EXCEPTION LOW app suppressed',
      `${B} 9.8 gizmo suppressed`,
    ],
  ],
  Grype: [
    json({ matches: [match(A, 'Negligible')], ignoredMatches: [match(B, 'Critical', [{ vector: V31 }])] }),
    [`${A} LOW widget|1|pkg:x/widget@1`, `${B} CRITICAL widget|1|pkg:x/widget@1 suppressed`],
  ],
  Snyk: [
    json({
      ok: false,
      packageManager: 'npm',
      vulnerabilities: [snyk('licence', { severityWithCritical: 'critical' })],
      filtered: { ignore: [snyk('S-1', { CVSSv3: V31 })] },
    }),
    ['licence CRITICAL widget|1', 'S-1 HIGH widget|1 suppressed'],
  ],
  'pnpm, without any cvss': [
    json({
      advisories: {
        1: {
          module_name: 'widget',
          vulnerable_versions: '*',
          github_advisory_id: GHSA,
          severity: 'moderate',
          findings: [{ version: '1' }, { version: '2' }],
        },
      },
      metadata: { vulnerabilities: {} },
    }),
    [`${GHSA} MEDIUM widget|1 widget|2`],
  ],
  npm: [
    json({
      auditReportVersion: 2,
      vulnerabilities: {
        a: {
          via: [
            'b',
            { name: 'a', source: 7, severity: 'low', cvss: { score: 0, vectorString: null } },
            { name: 'a', severity: 'info' },
          ],
        },
      },
    }),
    ['7 LOW a'],
  ],
  'Yarn 4': [
    json({ value: 'widget', children: { ID: 7, URL: `https://x/${GHSA}`, Severity: 'high', 'Tree Versions': ['1'] } }),
    [`${GHSA} HIGH widget|1`],
  ],
  'osv-scanner': [
    json({
      results: [
        {
          packages: [
            {
              package: { name: 'widget', version: '1', ecosystem: 'Go' },
              groups: [{ ids: [B], max_severity: '5.0' }],
              vulnerabilities: [
                { id: GHSA, database_specific: { severity: 'MODERATE' } },
                { id: B },
                { id: A, severity: [{ type: 'CVSS_V3', score: V31 }] },
              ],
            },
          ],
        },
      ],
    }),
    [`${GHSA} MEDIUM widget|1`, `${B} 5 widget|1`, `${A} 9.8 widget|1`],
  ],
  'osv-scanner, clean': [json({ results: null, experimental_config: {} }), []],
  'Dependency-Check': [
    json({
      reportSchema: '1.1',
      dependencies: [
        {
          fileName: 'w.jar',
          packages: [{ id: 'pkg:maven/w@1%2B2' }],
          vulnerabilities: [{ name: A, severity: 'moderate' }],
          suppressedVulnerabilities: [{ name: B, cvssv4: { vectorString: V4 } }],
        },
      ],
    }),
    [`${A} MEDIUM w.jar|1+2|pkg:maven/w@1%2B2`, `${B} 7.1 w.jar|1+2|pkg:maven/w@1%2B2 suppressed`],
  ],
  Nessus: [
    nessus(
      `${[0, 1, 4].map((n) => `<ReportItem pluginID="${n}" severity="${n}"/>`).join('')}<ReportItem pluginID="9" severity="1"><cm:compliance-result>PASSED</cm:compliance-result></ReportItem>`,
    ),
    ['1 LOW shop', '4 CRITICAL shop'],
  ],
  'Tenable CSV': [
    'Plugin ID,CVSS,Risk,Host,Vulnerability State\n1,7.5,High,h,Active\n2,,None,h,\n3,,FAILED,h,\n4,,Low,h,Fixed\n',
    ['1 HIGH 7.5 h', '3 HIGH h', '4 LOW h resolved'],
  ],
  'Qualys XML': [
    qualys(['', '', '<TYPE>Ig</TYPE>', '<VULN_STATUS>Fixed</VULN_STATUS>', '<TICKET_STATE>IGNORED</TICKET_STATE>']),
    ['2 LOW h', '4 HIGH h resolved', '5 CRITICAL h suppressed'],
  ],
  'Qualys CSV': [
    'IP,QID,Type,Severity,Vuln Status\nh,1,Vuln,3,New\nh,2,Ig,3,\nh,3,Vuln,5,Fixed\nh,,,,\n',
    ['1 MEDIUM h', '3 CRITICAL h resolved'],
  ],
  OpenVAS: [
    `<report format_id="x">${[
      ['High', 10],
      ['Log', 0],
      ['False Positive', -1],
    ]
      .map(
        ([threat, severity]) =>
          `<result><host>h</host><nvt oid="${severity}"/><threat>${threat}</threat><severity>${severity}</severity></result>`,
      )
      .join('')}</report>`,
    ['10 HIGH 10 h', '-1 h false_positive'],
  ],
  Nexpose: [
    `<NexposeReport><node address="h"><test id="a" status="vulnerable-version"/><test id="b" status="exception-vulnerable-version"/><test id="c" status="not-vulnerable"/></node>${['a', 'b', 'c'].map((id) => `<vulnerability id="${id}" severity="8"/>`).join('')}</NexposeReport>`,
    ['a HIGH h', 'b HIGH suppressed'],
  ],
  Inspector: [
    json(
      ['ACTIVE', 'SUPPRESSED'].map((status) => ({
        findingArn: 'x',
        title: 'Port 22',
        status,
        severity: 'MEDIUM',
        resources: [{ id: 'i-1' }],
      })),
    ),
    ['Port 22 MEDIUM i-1', 'Port 22 MEDIUM i-1 suppressed'],
  ],
  'Security Hub': [
    [
      hub({}),
      hub({ Compliance: { Status: 'PASSED' } }),
      hub({ Workflow: { Status: 'SUPPRESSED' }, Severity: { Normalized: 90 } }),
      hub({ Severity: { Label: 'INFORMATIONAL' } }),
      hub({ Severity: { Label: 'INFORMATIONAL' }, Vulnerabilities: [{ Id: A }] }),
    ].join('\n'),
    ['S3.1 HIGH bucket', 'S3.1 CRITICAL bucket suppressed', `${A} bucket`],
  ],
  'SARIF results': [
    sarif(
      [rule('R1', { 'security-severity': '7.5' }), rule('R2', { 'security-severity': '9.9' }), rule('lint', {})],
      [
        { ruleIndex: 0, locations: at('a.js') },
        { ruleId: 'lint' },
        { ruleId: 'R1', kind: 'pass' },
        ...['accepted', 'rejected', 'underReview'].map((status) => ({ ruleId: 'R1', suppressions: [{ status }] })),
      ],
    ),
    ['R1 HIGH 7.5 a.js', 'lint MEDIUM', 'R1 HIGH 7.5 suppressed', 'R1 HIGH 7.5', 'R1 HIGH 7.5'],
  ],
  'SARIF rules with vectors': [
    sarif(
      [A, B].map((id) => rule(id, { cvssv3_vector: V31 })),
      [
        { ruleId: A, locations: at('a') },
        { ruleId: A, locations: at('b'), suppressions: [{}] },
        { ruleId: B, suppressions: [{}] },
      ],
    ),
    [`${A} 9.8 a`, `${B} 9.8 suppressed`],
  ],
  'CycloneDX, components last': [
    json({
      bomFormat: 'CycloneDX',
      vulnerabilities: ['resolved', 'in_triage'].map((state) => ({
        id: A,
        ratings: [{ severity: 'high' }],
        analysis: { state },
        affects: [{ ref: 'k' }, { ref: 'unknown' }],
      })),
      components: [{ name: 'outer', components: [{ 'bom-ref': 'k', name: 'widget', version: '1' }] }],
    }),
    [`${A} HIGH widget|1 unknown resolved`, `${A} HIGH widget|1 unknown`],
  ],
  'CycloneDX, the older extension': [
    `<bom xmlns="http://cyclonedx.org/schema/bom/1.2"><components><component><name>widget</name><vulnerabilities><vulnerability ref="k"><id>${A}</id></vulnerability></vulnerabilities></component></components></bom>`,
    [`${A} widget`],
  ],
  'CSAF, products last': [
    json({
      document: { csaf_version: '2.0' },
      vulnerabilities: [
        { cve: A, product_status: { known_not_affected: ['P2'] }, scores: [csafScore(['P1']), csafScore(['P2'])] },
        { cve: B, threats: [{ category: 'impact', details: 'Important' }] },
        { cve: B },
      ],
      product_tree: {
        branches: [{ category: 'product_version', name: '1', product: { product_id: 'P1', name: 'Relay' } }],
      },
    }),
    [`${A} 9.8 Relay|1`, `${A} 9.8 P2 not_affected`, `${B} HIGH`],
  ],
  CVRF: [
    `<cvrfdoc><ProductTree><FullProductName ProductID="1">Relay</FullProductName></ProductTree><Vulnerability><CVE>${A}</CVE><ProductStatuses><Status Type="Known Affected"><ProductID>1</ProductID></Status></ProductStatuses><Threats><Threat><Description>Low</Description></Threat></Threats></Vulnerability></cvrfdoc>`,
    [`${A} LOW Relay`],
  ],
  SPDX: [
    json({
      '@context': 'spdx',
      '@graph': [
        { type: 'security_CvssV3VulnAssessmentRelationship', from: 'v', to: ['p'], security_vectorString: V31 },
        { type: 'security_Vulnerability', spdxId: 'v', name: A },
        { type: 'software_Package', spdxId: 'p', name: 'widget', software_packageVersion: '1' },
        { type: 'security_VexNotAffectedVulnAssessmentRelationship', from: 'v', to: ['p'] },
      ],
    }),
    [`${A} 9.8 widget|1 not_affected`],
  ],
  'OSV, rated and not': [
    json(
      [{ database_specific: { severity: 'HIGH' }, withdrawn: '2099' }, {}].map((more) => ({
        id: GHSA,
        modified: '2099',
        ...more,
      })),
    ),
    [`${GHSA} HIGH suppressed`],
  ],
  'a CVE record with a rating in words': [
    json({
      cveMetadata: { cveId: A },
      containers: { cna: { metrics: [{ other: { content: { text: 'moderate' } } }] } },
    }),
    [`${A} MEDIUM`],
  ],
  OVAL: [
    `<oval_definitions><definition><cve impact="low">${A} at SUSE</cve><cve cvss3="${V31}">${A} at NVD</cve><cve impact="important">${B}</cve></definition></oval_definitions>`,
    [`${A} 9.8`, `${B} HIGH`],
  ],
  'unknown JSON': [
    json({
      items: [
        { id: A, package: 'widget', severity: 'Low', cvss: { vector: V31 }, details: [{ id: A, severity: 'High' }] },
        {
          vulnerability: { id: B, severity: 'High', cvss: { score: 7.5 } },
          component: { name: 'gadget', version: '2' },
          analysis: { isSuppressed: true },
        },
        { id: GHSA, severity: 'info', related: [{ id: B, severity: 'High' }] },
        { id: 'no advisory', severity: 'High' },
      ],
    }),
    [`${A} 9.8 widget`, `${B} HIGH 7.5 gadget|2 suppressed`, 'no advisory HIGH'],
  ],
  'unknown XML': [
    `<scan><host name="h"><issue><cve>${A}</cve><risk>Critical</risk><status>False Positive</status></issue></host></scan>`,
    [`${A} CRITICAL h false_positive`],
  ],
  'an unknown table': [
    `id,Package,Package Version,Severity,vector\n${A},widget,1,Critical,${V31}\nT-2,gadget,2,Moderate,\n${B},gizmo,,,\n`,
    [`${A} 9.8 widget|1`, 'T-2 MEDIUM gadget|2', `${B} gizmo`],
  ],
  'a score that cannot be read': [`id,score,vector\n${A},9.1E+00,\n`, [A]],
  'a table without vectors': [`CVE,Host,Severity\n${A},h,High\nTotal,,High\n`, [`${A} HIGH h`]],
};

describe.each(Object.entries(CASES))('%s', (_, [text, expected]) => {
  test('gives its findings, ratings, components and suppressions', async () => {
    expect(await findings(text)).toEqual(expected);
  });

  test('gives the same findings when it is too long to be read whole', async () => {
    const long = text.startsWith('{') && !text.includes('\n') ? text.replace(/\}$/, `${' '.repeat(300_000)}}`) : text;
    expect(await findings(inChunks(long, 40_000))).toEqual(expected);
  });
});

test('findings without a vector are left out on request', async () => {
  expect((await records(CASES.Trivy[0], { unscored: false })).map(({ id }) => id)).toEqual([B]);
});
