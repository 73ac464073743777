// What the generated documents are filled with. Their sizes and proportions follow public feeds and reports.
import { closeSync, openSync, writeSync } from 'node:fs';
import { randomVectors, toJson } from '../../dist/index.js';

const someScores = (system) => {
  const vectors = randomVectors({ system, seed: 'feed' });
  return Array.from({ length: 300 }, () => toJson(vectors.next().value));
};
const SCORES = { 2: someScores('2.0'), 3: someScores('3.1'), 4: someScores('4.0') };

/** FIRST's object. As in real feeds, a few hundred vectors recur. */
export const scoreOf = (version, n) => SCORES[version][(n * 7) % 300];

export const idOf = (n) => `CVE-2099-${String(n).padStart(7, '0')}`;
export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
export const uuid = (n) => `00000000-0000-4000-8000-${String(n).padStart(12, '0')}`;

export const prose = (n, sentences = 3) =>
  `A flaw in the "upload" handler of widget ${n} before 2.${n % 97} lets remote attackers read C:\\temp through a crafted {path} value. `.repeat(
    sentences,
  );

/** Writes items between a head and a tail up to about this size, and returns how many scores they hold. */
export function writeDocument(path, megabytes, { head, item, separator = '', tail }, firstNumber = 0) {
  const file = openSync(path, 'w');
  let bytes = writeSync(file, head);
  let total = 0;
  for (let n = firstNumber; bytes < megabytes * 1e6; n++) {
    const { text, scores } = item(n);
    total += scores;
    bytes += writeSync(file, (n > firstNumber ? separator : '') + text);
  }
  writeSync(file, tail);
  closeSync(file);
  return total;
}
