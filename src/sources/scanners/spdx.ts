import { memoize } from '../../core/memoize.js';
import { isAdvisoryId } from '../../model/ids.js';
import { componentsAt } from '../../model/labels.js';
import { advisoryRating } from '../../model/ratings.js';
import type { JsonNode } from '../../syntax/json/node.js';
import { throughChildren, type Node } from '../../syntax/node.js';
import type { Document, JsonKind } from '../kind.js';
import { affectedProducts, noteComponent } from '../shared/catalogue.js';
import { declaredScores } from '../shared/declared.js';

const typeOf = (element: Node): string => element.textAt('type|@type') ?? '';
const versionOf = (element: JsonNode): string | undefined =>
  /^security_CvssV(\d)VulnAssessmentRelationship$/.exec(typeOf(element))?.[1];

/** The CVE first. */
function idsOf(vulnerability: Node): string[] {
  const identifiers = vulnerability.named('externalIdentifier');
  const cves = identifiers
    .filter((entry) => entry.textAt('externalIdentifierType') === 'cve')
    .flatMap((entry) => entry.textsAt('identifier'));
  return [...cves, ...vulnerability.textsAt('externalIdentifier/identifier|name').filter(isAdvisoryId)];
}

/** By vulnerability: its ids, and the products that a VEX statement clears of it. */
const graphOf = memoize<Document, { ids: Map<string, string[]>; cleared: Map<string, Set<string>> }>(() => ({
  ids: new Map(),
  cleared: new Map(),
}));

function noteElement(element: Node, document: Document): void {
  const { ids, cleared } = graphOf(document);
  const type = typeOf(element);
  const key = element.textAt('spdxId|@id');
  if (type === 'security_Vulnerability') ids.set(key ?? '', idsOf(element));
  else if (type === 'software_Package')
    noteComponent(document, key, componentsAt(element, 'name', 'software_packageVersion', 'software_packageUrl'));
  else if (/^security_Vex(NotAffected|Fixed)/.test(type)) {
    const from = element.textAt('from') ?? '';
    const products = cleared.get(from) ?? new Set();
    for (const product of element.textsAt('to')) products.add(product);
    cleared.set(from, products);
  }
}

/** SPDX 3, whose assessments point to the vulnerability, which may stand before or after them. */
export const spdx: JsonKind = {
  name: 'spdx',
  tells: (root) => '@graph' in root.object && /spdx/i.test(root.textsAt('@context|@context/*').join()),
  resembles: (root) =>
    '@graph' in root.object &&
    root.named('@graph').some((element) => 'spdxId' in element.object || typeOf(element) === 'CreationInfo'),
  items: ['@graph'],
  note(part, document) {
    for (const element of throughChildren(part, ['@graph'])) noteElement(element, document);
  },
  isReady: (element, document) => !versionOf(element) || graphOf(document).ids.has(element.textAt('from') ?? ''),
  mayGainLabels: (element) => versionOf(element) !== undefined,
  read(element, document) {
    const version = versionOf(element);
    if (!version) return [];
    const from = element.textAt('from') ?? '';
    const { ids, cleared } = graphOf(document);
    const claims = { score: 'security_score', severity: 'security_severity' };
    return [
      {
        id: ids.get(from)?.[0],
        aliases: ids.get(from),
        source: element.textAt('suppliedBy'),
        ...affectedProducts(document, element.textsAt('to'), cleared.get(from) ?? new Set()),
        rating: advisoryRating(element.textsAt(claims.severity)),
        place: element.place,
        scores: declaredScores(element, [{ vector: 'security_vectorString', version, claims }]),
      },
    ];
  },
};
