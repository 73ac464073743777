import { expect, test } from 'vitest';
import { fix, toJson, validate } from '../../src/index.js';
import { codes, V2, V31, V31_MEDIUM } from '../support/samples.js';

const LINK = 'https://www.first.org/cvss/calculator/3.1#';
const BEFORE = { vector: V31, score: 9.8, rating: 'Critical', impact: 5.9, exploitability: 3.9 };
const AFTER = {
  vector: V31.replace('AV:N', 'AV:P').replace('/C:H', '/C:N'),
  score: 6.1,
  rating: 'Medium',
  impact: 5.2,
  exploitability: 0.9,
};

test.each([
  [
    "NVD's wrapper",
    ({ vector, impact, exploitability }) =>
      JSON.stringify({ cvssData: toJson(vector), exploitabilityScore: exploitability, impactScore: impact }),
  ],
  [
    'a group of figures',
    ({ vector, score, impact }) => JSON.stringify({ vector, metrics: { baseScore: score, impactScore: impact } }),
  ],
  [
    'attributes',
    ({ vector, exploitability }) => `<a CVSS_vector="${vector}" CVSS_exploit_subscore="${exploitability}"/>`,
  ],
  [
    "columns, but not another version's or a tool's own",
    ({ vector, impact }) => `vector,Impact Score,v2 Impact Score,Business Impact Score\n${vector},${impact},5.9,2\n`,
  ],
  ["a link's score", ({ vector, score }) => `id,vector\nA,[${score}](${LINK}${vector})\n`],
  ["a link's rating", ({ vector, rating }) => `id,vector\nA,[${rating}](${LINK}${vector})\n`],
  ["a link's address", ({ vector }) => `id,vector\nA,[${vector}](${LINK}${vector})\n`],
  ['a column of links', ({ vector, score }) => `vector,link\n${vector},[${score}](${LINK}${vector})\n`],
  [
    'the figures beside metric fields',
    ({ vector, impact }) =>
      JSON.stringify({
        cvssV3_1: {
          ...Object.fromEntries(
            vector
              .split('/')
              .slice(1)
              .map((pair) => pair.split(':')),
          ),
          impact_subscore: impact,
        },
      }),
  ],
  ["a link's address, but not a title that is no rating", ({ vector }) => `id,vector\nA,[details](${LINK}${vector})\n`],
  [
    'no link to another vector',
    ({ vector }) => JSON.stringify({ vector, links: [LINK + V31_MEDIUM, `https://example.org/?vector=${V2}`] }),
  ],
  ['a link in JSON', ({ vector }) => JSON.stringify({ vector, calculator: LINK + vector })],
])('re-scoring also changes %s', async (_, shape) => {
  expect(await fix(shape(BEFORE), { set: 'AV:P/C:N' })).toMatchObject({ output: shape(AFTER), issues: [] });
});

test("a link's score is checked", async () => {
  expect(codes(await validate(`id,vector\nA,[5.5](${LINK}${V31})\n`))).toEqual(['score-mismatch']);
});

test('modified sub-scores follow the environmental metrics, and the others stay', async () => {
  const text = (vector, modifiedImpactScore, modifiedExploitabilityScore) =>
    JSON.stringify({
      vector,
      impactScore: 5.87,
      exploitabilityScore: 3.9,
      modifiedImpactScore,
      modifiedExploitabilityScore,
    });
  expect((await fix(text(`${V31}/CR:H`, 5.9, 3.9), { set: 'MAV:P/MC:N' })).output).toBe(
    text(`${V31}/CR:H/MAV:P/MC:N`, 5.2, 0.9),
  );
});

test("a wrong sub-score in NVD's wrapper follows too, since it can be no other vector's", async () => {
  const { output } = await fix(JSON.stringify({ cvssData: toJson(V31), impactScore: 1 }), { set: 'C:N' });
  expect(JSON.parse(output).impactScore).toBe(5.2);
});

test('a link keeps the optional metrics that only it has', async () => {
  const text = (vector) => JSON.stringify({ vector, calculator: `${LINK}${vector}/E:U` });
  const { output } = await fix(text(V31), { set: 'AV:L' });
  expect(output).toBe(text(V31.replace('AV:N', 'AV:L')));
});
