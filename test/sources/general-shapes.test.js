import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { fix, parse, score, validate } from '../../src/index.js';
import { codes, readOut, records, V2, V31, V31_MEDIUM, vectorsOf } from '../support/samples.js';

const A = 'CVE-2099-0001';

const fieldsOf = (vector, key = (name) => name, value = (text) => text) =>
  Object.fromEntries(
    vector.catalogue.groups[0].metrics.map(({ json, code, values }) => [
      key(json),
      value(values.find((one) => one.code === vector.get(code)).json, json),
    ]),
  );
const major = (vector) => vector.catalogue.version[0];
const constant = (name) => name.replace(/[A-Z]/g, '_$&').toUpperCase();

/** Ways to write one score, each from a vector and the score that is stated for it. */
const SCORE_SHAPES = [
  (vector, stated) => ({ vector: String(vector), [`scorev${major(vector)}`]: String(stated), epss: 0.3 }),
  (vector, stated) => ({
    ...fieldsOf(vector, (name) => `cvssv${major(vector)}_${name}`),
    [`cvssv${major(vector)}_score`]: stated,
  }),
  (vector, stated) => ({
    cvss: { ...fieldsOf(vector, undefined, (text, name) => `${constant(name)}_${text}`), baseScore: stated },
  }),
  (vector, stated) => ({
    cvss: {
      vector_string: String(vector),
      base_metrics: { ...fieldsOf(vector), base_score: stated, impact_score: 1.1 },
    },
  }),
  (vector, stated) => ({
    metadataVector: String(vector),
    cvssAttributes: fieldsOf(vector),
    [`cvss${major(vector)}_score`]: stated,
  }),
  (vector, stated) => ({
    cvss: {
      vector: String(vector),
      score: [
        { type: 'Base', value: stated },
        { type: 'Impact', value: 1.1 },
      ],
    },
  }),
  (vector, stated) => ({ cvssScore: stated, details: { vector: String(vector) } }),
  (vector, stated) => ({ cvss: { vector: String(vector) }, scores: { base: stated } }),
  (vector, stated) => ({
    cvss_score: stated,
    cvss_vector: { base_vector: `(${vector})`, temporal_vector: major(vector) === '2' ? 'E:ND' : 'E:X' },
  }),
];
const PRODUCT_SHAPES = [
  (name, rest) => ({ package_name: name, package: `${name}-1.0`, ...rest }),
  (name, rest) => ({ library: { id: 'maven:x', name }, product: 'app', ...rest }),
  (name, rest) => ({ component: { name }, vulnerability: rest }),
  (name, rest) => ({ host: name, issues: [rest] }),
  (name, rest) => ({ packageIssue: [{ affectedPackage: name }], ...rest }),
];
const ID_SHAPES = [(id) => ({ id }), (id) => ({ id: '77', cve: id.slice(4) }), (id) => ({ shortDescription: id })];

const asXml = (value, name = 'scan') =>
  Array.isArray(value)
    ? value.map((item) => asXml(item, name)).join('')
    : `<${name}>${
        typeof value === 'object'
          ? Object.entries(value)
              .map(([key, child]) => asXml(child, key))
              .join('')
          : value
      }</${name}>`;

const planted = fc.record({
  vector: fc.oneof(vectorsOf('CVSS:2.0'), vectorsOf('CVSS:3.1')).map((vector) =>
    parse(
      String(vector)
        .split('/')
        .slice(0, major(vector) === '2' ? 6 : 9)
        .join('/'),
    ),
  ),
  stated: fc.integer({ min: 1, max: 100 }).map((tenths) => tenths / 10),
  scoreShape: fc.constantFrom(...SCORE_SHAPES),
  productShape: fc.constantFrom(...PRODUCT_SHAPES),
  idShape: fc.constantFrom(...ID_SHAPES),
});

test.each([
  ['JSON', JSON.stringify],
  ['XML', asXml],
  ['YAML', stringify],
])(
  'in %s, each score comes out once, with its own id, stated score and product',
  { tags: 'slow' },
  async (_, write) => {
    await fc.assert(
      fc.asyncProperty(fc.array(planted, { minLength: 1, maxLength: 3 }), async (all) => {
        const idOf = (index) => `CVE-2099-000${index}`;
        const findings = all.map(({ vector, stated, scoreShape, productShape, idShape }, index) =>
          productShape(`thing${index}`, { ...idShape(idOf(index)), ...scoreShape(vector, stated) }),
        );
        const found = await records(write({ findings }), { unscored: true });
        expect(
          found.map(({ id, vector, stated, products }) => [id, vector, stated.base ?? stated.score, products]),
        ).toEqual(all.map(({ vector, stated }, index) => [idOf(index), String(vector), stated, [`thing${index}`]]));
        const isWrong = all.some(({ vector, stated }) => score(vector).base !== stated);
        expect(found.flatMap(codes).filter((code) => code !== 'version-assumed')).toSatisfy(
          (left) => left.every((code) => code === 'score-mismatch') && left.length > 0 === isWrong,
        );
      }),
      { numRuns: 150 },
    );
  },
);

test.each([
  [
    'groups in brackets',
    { cvss: `(${V2}) (E:U/RL:OF/RC:C) (cdp:L/td:H/cr:ND/ir:ND/ar:ND)` },
    [`${V2}/E:U/RL:OF/RC:C/CDP:L/TD:H/CR:ND/IR:ND/AR:ND`],
    [],
  ],
  ['an environmental fragment', { vector: V31, environmental_vector: 'CR:H/MAV:L' }, [`${V31}/CR:H/MAV:L`], []],
  [
    'a fragment of another version, by its values',
    { vector: V2, temporal_vector: 'E:X/RL:O/RC:C' },
    [V2],
    ['unread-vector'],
  ],
  [
    'a fragment of another version, by its prefix',
    { vector: V2, temporal_vector: 'CVSS:3.0/E:U' },
    [V2],
    ['unread-vector'],
  ],
  [
    'a vector in which nothing is defined',
    { vector: V2, cvss3: '0 [CVSS:3.0/AV:X/AC:X/PR:X/UI:X/S:X/C:X/I:X/A:X]' },
    [V2],
    [],
  ],
  [
    'two groups of fields',
    { ...fieldsOf(parse(V2), (name) => `a_${name}`), ...fieldsOf(parse(V31), (name) => `b_${name}`), b_version: '3.0' },
    [V2, V31.replace('3.1', '3.0')],
    [],
  ],
  [
    "fields that are someone else's opinion",
    { vector: V31, vendor_cvss: { version: '3', ...fieldsOf(parse(V31_MEDIUM)) } },
    [V31, V31_MEDIUM],
    ['version-assumed'],
  ],
  [
    'fields below a vector that contradict it',
    { vector: V31, metrics: { ...fieldsOf(parse(V31)), scope: 'CHANGED' } },
    [V31],
    ['metric-mismatch'],
  ],
  [
    'scores one level up, by version',
    { cvss2_score: 7.5, cvss3_score: 1, v2: { vector: V2 }, v3: { vector: V31 } },
    [V2, V31],
    ['score-mismatch'],
  ],
  [
    'a score that could be either of two',
    { cvssScore: 1, nvd: { vector: V31 }, vendor: { vector: V31_MEDIUM } },
    [V31, V31_MEDIUM],
    ['unchecked-score'],
  ],
  ["a look-alike of Trivy's report", { Target: { Url: 'x' }, Vulnerabilities: [{ Cvss: { Vector: V31 } }] }, [V31], []],
  ['a look-alike that has no item of its kind', { reportSchema: '1', issues: [{ vector: V31 }] }, [V31], []],
])('the general reader gives the due vectors and issues for %s', async (_, object, vectors, issues) => {
  const read = await readOut(JSON.stringify({ items: [object] }));
  expect([read.scores.map(([, vector]) => vector), read.issues]).toEqual([vectors, issues]);
});

test("another tool's way of writing a vector is valid, and is edited in place", async () => {
  const report = (av, base) =>
    JSON.stringify({
      cves: [
        {
          v2: `${base}/CVSS:2.0/${V2.replace('N', av)}`,
          v3: V31.slice(9).replace('N', av),
          c: `(${V2.replace('N', av)}) (CDP:ND/TD:H)`,
        },
      ],
    });
  expect([
    (await validate(report('N', 7.5), { lenient: true })).valid,
    (await fix(report('N', 7.5), { set: 'AV:L' })).output,
  ]).toEqual([true, report('L', 4.6)]);
});

test.each([
  ['a package', { package: { id: 'p-1', name: 'widget', issues: [{ vector: V31 }] } }, [null, ['widget']]],
  ['a column', `Host ID,Host,vector\n7,shop,${V31}\n`, [null, ['shop']]],
  [
    "the whole report's inventory",
    { components: [{ name: 'a' }, { name: 'b' }], issues: [{ id: A, vector: V31 }] },
    [A, undefined],
  ],
])('%s is no id, and only what is near is a product', async (_, input, labels) => {
  expect((await records(input)).map(({ id, products }) => [id, products])).toEqual([labels]);
});

test('one JSON document on two lines is not JSON Lines', async () => {
  expect(await readOut(`{"a":[{"vector":"${V31}"},\n{"vector":"${V2}"}]}\n`)).toEqual({
    scores: [
      [null, V31],
      [null, V2],
    ],
    issues: [],
  });
});

test.each([
  ['```toml\nid = "RUSTSEC-2099-0001"\nrelated = ["CVE-2099-0002"]\ncvss = "%"\n```', 'RUSTSEC-2099-0001'],
  [`---\nrelated:\n  - CVE-2099-0002\ncvss: %\ncve: ${A}\n---`, A],
  ['+++\nafter = "CVE-2099-0002"\ncvss = "%"\n+++', null],
])('front matter has its own id or none: %#', async (front, id) => {
  const text = `${front.replace('%', V31)}\n\nScored ${V2}.\n\nCVE-2099-0003 was scored ${V31_MEDIUM}.\n`;
  expect((await readOut(text, { from: 'text' })).scores).toEqual([
    [id, V31],
    [id, V2],
    ['CVE-2099-0003', V31_MEDIUM],
  ]);
});
