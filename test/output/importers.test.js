import { parse as parseCsv } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { convert } from '../../src/index.js';
import { anyVector, fixture, recordLines, records, V2, V31, V31_MEDIUM } from '../support/samples.js';

const A = 'CVE-2099-0001';

const exported = (rows, to, options) => convert(recordLines(rows), { to, unscored: true, ...options });

const text = fc.constantFrom(
  'widget',
  'widget@1',
  'gadget',
  '=1+1',
  "'@x",
  'a; b,"c"',
  '<é&\u0001>',
  '\\u003b',
  '["x"]',
);
const component = fc.record(
  { name: text, version: fc.constantFrom('1', '2'), purl: fc.constantFrom('pkg:a/b', 'pkg:a/c') },
  { requiredKeys: ['name'] },
);
const finding = fc
  .tuple(
    fc.record(
      {
        id: fc.oneof(fc.constantFrom(A, `${A}/high`, 'GHSA-2222-3333-4444'), text),
        source: text,
        suppressed: fc.constant(true),
        components: fc.uniqueArray(component, { maxLength: 3, selector: JSON.stringify }),
      },
      { requiredKeys: [] },
    ),
    fc.oneof(
      fc.record({ vector: anyVector.map(String) }),
      fc.record(
        {
          rating: fc.constantFrom('LOW', 'MEDIUM', 'HIGH', 'CRITICAL'),
          stated: fc.constantFrom({ score: 5.5 }, { score: 9.1 }),
        },
        { requiredKeys: [] },
      ),
    ),
    fc.boolean(),
  )
  .map(([labels, evidence, hasKeys]) => ({
    ...labels,
    ...evidence,
    ...(hasKeys && { products: labels.components?.map((one) => `key ${Object.values(one)}`) }),
  }));

/** What is said of each product, in no order. */
async function statements(input) {
  const lines = (await records(input, { unscored: true })).flatMap(
    ({ id, source, vector, rating, stated, suppressed, products, components = [{}] }) =>
      components.map((one, index) => {
        const product = products?.includes(one.name) ? one.name : products?.[index];
        return JSON.stringify([id, source, vector, rating, vector ?? stated.score, suppressed, product, one]);
      }),
  );
  return [...new Set(lines)].sort();
}

test.each(['cyclonedx', 'cyclonedx-xml', 'sarif', 'csv-excel', 'csv', 'json', 'xml', 'jsonl'])(
  'findings read back from %s with the same ids, products, scores, ratings and suppressions',
  { tags: 'slow' },
  async (to) => {
    await fc.assert(
      fc.asyncProperty(fc.array(finding, { minLength: 1, maxLength: 6 }), async (rows) => {
        expect(await statements(await exported(rows, to))).toEqual(await statements(recordLines(rows)));
      }),
      { numRuns: 80 },
    );
  },
);

const MIXED = [
  {
    id: A,
    vector: V31,
    components: [{ name: 'shop' }, { name: 'widget', version: '1' }, { name: 'widget', version: '2' }],
  },
  { id: A, vector: V31_MEDIUM, products: ['lab'], suppressed: true, vexState: 'false_positive' },
  { id: A, vector: V31_MEDIUM, products: ['shop'] },
  { id: A, vector: V2, products: ['shop'] },
  { id: 'GHSA-2222-3333-4444', rating: 'HIGH', products: ['shop'] },
];

test('CycloneDX has an entry for each set of products with the same ratings', async () => {
  const { components, vulnerabilities } = JSON.parse(await exported(MIXED, 'cyclonedx'));
  expect(components.map((one) => [one['bom-ref'], one.name, one.version])).toEqual([
    ['shop', 'shop', undefined],
    ['widget@1', 'widget', '1'],
    ['widget@2', 'widget', '2'],
    ['lab', 'lab', undefined],
  ]);
  expect(
    vulnerabilities.map(({ source, ratings, affects, analysis }) => [
      source.name,
      ratings.map((one) => one.score ?? one.severity),
      affects.map(({ ref }) => ref),
      analysis?.state,
    ]),
  ).toEqual([
    ['NVD', [7.5, 6.1, 9.8], ['shop'], undefined],
    ['NVD', [9.8], ['widget@1', 'widget@2'], undefined],
    ['NVD', [6.1], ['lab'], 'false_positive'],
    ['GITHUB', ['high'], ['shop'], undefined],
  ]);
});

describe('SARIF', () => {
  test('gives each result a rule of its own, and the level of its severity', async () => {
    const low = { id: 'L', rating: 'LOW' };
    const [{ results, tool }] = JSON.parse(await exported([...MIXED, low, { id: 'U' }], 'sarif')).runs;
    const severities = new Map(tool.driver.rules.map(({ id, properties }) => [id, properties['security-severity']]));
    expect(
      results.map(({ ruleId, level, suppressions = [] }) => [
        ruleId,
        severities.get(ruleId),
        level,
        suppressions.length,
      ]),
    ).toEqual([
      [`${A}/shop`, '9.8', 'error', 0],
      [`${A}/widget`, '9.8', 'error', 0],
      [`${A}/widget`, '9.8', 'error', 0],
      [`${A}/lab`, '6.1', 'warning', 1],
      [`${A}/shop`, '9.8', 'error', 0],
      ['GHSA-2222-3333-4444/shop', '7.0', 'error', 0],
      ['L', '0.1', 'note', 0],
      ['U', undefined, 'none', 0],
    ]);
  });

  test('points to the real line in JSON', async () => {
    const report = fixture('scanners/trivy.json');
    const [{ results }] = JSON.parse(await convert(report, { to: 'sarif' })).runs;
    const lines = results.map(
      ({ locations }) => report.split('\n')[locations[0].physicalLocation.region.startLine - 1],
    );
    expect(lines).toEqual(results.map(({ properties }) => expect.stringContaining(properties.cvssVector)));
  });

  test.each([
    [5000, []],
    [5001, ['limit-exceeded']],
  ])("with %d results warns of GitHub's limit: %j", { tags: 'slow' }, async (count, expected) => {
    const codes = [];
    await convert(`${V2}\n`.repeat(count), { to: 'sarif', onIssue: ({ code }) => codes.push(code) });
    expect(codes).toEqual(expected);
  });
});

describe('csv-excel', () => {
  const cells = (csv) => parseCsv(csv, { bom: true, columns: true });

  test('has a byte-order mark, lists that a person can read, and no formula', async () => {
    const csv = await exported([...MIXED, { id: '=cmd()', products: ['@é'] }], 'csv-excel');
    const rows = cells(csv);
    expect([csv[0], rows[0], rows.at(-1)]).toMatchObject([
      '\ufeff',
      { products: 'shop; widget', versions: '; 1; 2', overall: '9.8' },
      { id: "'=cmd()", products: "'@é" },
    ]);
  });

  test(
    'spreads many products over several rows, and warns of a cell that it has to cut',
    { tags: 'slow' },
    async () => {
      const many = Array.from({ length: 5000 }, (_, index) => `host-${index}`);
      const issues = [];
      const csv = await exported(
        [
          { id: A, vector: V31, products: many },
          { id: 'B', aliases: many },
        ],
        'csv-excel',
        { onIssue: ({ id }) => issues.push(id) },
      );
      expect(
        cells(csv)
          .flatMap(Object.values)
          .filter(({ length }) => length > 32_767),
      ).toEqual([]);
      expect([(await records(csv)).flatMap(({ products = [] }) => products), issues]).toEqual([many, ['B']]);
    },
  );
});
