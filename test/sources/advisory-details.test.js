import { describe, expect, test } from 'vitest';
import { fix, toJson } from '../../src/index.js';
import { A, B, testReading } from '../support/reading.js';
import { records, V2, V31, V4 } from '../support/samples.js';

const BODY = V31.slice('CVSS:3.1/'.length);
const V30 = `CVSS:3.0/${BODY}`;
const BROKEN = { vector: null, issues: ['malformed-document'] };
const metricsOf = (body) => Object.fromEntries(body.split('/').map((pair) => pair.split(':')));

describe('CVE JSON 4.0', () => {
  const record = (impact) => ({ CVE_data_meta: { ID: A }, impact });
  testReading([
    [
      "IBM's groups are one vector",
      record({ cvssv3: { BM: { ...metricsOf(BODY), SCORE: '9.800' }, TM: { E: 'U' } } }),
      [{ id: A, vector: `${V31}/E:U`, stated: ['base 9.8'], issues: ['version-assumed'] }],
    ],
    ["IBM's groups may be of 2.0", record({ cvssV2: { BM: metricsOf(V2) } }), [{ vector: V2 }]],
    [
      'a score without its vector is reported',
      record({ cvss: { version: '3.1', baseScore: 9.8, note: '' } }),
      [{ vector: null, issues: ['missing-vector'] }],
    ],
    ['a vector under any name', record([{ other: { text: V31 } }]), [{ id: A, vector: V31 }]],
    ["FIRST's object under any name is read once", record({ cvssv3: toJson(V31) }), [{ vector: V31 }]],
  ]);
});

describe('CVE Record 5', () => {
  const rated = (text) => [{ other: { content: { text } } }];
  testReading([
    [
      'products are named once, and a provider may have only its id',
      {
        containers: {
          cna: {
            providerMetadata: { orgId: 'org' },
            affected: [
              { product: 'n/a' },
              { packageName: 'gadget' },
              { product: 'widget' },
              { product: 'widget' },
              {},
              'text',
            ],
            metrics: [{ cvssV3_0: null, cvssV3_1: toJson(V31) }],
          },
          other: { metrics: [{ cvssV2_0: toJson(V2) }] },
        },
      },
      [{ vector: V31, source: 'org', products: ['gadget', 'widget'] }, 'unread-vector'],
    ],
    [
      "a rating in words has the assigner's labels",
      {
        containers: {
          cna: { providerMetadata: { shortName: 'maker' }, metrics: rated('low') },
          adp: [{ providerMetadata: { shortName: 'enricher' }, metrics: rated('high') }],
        },
      },
      [{ rating: 'LOW', source: 'maker', type: 'Primary' }],
    ],
    ['a metric that is no object is an error', { containers: { cna: { metrics: ['text'] } } }, [BROKEN]],
  ]);
});

describe('CSAF', () => {
  const advisory = (more) => ({
    document: { csaf_version: '2.1', publisher: { name: 'maker' } },
    product_tree: { branches: [{ category: 'vendor', name: 'Maker', product: { product_id: 'P1', name: 'Relay' } }] },
    vulnerabilities: [{ cve: A, threats: [{ category: 'impact', details: 'High' }], ...more }],
  });
  const status = (product_status) => advisory({ product_status, metrics: [null, { content: {}, products: ['P9'] }] });
  testReading([
    [
      "a score's own source outranks the publisher",
      advisory({ metrics: [{ source: 'lab', products: ['P1'], content: { cvss_v4: toJson(V4) } }] }),
      [{ source: 'lab', components: ['Relay'] }],
    ],
    [
      'a finding without a score has the affected products',
      status({ known_affected: ['P1'], known_not_affected: ['P2'] }),
      [{ rating: 'HIGH', products: ['P1'], suppressed: false }],
    ],
    ['it is suppressed if none is affected', status({ known_not_affected: ['P2'] }), [{ suppressed: true }]],
    [
      'a vulnerability is live if one product needed a fix',
      status({ fixed: ['P1'], known_not_affected: ['P2'] }),
      [{ suppressed: false }],
    ],
  ]);
});

describe('CVRF', () => {
  const namespace = (version) => `xmlns:v${version.replace('.', '')}="https://www.first.org/cvss/cvss-v${version}.xsd"`;
  const advisory = (set, declared = '') =>
    `<cvrfdoc ${declared}><Vulnerability><CVE>${A}</CVE><CVSSScoreSets>${set}</CVSSScoreSets></Vulnerability></cvrfdoc>`;
  const v3 = (inside, declared = '') => `<ScoreSetV3 ${declared}>${inside}</ScoreSetV3>`;
  const vector = (text) => `<VectorV3>${text}</VectorV3>`;
  testReading([
    [
      'the nearest namespace gives the version',
      advisory(v3(vector(BODY), namespace('3.0')), namespace('3.1')),
      [{ vector: V30 }],
    ],
    [
      'two namespaces give none',
      advisory(v3(vector(BODY)), `${namespace('3.0')} ${namespace('3.1')}`),
      [{ vector: V31, issues: ['version-assumed'] }],
    ],
    [
      'a vector of 2.0 is not read by it',
      advisory(`<ScoreSet><Vector>${V2}</Vector></ScoreSet>`, namespace('3.0')),
      [{ vector: V2 }],
    ],
    ["a set's name is a claim", advisory(v3(vector(V2))), [{ vector: V2, issues: ['metric-mismatch'] }]],
  ]);

  const [BASE, TEMPORAL] = ['<BaseScoreV3>9.8</BaseScoreV3>', '<TemporalScoreV3>9.0</TemporalScoreV3>'];
  test.each(['', '<BaseScoreV3></BaseScoreV3>'])('a missing base score %j is attached in its place', async (blank) => {
    const withBase = (base) => advisory(v3(base + TEMPORAL + vector(`${V31}/E:U`)));
    expect((await fix(withBase(blank), { attach: true })).output).toBe(withBase(BASE));
  });
});

describe('CycloneDX', () => {
  const bom = (vulnerability, more) => ({
    bomFormat: 'CycloneDX',
    vulnerabilities: [{ id: A, ...vulnerability }],
    ...more,
  });
  const rated = (...ratings) => bom({ ratings });
  const UNSCORED = { vector: null, rating: 'HIGH' };
  testReading([
    ['a score of another method is no CVSS', rated({ method: 'OWASP', score: 7, severity: 'high' }), [UNSCORED]],
    ["another scheme's vector is no CVSS", rated({ vector: 'SL:1/M:1/O:0/S:2', severity: 'high' }), [UNSCORED]],
    [
      'a score without a method is taken for CVSS',
      rated({ score: 7.5, severity: 'high' }),
      [{ ...UNSCORED, stated: ['score 7.5', 'severity high'], issues: ['missing-vector'] }],
    ],
    ['a method of CVSS needs a vector', rated({ method: 'CVSSv31' }), [{ issues: ['missing-vector'] }]],
    ['text in place of a vector is an error', rated({ vector: 'see above' }), [{ issues: ['malformed-vector'] }]],
    [
      '"unknown" claims nothing',
      rated({ score: 7.5, severity: 'unknown' }),
      [{ stated: ['score 7.5'], issues: ['missing-vector'] }],
    ],
    [
      'a severity that fits the vector is a claim',
      rated({ vector: V31, severity: 'critical' }),
      [{ stated: ['severity critical'] }],
    ],
    ["any other is its source's opinion", rated({ vector: V31, severity: 'low' }), [{ stated: [] }]],
    [
      'a severity that goes with a wrong score is wrong too',
      rated({ vector: V31, score: 2, severity: 'low' }),
      [{ issues: ['score-mismatch', 'severity-mismatch'] }],
    ],
    [
      'a right score of 2.0 may be called critical',
      rated({ vector: 'AV:N/AC:L/Au:N/C:C/I:C/A:C', score: 10, severity: 'critical' }),
      [{ stated: ['score 10'] }],
    ],
    [
      'a link into the BOM itself is resolved',
      bom(
        { ratings: [{ vector: V31 }], affects: [{ ref: 'urn:cdx:serial/1#k' }, { ref: 'other#k' }] },
        { components: [{ 'bom-ref': 'k', name: 'widget' }] },
      ),
      [{ components: ['widget', 'other#k'] }],
    ],
  ]);
});

describe('NVD', () => {
  const feed = (...vulnerabilities) => ({ format: 'NVD_CVE', vulnerabilities });
  const scored = (metrics) => feed({ cve: { id: A, metrics } });
  const legacy = { cve: { CVE_data_meta: { ID: A } }, impact: { baseMetricV2: { cvssV2: toJson(V2) } } };
  testReading([
    ['an item that is no object is an error', feed(7, { cve: 7 }), [BROKEN, BROKEN]],
    ['an id in place of the record has no score', feed({ cve: A }), []],
    ['metrics that are no object are an error', scored('none'), [{ id: A, ...BROKEN }]],
    [
      'an entry of the metrics that is no object is an error',
      scored({ cvssMetricV31: ['text'] }),
      [{ id: A, ...BROKEN }],
    ],
    ['other measures and nulls are passed over', scored({ ssvc: [{}], cvssMetricV2: null }), []],
    ['an item of the older feeds is a document too', legacy, [{ id: A, vector: V2, source: 'nvd@nist.gov' }]],
    [
      'their broken items are errors, and their nulls are not',
      { CVE_Items: [7, { impact: { baseMetricV3: null, other: {} } }] },
      [BROKEN],
    ],
  ]);

  test.each([
    [{ startIndex: 20 }, '(totalResults), from startIndex 20; the rest'],
    [{}, '(totalResults); the rest'],
  ])('an incomplete page says where it starts, if it knows: %j', async (more, words) => {
    const messages = [];
    await records(JSON.stringify({ ...feed(), totalResults: 9, ...more }), {
      onIssue: ({ message }) => messages.push(message),
    });
    expect(messages).toEqual([expect.stringContaining(words)]);
  });
});

describe('OSV', () => {
  const advisory = (...severity) => ({ id: B, modified: '2099', severity });
  testReading([
    [
      'a number in place of the vector is a stated score',
      advisory({ type: 'CVSS_V3', score: '7.5' }),
      [{ vector: null, stated: ['score 7.5'], issues: ['missing-vector'] }],
    ],
    ['a type is a claim', advisory({ type: 'CVSS_V4', score: V31 }), [{ issues: ['metric-mismatch'] }]],
    ['a vector needs no type', advisory({ score: V31 }, { type: 'CVSS_V3' }), [{ id: B, vector: V31 }]],
    ['a vector of 2.0 has no prefix', advisory({ type: 'CVSS_V2', score: V2 }), [{ vector: V2 }]],
    ["Ubuntu's priority is a rating", advisory({ type: 'Ubuntu', score: 'medium' }), [{ rating: 'MEDIUM' }]],
  ]);
});
