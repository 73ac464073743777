import { describe, expect, test } from 'vitest';
import { toJson, toXml, validate } from '../../src/index.js';
import { codes, fixture, outcomes, readOut, records, V2, V31, V31_TEMPORAL, V4 } from '../support/samples.js';

const [ONE, TWO] = ['CVE-2099-0001', 'CVE-2099-0002'];
const NVD = ['nvd@nist.gov', 'Primary'];
const WIDGETS = ['WIDGET-1', 'WIDGET-2'];
const labelled = async (input, options) =>
  (await records(input, options)).map(({ id, vector, source, type, products }) =>
    [id, vector, source, type, products].filter(Boolean),
  );

test.each([
  [
    'nvd-response.json',
    [
      [ONE, V31, ...NVD],
      [ONE, V2, ...NVD],
      [TWO, V4, 'psirt@example.com', 'Secondary'],
      [TWO, V31_TEMPORAL, ...NVD],
    ],
  ],
  [
    'nvd-1.1.json',
    [
      [ONE, V31, ...NVD],
      [ONE, V2, ...NVD],
    ],
  ],
  ['nvd-feed.xml', [[ONE, V2.replace('Au:N', 'Au:S'), ...NVD]]],
  [
    'cve-record.json',
    [
      [ONE, V4, 'example', 'Primary', ['Widget']],
      [ONE, V31_TEMPORAL, 'example', 'Primary', ['Widget']],
      [ONE, V31, 'enricher', 'Secondary'],
    ],
  ],
  [
    'csaf.json',
    [
      [ONE, V31, 'Société Example', WIDGETS],
      [ONE, V2, 'Société Example', WIDGETS],
      ['EX-2099-01', V31_TEMPORAL, 'Société Example', ['WIDGET-2']],
    ],
  ],
  [
    'osv.json',
    [
      ['EX-2099-02', V31, ['widget', 'gadget']],
      ['EX-2099-02', V4, ['gadget']],
    ],
  ],
  [
    'cvrf.xml',
    [
      [ONE, V2, 'Société Example'],
      [ONE, V31, 'Société Example', ['WIDGET-1']],
    ],
  ],
  ['cyclonedx.json', [[ONE, V31.replace('3.1', '3.0'), 'NVD', ['pkg:npm/widget@1.0.0']]]],
  ['cyclonedx.xml', [[ONE, V31, 'NVD', ['pkg:npm/widget@1.0.0']]]],
  ['github-advisory.json', [['GHSA-2222-3333-4444', V31]]],
  [
    'findings.csv',
    [
      [ONE, V31],
      [ONE, V2],
      [TWO, V31_TEMPORAL],
    ],
  ],
])('the fixture %s gives its ids, sources and vectors', async (name, expected) => {
  const text = fixture(name);
  expect(await labelled(text)).toEqual(expected);
  expect((await records(text)).flatMap(codes)).toEqual([]);
  if (!name.endsWith('.json')) return;
  const value = JSON.parse(text);
  const line = JSON.stringify(value);
  expect(await labelled(value)).toEqual(expected);
  for (const twice of [`${line}\n${line}\n`, `[${line},${line}]`, text + text, `{"data":[${line},${line}]}`])
    expect(await labelled(twice)).toEqual([...expected, ...expected]);
});

test('a record says where it stands and what was stated', async () => {
  expect((await records(fixture('nvd-response.json'), { name: 'page.json' }))[1]).toEqual({
    id: ONE,
    source: NVD[0],
    type: 'Primary',
    location: { file: 'page.json', path: '/vulnerabilities/0/cve/metrics/cvssMetricV2/0/cvssData' },
    system: 'CVSS:2.0',
    vector: V2,
    scores: { base: 7.5, temporal: 7.5, environmental: 7.5, overall: 7.5, severity: 'HIGH' },
    stated: { base: 7.5, baseSeverity: 'HIGH' },
    issues: [],
  });
});

describe('other shapes', () => {
  const [item] = JSON.parse(fixture('nvd-response.json')).vulnerabilities;
  const [legacyItem] = JSON.parse(fixture('nvd-1.1.json')).CVE_Items;
  const csaf21 = {
    document: { csaf_version: '2.1' },
    vulnerabilities: [{ metrics: [{ content: { cvss_v3: toJson(V31), epss: {}, cvss_v2: toJson(V2) } }] }],
  };

  test.each([
    [item],
    [item.cve],
    [{ vulnerabilities: [item] }],
    [{ cve_items: [item.cve] }],
    [legacyItem],
    [{ result: { CVE_Items: [legacyItem] } }],
    [csaf21],
    [[V31, V2]],
  ])('shape %# gives its ids and vectors', async (document) => {
    expect(await outcomes(JSON.stringify(document))).toEqual([V31, V2]);
  });

  test('any JSON or XML gives its scores with the nearest id', async () => {
    const json = {
      id: 'outer',
      modified: '2099',
      details: 'no OSV',
      items: [
        { cve_id: ONE, detail: { cvss: toJson(V31) } },
        { V2Vector: V2, attack_vector: 'network' },
      ],
    };
    expect(await labelled(json)).toEqual([
      [ONE, V31],
      ['outer', V2],
    ]);
    expect(
      await labelled(
        `<r id="outer"><t><id>${ONE}</id>${toXml(V31).replace(/.*\n/, '')}</t><cvss_vector>${V2}</cvss_vector></r>`,
      ),
    ).toEqual([
      [ONE, V31],
      ['outer', V2],
    ]);
  });

  test("CycloneDX's older extension", async () => {
    const rating = `<v:rating><v:score><v:base>7.0</v:base></v:score><v:vector>${V2}</v:vector></v:rating>`;
    const bom = `<bom xmlns:v="urn:v"><v:vulnerability ref="lib"><v:id>${ONE}</v:id><v:source name="NVD"/><v:ratings>${rating}</v:ratings></v:vulnerability></bom>`;
    expect(await records(bom)).toMatchObject([
      { id: ONE, source: 'NVD', products: ['lib'], vector: V2, issues: [{ code: 'score-mismatch' }] },
    ]);
  });

  test('a known document without scores gives nothing', async () => {
    for (const document of [
      { format: 'NVD_CVE' },
      { bomFormat: 'CycloneDX' },
      { dataType: 'CVE_RECORD' },
      { id: 'A', modified: '2099', summary: 'OSV' },
    ])
      expect(await outcomes(document)).toEqual([]);
  });

  test('assume settles the version, and from the kind', async () => {
    expect(await records(fixture('cvrf.xml').replace('CVSS:3.1/', ''), { assume: '3.0' })).toMatchObject([
      { vector: V2 },
      { system: 'CVSS:3.0', issues: [] },
    ]);
    expect(await outcomes(fixture('osv.json'), { from: 'csaf' })).toEqual(['unknown-format']);
    expect(await outcomes(fixture('osv.json'), { from: 'osv' })).toEqual([V31, V4]);
  });
});

describe('tables', () => {
  test.each([
    [
      'a title, empty rows, semicolons and decimal commas',
      `Export 2099;;\n\nID;Vektor;CVSS\n;;\nA;${V31};9,8\nB;${V2};7,5\n`,
    ],
    ['tabs and quoted cells over lines', `id\tnote\tvector\nA\t"one\ntwo ""2"""\t${V31}\nB\t5" disk\t"${V2}"`],
    ["Excel's sep line", `sep=|\nid|vector\nA|${V31}\nB|${V2}\n`],
    [
      'columns that only sound like ours',
      `ID,Attack Vector,EPSS Score,Link,Data\nA,Network,0.9,https://example.org/#${V31},${V31}\nB,Local,0.1,,${V2}\n`,
    ],
    ['repeated headings and placeholders', `id,vector\nA,${V31}\nid,vector\nC,N/A\nB,${V2}\n`],
    ['a vector column that starts far down', `id,first,second\nA,${V31},\n${'x,,\n'.repeat(30_000)}B,,${V2}\n`],
  ])('a table gives its scores: %s', { tags: 'slow' }, async (_, text) => {
    expect(await records(text)).toMatchObject([
      { id: 'A', vector: V31, issues: [] },
      { id: 'B', vector: V2, issues: [] },
    ]);
  });

  test('without headings, or with one column', async () => {
    expect(await labelled(`${ONE},${V31}\n${TWO},${V2}\n`)).toEqual([
      [ONE, V31],
      [TWO, V2],
    ]);
    expect(await outcomes(`CVSS Vector\n"${V31}"\n${V2}\n`)).toEqual([V31, V2]);
  });

  test('each score column goes with its vector column', async () => {
    const found = await records(fixture('findings.csv').replace(',7.5', ',7.4'));
    expect(found.map(({ stated, location, issues }) => [stated.score, location.line, issues.length])).toEqual([
      [9.8, 2, 0],
      [7.4, 2, 1],
      [6.1, 3, 0],
    ]);
  });

  test('column overrides the search', async () => {
    for (const column of ['cvss v2 vector', 5])
      expect(await outcomes(fixture('findings.csv'), { column })).toEqual([V2]);
    await expect(outcomes(fixture('findings.csv'), { column: 'absent' })).rejects.toThrow('its columns are "CVE"');
  });

  test('a bad cell or a stray quote costs its own row only', async () => {
    expect(await outcomes(`id,vector\nA,${V31}\nB,junk\n"C,${V4}\nD,${V2}\nE,"${V31}"\n"F,${V4}\nG,${V2}\n`)).toEqual([
      V31,
      'malformed-vector',
      'malformed-document',
      V2,
      V31,
      'malformed-document',
      V2,
    ]);
  });
});

describe('prose', () => {
  test('is read only on request', async () => {
    expect((await records(fixture('report.txt')))[0].issues[0].message).toContain('--from text');
  });

  test('gives each vector whole, with its id and line', async () => {
    expect(await records(fixture('report.txt'), { from: 'text' })).toMatchObject([
      { id: ONE, vector: V31, location: { line: 3 } },
      { id: TWO, vector: V31_TEMPORAL, location: { line: 4 } },
    ]);
  });

  test.each([
    [`> see ${V31_TEMPORAL.replace('/RL', '\n> /RL')}, at 10:30/a:b`, [V31_TEMPORAL]],
    [`Rated ${V31_TEMPORAL.replace('/RL', '/R=\nL')}.`, [V31_TEMPORAL]],
    [V31_TEMPORAL.replace('/RL', '/R\nL'), ['malformed-vector']],
    [V31_TEMPORAL.replace('RL:', 'RL:\n'), ['unknown-value']],
    [`<td>CVSS2#${V2}</td><td>${V4}</td>`, [V2, V4]],
    [`a typo: ${V31.replace('AC:L', 'AC:Q')} and ${V2}`, ['unknown-value', V2]],
  ])('the input %j gives the due records', async (text, expected) => {
    expect(await outcomes(text, { from: 'text' })).toEqual(expected);
  });
});

test.each([
  [
    "NVD's XML by its namespace",
    `<nvd xmlns="http://scap.nist.gov/schema/feed/vulnerability/2.0"><entry id="${ONE}"><note>${V31}</note></entry></nvd>`,
  ],
  ["NVD's XML by its version", `<nvd nvd_xml_version="1.2"><entry name="${ONE}"><note>${V31}</note></entry></nvd>`],
])('%s is known for sure, so a stray vector in it is only named', async (_, document) => {
  const heard = [];
  expect(await records(document, { onIssue: ({ code }) => heard.push(code) })).toEqual([]);
  expect(heard).toEqual(['unread-vector']);
});

test.each([
  ['AC:L', []],
  ['AC:H', ['unread-vector']],
])("a legacy copy in the alphabet's order is told from another vector by its %s too", async (metric, issues) => {
  const sorted = 'CVSS:3.1/A:H/AC:L/AV:N/C:H/I:H/PR:N/S:U/UI:N';
  const cna = {
    metrics: [{ cvssV3_1: { vectorString: sorted } }],
    x_legacy: { vector: sorted.replace('AC:L', metric) },
  };
  const text = JSON.stringify({ cveMetadata: { cveId: ONE }, containers: { cna } });
  expect(await readOut(text)).toEqual({ scores: [[ONE, V31]], issues });
});

test.each([
  ['its item', { id: ONE, sourceIdentifier: 'x', descriptions: [], vector: V31 }],
  ['a list of its own', { SchemaVersion: 2, Results: [], findings: [{ id: ONE, vector: V31 }] }],
  [
    "the Node.js security group's advisory",
    { id: 1, module_name: 'a', vulnerable_versions: '*', cves: [ONE], cvss_vector: V31 },
  ],
])('a look-alike of a named kind, with a vector in %s, is read as of no known kind', async (_, document) => {
  expect(await records(document)).toMatchObject([{ id: ONE, vector: V31 }]);
  expect((await validate(JSON.stringify(document))).issues).toMatchObject([{ code: 'unknown-format' }]);
});

test('a stray vector is named with its line', async () => {
  const heard = [];
  const text = JSON.stringify(
    { cveMetadata: {}, containers: { cna: { x_old: V31, metrics: [{ cvssV2_0: { vectorString: V2 } }] } } },
    null,
    2,
  );
  await records(text, { onIssue: (issue) => heard.push(issue) });
  expect(heard).toMatchObject([{ code: 'unread-vector', line: 5, path: '/containers/cna/x_old' }]);
});

test('a severity without a type does not make an object OSV', async () => {
  const document = { id: ONE, severity: [{ score: V31 }] };
  expect(await outcomes(document, { from: 'osv' })).toEqual(['unknown-format']);
  expect(await outcomes({ ...document, severity: [{ type: 'CVSS_V3', score: V31 }] }, { from: 'osv' })).toEqual([V31]);
});
