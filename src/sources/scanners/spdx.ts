import { distinct, getOrAdd } from '../../core/collections.js';
import { memoize } from '../../core/memoize.js';
import { isAdvisoryId } from '../../model/ids.js';
import { componentsAt } from '../../model/labels.js';
import { advisoryRating } from '../../model/ratings.js';
import { throughChildren, type Node } from '../../syntax/node.js';
import type { Document, JsonKind } from '../kind.js';
import { affectedProducts, noteComponent } from '../shared/catalogue.js';
import { declaredScores } from '../shared/declared.js';

const typeOf = (element: Node): string => element.textAt('type|@type') ?? '';
const versionOf = (element: Node): string | undefined =>
  /^security_CvssV(\d)VulnAssessmentRelationship$/.exec(typeOf(element))?.[1];

/** The CVE first. */
function idsOf(vulnerability: Node): string[] {
  const identifiers = vulnerability.named('externalIdentifier');
  const cves = identifiers
    .filter((entry) => entry.textAt('externalIdentifierType') === 'cve')
    .flatMap((entry) => entry.textsAt('identifier'));
  return [...cves, ...vulnerability.textsAt('externalIdentifier/identifier|name').filter(isAdvisoryId)];
}

/** A VEX statement on one vulnerability. */
interface Statement {
  readonly key: string | null;
  /** True for "not affected" and "fixed". */
  readonly clears: boolean;
  readonly isFix: boolean;
  readonly products: readonly string[];
  readonly time: string;
}

interface Graph {
  /** By vulnerability. */
  readonly ids: Map<string, string[]>;
  readonly statements: Map<string, Map<unknown, Statement>>;
  /** The keys of the statements that a later one amends. */
  readonly amended: Set<string | null>;
  /** The vulnerabilities that have a score. */
  readonly scored: Set<string>;
  /** Whether any element is a vulnerability or a score of one. */
  hasFindings?: boolean;
}

const graphOf = memoize<Document, Graph>(() => ({
  ids: new Map(),
  statements: new Map(),
  amended: new Set(),
  scored: new Set(),
}));

function noteElement(element: Node, document: Document): void {
  const { ids, statements, amended, scored } = graphOf(document);
  const type = typeOf(element);
  if (/^security_(Vulnerability$|Cvss)/.test(type)) graphOf(document).hasFindings = true;
  const key = element.textAt('spdxId|@id');
  const from = element.textAt('from') ?? '';
  if (type === 'security_Vulnerability') ids.set(key ?? '', idsOf(element));
  else if (versionOf(element)) scored.add(from);
  else if (type === 'software_Package')
    noteComponent(document, key, componentsAt(element, 'name', 'software_packageVersion', 'software_packageUrl'));
  else if (element.textAt('relationshipType') === 'amendedBy') amended.add(from);
  else if (type.startsWith('security_Vex') && element.textAt('security_withdrawnTime') === null) {
    const own = getOrAdd(statements, from, () => new Map());
    const clears = /^security_Vex(NotAffected|Fixed)/.test(type);
    const time = element.textAt('security_modifiedTime|security_publishedTime') ?? '';
    own.set(element.identity, { key, clears, isFix: type.includes('VexFixed'), products: element.textsAt('to'), time });
  }
}

/** The products that a statement clears of a vulnerability, unless it is amended, or one that is no older says otherwise. */
function clearedOf(vulnerability: string, { statements, amended }: Graph): Set<string> {
  const current = [...(statements.get(vulnerability)?.values() ?? [])].filter(
    ({ key }) => key === null || !amended.has(key),
  );
  const isContradicted = (product: string, since: string): boolean =>
    current.some(
      ({ clears, products, time }) => !clears && (time === '' || time >= since) && products.includes(product),
    );
  return new Set(
    current.flatMap(({ clears, products, time }) =>
      clears ? products.filter((one) => !isContradicted(one, time)) : [],
    ),
  );
}

/** The state that the clearing statements give these products, if they agree on one. */
function stateOf(statements: readonly Statement[], scored: readonly string[]): string | undefined {
  const own = statements.filter(
    ({ clears, products }) => clears && products.some((product) => scored.includes(product)),
  );
  const [state, other] = distinct(own.map(({ isFix }) => (isFix ? 'resolved' : 'not_affected')));
  return other ? undefined : state;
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
  read(element, document) {
    const version = versionOf(element);
    const graph = graphOf(document);
    const key = element.textAt(version ? 'from' : 'spdxId|@id') ?? '';
    if (!version && (typeOf(element) !== 'security_Vulnerability' || graph.scored.has(key))) return [];
    const statements = [...(graph.statements.get(key)?.values() ?? [])];
    const products = version ? element.textsAt('to') : distinct(statements.flatMap((one) => one.products));
    const finding = {
      id: graph.ids.get(key)?.[0],
      aliases: graph.ids.get(key),
      ...affectedProducts(document, products, clearedOf(key, graph)),
      vexState: stateOf(statements, products),
      place: element.place,
    };
    if (!version) return [{ ...finding, scores: [] }];
    const claims = { score: 'security_score', severity: 'security_severity' };
    return [
      {
        ...finding,
        source: element.textAt('suppliedBy'),
        rating: advisoryRating(element.textsAt(claims.severity)),
        scores: declaredScores(element, [{ vector: 'security_vectorString', version, claims }]),
      },
    ];
  },
  close: (document) => (graphOf(document).hasFindings ? [] : [{ counted: 'bom without vulnerabilities' }]),
};
