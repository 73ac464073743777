import { describe } from 'vitest';
import { A, B, C, GHSA, testReading } from '../support/reading.js';
import { V2, V31, V31_MEDIUM, V4 } from '../support/samples.js';

const BODY = V31.slice('CVSS:3.1/'.length);
const V30 = `CVSS:3.0/${BODY}`;

describe('Nessus', () => {
  const item = (inside, attributes = 'severity="3"') =>
    `<NessusClientData_v2><ReportItem pluginID="9" ${attributes}>${inside}</ReportItem></NessusClientData_v2>`;
  const split = (base, temporal) =>
    item(`<cvss3_vector>${base}</cvss3_vector><cvss3_temporal_vector>${temporal}</cvss3_temporal_vector>`);
  testReading([
    ['the risk factor stands in for a severity', item('<risk_factor>Low</risk_factor>', ''), [{ rating: 'LOW' }]],
    [
      'an informational item with a vector is read',
      item(`<cvss_vector>${V2}</cvss_vector>`, 'severity="0"'),
      [{ vector: V2 }],
    ],
    ['a dash is no vector', item('<cvss_vector>N/A</cvss_vector><cvss3_vector>-</cvss3_vector>'), [{ rating: 'HIGH' }]],
    ["a field's name is a claim", item(`<cvss_vector>${V31}</cvss_vector>`), [{ issues: ['metric-mismatch'] }]],
    [
      'a score source that is no CVE is no id',
      item(`<cve>${A}</cve><cvss_score_source>manual</cvss_score_source>`),
      [{ id: A }],
    ],
    ['a fragment may repeat its vector', split(`${V31}/E:U`, 'E:U/RL:O'), [{ vector: `${V31}/E:U/RL:O` }]],
    [
      'a fragment that contradicts its vector is an error',
      split(`${V31}/E:U`, 'E:F'),
      [{ vector: null, issues: ['duplicate-metric'] }],
    ],
    [
      'a fragment that contradicts itself is an error',
      split(V31, 'E:U/E:F'),
      [{ vector: null, issues: ['duplicate-metric'] }],
    ],
    [
      'a fragment that contradicts a base metric is an error',
      split(V31, 'E:U/AC:H'),
      [{ vector: null, issues: ['duplicate-metric'] }],
    ],
    ['a bad value in it is an error', split(V31, 'E:Z'), [{ vector: null, issues: ['unknown-value'] }]],
    [
      'a fragment with a value too many is an error',
      split(V31, 'E:U:F'),
      [{ vector: null, issues: ['unknown-value'] }],
    ],
  ]);
});

describe('Tenable CSV', () => {
  testReading([
    [
      'the columns of Tenable.io',
      `definition.id,asset.name,severity,definition.severity\n9,h,,High\n`,
      [{ id: '9', products: ['h'], rating: 'HIGH' }],
    ],
    ['the columns of Tenable.sc', `Plugin,Family,Severity\n9,Web,Low\n`, [{ id: '9', source: 'Tenable' }]],
    ['"Plugin" alone is any tool\'s', `Plugin,Vector\n9,${V31}\n`, [{ source: null }]],
    [
      'a footer or a row of units is no finding, but an unrated check is',
      'Plugin ID,Host,Risk\n,(name),\n9,h,\n```\n',
      [{ id: '9' }],
    ],
    ['an accepted risk is suppressed', `Plugin ID,Risk,Modification\n9,High,ACCEPTED\n`, [{ suppressed: true }]],
  ]);
});

describe('Qualys and Nexpose', () => {
  const host = (ip, status) =>
    `<HOST><IP>${ip}</IP><VULN_INFO_LIST><VULN_INFO><QID>1</QID><VULN_STATUS>${status}</VULN_STATUS></VULN_INFO></VULN_INFO_LIST></HOST>`;
  const report = (hosts, more = '') =>
    `<ASSET_DATA_REPORT>${hosts}<VULN_DETAILS><QID>1</QID><SEVERITY>4</SEVERITY>${more}</VULN_DETAILS></ASSET_DATA_REPORT>`;
  testReading([
    [
      'a check is live while one host has it',
      report(host('a', 'Fixed') + host('b', 'Active')),
      [{ suppressed: false }],
    ],
    ['a check is live where no host is listed', report(''), [{ rating: 'HIGH', suppressed: false }]],
    [
      'a plain number is a score without a vector',
      report('', '<CVSS_BASE>7.5</CVSS_BASE>'),
      [{ vector: null, stated: ['base 7.5'], issues: ['missing-vector'] }],
    ],
    [
      "only Nexpose's references to CVE are ids",
      `<NexposeReport><vulnerability id="a"><references><reference source="CVE">${A}</reference><reference source="BID">7</reference></references></vulnerability></NexposeReport>`,
      [{ id: A, aliases: ['a'], rating: null }],
    ],
  ]);
});

describe('OpenVAS', () => {
  const result = (nvt, more = '') => `<report format_id="a"><result><nvt oid="1">${nvt}</nvt>${more}</result></report>`;
  testReading([
    ['an error of the scanner is no finding', result('', '<threat>Error</threat>'), []],
    [
      'a rated result without a check is a finding',
      '<report format_id="a"><result><threat>High</threat></result><result/></report>',
      [{ id: null, rating: 'HIGH' }],
    ],
    [
      'a false positive keeps its rating',
      result('<tags>a=b</tags>', '<threat>False Positive</threat><original_threat>High</original_threat>'),
      [{ rating: 'HIGH', suppressed: true }],
    ],
    [
      'only references to CVE are ids',
      result(`<refs><ref type="cve" id="${A}"/><ref type="url" id="a/${B}"/></refs>`),
      [{ id: A }],
    ],
    [
      'the list outranks a tag that differs',
      result(`<severities><severity><value>${V31}</value></severity></severities><tags>cvss_base_vector=${V2}</tags>`),
      [{ vector: V31 }, 'unread-vector'],
    ],
  ]);
});

describe('Dependency-Check', () => {
  const report = (vulnerability) => ({
    reportSchema: '1.1',
    dependencies: [
      { fileName: 'a.jar', vulnerabilities: [{ name: A, source: 'NVD', severity: 'HIGH', ...vulnerability }] },
    ],
  });
  const fields = {
    AccessVector: 'NETWORK',
    AccessComplexity: 'LOW',
    Authenticationr: 'NONE',
    ConfidentialImpact: 'PARTIAL',
    IntegrityImpact: 'PARTIAL',
    AvailabilityImpact: 'PARTIAL',
  };
  const flat = Object.fromEntries(Object.entries(fields).map(([name, value]) => [`cvss${name}`, value]));
  testReading([
    [
      'older reports have no block around the fields',
      report({ ...flat, cvssScore: 7.5 }),
      [{ vector: V2, stated: ['base 7.5'] }],
    ],
    ['an empty block is no score', report({ cvssv3: {} }), [{ vector: null, rating: 'HIGH' }]],
    [
      'a block says its version',
      report({ cvssv3: { vectorString: BODY, version: '3.0', source: 'lab' } }),
      [{ vector: V30, source: 'NVD' }],
    ],
    [
      'a block does not take the version of another kind of block',
      report({ cvssv3: { vectorString: BODY, version: '2.0' } }),
      [{ vector: V31, issues: ['version-assumed'] }],
    ],
    [
      'a block of 4.0 says who scored it',
      report({ cvssv4: { vectorString: V4, source: 'lab', type: 'SECONDARY' } }),
      [{ source: 'lab', type: 'Secondary' }],
    ],
  ]);
});

describe('Grype', () => {
  const artifact = { name: 'widget' };
  const advisory = (id, ...cvss) => ({ id, cvss });
  const match = (vulnerability, ...relatedVulnerabilities) => ({
    matches: [{ vulnerability, relatedVulnerabilities, artifact }],
  });
  testReading([
    [
      'a match is a document too',
      { vulnerability: advisory(A, { vector: V31 }), artifact },
      [{ id: A, products: ['widget'] }],
    ],
    [
      "related advisories keep their own scores, and are not each other's aliases",
      match(advisory(GHSA), advisory(A, { vector: V31 }), advisory(B, { vector: V31 })),
      [A, B].map((id) => ({ id, aliases: [GHSA] })),
    ],
    [
      'the version field settles 3.0',
      match(advisory(A, { vector: BODY, version: '3.0', type: 'Primary' })),
      [{ vector: V30, type: 'Primary' }],
    ],
    [
      'a copy adds its source and type, and is checked too',
      match(
        advisory(
          A,
          { vector: V31 },
          { vector: V31, metrics: { baseScore: 1 } },
          { vector: V31, source: 'lab', type: 'Primary' },
        ),
      ),
      [{ source: 'lab', type: 'Primary', issues: ['score-mismatch'] }],
    ],
    [
      'two broken vectors are two errors',
      match(advisory(A, { vector: V31.replace('/A:H', '') }, { vector: V31.replace('/C:H', '') })),
      [1, 2].map(() => ({ issues: ['missing-metric'] })),
    ],
  ]);
});

describe('Snyk', () => {
  const report = (more) => ({ ok: false, packageManager: 'npm', vulnerabilities: [], ...more });
  const issue = (more) => ({ id: 'S-1', packageName: 'widget', CVSSv3: V31, ...more });
  const one = (more) => report({ vulnerabilities: [issue(more)] });
  testReading([
    ['an ignored issue is suppressed', one({ isIgnored: true }), [{ vector: V31, suppressed: true }]],
    ['the remediation only repeats issues', { ...one(), remediation: { unresolved: [issue()] } }, [{ id: 'S-1' }]],
    ['a severity elsewhere is no issue', report({ policy: { severity: 'high' } }), []],
    [
      'cvssScore is not that of a secondary 4.0 score',
      one({ cvssScore: 7.1, cvssSources: [{ type: 'secondary', vector: V4, baseScore: 7.1 }] }),
      [{ vector: V31, issues: ['score-mismatch'] }, { vector: V4 }],
    ],
  ]);
});

describe('Trivy, osv-scanner and AWS', () => {
  const scoreFor = (name, score) => ({ package: { name }, severity: [{ type: 'CVSS_V3', score }] });
  const scanned = (...affected) => ({
    results: [
      {
        packages: [
          { package: { name: 'widget', version: '1', ecosystem: 'npm' }, vulnerabilities: [{ id: A, affected }] },
        ],
      },
    ],
  });
  const hub = (more) => ({ ProductArn: 'x', GeneratorId: 'rule', ...more });
  testReading([
    [
      'a vulnerability without a package does not take the target for one',
      {
        SchemaVersion: 2,
        Results: [{ Target: 'app', Summary: { Severity: 'HIGH' }, Vulnerabilities: [{ VulnerabilityID: A }] }],
      },
      [{ id: A, products: [] }],
    ],
    [
      "another package's score stays that package's",
      scanned(scoreFor('widget', V31), scoreFor('gadget', V31_MEDIUM)),
      [{ components: ['widget|1'] }, { components: ['gadget'] }],
    ],
    [
      "another package's score counts if the scanned one has none",
      scanned(scoreFor('gadget', V31)),
      [{ components: ['widget|1'] }],
    ],
    [
      "a vulnerability has its finding's rating",
      hub({ Severity: { Label: 'LOW' }, Vulnerabilities: [{ Id: A }] }),
      [{ id: A, rating: 'LOW' }],
    ],
    ['a finding without a severity is not informational', hub(), [{ id: 'rule', rating: null }]],
    [
      "Trivy's details are a finding if they have an id or a score",
      hub({
        Resources: [{ 'CVE ID': A }, { NvdCvssVectorV3: V31 }, { Note: 'a' }].map((Other) => ({ Details: { Other } })),
      }),
      [{ id: A }, { id: null, vector: V31, source: 'NVD' }],
    ],
  ]);
});

describe('SARIF', () => {
  const run = (rules, results, extensions) => ({ tool: { driver: { rules }, extensions }, results });
  const log = (...runs) => ({ version: '2.1.0', runs });
  const rule = (id, properties) => ({ id, properties });
  const at = (uri, more) => ({ ruleId: A, locations: [{ physicalLocation: { artifactLocation: { uri } } }], ...more });
  const band = (score) => ({ 'security-severity': score });
  const scored = rule(A, { cvss_vector: V31 });
  const suppressed = { suppressions: [{}] };
  testReading([
    [
      'each run has its own rules',
      log(...['9.5', '2.0'].map((score) => run([rule(A, band(score))], [at('a')]))),
      [{ rating: 'CRITICAL' }, { rating: 'LOW' }],
    ],
    [
      "an index counts among the driver's rules",
      log(run([rule(A, band('9.5'))], [{ ruleIndex: 0 }], [{ rules: [rule(B, band('2.0'))] }])),
      [{ id: A, rating: 'CRITICAL' }],
    ],
    [
      "a result's own severity outranks its rule's",
      log(run([rule(A, band('9.5'))], [at('a', { properties: band('2.0') })])),
      [{ rating: 'LOW' }],
    ],
    [
      'a result that is gone is suppressed',
      log(run([scored], [at('a', { baselineState: 'absent' })])),
      [{ suppressed: true, components: ['a'] }],
    ],
    ['a null suppresses nothing', log(run([scored], [at('a', { suppressions: null })])), [{ suppressed: false }]],
    [
      'one live result in a file is enough',
      log(run([scored], [at('a'), at('a', suppressed)])),
      [{ suppressed: false }],
    ],
    [
      'a check that passed is not found in its file',
      log(run([scored], [at('a', { kind: 'pass' })])),
      [{ suppressed: false, components: [] }],
    ],
    [
      "a rule's vector stands for its results",
      log(run([rule(A, { cvss_vector: V31, ...band('9.8') })], [at('a')])),
      [{ stated: ['score 9.8'], products: [] }],
    ],
    [
      'a result with a vector stands alone',
      log(run([scored], [at('a', { properties: { cvssVector: V31_MEDIUM, id: C, type: 'primary' } })])),
      [{ components: [] }, { id: A, vector: V31_MEDIUM, type: 'Primary', components: ['a'], products: [] }],
    ],
    [
      'security-severity is no claim beside a score',
      log(run([rule(A, { cvss_vector: V31, cvss_score: 9.8, ...band('8.0') })], [])),
      [{ stated: ['score 9.8'] }],
    ],
    [
      'security-severity is no claim beside two vectors',
      log(run([rule(A, { v2: V2, v3: V31, ...band('8.0') })], [])),
      [{ stated: [] }, { stated: [] }],
    ],
  ]);
});

describe('SPDX', () => {
  const statement = (type, to) => ({ type: `security_${type}Relationship`, from: 'v', to });
  const graph = (...statements) => ({
    '@context': 'spdx',
    '@graph': [
      { ...statement('CvssV3VulnAssessment', ['p', 'q']), security_vectorString: V31 },
      {
        type: 'security_Vulnerability',
        spdxId: 'v',
        externalIdentifier: [GHSA, A].map((identifier) => ({
          identifier,
          externalIdentifierType: identifier === A ? 'cve' : 'other',
        })),
      },
      ...statements,
    ],
  });
  testReading([
    [
      'the CVE is the id',
      graph(statement('VexAffectedVulnAssessment', ['p', 'q'])),
      [{ id: A, aliases: [GHSA], suppressed: false }],
    ],
    [
      'statements that clear products add up',
      graph(statement('VexFixedVulnAssessment', ['p']), statement('VexNotAffectedVulnAssessment', ['q'])),
      [{ suppressed: true }],
    ],
    [
      'a vulnerability that nobody has scored is a finding of the products that it affects',
      graph(
        { type: 'security_Vulnerability', spdxId: 'w', name: B },
        { ...statement('VexAffectedVulnAssessment', ['p']), from: 'w' },
        { ...statement('VexNotAffectedVulnAssessment', ['q']), from: 'w' },
      ),
      [{ id: A }, { id: B, vector: null, products: ['p'], suppressed: false }],
    ],
  ]);
});
