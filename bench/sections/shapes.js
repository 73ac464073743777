// Inputs that a reader could easily take in quadratic time, each at two sizes, behind a gate.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { idOf, scoreOf, times } from '../support/filler.js';
import { compareCommands, count, cvssx, lineCount, report, scratchFolder } from '../support/measure.js';

const { vectorString: vector, baseScore: score } = scoreOf(3, 0);
const repeat = (size, make) => times(size, make).join('');
const row = (size, cell) => `${times(size, cell).join()}\n`;
const json = (size, member) => JSON.stringify(Object.fromEntries(times(size, (i) => Object.entries(member(i))).flat()));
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
  ['advisories in one map', 2500, (size) => json(size, (i) => ({ [idOf(i)]: { vector } }))],
  [
    'vectors and as many ratings in one map that has a version',
    2500,
    (size) => json(size, (i) => ({ version: '3.1', [idOf(i)]: { vector }, [idOf(size + i)]: { severity: 'High' } })),
  ],
  [
    'scores of one finding',
    2500,
    (size) => JSON.stringify([{ cve: idOf(0), scores: times(size, (i) => ({ source: `team${i}`, vector, score })) }]),
  ],
  [
    'vectors in one object, each with a remark',
    1500,
    (size) => json(size, (i) => ({ [`team${i}`]: vector, [`remark${i}`]: `NIST ${vector}` })),
  ],
  [
    'empty ratings beside as many findings',
    2500,
    (size) =>
      `{"checks":${json(size, (i) => ({ [`check${i}`]: { severity: '' } }))},"findings":${JSON.stringify(times(size, (i) => ({ cve: idOf(i), vector })))}}`,
  ],
];

const GATE_FAILED = 3;
const folder = scratchFolder();

function secondsFor(size, make) {
  const input = join(folder, 'input');
  writeFileSync(input, make(size));
  const gate = cvssx('convert', input, '--to', 'vector', '--fail-on', 'low');
  const [{ seconds, output }] = compareCommands({ gate }, folder, 3, { status: GATE_FAILED });
  assert.equal(lineCount(output), size);
  return seconds;
}

for (const [name, size, make] of SHAPES) {
  const [large, small] = [secondsFor(size * 4, make), secondsFor(size, make)];
  report(`${count(size)} ${name}: ${small.toFixed(2)} s; four times as many`, `${large.toFixed(2)} s`);
}
