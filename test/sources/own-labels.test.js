import { describe, expect, test } from 'vitest';
import { convert, fix, toJson, validate } from '../../src/index.js';
import { cvssx, folderWith } from '../support/command.js';
import { A, testReading } from '../support/reading.js';
import { codes, records, V2, V31, V31_MEDIUM } from '../support/samples.js';

const cveRecord = (...affected) => ({
  cveMetadata: { cveId: A },
  containers: { cna: { affected, metrics: [{ cvssV3_1: toJson(V31) }] } },
});
const csaf = (vulnerability, more) => ({
  document: { csaf_version: '2.1', ...more },
  product_tree: {
    product_groups: [{ group_id: 'G', product_ids: ['a'] }],
    product_paths: [{ full_product_name: { product_id: 'c', name: 'Kettle on Linux' } }],
  },
  vulnerabilities: [{ cve: A, product_status: { known_affected: ['a', 'b'] }, ...vulnerability }],
});
const scoreOf = (...products) => [{ products, cvss_v3: toJson(V31_MEDIUM) }];
const cvrf = (vulnerability, more = '') =>
  `<cvrfdoc>${more}<ProductTree><ProductGroups><Group GroupID="G"><ProductID>a</ProductID></Group></ProductGroups></ProductTree>
  <Vulnerability><CVE>${A}</CVE><ProductStatuses><Status Type="First Affected"><ProductID>a</ProductID></Status>
  <Status Type="Last Affected"><ProductID>b</ProductID></Status></ProductStatuses>${vulnerability}</Vulnerability></cvrfdoc>`;
const threat = (word, of = '') =>
  `<Threats><Threat Type="Impact"><Description>${word}</Description>${of}</Threat></Threats>`;
const scoreSet = (of = '') => `<ScoreSet><BaseScore>6.1</BaseScore><Vector>${V31_MEDIUM}</Vector>${of}</ScoreSet>`;
const osv = (more) => ({ id: 'EX-1', modified: '2099-01-01T00:00:00Z', ...more });
const npm = (name, more) => ({ package: { ecosystem: 'npm', name }, ...more });
const severity = (score) => [{ type: score.includes('/') ? 'CVSS_V3' : 'Ubuntu', score }];

describe('advisories', () => {
  testReading([
    [
      'a CVE record leaves out the products that have no affected version',
      cveRecord(
        { product: 'listed', versions: [{ status: 'unaffected' }, { status: 'unknown' }] },
        { product: 'by default', defaultStatus: 'affected', versions: [{ status: 'unaffected' }] },
        { product: 'later', versions: [{ status: 'unaffected', changes: [{ status: 'affected' }] }] },
        { product: 'never', defaultStatus: 'unaffected' },
        { product: 'none', versions: [{ status: 'unaffected' }] },
      ),
      [{ products: ['listed', 'by default', 'later'] }],
    ],
    [
      'its packageURL is the purl',
      cveRecord({ packageName: 'w', packageURL: 'pkg:npm/w' }),
      [{ components: ['w|pkg:npm/w'] }],
    ],
    [
      'CSAF leaves a product that is not affected out of a score',
      csaf({ product_status: { known_not_affected: ['b'] }, scores: scoreOf('b', 'c') }),
      [{ products: ['c'], components: ['Kettle on Linux'], suppressed: false }],
    ],
    [
      'only an impact rates, and only the group that it names',
      csaf({
        threats: [
          { category: 'exploit_status', details: 'Critical' },
          { category: 'impact', details: 'High', group_ids: ['G'] },
        ],
      }),
      [
        { products: ['a'], rating: 'HIGH' },
        { products: ['b'], rating: null },
      ],
    ],
    [
      'also beside a score that the group shares with another product',
      csaf({ scores: scoreOf('a', 'b'), threats: [{ category: 'impact', details: 'High', group_ids: ['G'] }] }),
      [
        { products: ['a', 'b'], vector: V31_MEDIUM, rating: null },
        { products: ['a'], rating: 'HIGH' },
      ],
    ],
    [
      "the document's severity rates what has no other",
      csaf({}, { aggregate_severity: { text: 'Important' } }),
      [{ rating: 'HIGH' }],
    ],
    [
      'but not what has a vector',
      csaf({ scores: scoreOf('a', 'b') }, { aggregate_severity: { text: 'Important' } }),
      [{ rating: null }],
    ],
    [
      "in CVRF, an exploit's status is no rating",
      `<cvrfdoc><Vulnerability><CVE>${A}</CVE><Threats><Threat Type="Exploit Status"><Description>High</Description></Threat><Threat Type="Impact"><Description>Low</Description></Threat></Threats></Vulnerability></cvrfdoc>`,
      [{ rating: 'LOW' }],
    ],
    [
      "in CVRF too, a group's rating is its own, from its first affected version to its last",
      cvrf(threat('High', '<GroupID>G</GroupID>')),
      [
        { products: ['a'], rating: 'HIGH' },
        { products: ['b'], rating: null },
      ],
    ],
    [
      'a product keeps its rating beside the score of another',
      cvrf(threat('Critical', '<ProductID>b</ProductID>') + scoreSet('<ProductID>a</ProductID>')),
      [
        { products: ['a'], vector: V31_MEDIUM, rating: null },
        { products: ['b'], vector: null, rating: 'CRITICAL' },
      ],
    ],
    ['a score that names no product is for all', cvrf(threat('High') + scoreSet()), [{ rating: 'HIGH' }]],
    [
      'AggregateSeverity rates what has no other',
      cvrf('', '<AggregateSeverity>Important</AggregateSeverity>'),
      [{ products: ['a', 'b'], rating: 'HIGH' }],
    ],
    [
      'CycloneDX leaves out a component whose version is unaffected',
      {
        bomFormat: 'CycloneDX',
        components: ['a', 'b'].map((name) => ({ 'bom-ref': name, name, version: '1' })),
        vulnerabilities: [
          {
            id: A,
            ratings: [{ vector: V31 }],
            affects: [{ ref: 'a', versions: [{ version: '1', status: 'unaffected' }] }, { ref: 'b' }],
          },
        ],
      },
      [{ products: ['b'], suppressed: false }],
    ],
    [
      "in OSV, a package's rating is its own",
      osv({ affected: [npm('a', { severity: severity(V31_MEDIUM) }), npm('b', { severity: severity('critical') })] }),
      [
        { products: ['a'], vector: V31_MEDIUM, rating: null },
        { products: ['b'], rating: 'CRITICAL' },
      ],
    ],
    [
      "also beside the advisory's vector",
      osv({
        severity: severity(V31_MEDIUM),
        affected: [npm('a'), npm('b', { ecosystem_specific: { severity: 'HIGH' } })],
      }),
      [
        { products: ['a', 'b'], rating: null },
        { products: ['b'], rating: 'HIGH' },
      ],
    ],
    ['upstream ids are aliases', osv({ upstream: [A], severity: severity(V31) }), [{ aliases: [A] }]],
    [
      "a database's own field may hold the vector",
      osv({ affected: [npm('a', { database_specific: { cvss: V31 } })] }),
      [{ vector: V31, products: ['a'] }],
    ],
    [
      'one name in two ecosystems is two products',
      osv({ severity: severity(V31), affected: [npm('a'), { package: { ecosystem: 'PyPI', name: 'a' } }, npm('b')] }),
      [{ products: ['npm/a', 'PyPI/a', 'b'] }],
    ],
  ]);
});

describe('other reports', () => {
  testReading([
    [
      "an id that repeats the package's name is none",
      [{ component: 'w', versions: { id: 'w', cvss: V31 } }],
      [{ id: null, products: ['w'] }],
    ],
    [
      'a key that is a source is kept, with the type',
      { id: A, cvss: { 'nvd@nist.gov': [{ type: 'Primary', vector: V31 }], old: { vector: V2 } } },
      [
        { source: 'nvd@nist.gov', type: 'Primary' },
        { source: null, type: null },
      ],
    ],
    ['YAML may begin with the key cvss', `cvss: ${V31}\nid: ${A}\n`, [{ id: A, vector: V31 }]],
    [
      'scores under an unknown heading are not checked',
      `CVE;Vektor;Bewertung\n${A};${V31};9,8\n`,
      [{ issues: ['unchecked-score'] }],
    ],
    ['versions are no scores', `CVE;Vector;Produktversion;EPSS\n${A};${V31};1.2;0.3\n`, [{}]],
    [
      'a numbered row is no tally',
      `ID,Severity,Vector\n1,High,${V2}\n\n2,High,\n`,
      [{ id: '1' }, { id: '2', rating: 'HIGH' }],
    ],
  ]);

  test.each(['Severity,Count\nCritical,0\nHigh,2', ',Critical,1\n,High,2', 'Total,Critical,1', 'High,2,40%'])(
    'the tally %j below a table is no finding',
    async (tally) => {
      const input = `CVE,Severity,Score,Vector\n${A},Medium,6.1,${V31_MEDIUM}\n\n${tally}\n`;
      expect(await cvssx(['convert', '--fail-on', 'high', '-q'], { input })).toMatchObject({
        status: 0,
        stderr: expect.stringMatching(/of 1 judged\n$/),
      });
    },
  );

  test('a table with most of the metric columns names the rest', async () => {
    const input = `CVE,Base Score,Attack Vector,Attack Complex,Privileges Required,User Interact,Scope,Confidentiality,Integrity,Availability\n${A},9.8,N,L,N,N,U,H,H,H\n`;
    expect((await cvssx(['convert'], { input })).stderr).toMatch(
      /:1: warning unread-vector: .* AC \(Attack Complexity\), UI /,
    );
  });
});

test("a serializer's 0 for a group that is not set is no claim, and stays", async () => {
  const withZeros = (vector, baseScore) =>
    JSON.stringify({ ...toJson(vector), baseScore, temporalScore: 0, environmentalScore: 0 });
  expect(await validate(withZeros(V31, 9.8))).toMatchObject({ valid: true, issues: [] });
  expect(await fix(withZeros(V31, 1))).toMatchObject({ output: withZeros(V31, 9.8), issues: [] });
  expect(codes(await validate(withZeros(`${V31}/E:U`, 9.8)))).toEqual(['score-mismatch']);
});

test.each(['cyclonedx', 'cyclonedx-xml'])(
  "%s keeps a group, the BOM's own component and an id's source",
  async (to) => {
    const vulnerability = (id, name, ref) => ({ id, source: { name }, ratings: [{ vector: V31 }], affects: [{ ref }] });
    const bom = {
      bomFormat: 'CycloneDX',
      metadata: { component: { type: 'firmware', 'bom-ref': 'root', name: 'kettle' } },
      components: [{ 'bom-ref': 'a', group: '@one', name: 'core' }],
      vulnerabilities: [vulnerability('sonatype-1', 'OSSINDEX', 'root'), vulnerability('PYSEC-2099-1', 'pypa', 'a')],
    };
    const output = await convert(bom, { to });
    expect((await records(output)).map(({ idSource, components }) => [idSource, components])).toEqual([
      ['OSSINDEX', [{ name: 'kettle', rootType: 'firmware' }]],
      [undefined, [{ name: 'core', group: '@one' }]],
    ]);
    expect(output).toMatch(/\bOSV\b/);
  },
);

test('a report has nothing added to its own SARIF, although it defines a check that found nothing', async () => {
  const report = `<NexposeReport><node><test id="a" status="not-vulnerable"/></node><vulnerability id="a" cvssVector="${V2}"/></NexposeReport>`;
  const cwd = folderWith({ report, sarif: await convert(report, { to: 'sarif' }) });
  expect((await cvssx(['diff', 'sarif', 'report'], { cwd })).stdout).toContain('0 added');
});
