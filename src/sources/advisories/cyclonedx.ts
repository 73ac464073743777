import { groupBy } from '../../core/collections.js';
import { isList } from '../../core/json.js';
import type { Count, Finding, ToolRating } from '../../model/finding.js';
import type { ClaimAt, FoundScore, MissingField } from '../../model/found-score.js';
import { databaseOf, sourceByPrefix } from '../../model/ids.js';
import { componentsAt, SETTLED_STATES, withPart } from '../../model/labels.js';
import { ratingOf, worstRating } from '../../model/ratings.js';
import { JsonNode } from '../../syntax/json/node.js';
import { hasText, throughChildren, type Node } from '../../syntax/node.js';
import { CVSS_3_1 } from '../../systems/registry.js';
import { severityOf } from '../../vector/group-scores.js';
import { holdsVector, isOurVector } from '../../vector/recognize.js';
import { score as scoresOf } from '../../vector/score.js';
import { acceptedScores, claimOf, matchedScore, scoreIn, state } from '../../vector/stated.js';
import type { Vector } from '../../vector/vector.js';
import type { Document, JsonKind, XmlKind } from '../kind.js';
import { asWritten, isOwnBom, noteOwnComponent } from '../own/cyclonedx.js';
import { affectedProducts, componentsFor, noteComponent } from '../shared/catalogue.js';
import { scoreFromNodes, type VersionLabel } from '../shared/from-nodes.js';

/** Before `CVSSv31` existed, `CVSSv3` stood for 3.1 too. */
const METHODS = new Map<string, Omit<VersionLabel, 'name'>>([
  ['cvssv2', { version: '2.0' }],
  ['cvssv3', { version: '3', hint: '3.0' }],
  ['cvssv31', { version: '3.1' }],
  ['cvssv4', { version: '4.0' }],
]);

function isCvss(method: string | undefined, vector: string, score: Node | undefined): boolean {
  if (method) return method.startsWith('cvss') || isOurVector(vector);
  // Without a method, only another scheme's vector shows that the rating is not CVSS.
  if (vector) return isOurVector(vector) || !(holdsVector(vector) || /:\d+\/\w+:\d/.test(vector));
  return score !== undefined;
}

function missingIn(rating: Node): MissingField[] {
  const severity = rating.at('severity');
  const after = rating.at('method|vector');
  const missingFields: MissingField[] = [];
  const score = rating.at('score');
  if (score?.value === null) missingFields.push({ key: 'score', node: score });
  if (after && !score) missingFields.push({ key: 'score', name: 'score', before: severity ?? after });
  if (after && !severity) missingFields.push({ key: 'severity', name: 'severity', before: after });
  return missingFields;
}

/** A source's own severity counts as a claim only where it goes with the stated score, be that right or wrong. */
function isClaimed(opinion: Node, claims: readonly ClaimAt[], vector: Vector | undefined): boolean {
  if (!vector) return true;
  const stated = scoreIn(claims[0]?.[1].value);
  const fits = (one: number, system = vector.catalogue): boolean =>
    severityOf(system, one) === opinion.text.toUpperCase();
  if (stated !== undefined && fits(stated)) return true;
  const accepted = acceptedScores(vector, scoresOf(vector), claimOf('score'));
  if (stated === undefined) return accepted.some((one) => fits(one));
  // Tools rate a 2.0 score on the scale of 3.x too, which has Critical.
  return matchedScore(vector, accepted, claimOf('score'), stated) < 0 && fits(stated, CVSS_3_1);
}

function readRating(rating: Node): FoundScore | undefined {
  const name = rating.textAt('method');
  const method = name?.toLowerCase().replace('.', '');
  const vector = rating.at('vector');
  const severity = rating.at('severity');
  // The older extension nests the score.
  const score = rating.at('score', hasText) ?? rating.at('score/base', hasText);
  if (!isCvss(method, vector?.text ?? '', score)) return undefined;
  const claims: ClaimAt[] = score ? [['score', score]] : [];
  // `info` and `unknown` are CycloneDX's own, and claim nothing about CVSS.
  const opinion = severity && !/^(info|unknown|)$/i.test(severity.text) ? severity : undefined;

  const label = METHODS.get(method ?? '');

  const site = { vector, claims, missingFields: () => missingIn(rating) };
  const found = scoreFromNodes(rating.place, site, label && { name: name!, version: label.version, hint: label.hint });
  if (opinion && isClaimed(opinion, claims, found.vector)) {
    claims.push(['severity', opinion]);
    state(found.stated, 'severity', opinion.value);
  }
  found.labels = { source: rating.textAt('source/name') };
  return found;
}

const COMPONENT_LISTS = ['metadata', 'components', 'component', 'services', 'service'];

function noteComponents(part: Node, document: Document): void {
  if (part.name.startsWith('vulnerabilit')) return;
  for (const component of throughChildren(part, COMPONENT_LISTS)) {
    if (!COMPONENT_LISTS.includes(component.name)) continue;
    const ref = component.textAt('bom-ref|@bom-ref');
    const own = withPart(componentsAt(component, 'name', 'version', 'purl'), 'group', component.textAt('group'));
    const isRoot = component.parent?.name === 'metadata';
    noteComponent(
      document,
      ref,
      isRoot ? withPart(own, 'rootType', component.textAt('type|@type') ?? 'application') : own,
    );
    if (ref !== null && isOwnBom(document)) noteOwnComponent(component, ref, document);
  }
}

const productsOf = (vulnerability: Node): string[] => vulnerability.textsAt('@ref|ref|affects/ref|affects/target/ref');

/** The components whose version is listed as unaffected, and nowhere as anything else. A range is not worked out. */
function unaffectedIn(vulnerability: Node, document: Document): string[] {
  if (!vulnerability.textsAt('affects/versions/status|affects/target/versions/version/status').includes('unaffected'))
    return [];
  const targets = groupBy(vulnerability.all('affects|affects/target'), (target) => target.textAt('ref'));
  return [...targets].flatMap(([ref, same]) => {
    if (ref === null) return [];
    const own = componentsFor(document, [ref])[0]?.version;
    const isUnaffected = (target: Node): boolean => {
      const entries = target
        .all('versions|versions/version')
        .filter((entry) => entry.at('status') && entry.textAt('version') === own);
      return entries.length > 0 && entries.every((entry) => entry.textAt('status') === 'unaffected');
    };
    return same.every(isUnaffected) ? ref : [];
  });
}

/** Dependency-Track skips any other source, so for an id that shows its database, another name is not worth keeping. */
const KNOWN_SOURCES = /^(NVD|GITHUB|OSV|SNYK|OSSINDEX|VULNDB|INTERNAL)$/;

function saysMoreThanId(source: string, id: string): boolean {
  const database = databaseOf(id);
  return database === undefined ? source !== sourceByPrefix(id) : source !== database && KNOWN_SOURCES.test(source);
}

/** JSON and XML differ only in XML's wrappers around lists, and the older extension's attributes. */
function read(vulnerability: Node, document: Document): Finding[] {
  const ratings: Node[] = [];
  for (const list of vulnerability.named('ratings'))
    for (const rating of list.at('rating') ? list.named('rating') : [list]) ratings.push(rating);
  const analysis = vulnerability.textAt('analysis/state');
  const all = productsOf(vulnerability);
  const affected = affectedProducts(document, all, new Set(unaffectedIn(vulnerability, document)));
  const { products = [], components } = affected;
  const state =
    SETTLED_STATES.find((settled) => settled === analysis) ?? (affected.suppressed ? affected.vexState : undefined);
  // The older extension keeps vulnerabilities inside their component, which need not have a `bom-ref`.
  const around =
    vulnerability.parent?.parent?.name === 'component'
      ? withPart(
          componentsAt(vulnerability, '../../name', '../../version', '../../purl'),
          'group',
          vulnerability.textAt('../../group'),
        )
      : [];
  const scores = ratings.map(readRating).filter((score) => score !== undefined);
  const isScored = scores.length > 0 && scores.every(({ vector }) => vector);
  const ratingBeside = (): ToolRating => ({
    rating: worstRating(ratings.map((rating) => ratingOf(rating.textAt('severity')))),
  });
  const id = vulnerability.textAt('id');
  const source = vulnerability.textAt('source/name|source/@name');
  const finding = {
    id,
    idSource: id !== null && source !== null && saysMoreThanId(source, id) ? source : undefined,
    aliases: vulnerability.textsAt('references/id|references/reference/id'),
    source,
    products,
    components: around.length > 0 && products.length < 2 ? around : components,
    suppressed: state !== undefined || vulnerability.textAt('rejected') !== null,
    vexState: state,
    reason: state && vulnerability.textAt('analysis/detail|analysis/justification'),
    rating: isScored ? undefined : ratingBeside().rating,
    ratingBeside,
    place: vulnerability.place,
    scores,
  };
  return [isOwnBom(document) ? asWritten(finding, vulnerability, document) : finding];
}

const reading = {
  note: noteComponents,
  read,
  close({ root, itemCount }: Document): Count[] {
    const hasList = root instanceof JsonNode ? isList(root.object.vulnerabilities) : root.at('vulnerabilities');
    return itemCount > 0 || hasList ? [] : [{ counted: 'bom without vulnerabilities' }];
  },
};

export const cycloneDxJson: JsonKind = {
  name: 'cyclonedx',
  tells: ({ object }) => object.bomFormat === 'CycloneDX',
  resembles: (root) => 'vulnerabilities' in root.object && root.at('vulnerabilities/ratings/method') !== undefined,
  items: ['vulnerabilities'],
  ...reading,
};

export const cycloneDxXml: XmlKind = {
  name: 'cyclonedx',
  roots: ['bom'],
  tells: ({ namespace }) => namespace.includes('cyclonedx'),
  resembles: ({ namespace }) => namespace === '',
  items: ['vulnerability'],
  ...reading,
};
