import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fix, score, toJson, toXml, validate } from '../../src/index.js';
import { codes, V31, vectorsOf } from '../support/samples.js';

const V4_THREAT = 'CVSS:4.0/AV:N/AC:L/AT:N/PR:N/UI:N/VC:H/VI:H/VA:H/SC:N/SI:N/SA:N/E:U';
const table = (vector, ...scores) => `vector,Base Score,Temporal Score,Environmental Score\n${vector},${scores}\n`;

const SHAPES = [
  table,
  (vector, baseScore, temporalScore, environmentalScore) =>
    JSON.stringify({ ...toJson(vector), baseScore, temporalScore, environmentalScore }),
  (vector, base, temporal, environmental) =>
    toXml(vector, { allGroups: true })
      .replace(/(?<=<base-score>)[\d.]+/, base)
      .replace(/(?<=<temporal-score>)[\d.]+/, temporal)
      .replace(/(?<=<environmental-score>)[\d.]+/, environmental),
  (vector, base, temporal, environmental) =>
    `<cvrfdoc><Vulnerability><ScoreSet><BaseScore>${base}</BaseScore><TemporalScore>${temporal}</TemporalScore>` +
    `<EnvironmentalScore>${environmental}</EnvironmentalScore><Vector>${vector}</Vector></ScoreSet></Vulnerability></cvrfdoc>`,
];

test('after fix, every number that cannot be recomputed is still there', async () => {
  const tenths = fc.integer({ min: 1, max: 100 }).map((number) => number / 10);
  const baseVectors = vectorsOf('CVSS:3.1').map((vector) => String(vector).split('/').slice(0, 9).join('/'));
  await fc.assert(
    fc.asyncProperty(
      baseVectors,
      fc.constantFrom(...SHAPES),
      tenths,
      tenths,
      tenths,
      async (vector, shape, ...stated) => {
        const [, temporal, environmental] = stated;
        const right = score(vector);
        const { output, issues } = await fix(shape(vector, ...stated));
        const numbers = [...output.matchAll(/(?:score"?[:>]|,)(\d[\d.]*)/gi)].map(([, number]) => Number(number));
        expect(numbers).toEqual([right.base, temporal, environmental]);
        expect(issues.length > 0).toBe(temporal !== right.temporal || environmental !== right.environmental);
      },
    ),
    { numRuns: 150 },
  );
});

test('what is left is reported with the reason, and what was mended is not', async () => {
  const { output, issues } = await fix(table(V31, 8.5, 8.5, 9.8));
  expect([output, issues.map(({ message }) => message)]).toEqual([
    table(V31, 9.8, 8.5, 9.8),
    [expect.stringContaining('stated temporal score is 8.5'), expect.stringContaining('cannot be recomputed')],
  ]);
});

test.each([
  [
    'with its metrics there, a score is mended',
    table(`${V31}/E:U`, 9.8, 8.5, 6.1),
    {},
    table(`${V31}/E:U`, 9.8, '9.0', 6.1),
  ],
  ['an environmental score may rest on lost temporal metrics', table(`${V31}/CR:L`, 9.8, 8.5, 6.1), {}],
  [
    '--set of another group leaves it too',
    table(V31, 9.8, 8.5, 9.8),
    { set: 'AV:L' },
    table(V31.replace('AV:N', 'AV:L'), 8.4, 8.5, 8.4),
  ],
  ['--set of its group replaces it', table(V31, 9.8, 8.5, 9.8), { set: 'E:U' }, table(`${V31}/E:U`, 9.8, '9.0', '9.0')],
  ['a date in its place stays', table(V31, 9.8, '08. Mai', 9.8), {}],
  ['a severity without its score stays', `vector,Temporal Severity\n${V31},Low\n`, {}],
  ['a true 4.0 base score beside a threat score', `vector,Base Score,Threat Score\n${V4_THREAT},9.3,8.1\n`, {}],
  [
    'a true 4.0 base score by itself is mended',
    `vector,Base Score\n${V4_THREAT},9.3\n`,
    {},
    `vector,Base Score\n${V4_THREAT},8.1\n`,
  ],
])('%s', async (_, text, options, mended = text) => {
  const { output, issues } = await fix(text, options);
  expect([output, issues.length > 0]).toEqual([mended, codes(await validate(output)).length > 0]);
});

test.each([
  [9.8, 'low', 9.8, 'low'],
  [3.1, 'low', 9.8, 'critical'],
  [3.1, 'high', 9.8, 'high'],
  [undefined, 'low', undefined, 'low'],
])('the CycloneDX rating %s %s becomes %s %s', async (...values) => {
  const bom = (score, severity) =>
    JSON.stringify({ bomFormat: 'CycloneDX', vulnerabilities: [{ ratings: [{ score, severity, vector: V31 }] }] });
  const mended = bom(...values.slice(2));
  expect([await fix(bom(...values)), codes(await validate(mended))]).toMatchObject([
    { output: mended, issues: [] },
    [],
  ]);
});

const LINK = 'https://www.first.org/cvss/calculator/3.1#';
const NVD_LINK = (vector) =>
  `https://nvd.nist.gov/v3-calculator?vector=${encodeURIComponent(vector.slice(9))}&version=3.1`;
const LOCAL = V31.replace('AV:N', 'AV:L');

test.each([
  (vector, score) => `${score} ${vector}\n`,
  (vector, score, rating) => `  ${vector} (${score} ${rating})\n`,
  (vector) => `${LINK}${vector}\n`,
  (vector) => `id,vector\nA,${NVD_LINK(vector)}\n`,
  (vector, score) => `<a><cvss>${score} [${vector}]</cvss></a>`,
])('what stands around a vector stays, and follows it: %#', async (shape) => {
  const sound = shape(V31, 9.8, 'Critical');
  expect(await fix(sound)).toEqual({ output: sound, changes: [], issues: [] });
  expect((await fix(shape(V31.replace('AV:N', 'av:n'), 5.5, 'Medium'))).output).toBe(sound);
  expect((await fix(sound, { set: 'AV:L' })).output).toBe(shape(LOCAL, 8.4, 'High'));
});

test.each([
  (av) => `{"cvss_v2":"CVSS:2.0/AV:${av}/AC:L/Au:N/C:P/I:P/A:P"}`,
  (av) => `CVSS2#AV:${av}/AC:L/Au:N/C:P/I:P/A:P\n`,
  (av) => `id,vector\nA,(AV:${av}/AC:L/Au:N/C:P/I:P/A:P)\n`,
])("a tool's own prefix stays: %#", async (shape) => {
  expect([(await fix(shape('N'))).output, (await fix(shape('N'), { set: 'AV:L' })).output]).toEqual([
    shape('N'),
    shape('L'),
  ]);
});

test.each([
  ['Network_Accessible', []],
  ['ACCESS_VECTOR_NETWORK', []],
  ['Remote', ['metric-mismatch']],
])("a tool's own spelling %s stays", async (value, left) => {
  const text = `<a><vector>AV:N/AC:L/Au:N/C:P/I:P/A:P</vector><score>7.5</score><AV>${value}</AV><AC>L</AC><Au>N</Au><C>P</C><I>P</I><A>P</A></a>`;
  const { output, issues } = await fix(text);
  expect([output, codes({ issues })]).toEqual([text, left]);
});
