import { closeSync, openSync, writeSync } from 'node:fs';
import { randomVectors, toJson } from '../../dist/index.js';

/** Distinct vectors with half of their optional metrics set, as the flat strings that reading a file gives. */
export function distinctVectors(system, size) {
  const vectors = new Set();
  for (const vector of randomVectors({ system, groups: 'all', seed: 'bench' })) {
    if (vectors.add(String(vector)).size === size) return JSON.parse(JSON.stringify([...vectors]));
  }
}

const someScores = (system) => {
  const vectors = randomVectors({ system, seed: 'feed' });
  return Array.from({ length: 300 }, () => toJson(vectors.next().value));
};
const SCORES = { 2: someScores('2.0'), 3: someScores('3.1') };

const idOf = (n) => `CVE-2099-${String(n).padStart(7, '0')}`;
const prose = (n) =>
  `A flaw in the "upload" handler of widget ${n} before 2.${n % 97} lets remote attackers read C:\\temp through a crafted {path} value. `.repeat(
    2,
  );
const references = (n, size) =>
  Array.from({ length: size }, (_, i) => ({
    url: `https://example.org/advisories/${n}/${i}`,
    source: 'psirt@example.org',
    tags: ['Vendor Advisory', 'Patch'],
  }));

/** An entry with the parts and proportions of NVD's: a few hundred vectors recur, and most bytes are not scores. */
function nvdItem(n) {
  const metric = (version) => [{ source: 'nvd@nist.gov', type: 'Primary', cvssData: SCORES[version][(n * 7) % 300] }];
  const cpeMatch = Array.from({ length: 2 + (n % 11) }, (_, i) => ({
    vulnerable: true,
    criteria: `cpe:2.3:a:example:widget_${n}:2.${i}:*:*:*:*:*:*:*`,
    matchCriteriaId: `00000000-0000-4000-8000-${String(n * 16 + i).padStart(12, '0')}`,
  }));
  return {
    cve: {
      id: idOf(n),
      sourceIdentifier: 'psirt@example.org',
      published: '2099-01-02T03:04:05.678',
      lastModified: '2099-02-03T04:05:06.789',
      vulnStatus: 'Analyzed',
      descriptions: [
        { lang: 'en', value: prose(n) },
        { lang: 'es', value: `Una vulnerabilidad en la función de carga${n % 50 ? '' : ' “upload”'}. ${prose(n)}` },
      ],
      metrics: { cvssMetricV31: metric(3), ...(n % 2 && { cvssMetricV2: metric(2) }) },
      weaknesses: [{ source: 'nvd@nist.gov', type: 'Primary', description: [{ lang: 'en', value: 'CWE-22' }] }],
      configurations: [{ nodes: [{ operator: 'OR', negate: false, cpeMatch }] }],
      references: references(n, 2 + (n % 7)),
    },
  };
}

/** Writes an NVD 2.0 feed of about this size, and returns how many scores it holds. */
export function writeFeed(path, megabytes, firstNumber = 0) {
  const file = openSync(path, 'w');
  let bytes = writeSync(file, '{"format":"NVD_CVE","version":"2.0","vulnerabilities":[');
  let scores = 0;
  for (let n = firstNumber; bytes < megabytes * 1e6; n++) {
    const item = nvdItem(n);
    scores += Object.keys(item.cve.metrics).length;
    bytes += writeSync(file, (n > firstNumber ? ',' : '') + JSON.stringify(item));
  }
  writeSync(file, ']}\n');
  closeSync(file);
  return scores;
}

export const cveRecord = (n) => ({
  dataType: 'CVE_RECORD',
  dataVersion: '5.1',
  cveMetadata: { cveId: idOf(n), state: 'PUBLISHED' },
  containers: {
    cna: {
      providerMetadata: { shortName: 'example' },
      descriptions: [{ lang: 'en', value: prose(n) }],
      affected: [{ vendor: 'Example', product: `Widget ${n}`, versions: [{ version: '2.0', status: 'affected' }] }],
      metrics: [{ cvssV3_1: SCORES[3][n % 300] }],
      references: references(n, 4),
    },
  },
});
