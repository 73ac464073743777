import { memoize, memoizeText } from '../../core/memoize.js';
import type { ClaimAt, FoundScore, MissingField } from '../../model/found-score.js';
import { componentsOf } from '../../model/labels.js';
import { ratingOf } from '../../model/ratings.js';
import { throughChildren, type Node } from '../../syntax/node.js';
import { elementsBelow, type XmlElement } from '../../syntax/xml/element.js';
import { findSystem } from '../../systems/registry.js';
import type { XmlKind } from '../kind.js';
import { noteComponent } from '../shared/catalogue.js';
import { scoreFromNodes } from '../shared/from-nodes.js';
import { findingsOf, groupsOf, ratingStatement } from '../shared/product-status.js';

const SCORE_SET = /^ScoreSet(?:V(\d))?$/;
const SCORES = [
  ['base', 'BaseScore'],
  ['temporal', 'TemporalScore'],
  ['environmental', 'EnvironmentalScore'],
] as const;

/** The versions of CVSS 3 whose namespaces are declared on an element or around it. */
const declaredVersions: (element: XmlElement) => Set<string> = memoize((element: XmlElement) => {
  const uris = [...element.attributes.values()].filter(({ tag }) => tag.startsWith('xmlns')).map(({ text }) => text);
  const own = uris.flatMap((uri) => /cvss-v(3\.[01])\.xsd$/.exec(uri)?.[1] ?? []);
  return own.length > 0 || !element.parent ? new Set(own) : declaredVersions(element.parent);
});

const withoutVersion = memoizeText((name) => name.replace(/V\d$/, ''));

function readScoreSet(set: XmlElement): FoundScore {
  const part = (name: string): XmlElement | undefined =>
    set.elements.find((child) => withoutVersion(child.name) === name);
  const version = SCORE_SET.exec(set.name)?.[1];
  const vector = part('Vector');
  const claims: ClaimAt[] = [];
  const missingFields: MissingField[] = [];
  for (const [index, [key, name]] of SCORES.entries()) {
    const node = part(name);
    const before =
      SCORES.slice(index + 1)
        .map(([, later]) => part(later))
        .find(Boolean) ?? vector;
    const isRequired = key === 'base';
    if (node?.text) claims.push([key, node]);
    else if (node) missingFields.push({ key, node, isRequired });
    else if (before) missingFields.push({ key, name: version ? `${name}V${version}` : name, before, isRequired });
  }
  const isBare3 = version !== '2' && vector?.text.includes('PR:') && !vector.text.startsWith('CVSS:3.');
  const [declared = '', second] = isBare3 ? declaredVersions(set) : [];
  const found = scoreFromNodes(
    (vector ?? set).place,
    { vector, claims, missingFields: () => missingFields },
    version === undefined ? undefined : { name: set.name, version },
    second ? undefined : findSystem(declared),
  );
  found.isIncomplete = missingFields.some(({ isRequired }) => isRequired);
  return found;
}

const PRODUCT_TREE = ['ProductTree', 'Branch', 'Relationship', 'FullProductName', 'ProductGroups', 'Group'];

const productsThatAre = (vulnerability: Node, type: RegExp): string[] =>
  vulnerability
    .all('ProductStatuses/Status')
    .flatMap((status) => (type.test(status.textAt('@Type') ?? '') ? status.textsAt('ProductID') : []));

/** CVRF 1.1 and 1.2, by local names: publishers mix up the namespaces. */
export const cvrf: XmlKind = {
  name: 'cvrf',
  roots: ['cvrfdoc'],
  tells: () => true,
  items: ['Vulnerability'],
  note(part, document) {
    for (const node of throughChildren(part, PRODUCT_TREE)) {
      if (node.name === 'FullProductName') noteComponent(document, node.textAt('@ProductID'), componentsOf(node.text));
      if (node.name === 'Group') groupsOf(document).set(node.textAt('@GroupID') ?? '', node.textsAt('ProductID'));
    }
  },
  read(vulnerability, document) {
    const { root } = document;
    const labels = {
      id: vulnerability.textAt('CVE') ?? root.textAt('DocumentTracking/Identification/ID'),
      aliases: vulnerability.textsAt('ID'),
      source: root.textAt(
        'DocumentPublisher/@VendorID|DocumentPublisher/IssuingAuthority|DocumentPublisher/ContactDetails',
      ),
    };
    // Microsoft has a type of its own for the rating.
    const impacts = vulnerability
      .all('Threats/Threat')
      .filter((threat) => /^(impact|severity|)$/i.test(threat.textAt('@Type') ?? ''));
    const sets = elementsBelow(vulnerability, ({ name }) => SCORE_SET.test(name));
    return findingsOf(
      {
        node: vulnerability,
        labelsAt: () => labels,
        scored: sets.map((node) => ({ node, products: node.textsAt('ProductID'), scores: [readScoreSet(node)] })),
        ratings: impacts.flatMap((threat) =>
          ratingStatement(
            document,
            threat.textAt('Description'),
            threat.textsAt('ProductID'),
            threat.textsAt('GroupID'),
          ),
        ),
        aggregate: ratingOf(root.textAt('AggregateSeverity')),
        affected: () => productsThatAre(vulnerability, /^(Known|First|Last) Affected$/),
        fixed: () => productsThatAre(vulnerability, /^(First )?Fixed$/),
        unaffected: new Set(productsThatAre(vulnerability, /^Known Not Affected$/)),
      },
      document,
    );
  },
};
