import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomVectors, score, toJson, toXml, validate } from '../../src/index.js';
import { codes, fixture, inChunks, outcomes, readOut, records, V2, V31, V31_MEDIUM, V4 } from '../support/samples.js';

const [A, B, GHSA] = ['CVE-2099-0001', 'CVE-2099-0002', 'GHSA-2222-3333-4444'];

describe('planted in a document of random shape', () => {
  const name = fc.constantFrom('data', 'items', 'results', 'details', 'meta', 'findings', 'entry', 'issues');
  const finding = fc.record({
    idKey: fc.constantFrom('id', 'cve', 'name', 'vulnerabilityId', undefined),
    idIsLast: fc.boolean(),
    vectorKey: fc.constantFrom('vector', 'cvssVector', 'cvss_v3_vector', 'v', 'value'),
    scoreKey: fc.constantFrom('score', 'cvssScore', 'baseScore'),
    wrappers: fc.array(name, { maxLength: 2 }),
    extra: fc.constantFrom(
      {},
      { epssScore: 0.2 },
      { key: 'row-7' },
      { related: ['CVE-2098-9999'] },
      { text: 'See CVE-2098-9999.' },
    ),
  });
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      finding,
      fc.record({ name, isList: fc.boolean(), children: fc.array(tie('tree'), { minLength: 1, maxLength: 4 }) }),
    ),
  }));

  /** The document's value, and for each vector its id and score. */
  function plant(shape) {
    const vectors = randomVectors({ seed: 'plant' });
    const planted = new Map();
    function build({ children, name: key, isList, idKey, idIsLast, vectorKey, scoreKey, wrappers, extra }) {
      if (children)
        return isList
          ? { [key]: children.map(build) }
          : Object.fromEntries(children.map((child, i) => [`${key}${i}`, build(child)]));
      let vector;
      do vector = String(vectors.next().value);
      while (planted.has(vector));
      const [id, stated] = [idKey ? `CVE-2099-${1000 + planted.size}` : null, score(vector).base];
      planted.set(vector, { id, stated });
      const body = wrappers.reduce((inner, wrapper) => ({ [wrapper]: inner }), {
        [vectorKey]: vector,
        [scoreKey]: stated,
      });
      const label = idKey ? { [idKey]: id } : {};
      return idIsLast ? { ...extra, ...body, ...label } : { ...label, ...body, ...extra };
    }
    return { value: build(shape), planted };
  }

  function markup(tag, value, asAttributes) {
    if (Array.isArray(value)) return value.map((item) => markup(tag, item, asAttributes)).join('');
    if (typeof value !== 'object') return `<${tag}>${value}</${tag}>`;
    const isAttribute = ([, inner]) => asAttributes && typeof inner !== 'object';
    const entries = Object.entries(value);
    const attributes = entries.filter(isAttribute).map(([key, text]) => ` ${key}="${text}"`);
    const children = entries
      .filter((entry) => !isAttribute(entry))
      .map(([key, inner]) => markup(key, inner, asAttributes));
    return `<${tag}${attributes.join('')}>${children.join('\n')}</${tag}>`;
  }

  test.each([
    ['JSON', (value) => JSON.stringify(value, null, 1)],
    ['XML elements', (value) => markup('root', value, false)],
    ['XML attributes', (value) => markup('root', value, true)],
  ])(
    "in %s, each vector comes out with its own score, and none under another's id",
    { tags: 'slow' },
    async (_, write) => {
      await fc.assert(
        fc.asyncProperty(tree, async (shape) => {
          const { value, planted } = plant(shape);
          const found = await records(inChunks(write(value), 100));
          const asPlanted = found.map(({ vector, id, stated }) => [
            vector,
            { id, stated: stated.base ?? stated.score },
          ]);
          expect(new Map(asPlanted)).toEqual(planted);
          expect([found.length, found.flatMap(codes)]).toEqual([planted.size, []]);
        }),
        { numRuns: 1000 },
      );
    },
  );
});

test.each([
  [
    'a key',
    { [A]: { vector: V31 }, [B]: { vector: V2 } },
    [
      [A, V31],
      [B, V2],
    ],
  ],
  ['an advisory id before a row key', { cve: A, rows: [{ id: 17, vector: V31 }] }, [[A, V31]]],
  ['never one of several', { cves: [A, B], vector: V31 }, [[null, V31]]],
  ['but the only one of its scheme', { cves: [A, B], ghsa: GHSA, vector: V31 }, [[GHSA, V31]]],
  [
    "never a neighbour's",
    [{ id: A, vector: V31 }, { vector: V2 }],
    [
      [A, V31],
      [null, V2],
    ],
  ],
  [
    'a list under any name',
    { id: A, values: [V31, V2] },
    [
      [A, V31],
      [A, V2],
    ],
  ],
])('the id is %s', async (_, document, scores) => {
  expect(await readOut(JSON.stringify(document))).toEqual({ scores, issues: [] });
});

test('a lone reference is the id only as a last resort', async () => {
  const document = [
    { reference: A, vector: V31 },
    { cve: B, rating: { reference: A, vector: V2 } },
  ];
  expect((await readOut(document)).scores).toEqual([
    [A, V31],
    [B, V2],
  ]);
});

test('a score goes with the vector whose name agrees in version and source', async () => {
  const document = {
    nvd_vector_v3: V31,
    vendor_vector_v3: V31_MEDIUM,
    nvd_vector_v2: V2,
    nvd_score_v2: 7.5,
    vendor_score_v3: 6.1,
    nvd_score_v3: 9.8,
    epss_score: 0.5,
    impactScore: 5.9,
  };
  expect((await records(document)).map(({ stated, issues }) => [stated.score, issues])).toEqual([
    [9.8, []],
    [6.1, []],
    [7.5, []],
  ]);
});

test('a vector or score may be wrapped in an object of its name', async () => {
  const plugin = {
    cvss3_base_score: 9.8,
    cvss3_vector: { raw: V31 },
    cvss3_temporal_vector: { raw: 'E:U' },
    cvss_base_score: 7.5,
    cvss_vector: { raw: V2 },
  };
  expect(await records([plugin, { BaseScore: { Severity: 3, Value: '6.1' }, Vector: V31_MEDIUM }])).toMatchObject([
    { vector: `${V31}/E:U`, stated: { base: 9.8 }, issues: [] },
    { vector: V2, stated: { base: 7.5 }, issues: [] },
    { vector: V31_MEDIUM, stated: { base: 6.1 }, issues: [] },
  ]);
});

test('a score without a version yields to one with it, and is reported', async () => {
  expect(await records({ cvssScore: 7.5, cvss3Score: 9.8, cvss3Vector: V31 })).toMatchObject([
    { stated: { score: 9.8 }, issues: [{ code: 'unchecked-score' }] },
  ]);
});

test('where the pairing is unclear, it says so, and the verdict counts none as checked', async () => {
  const document = { first: V31, second: V31_MEDIUM, score: 9.8 };
  expect(await validate(document, { lenient: true })).toMatchObject({
    valid: true,
    checked: 0,
    issues: [{ code: 'unchecked-score' }],
  });
  expect((await validate(document, { strict: true })).issues[0]).toMatchObject({
    code: 'unchecked-score',
    level: 'error',
  });
});

test.each([
  ['NVD', { vulnerabilities: [{ cve: { id: A } }, { cve: { id: B }, vector: V31 }] }],
  ['OSV', { id: B, modified: 'today', affected: [], rating: { vector: V31 } }],
  ['Trivy', { VulnerabilityID: B, vector: V31 }],
])('what only looks like %s loses no score', async (_, document) => {
  expect((await readOut(JSON.stringify(document))).scores).toEqual([[B, V31]]);
});

test("nothing is read from inside an element that FIRST's XML skips", async () => {
  const foreign = '<x:note xmlns:x="urn:x"><x:by>someone</x:by></x:note>';
  expect(await readOut(toXml(V31).replace('</cvssv3.1>', `${foreign}$&`))).toEqual({
    scores: [[null, V31]],
    issues: ['repaired'],
  });
});

test("NIST's elements are read with all their groups", async () => {
  const temporal =
    '<exploitability>UNPROVEN</exploitability><remediation-level>OFFICIAL_FIX</remediation-level><report-confidence>CONFIRMED</report-confidence>';
  const text = fixture('nvd-feed.xml').replace(
    /<\/(\w+:)?base_metrics>/,
    `$&<temporal_metrics><score>5.0</score>${temporal}</temporal_metrics>`,
  );
  expect((await records(text))[0]).toMatchObject({
    vector: `${V2.replace('Au:N', 'Au:S')}/E:U/RL:OF/RC:C`,
    issues: [{ code: 'score-mismatch', expected: 4.8 }],
  });
});

describe('claims and labels', () => {
  const table = (...scores) => `vector;score\n${scores.map((cell) => `${V31};${cell}\n`).join('')}`;

  test.each([
    ['a rating beside the score', table('9.8 (Critical)', 'Critical 9,8'), [], 2],
    ['a wrong one', table('9.8 (High)'), ['severity-mismatch'], 1],
    ['a column that starts late', table(...Array(300).fill(''), '1.0'), ['score-mismatch'], 1],
    ['scores turned into dates', table('09. Aug', '9.8'), ['unchecked-score'], 1],
    ['32-bit noise', { vector: V31, score: Math.fround(9.8) }, [], 1],
    ['a key of another version', fixture('cve-record.json').replace('cvssV4_0', 'cvssV3_0'), ['metric-mismatch'], 3],
    [
      'fields that only restate the base',
      { ...toJson(V31), modifiedScope: 'UNCHANGED', modifiedAttackVector: 'NETWORK' },
      ['metric-mismatch'],
      1,
    ],
  ])('the stated scores and labels are read with %s', async (_, input, expected, checked) => {
    const result = await validate(input, { lenient: true });
    expect([codes(result), result.checked]).toEqual([expected, checked]);
  });

  test("NVD's former 4.0 names give one message", async () => {
    const former = JSON.stringify(toJson(V4))
      .replace(/vuln(\w+?)Impact/g, 'vulnerableSystem$1')
      .replace(/sub(\w+?)Impact/g, 'subsequentSystem$1');
    expect((await validate(former)).issues.map(({ message }) => message)).toEqual([
      expect.stringContaining('NVD used until 2025'),
    ]);
  });

  test("OWASP's vectors are passed over", async () => {
    const ratings = [{ vector: 'SL:1/M:1/O:0/S:2/ED:1/EE:1/A:1/ID:1', score: 2 }, { vector: V31 }];
    expect(await outcomes({ bomFormat: 'CycloneDX', vulnerabilities: [{ id: A, ratings }] })).toEqual([V31]);
  });

  test("CSAF's ids stand in for a CVE, and are aliases beside one", async () => {
    const [ids, scores] = [[{ text: GHSA }], [{ cvss_v3: toJson(V31) }]];
    const found = await records({
      document: { csaf_version: '2.0' },
      vulnerabilities: [
        { ids, scores },
        { cve: A, ids, scores },
      ],
    });
    expect(found.map(({ id, aliases }) => [id, aliases])).toEqual([
      [GHSA, undefined],
      [A, [GHSA]],
    ]);
  });

  test("CVRF's namespace gives the version of a bare vector", async () => {
    const text = fixture('cvrf.xml')
      .replace('CVSS:3.1/', '')
      .replace('<cvrfdoc', '$& xmlns:c="https://www.first.org/cvss/cvss-v3.0.xsd"');
    expect(await readOut(text)).toMatchObject({
      scores: [
        [A, V2],
        [A, V31.replace('3.1', '3.0')],
      ],
      issues: [],
    });
  });
});

test('scores one level up go to the vector whose holder they name', async () => {
  const found = await records({
    nvd: { vector: V31 },
    vendor: { vector: V31_MEDIUM },
    vendor_score: 6.1,
    nvd_score: 9.8,
  });
  expect(found.map(({ stated }) => stated)).toEqual([{ score: 9.8 }, { score: 6.1 }]);
});

test("a vector's product is not that of a neighbouring score", async () => {
  const found = await records({ id: A, vector: V31, package: { name: 'other', cvss: { vector: V2 } } });
  expect(found.map(({ products }) => products)).toEqual([undefined, ['other']]);
});
