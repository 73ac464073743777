import assert from 'node:assert/strict';
import { join } from 'node:path';
import ae from 'ae-cvss-calculator';
import { buildSync } from 'esbuild';
import vulnVects from 'vuln-vects';
import { parse, score } from '../../dist/index.js';
import { macrovectorTenths } from '../../dist/systems/cvss4/macrovectors.js';
import { exactScore4, exactScores } from '../../test/support/exact.js';
import { distinctVectors } from '../support/vectors.js';
import { count, OURS, rates, reportRates, scratchFolder } from '../support/measure.js';

// Its imports lack file extensions, so Node loads it only once bundled.
const outfile = join(scratchFolder(), 'js-cvss.mjs');
buildSync({ entryPoints: ['@pandatix/js-cvss'], bundle: true, format: 'esm', outfile });
const jsCvss = await import(outfile);

// Every vector here defines an environmental metric, so each contender is asked for that score, or 4.0's only one.
const peers = {
  '2.0': {
    'vuln-vects': (text) => vulnVects.parseCvss2Vector(text).overallScore,
    'ae-cvss-calculator': (text) => new ae.Cvss2(text).calculateScores().overall,
    '@pandatix/js-cvss': (text) => new jsCvss.CVSS20(text).EnvironmentalScore(),
  },
  3.1: {
    'vuln-vects': (text) => vulnVects.parseCvss3Vector(text).overallScore,
    'ae-cvss-calculator': (text) => new ae.Cvss3P1(text).calculateScores().overall,
    '@pandatix/js-cvss': (text) => new jsCvss.CVSS31(text).EnvironmentalScore(),
  },
  '4.0': {
    'ae-cvss-calculator': (text) => new ae.Cvss4P0(text).calculateScores().overall,
    '@pandatix/js-cvss': (text) => new jsCvss.CVSS40(text).Score(),
  },
};

const version = process.argv[2];
const vectors = distinctVectors(version, version === '4.0' ? 20_000 : 100_000);
const ours = (text) => score(parse(text)).overall;

const sample = vectors.slice(0, 10_000);
const exact = sample.map((text) =>
  version === '4.0' ? exactScore4(text, macrovectorTenths) : exactScores(text).environmental,
);
assert.deepEqual(sample.map(ours), exact);
console.log(
  `${count(vectors.length)} distinct vectors; on the first ${count(sample.length)}, ${OURS} equals exact arithmetic`,
);
for (const [name, peer] of Object.entries(peers[version])) {
  console.log(
    `  ${name} differs from it on ${count(sample.filter((text, i) => peer(text).toFixed(1) !== exact[i].toFixed(1)).length)}`,
  );
}
reportRates(await rates({ [OURS]: ours, ...peers[version] }, vectors));
