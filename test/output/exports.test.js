import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convert, validate } from '../../src/index.js';
import { anyVector, fixture, recordLines, records, V2, V31, V31_MEDIUM, V4 } from '../support/samples.js';

const TRIVY = fixture('scanners/trivy.json');
const [A, B] = ['CVE-2099-0001', 'CVE-2099-0002'];
const exported = async (input, to, options) => JSON.parse(await convert(input, { to, ...options }));

test.each(['cyclonedx', 'cyclonedx-xml', 'sarif'])(
  '%s reads back to the same ids and vectors, in every system',
  { tags: 'slow' },
  async (to) => {
    const label = fc.constantFrom(A, B, '<a href="x">&amp;</a>', ']]>', '[link](x) {0}', '=1+1', 'é😀');
    const record = fc.record({
      id: fc.option(label),
      source: fc.option(label),
      products: fc.array(label, { maxLength: 2 }),
      vector: anyVector.map(String),
    });
    const pairs = (list) => new Set(list.map(({ id, vector }) => `${id} ${vector}`));
    await fc.assert(
      fc.asyncProperty(fc.array(record, { minLength: 1, maxLength: 5 }), async (list) => {
        const input = list.map((one) => JSON.stringify({ ...one, scores: null, stated: {} })).join('\n');
        const text = await convert(input, { to });
        expect([pairs(await records(text)), (await validate(text)).issues, await convert(input, { to })]).toEqual([
          pairs(list),
          [],
          text,
        ]);
      }),
      { numRuns: 150 },
    );
  },
);

test('CycloneDX has all the ratings of an id in one product together', async () => {
  expect(await exported(TRIVY, 'cyclonedx')).toMatchObject({
    specVersion: '1.6',
    components: [{ 'bom-ref': 'widget', name: 'widget' }, { 'bom-ref': 'gadget' }],
    vulnerabilities: [
      {
        id: A,
        ratings: [
          { source: { name: 'redhat' }, score: 6.1, vector: V31_MEDIUM },
          { source: { name: 'nvd' }, score: 9.8, severity: 'critical', method: 'CVSSv31', vector: V31 },
        ],
        affects: [{ ref: 'widget' }],
      },
      { id: B, ratings: [{ method: 'CVSSv4', vector: V4 }], affects: [{ ref: 'gadget' }] },
    ],
  });
});

test('SARIF has a result and a rule for each finding and product, at its worst score', async () => {
  const [run] = (await exported(TRIVY, 'sarif', { name: 'out/my scan.json' })).runs;
  expect(run.tool.driver.rules.map(({ id, properties }) => [id, properties['security-severity']])).toEqual([
    [`${A}/widget`, '9.8'],
    [`${B}/gadget`, '7.1'],
  ]);
  expect(run.results).toMatchObject([
    {
      ruleId: `${A}/widget`,
      level: 'error',
      locations: [{ physicalLocation: { artifactLocation: { uri: 'out/my%20scan.json' } } }],
    },
    { ruleId: `${B}/gadget` },
  ]);
});

const widget = { name: 'widget-1.0.jar', version: '1.0', purl: 'pkg:maven/a/widget@1.0', file: 'app/pom.xml' };
const upgraded = { ...widget, name: 'widget-1.1.jar', version: '1.1', purl: 'pkg:maven/a/widget@1.1' };

test.each([
  ['another package gets the CVE', [{ vector: V31_MEDIUM, components: [{ name: 'basket' }] }, {}]],
  ['another package shares its record', [{ components: [{ name: 'basket' }, widget] }]],
  ['another lock file has the package', [{ components: [{ ...widget, file: 'lib/pom.xml' }] }, {}]],
  [
    'it is upgraded, and scored by another source in another version',
    [{ source: 'ghsa', vector: V4, components: [upgraded] }],
  ],
  ['it is scored under its other id', [{ id: 'GHSA-2222-3333-4444', aliases: [A] }]],
])('an alert keeps its rule, fingerprint and lock file when %s', async (_, rows) => {
  async function lastAlert(some) {
    const input = recordLines(some.map((row) => ({ id: A, source: 'nvd', vector: V31, components: [widget], ...row })));
    const { ruleId, partialFingerprints, locations } = (await exported(input, 'sarif')).runs[0].results.at(-1);
    return [ruleId, locations[0].physicalLocation.artifactLocation.uri, partialFingerprints];
  }
  expect(await lastAlert(rows)).toEqual([`${A}/widget`, 'app/pom.xml', (await lastAlert([{}]))[2]]);
});

test('an unrated result has the level none, and a suppressed one does not raise its rule', async () => {
  const rows = [{ id: A, vector: V31, suppressed: true }, { id: A, vector: V31_MEDIUM }, { id: B }];
  const [{ results, tool }] = (await exported(recordLines(rows), 'sarif')).runs;
  expect([results[2].level, tool.driver.rules.map(({ properties }) => properties['security-severity'])]).toEqual([
    'none',
    ['6.1', undefined],
  ]);
});

test('Markdown fits a job summary: the worst rows, and a count of the rest', { tags: 'slow' }, async () => {
  const rows = Array.from({ length: 3000 }, (_, n) => ({
    id: `N-${n}`,
    vector: n === 2999 ? V31 : V2,
    title: 'é'.repeat(200),
  }));
  const markdown = await convert(recordLines(rows), { to: 'markdown' });
  const [, more] = /And ([\d,]+) more rows/.exec(markdown);
  expect(Buffer.byteLength(markdown)).toBeLessThan(2 ** 20);
  expect(markdown).toMatch(/^\*\*3,000 findings.*\n\n.*\n.*\n\| N-2999 /);
  expect(markdown.match(/^\| N-/gm).length + Number(more.replace(',', ''))).toBe(3000);
});

test('a table fits its width, wide characters and all, and lets no escape through', async () => {
  const input = `id,product,vector\n${A},${'長'.repeat(40)},${V4}\n\x1b[2J,,${V2}\n`;
  for (const width of [50, 80, 120]) {
    const lines = (await convert(input, { to: 'table', width })).trimEnd().split('\n');
    expect(Math.max(...lines.map((line) => line.replaceAll('長', 'xx').length))).toBe(width);
    expect([lines[2], lines.join().includes('\x1b')]).toEqual([
      expect.stringMatching(/^CVE-2099.* 7\.1 +HIGH +4\.0/),
      false,
    ]);
  }
});
