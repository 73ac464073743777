import { describe, expect, test } from 'vitest';
import { convert, getSystem, UsageError } from '../../src/index.js';
import { cvssx } from '../support/command.js';
import { fixture, parseLines, recordLines, V2, V31, V31_MEDIUM, V4 } from '../support/samples.js';

const [A, B] = ['CVE-2099-0001', 'CVE-2099-0002'];
const RVSS = 'RVSS:1.0/AV:RN/AC:L/PR:N/UI:N/Y:Z/S:U/C:H/I:H/A:H/H:N';
const asRecords = async (input, options) =>
  parseLines(await convert(input, { to: 'jsonl', lenient: true, ...options }));
const kept = (rows, options) => asRecords(recordLines(rows), { unscored: true, ...options });

describe('best', () => {
  const best = async (rows, options) =>
    (
      await kept(
        rows.map((row) => ({ id: A, ...row })),
        { best: true, ...options },
      )
    ).map(({ vector, rating, products = [] }) => [vector ?? rating, ...products]);

  test.each([
    ['CVSS from 3.0 on beats another system', [{ vector: RVSS }, { vector: V31_MEDIUM }], [[V31_MEDIUM]]],
    [
      'a rating beats nothing at all, even from a preferred source',
      [{ source: 'nvd' }, { rating: 'LOW' }],
      [['LOW']],
      { prefer: 'nvd' },
    ],
    [
      'a score without a source is not the preferred one',
      [{ vector: V4 }, { source: 'nvd', vector: V2 }],
      [[V2]],
      { prefer: 'nvd' },
    ],
    [
      'a score for no product stands for every product',
      [{ vector: V4 }, { vector: V31, products: ['a'] }],
      [[V4, 'a']],
    ],
    [
      'a product keeps a better score than one for no product',
      [{ vector: V2 }, { vector: V31, products: ['a'] }],
      [[V31, 'a']],
    ],
    [
      'of two equal ones the first wins',
      [{ vector: `${V31}/E:H` }, { vector: V31, products: ['a'] }],
      [[`${V31}/E:H`, 'a']],
    ],
    [
      'products keep their own ratings',
      [
        { rating: 'LOW', products: ['a'] },
        { rating: 'HIGH', products: ['b'] },
      ],
      [
        ['LOW', 'a'],
        ['HIGH', 'b'],
      ],
    ],
    [
      'products keep their own vectors, even of one score',
      [
        { vector: V31, products: ['a'] },
        { vector: `${V31}/E:H`, products: ['b'] },
      ],
      [
        [V31, 'a'],
        [`${V31}/E:H`, 'b'],
      ],
    ],
  ])('%s', async (_, rows, expected, options) => {
    expect(await best(rows, options)).toEqual(expected);
  });

  test('a joined record has the names of all that it joins, and another only its own', async () => {
    const rows = [
      { id: 'GHSA-1', aliases: [A], vector: V4 },
      { id: 'GO-1', aliases: [A, 'GO-0'], vector: V31 },
      { id: B, vector: V4 },
      { id: B, aliases: ['GO-2'], vector: V31 },
    ];
    expect((await kept(rows, { best: true })).map(({ aliases }) => aliases)).toEqual([[A, 'GO-1', 'GO-0'], undefined]);
  });

  test.each([
    [
      'two versions of a package',
      [
        ['w', 'w', '1'],
        ['w', 'w', '2'],
      ],
      ['w'],
    ],
    [
      "a document's own keys",
      [
        ['key-1', 'w', '1'],
        ['key-2', 'w', '2'],
      ],
      ['key-1', 'key-2'],
    ],
    [
      'a key and a name',
      [
        ['key-1', 'w', '1'],
        ['g', 'g', '2'],
      ],
      ['key-1', 'g'],
    ],
  ])('products and components stay paired: %s', async (_, affected, products) => {
    const rows = affected.map(([key, name, version]) => ({
      id: A,
      vector: V31,
      products: [key],
      components: [{ name, version }],
    }));
    const joined = await kept(rows, { best: true });
    expect(joined).toMatchObject([{ products, components: rows.map(({ components }) => components[0]) }]);
    expect(await kept(joined, { best: true })).toMatchObject([{ products, components: joined[0].components }]);
  });

  test('a finding without a vector is left out only if no other scores it', async () => {
    const input = recordLines([
      { id: A, rating: 'LOW', products: ['a'] },
      { id: A, vector: V31 },
      { id: B, rating: 'LOW' },
    ]);
    const { stdout, stderr } = await cvssx(['convert', '--best'], { input });
    expect([stdout, stderr]).toEqual([`${V31}\n`, expect.stringContaining('left out 1 finding')]);
  });
});

describe('filters', () => {
  const ids = async (rows, options) => (await kept(rows, options)).map(({ id }) => id);

  test('source keeps no score and no rating that has another source, or none', async () => {
    const rows = ['nvd', 'ghsa', undefined].flatMap((source) => [
      { id: `score ${source}`, source, vector: V31 },
      { id: `rating ${source}`, source, rating: 'LOW' },
    ]);
    expect(await ids(rows, { source: 'NVD' })).toEqual(['score nvd', 'rating nvd']);
  });

  test.each([{ source: 'nvd' }, { system: '4' }, { minScore: 9 }])(
    'a line that cannot be read passes %j, so that it is seen',
    async (options) => {
      const issues = [];
      await convert(`id,source,vector\nA,nvd,${V4}/VI:H\nB,,junk:1/x\n`, {
        to: 'jsonl',
        onIssue: (issue) => issues.push(issue),
        ...options,
      }).catch(() => '');
      expect(issues.map(({ id }) => id)).toContain('B');
    },
  );

  test('system takes a catalogue as well as a name', async () => {
    expect(await convert(`${V2}\n${V4}`, { to: 'vector', system: getSystem('4.0') })).toBe(`${V4}\n`);
  });

  test('a filter that keeps nothing says so', async () => {
    const noteFor = async (least) => (await cvssx(['convert', V31, '--min-score', least])).stderr;
    expect([await noteFor('9.9'), await noteFor('9.8')]).toEqual([
      'cvssx: --min-score kept none of the 1 record\n',
      '',
    ]);
  });

  test('a source that matches nothing is named with those that are there', async () => {
    const input = recordLines([{ vector: V31 }, { source: 'nvd', vector: V31 }]);
    expect((await cvssx(['convert', '--source', 'ndv'], { input })).stderr).toContain('the sources are "nvd"\n');
  });
});

test.each([
  [{ minScore: -1 }, 'from 0 to 10'],
  [{ minScore: 11 }, 'from 0 to 10'],
  [{ source: ['nvd', 7] }, 'must be text'],
  [{ set: '' }, 'no metrics to set'],
  [{ set: 7 }, 'no metrics to set'],
  [{ set: 'CR' }, 'expected METRIC:VALUE'],
  [{ set: 'CR:H:L' }, 'expected METRIC:VALUE'],
  [{ set: 'CR:H/cr:L' }, 'twice'],
  [{ set: 'QQ:H' }, 'no system has this metric'],
  [{ set: 'AV:X' }, 'expected one of'],
  [{ to: undefined }, '"to" is missing'],
])('%j is a wrong call', async (options, reason) => {
  const thrown = await convert(V31, { to: 'vector', ...options }).catch((fault) => fault);
  expect([thrown instanceof UsageError, thrown.message]).toEqual([true, expect.stringContaining(reason)]);
});

test.each([
  ['E:X', [V2, V31]],
  ['E:ND', [V2, V31]],
  [{ attackVector: 'L', E: 'X' }, [V2, V31.replace('AV:N', 'AV:L')]],
])('set %j changes the metrics that each version has', async (set, expected) => {
  const found = await asRecords(`${V2}/E:U\n${V31}/E:U`, { set });
  expect(found.map(({ vector }) => vector)).toEqual(expected);
  expect(Object.keys(found[0])).not.toContain('originalScore');
});

describe('records that have an issue', () => {
  const table = `id,score,vector\nA,1.0,${V31}\nB,9.8,\nC,,CVSS:3.1/AV:N\nD,,${V2}\n`;
  const outcome = async (options) => (await asRecords(table, options)).map(({ id, issues }) => [id, issues[0]?.code]);

  test.each([{}, { unscored: true }, { best: true }, { set: 'CR:H' }])(
    'JSON Lines has each once, with %j',
    async (options) => {
      expect((await outcome(options)).sort()).toEqual([
        ['A', 'score-mismatch'],
        ['B', 'missing-vector'],
        ['C', 'missing-metric'],
        ['D', undefined],
      ]);
    },
  );

  test('other formats have no vector for them', async () => {
    for (const options of [{}, { best: true }, { unscored: true }])
      expect(await convert(table, { to: 'vector', lenient: true, ...options })).toBe(`${V31}\n${V2}\n`);
  });

  test('an error has its line however often it comes, and strict makes one of a warning beside the records', async () => {
    const broken = JSON.stringify(Array(5).fill({ vector: `${V31}/AV:N` }), null, 1);
    expect((await cvssx(['convert'], { input: broken })).stderr.match(/^<stdin>:\d+: error/gm)).toHaveLength(5);
    const stray = JSON.stringify({
      cveMetadata: {},
      containers: { cna: { x_old: V31, metrics: [{ cvssV2_0: { vectorString: V2 } }] } },
    });
    expect(await cvssx(['convert', '--strict'], { input: stray })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('error unread-vector'),
    });
  });

  test('an issue has no key that it has nothing for', async () => {
    const issues = [];
    await convert({ vector: `${V31}/` }, { to: 'vector', onIssue: (issue) => issues.push(issue) });
    expect(Object.keys(issues[0]).sort()).toEqual(['code', 'level', 'message', 'path', 'position']);
  });
});

test('a sound JSON record has a path and no line, which would have to be looked up', async () => {
  expect((await asRecords(fixture('scanners/trivy.json')))[0].location).toEqual({
    path: '/Results/0/Vulnerabilities/0/CVSS/nvd/V3Vector',
  });
});
