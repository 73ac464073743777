import { distinct, getOrAdd, groupBy } from '../../core/collections.js';
import { dig, firstOf, isList, type JsonObject } from '../../core/json.js';
import { retracted, type Finding } from '../../model/finding.js';
import { labelled, type FoundScore, type Site } from '../../model/found-score.js';
import { componentsAt, withPart, type Component, type Labels } from '../../model/labels.js';
import { ratingOf, worstRating } from '../../model/ratings.js';
import { utcTime } from '../../model/revision.js';
import type { JsonNode } from '../../syntax/json/node.js';
import type { Node } from '../../syntax/node.js';
import type { Severity } from '../../systems/definition.js';
import { hasKnownPrefix } from '../../vector/recognize.js';
import { scoreIn } from '../../vector/stated.js';
import { findCandidate } from '../general/rules.js';
import type { JsonKind } from '../kind.js';
import { scoreFromNodes } from '../shared/from-nodes.js';

const OSV_KEY =
  /^(schema_version|id|modified|published|withdrawn|aliases|upstream|related|summary|details|severity|affected|references|credits|database_specific)$/;

function readSeverities(holder: Node): FoundScore[] {
  return holder.named('severity').flatMap((severity) => {
    const type = severity.textAt('type') ?? '';
    const score = severity.at('score');
    if (!score || !(/^cvss/i.test(type) || hasKnownPrefix(score.text))) return [];
    const version = /^CVSS_V(\d)$/i.exec(type)?.[1];
    // Some publishers put a number where the vector belongs.
    const isNumber = scoreIn(score.value) !== undefined;
    const site: Site = isNumber ? { claims: [['score', score]] } : { vector: score, claims: [] };
    const found = scoreFromNodes(score.place, site, version === undefined ? undefined : { name: type, version });
    return labelled([found], { source: severity.textAt('source') });
  });
}

function vectorsBelow(node: Node): FoundScore[] {
  const candidate = findCandidate(node);
  return [...(candidate?.read() ?? []), ...(candidate?.isWhole ? [] : node.children.flatMap(vectorsBelow))];
}

const RATINGS = 'severity/score|database_specific/severity|ecosystem_specific/severity';

/** The rating that an advisory, or one of its packages, has itself. */
const ownRating = (holder: Node): Severity | undefined => worstRating(holder.textsAt(RATINGS).map(ratingOf));

/** The labels for some of an advisory's packages. A name that it has in several ecosystems is a product in each. */
function packageLabeller(affected: readonly Node[]): (entries: readonly Node[]) => Labels {
  const ecosystemOf = (entry: Node): string => entry.textAt('package/ecosystem') ?? '';
  const ecosystems = new Map<string | null, Set<string>>();
  for (const entry of affected)
    getOrAdd(ecosystems, entry.textAt('package/name'), () => new Set()).add(ecosystemOf(entry));
  return (entries) => {
    const byProduct = new Map<string, Component>();
    for (const entry of entries) {
      const own = componentsAt(entry, 'package/name', 'package/version', 'package/purl');
      const isShared = own[0] && ecosystems.get(own[0].name)!.size > 1;
      for (const component of withPart(own, 'group', isShared ? ecosystemOf(entry) : null))
        byProduct.set(component.group ? `${component.group}/${component.name}` : component.name, component);
    }
    return { products: [...byProduct.keys()], components: [...byProduct.values()] };
  };
}

/** What an advisory says of one package that it affects. */
interface AffectedPackage {
  readonly entry: Node;
  readonly scores: FoundScore[];
  readonly rating: Severity | undefined;
}

/** An advisory may have scores of its own, and others for each package that it affects. */
export function readAdvisory(record: JsonNode): { finding: Finding; packages: AffectedPackage[] } {
  const affected = record.named('affected');
  let found = [record, ...affected].map(readSeverities);
  // Some databases keep their only vector in a field of their own.
  if (!found.some((scores) => scores.some(({ vector }) => vector)))
    found = [record, ...affected].map((holder, index) => [
      ...found[index]!,
      ...holder.named('database_specific').flatMap(vectorsBelow),
    ]);
  const finding = {
    id: record.textAt('id'),
    aliases: record.textsAt('aliases|upstream'),
    ...(record.textAt('withdrawn') !== null && retracted('withdrawn')),
    rating: ownRating(record),
    place: record.place,
    scores: found[0]!,
  };
  return {
    finding,
    packages: affected.map((entry, index) => ({ entry, scores: found[index + 1]!, rating: ownRating(entry) })),
  };
}

function read(record: JsonNode): Finding[] {
  const { finding, packages } = readAdvisory(record);
  const labelsOf = packageLabeller(packages.map(({ entry }) => entry));
  const advisory = { ...finding, database: 'OSV', modified: utcTime(record.textAt('modified')) } as const;
  const findingFor = (some: readonly AffectedPackage[], scores: readonly FoundScore[]): Finding => {
    const isAlike = distinct(some.map(({ rating }) => rating)).length === 1;
    const rating = worstRating([finding.rating, isAlike ? some[0]!.rating : undefined]);
    return { ...advisory, ...labelsOf(some.map(({ entry }) => entry)), rating, scores };
  };
  const ofAll = finding.scores.length > 0 ? [findingFor(packages, finding.scores)] : [];
  const ofEach = packages.filter(({ scores }) => scores.length > 0).map((one) => findingFor([one], one.scores));
  // A package's own rating counts, although the vector is another's or the whole advisory's.
  const isCovered = ({ scores, rating }: AffectedPackage): boolean =>
    scores.length > 0 || (ofAll[0] !== undefined && worstRating([ofAll[0].rating, rating]) === ofAll[0].rating);
  const left = groupBy(
    packages.filter((one) => !isCovered(one)),
    ({ rating }) => rating,
  );
  const rated = [...left.values()]
    .map((some) => findingFor(some, []))
    .filter(({ rating }) => rating && rating !== 'NONE');
  const findings = [...ofAll, ...ofEach, ...rated];
  if (findings.length > 0) return findings;
  const whole = findingFor(packages, []);
  if (whole.rating ?? whole.suppressed) return [whole];
  // In the answer to a query, an advisory affects what was asked about, whether or not it says how badly.
  return [record.name === 'vulns' ? { ...whole, unjudged: true } : { ...whole, rating: 'NONE' }];
}

const hasOwnKeysOnly = (object: JsonObject): boolean => Object.keys(object).every((key) => OSV_KEY.test(key));
const hasPackage = ({ affected }: JsonObject): boolean => dig(firstOf(affected), 'package', 'ecosystem') !== undefined;
const hasTypedSeverity = ({ severity }: JsonObject): boolean =>
  dig(firstOf(severity), 'score') !== undefined && dig(firstOf(severity), 'type') !== undefined;

export const osv: JsonKind = {
  name: 'osv',
  tells: ({ object }) =>
    (hasPackage(object) && hasOwnKeysOnly(object)) ||
    (typeof object.id === 'string' && 'modified' in object && (hasPackage(object) || hasOwnKeysOnly(object))),
  resembles: ({ object }) =>
    typeof object.id === 'string' &&
    (hasTypedSeverity(object) ||
      ('schema_version' in object && hasOwnKeysOnly(object)) ||
      (isList(object.affected) && ('modified' in object || dig(object.affected[0], 'package') !== undefined))),
  read,
};
