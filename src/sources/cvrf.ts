import { childAt, childrenNamed, descendants, textAt, type XmlElement } from '../formats/xml/element.js';
import { findSystem } from '../systems/registry.js';
import type { Stated } from '../vector/stated.js';
import { vectorFinding, type Finding, type Labels, type XmlSource } from './finding.js';

const SCORE_SET = /^ScoreSet(V\d)?$/;

function readScoreSet(labels: Labels, set: XmlElement): Finding {
  const part = (name: string): XmlElement | undefined =>
    set.children.find((child) => child.name.replace(/V\d$/, '') === name);
  const parts: Partial<Record<keyof Stated, XmlElement>> = {
    base: part('BaseScore'),
    temporal: part('TemporalScore'),
    environmental: part('EnvironmentalScore'),
  };
  const vector = part('Vector');
  const products = childrenNamed(set, 'ProductID').map(({ text }) => text);
  return vectorFinding({ ...labels, products }, { line: (vector ?? set).line }, vector?.text, {
    hint: findSystem(SCORE_SET.exec(set.name)?.[1] ?? ''),
    claims: Object.fromEntries(
      Object.entries(parts).map(([claim, element]: [string, XmlElement | undefined]) => [claim, element?.text]),
    ),
    placeOf: (claim) => ({ line: parts[claim]?.line }),
  });
}

/** CVRF 1.1 and 1.2, by local names: publishers mix up the namespaces. */
export const cvrf: XmlSource = {
  kind: 'cvrf',
  feed: { root: 'cvrfdoc', item: 'Vulnerability', shared: ['DocumentPublisher', 'DocumentTracking'] },
  matches: ({ name }) => name === 'cvrfdoc',
  *read(root) {
    const trackingId = textAt(root, 'DocumentTracking', 'Identification', 'ID');
    const publisher = childAt(root, 'DocumentPublisher');
    const source =
      publisher?.attributes.get('VendorID') ??
      textAt(publisher, 'IssuingAuthority') ??
      textAt(publisher, 'ContactDetails');
    for (const vulnerability of descendants(root, ({ name }) => name === 'Vulnerability')) {
      const labels = { id: textAt(vulnerability, 'CVE') ?? trackingId, source };
      for (const set of descendants(vulnerability, ({ name }) => SCORE_SET.test(name)))
        if (!set.cut) yield readScoreSet(labels, set);
    }
  },
};
