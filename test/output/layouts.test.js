import { describe, expect, test } from 'vitest';
import { convert } from '../../src/index.js';
import { writeAll, Writer } from '../../src/output/writer.js';
import { cvssx } from '../support/command.js';
import { recordLines, records, V2, V31, V4 } from '../support/samples.js';

const A = 'CVE-2099-0001';
const written = (rows, to, options) => convert(recordLines(rows), { to, ...options });

describe('CycloneDX', () => {
  const bom = async (rows) => JSON.parse(await written(rows, 'cyclonedx'));

  test('has nothing for what a record lacks, but a placeholder for its product', async () => {
    const affects = [{ ref: 'unspecified' }];
    const vector = 'RVSS:1.0/AV:RN/AC:L/PR:N/UI:N/Y:Z/S:U/C:H/I:H/A:H/H:N';
    expect((await bom([{ vector }, { id: A, rating: 'HIGH' }, { id: 'GO-1' }])).vulnerabilities).toEqual([
      { ratings: [{ score: 9.8, severity: 'critical', method: 'other', vector }], affects },
      { id: A, source: { name: 'NVD' }, ratings: [{ severity: 'high' }], affects },
      { id: 'GO-1', source: { name: 'OSV' }, ratings: [{ severity: 'unknown' }], affects },
    ]);
  });

  test("joins an id's aliases, but no scores that lack an id", async () => {
    const rows = [
      { id: A, aliases: ['GO-1'], vector: V31 },
      { id: A, aliases: ['GHSA-1'], vector: V4 },
      { vector: V31 },
      { vector: V4 },
      { aliases: ['GO-2'], vector: V4 },
    ];
    const found = (await bom(rows)).vulnerabilities;
    expect(found.map(({ references = [], ratings }) => [ratings.length, ...references.map(({ id }) => id)])).toEqual([
      [2, 'GO-1', 'GHSA-1'],
      [1],
      [1],
      [1, 'GO-2'],
    ]);
  });

  test("keeps a product's string as its reference, unless two components would share it", async () => {
    const components = [{ name: 'w', version: '1' }, { name: 'w' }, { name: 'g', version: '1' }, { name: '192.0.2.1' }];
    const rows = [
      { vector: V31, components },
      { vector: V31, products: ['key'], components: [{ name: 'x' }] },
    ];
    expect((await bom(rows)).components.map((one) => [one['bom-ref'], one.type, one.properties?.[0].value])).toEqual([
      ['w@1', 'library', 'w'],
      ['w#3', 'library', 'w'],
      ['g', 'library', undefined],
      ['192.0.2.1', 'device', undefined],
      ['key', 'library', undefined],
    ]);
  });

  test.each([
    [{}, undefined],
    [{ reason: 'Ignored' }, { detail: 'Ignored' }],
    [{ vexState: 'false_positive' }, { state: 'false_positive' }],
    [{ vexState: 'resolved' }, { state: 'resolved' }],
    [
      { vexState: 'exploitable', reason: 'No fix' },
      { state: 'exploitable', response: ['will_not_fix'], detail: 'No fix' },
    ],
  ])('says no more of the suppression %j than is known, and reads it back', async (labels, analysis) => {
    const row = { id: A, vector: V31, suppressed: true, title: 'A flaw', ...labels };
    expect((await bom([row])).vulnerabilities[0].analysis).toEqual(analysis);
    for (const to of ['cyclonedx', 'cyclonedx-xml']) {
      const [{ suppressed, vexState, reason, title, products }] = await records(await written([row], to));
      expect({ id: A, vector: V31, suppressed, vexState, reason, title, products }).toEqual(row);
    }
  });

  test("has the recommendation that DefectDojo's XML parser adds a detail to", async () => {
    const xml = await written([{ id: A, vector: V31, suppressed: true, reason: 'No fix' }], 'cyclonedx-xml');
    expect(xml).toMatch(/<recommendation.*<analysis>/s);
  });

  test('in XML, has scores with a decimal, and attributes where the schema has them', async () => {
    const components = [
      { name: 'w', version: '1' },
      { name: 'w', version: '2' },
    ];
    const xml = await written([{ vector: `${V31}/E:U`, components }], 'cyclonedx-xml');
    expect(xml).toContain('<score>9.0</score>');
    expect(xml).toMatch(/<component type="library" bom-ref="w@1">\s*<name>w<\/name>/);
    expect(xml).toMatch(/<property name="[^"]*product">w<\/property>/);
  });
});

describe('SARIF', () => {
  const runOf = async (rows, options) => JSON.parse(await written(rows, 'sarif', options)).runs[0];

  test.each([
    [
      { id: A, source: 'nvd', vector: V31, components: [{ name: 'w', version: '1' }, { name: 'g' }] },
      `${A} in w 1 9.8 CRITICAL (by nvd, ${V31})`,
    ],
    [{ id: A, rating: 'LOW', products: [...'abcdef'] }, `${A} in a LOW (no vector)`],
    [{ id: A }, `${A} unrated (no vector)`],
  ])('describes result %# in words', async (row, text) => {
    expect((await runOf([row])).results[0].message).toEqual({ text });
  });

  test('keeps its fingerprints from release to release, since open alerts hang on them', async () => {
    const { runs } = JSON.parse(await written([{ id: A, vector: V31, products: ['widget'] }], 'sarif'));
    expect(runs[0].results[0].partialFingerprints.primaryLocationLineHash).toBe('2285d3fd5fbcab23:1');
  });

  test('has only the labels that say something', async () => {
    const [result] = (await runOf([{ id: A, vector: V31, suppressed: true }])).results;
    expect(result.properties).toEqual({ id: A, cvssVector: V31, cvssScore: 9.8, cvssSeverity: 'CRITICAL' });
  });

  test.each([
    ['<stdin>', 'stdin'],
    ['.\\out\\a b.json', 'out/a%20b.json'],
    ['/srv/a.json', 'file:///srv/a.json'],
  ])('makes a URI of %s', async (name, uri) => {
    const { runs } = JSON.parse(await convert({ vector: V31 }, { to: 'sarif', name }));
    expect(runs[0].results[0].locations).toEqual([
      { physicalLocation: { artifactLocation: { uri }, region: { startLine: 1 } } },
    ]);
  });
});

describe('csv-excel', () => {
  test('lists aliases, and leaves a list of nothing empty', async () => {
    const [headings, cells] = (
      await written([{ id: A, aliases: ['a', 'b'], vector: V31, products: ['w', 'g'] }], 'csv-excel')
    )
      .split(/\r?\n/)
      .map((line) => line.split(','));
    expect([cells[headings.indexOf('aliases')], ...cells.slice(-2)]).toEqual(['"a; b"', '', '']);
  });

  test('fills each row with products before it begins the next', async () => {
    const products = [...'abcde'].map((letter) => letter.repeat(15_000));
    const back = await records(await written([{ vector: V31, products }], 'csv-excel'));
    expect(back.map((record) => record.products.length)).toEqual([2, 2, 1]);
  });

  test('cuts a list between its items, and a single text with a mark', async () => {
    const aliases = [...'abc'].map((letter) => letter.repeat(15_000));
    const [back, other] = await records(
      await written([{ vector: V31, aliases, products: ['p'.repeat(40_000)] }], 'csv-excel'),
    );
    expect([back.aliases, back.products, other]).toEqual([aliases.slice(0, 2), [`${'p'.repeat(32_765)}…`], undefined]);
  });
});

describe('the table', () => {
  const linesOf = async (rows, options) => (await written(rows, 'table', options)).split('\n').slice(0, -1);
  const row = { id: A, source: 'a-source-with-a-long-name', products: ['a-product-with-a-long-name'], vector: V31 };

  test.each([
    [140, `a-source-with-a-long-name  a-product-with-a-long-name  ${V31}`],
    [130, `a-source-with-a-long-name  a-product-with-a-long-name  ${V31.slice(9)}`],
    [100, 'a-source-with-a…  a-product-with-a-long-name  AV:N/AC:L/PR:N/U…'],
    [85, 'a-source-with…  a-product-with-…  AV:N/AC:L/PR:…'],
  ])('at %i columns gives up the prefix, then source and vector, then the product', async (width, end) => {
    expect((await linesOf([row], { width }))[1].replace(/^.* 3\.1 +/, '')).toBe(end);
  });

  test('never cuts an id, a score or a severity', async () => {
    expect((await linesOf([row], { width: 10 }))[1]).toMatch(/^CVE-2099-0001 +9\.8 +CRITICAL /);
  });

  test('gives a combining mark no width', async () => {
    const [, first, second] = await linesOf([
      { id: 'e\u0301', vector: V31 },
      { id: 'e', vector: V31 },
    ]);
    expect(first.replace('\u0301', '')).toBe(second);
  });

  test('with colour has bold headings, and styles only cells that have text and a style', async () => {
    const [headings, line] = await linesOf(
      [
        { id: A, vector: V31 },
        { id: 'B', vector: V2, suppressed: true },
      ],
      { color: true },
    );
    expect([headings.slice(0, 10), line.split('\x1b').length, line]).toEqual([
      '\x1b[1mID\x1b[0m',
      3,
      expect.stringContaining('\x1b[35mCRITICAL\x1b[0m'),
    ]);
  });

  test('names each source once, and says what is unknown', async () => {
    const rows = [...['a', null, 'a', 'b'].map((source) => ({ id: A, source, vector: V31 })), { id: 'B' }];
    expect((await linesOf(rows)).slice(1).map((line) => line.split(/ {2,}/))).toEqual([
      [A, '9.8', 'CRITICAL', '3.1', 'a, b', V31],
      ['B', '-', 'UNKNOWN', 'no vector'],
    ]);
  });

  test('puts what is suppressed last, and says so', async () => {
    const rows = [
      { id: 'a', vector: V31, suppressed: true },
      { id: 'b', vector: V2 },
    ];
    expect((await written(rows, 'table')).split('\n').slice(1, 3)).toEqual([
      expect.stringMatching(/^b +7\.5 /),
      expect.stringMatching(/^a +9\.8 .*suppressed/),
    ]);
  });

  test('joins no rows that lack an id', async () => {
    expect((await written([{ vector: V2 }, { vector: V2 }], 'table')).match(/7\.5/g)).toHaveLength(2);
  });

  test('of over 20,000 rows is sorted in parts, and says so', { tags: 'slow' }, async () => {
    const text = await convert(`${V2}\n`.repeat(20_001), { to: 'table' });
    expect(text.match(/SEVERITY/g)).toHaveLength(2);
    expect(text.match(/7\.5/g)).toHaveLength(20_001);
    expect(text).toContain('sorted in 2 parts of up to 20,000 rows');
  });

  test('of no records is nothing', async () => {
    expect(await written([{ vector: V2 }], 'table', { minScore: 9 })).toBe('');
  });
});

test('notDefined spells out the metrics of a vector', async () => {
  expect(await convert(V2, { to: 'vector', notDefined: true })).toBe(
    `${V2}/E:ND/RL:ND/RC:ND/CDP:ND/TD:ND/CR:ND/IR:ND/AR:ND\n`,
  );
});

test('a collection has components only where they say more than its products', async () => {
  const rows = [
    { vector: V31, products: ['w'] },
    { vector: V31, components: [{ name: 'w', version: '1' }] },
  ];
  const text = await written(rows, 'json');
  expect([text.match(/"components"/g).length, text.includes('"aliases"')]).toEqual([1, false]);
});

test.each(['json', 'xml'])('%s is the same whether its records come together or one by one', async (to) => {
  const all = await records([V2, V31, V4].join('\n'));
  const writer = new Writer({ to });
  let text = '';
  for (const record of all) text += await writer.write([record]);
  expect(text + [...(await writer.end())].join('')).toBe(await writeAll(all, { to }));
});

test.each([
  [
    V31,
    `${V31}/E:U`,
    [
      ['Exploit Code Maturity (E)', 'Not Defined (X)', 'Unproven (U)'],
      ['Base'],
      ['Temporal', 'not set', '9.0 CRITICAL'],
      ['Overall', '9.8 CRITICAL', '9.0 CRITICAL', '-0.8'],
    ],
  ],
  [
    `${V31}/E:U`,
    V31,
    [
      ['Exploit Code Maturity (E)'],
      ['Base'],
      ['Temporal', '9.0 CRITICAL', 'not set'],
      ['Overall', '9.0 CRITICAL', '9.8 CRITICAL', '+0.8'],
    ],
  ],
  [
    `${V4}/E:U`,
    `${V4}/E:U/U:Red`,
    [['Provider Urgency (U)'], ['Base'], ['Overall', '4.9 MEDIUM', '4.9 MEDIUM', '0.0']],
  ],
])('diff of %s and %s has a row for each group that either sets', async (from, to, rows) => {
  const found = (await cvssx(['diff', from, to])).lines.map((line) => line.split(/(?: {2,}|->)+/));
  expect(found.map((cells, index) => cells.slice(0, rows[index]?.length))).toEqual(rows);
});
