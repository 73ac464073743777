// Inputs that a reader could easily take in quadratic time, each at two sizes.
import assert from 'node:assert/strict';
import { convert } from '../../dist/index.js';
import { idOf, scoreOf, times } from '../support/filler.js';
import { count, lineCount, median, report } from '../support/measure.js';

const { vectorString: vector, baseScore: score } = scoreOf(3, 0);
const repeat = (size, make) => times(size, make).join('');
const row = (size, cell) => `${times(size, cell).join()}\n`;
const vulnerability = (n) =>
  `<Vulnerability><CVE>${idOf(n)}</CVE><ScoreSetV3><BaseScoreV3>${score}</BaseScoreV3><VectorV3>${vector}</VectorV3></ScoreSetV3></Vulnerability>\n`;

const SHAPES = [
  [
    'pairs of vector and score columns',
    400,
    (size) => row(size, (i) => `team${i} vector,team${i} score`) + row(size, () => `${vector},${score}`),
  ],
  ['vectors in one CSV line', 10_000, (size) => row(size, () => vector)],
  [
    'namespace declarations above as many elements',
    8000,
    (size) =>
      `<r${repeat(size, (i) => ` xmlns:p${i}="urn:p:${i}"`)}>${repeat(size, (i) => `<p${i}:vector>${vector}</p${i}:vector>`)}</r>`,
  ],
  [
    'revisions and as many vulnerabilities in CVRF',
    30_000,
    (size) =>
      `<cvrfdoc><DocumentTracking><RevisionHistory>${repeat(size, (i) => `<Revision><Number>${i}</Number></Revision>\n`)}</RevisionHistory></DocumentTracking>${repeat(size, vulnerability)}</cvrfdoc>`,
  ],
];

async function secondsFor(size, make) {
  const text = make(size);
  const runs = [];
  for (let round = 0; round < 5; round++) {
    const start = performance.now();
    assert.equal(lineCount(await convert(text, { to: 'vector' })), size);
    runs.push((performance.now() - start) / 1000);
  }
  return median(runs);
}

for (const [name, size, make] of SHAPES) {
  const [large, small] = [await secondsFor(size * 4, make), await secondsFor(size, make)];
  report(`${count(size)} ${name}: ${small.toFixed(3)} s; four times as many`, `${large.toFixed(3)} s`);
}
