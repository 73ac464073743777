import type { Place } from '../core/issue.js';
import { dig, textOf, textsOf } from '../core/json.js';
import { childAt, childrenNamed, descendants, textAt } from '../formats/xml/element.js';
import { CVSS_2_0, CVSS_3_0, CVSS_3_1, CVSS_4_0 } from '../systems/registry.js';
import { itemsOf, vectorFinding, type Finding, type JsonSource, type Labels, type XmlSource } from './finding.js';

const METHODS = new Map([
  ['cvssv2', CVSS_2_0],
  ['cvssv3', CVSS_3_0],
  ['cvssv31', CVSS_3_1],
  ['cvssv4', CVSS_4_0],
]);

interface Rating {
  readonly method: string | null;
  readonly vector: unknown;
  readonly score: unknown;
  readonly severity: string | null;
}

function readRating(labels: Labels, place: Place, { method, vector, score, severity }: Rating): Finding[] {
  const name = method?.toLowerCase().replace('.', '');
  if (name ? !name.startsWith('cvss') : (vector ?? score ?? null) === null) return [];
  // `info` and `unknown` are CycloneDX's own, and claim nothing about CVSS.
  const claims = { score, severity: /^(info|unknown)$/i.test(severity ?? '') ? null : severity };
  return [vectorFinding(labels, place, vector, { hint: METHODS.get(name ?? ''), claims })];
}

export const cycloneDxJson: JsonSource = {
  kind: 'cyclonedx',
  matches: (document) => document.bomFormat === 'CycloneDX',
  *read(bom, path) {
    for (const [vulnerability, at] of itemsOf(bom.vulnerabilities, `${path}/vulnerabilities`)) {
      const id = textOf(dig(vulnerability, 'id'));
      const products = textsOf(itemsOf(dig(vulnerability, 'affects'), '').map(([target]) => dig(target, 'ref')));
      for (const [rating, ratingPath] of itemsOf(dig(vulnerability, 'ratings'), `${at}/ratings`)) {
        const source = textOf(dig(rating, 'source', 'name')) ?? textOf(dig(vulnerability, 'source', 'name'));
        yield* readRating(
          { id, source, products },
          { path: ratingPath },
          {
            method: textOf(dig(rating, 'method')),
            vector: dig(rating, 'vector'),
            score: dig(rating, 'score'),
            severity: textOf(dig(rating, 'severity')),
          },
        );
      }
    }
  },
};

/** Version 1.4 and later, and the older vulnerability extension, which nests the score and uses attributes. */
export const cycloneDxXml: XmlSource = {
  kind: 'cyclonedx',
  matches: ({ name, namespace }) => name === 'bom' && (namespace === '' || namespace.includes('cyclonedx')),
  nested: { root: 'bom', item: 'vulnerability' },
  *read(bom) {
    for (const vulnerability of descendants(bom, ({ name }) => name === 'vulnerability')) {
      const id = textAt(vulnerability, 'id');
      const targets = childrenNamed(childAt(vulnerability, 'affects'), 'target').map((target) => textAt(target, 'ref'));
      const products = textsOf([vulnerability.attributes.get('ref'), ...targets]);
      const reporter =
        textAt(vulnerability, 'source', 'name') ?? childAt(vulnerability, 'source')?.attributes.get('name');
      for (const rating of childrenNamed(childAt(vulnerability, 'ratings'), 'rating').filter(({ cut }) => !cut)) {
        yield* readRating(
          { id, source: textAt(rating, 'source', 'name') ?? reporter, products },
          { line: rating.line },
          {
            method: textAt(rating, 'method'),
            vector: textAt(rating, 'vector'),
            score: textAt(rating, 'score', 'base') ?? textAt(rating, 'score'),
            severity: textAt(rating, 'severity'),
          },
        );
      }
    }
  },
};
