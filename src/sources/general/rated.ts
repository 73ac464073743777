import { distinct } from '../../core/collections.js';
import { memoizeText } from '../../core/memoize.js';
import type { Finding, ToolRating } from '../../model/finding.js';
import { isAdvisoryId } from '../../model/ids.js';
import { ratingOf } from '../../model/ratings.js';
import type { Node } from '../../syntax/node.js';
import { isPaired } from './beside.js';
import { labelsAround } from './labels-around.js';
import { isAside, isListOfOneFinding } from './naming.js';
import { idRank, nearestId } from './nearest-id.js';
import { isKnown, isKnownRating, isTotal, ratingAmong, ratingRoleOf } from './ratings.js';
import { findCandidate, isWholeScore } from './rules.js';
import { cachedWhileWhole } from './vector-fields.js';

// Findings without a vector in JSON, XML and YAML. An object or element with a rating or a score belongs to an item: the
// stretch of the document that is about one finding. The item is a finding unless it has a vector, or holds findings.
// What is worked out about an item is cached, since each of its thousands of children may ask.

/** Whether a node is worth a closer look: it has a rating or a score, or names an advisory. */
export const mayBeRated = (node: Node): boolean =>
  (node.children.some(
    (child) => ratingRoleOf(child) !== null || (idRank(child.name) >= 0 && isAdvisoryId(child.text)),
  ) ||
    ratingOfList(node) !== undefined) &&
  // Most such nodes hold their vector themselves, which is quicker to see than their item.
  !holdsCandidate(node);

const isListItem = (node: Node): boolean => node.children.length > 0 && !isListOfOneFinding(node.name) && node.repeats;

/** A list named `log` or `info` need not be one of findings, so only the four ratings above those count. */
const ratingNamedBy = memoizeText((name): ToolRating | null => {
  const rating = ratingOf(name);
  return rating && rating !== 'NONE' ? { rating } : null;
});

/** Some tools rate a finding only by the list that they put it in, as in `"critical": [{ … }]`. */
function ratingOfList(item: Node): ToolRating | undefined {
  const rated = ratingNamedBy(item.name) ?? ratingNamedBy(item.parent?.name ?? '');
  return rated && isListItem(item) ? rated : undefined;
}

/** How many other advisories than its own the children of a node are about. */
const advisoriesBelow = cachedWhileWhole((node): number => {
  const own = nearestId(node).aliases ?? [];
  const ids = node.children.flatMap((child) => {
    const { owner, aliases = [] } = child.children.length > 0 && !isAside(child.name) ? nearestId(child) : {};
    return owner === child && !aliases.some((alias) => own.includes(alias)) ? aliases[0]! : [];
  });
  return distinct(ids).length;
});

/** The outermost node that is about the same finding. The items of a list, or of a map of advisories, are never merged. */
export function itemOf(node: Node): Node {
  let item = node;
  for (let outer; !isListItem(item) && (outer = item.parent) && !outer.streaming; item = outer)
    if (advisoriesBelow(outer) > Number(isListItem(outer))) break;
  return item;
}

/** The values of an item, without those of the items inside it. */
function fieldsOf(node: Node, depth = 3, fields: Node[] = []): Node[] {
  for (const child of node.children) {
    if (isAside(child.name) || isListItem(child)) continue;
    fields.push(child);
    if (depth > 0) fieldsOf(child, depth - 1, fields);
  }
  return fields;
}

const childrenOf = (node: Node): Node[] => node.children.filter(({ name }) => !isAside(name));

/** A test of whether a vector stands at or below a node, which goes only into the children that `counts` lets through. */
function candidateSearch(counts: (child: Node) => boolean): (node: Node) => boolean {
  const isAtOrBelow = cachedWhileWhole(
    (node): boolean =>
      findCandidate(node) !== undefined ||
      // Most children are plain values, for which a cache would cost more than it saves.
      childrenOf(node).some((child) =>
        child.children.length > 0 ? counts(child) && isAtOrBelow(child) : findCandidate(child),
      ),
  );
  return isAtOrBelow;
}

const holdsCandidate = candidateSearch(() => true);

/** Whether a node has a vector that is not that of an item inside it. */
const hasOwnCandidate = candidateSearch((child) => !isListItem(child));

const ratingOfChildren = cachedWhileWhole((node) => ratingAmong(node.children));

/** Whether an item inside the node has a rating. Only the innermost is a finding. */
const holdsRatedItem = (node: Node, item = node): boolean =>
  childrenOf(node).some(
    (child) =>
      child.children.length > 0 &&
      ((isKnownRating(ratingOfChildren(child)) && itemOf(child) !== item && !isTotal(child.children)) ||
        holdsRatedItem(child, item)),
  );

/** The nearest rating around an item that has none, as an issue has for its CVEs. That of the whole report is none. */
function ratingAround(item: Node): ToolRating['rating'] {
  const listed = ratingOfList(item);
  if (listed) return listed.rating;
  for (let outer = item.parent; outer && (outer.parent ?? outer.repeats); outer = outer.parent) {
    const rating = ratingOfChildren(outer)?.rating;
    if (rating) return rating;
  }
  return undefined;
}

const everyField = (node: Node): Node[] =>
  childrenOf(node).flatMap((child) => [
    child,
    ...(child.children.length === 0 || isWholeScore(child) || (holdsCandidate(child) && isListItem(child))
      ? []
      : everyField(child)),
  ]);

/** The scores and severities that belong to vectors are left to those. */
const ratingOfItem = cachedWhileWhole((item) =>
  ratingAmong(everyField(item).filter((field) => ratingRoleOf(field) !== null && !isPaired(field))),
);

/** What the item around a vector says of how severe it is. */
export function ratingBeside(score: Node): ToolRating {
  const item = itemOf(nearestId(score).owner ?? score.parent ?? score);
  const own = ratingOfItem(item);
  return { statedScore: own?.statedScore, rating: own?.rating ?? ratingAround(item) };
}

export interface RatedItem {
  readonly item: Node;
  readonly finding: Finding;
  /** Whether it is a finding by itself. If not, it is one only beside others. */
  readonly isSure: boolean;
}

const ratingOfFields = cachedWhileWhole((item) => ratingAmong(fieldsOf(item)));
const holdsOtherFindings = cachedWhileWhole((item) => holdsCandidate(item) || holdsRatedItem(item));
const stateOf = cachedWhileWhole(() => ({ isReported: false }));

/** The finding that a rated object or element belongs to, unless that has a vector or was given before. */
export function ratedItem(holder: Node): RatedItem | undefined {
  for (let node: Node | undefined = holder; node; node = node.parent) if (isAside(node.name)) return undefined;
  const item = itemOf(holder);
  if (stateOf(item).isReported || hasOwnCandidate(item) || holdsRatedItem(holder, item)) return undefined;
  const { owner, id, aliases = [] } = nearestId(holder);
  let isOwnId = false;
  for (let node: Node | undefined = holder; node && node !== item.parent; node = node.parent)
    isOwnId ||= node === owner;
  // Under an advisory that has a vector, a rating for one of its packages is an opinion beside that.
  for (let outer = item.parent; outer && owner; outer = outer.parent)
    if (hasOwnCandidate(outer) && nearestId(outer).owner === outer && nearestId(outer).aliases!.includes(aliases[0]!))
      return undefined;
  const own = ratingOfChildren(holder) ? ratingAmong([...holder.children, ...fieldsOf(item)]) : ratingOfFields(item);
  const rated = own ?? ratingOfList(item);
  const isListed = item.parent !== undefined || item.repeats;
  const holdsOthers = holdsOtherFindings(item);
  // Without a rating, an item counts only if it is an advisory of its own in a list, and holds no other.
  const isFinding = rated ? isOwnId || !isTotal(item.children) : isOwnId && isListed && !holdsOthers;
  if (!isFinding) return undefined;
  stateOf(item).isReported = true;

  const labels = labelsAround(holder);
  // A list of ids above the items gives none of them an id, or an alias.
  const ids = isOwnId || isAdvisoryId(id ?? '') ? {} : { aliases: [] };
  const rating = rated?.rating ?? (rated?.statedScore === undefined ? undefined : ratingAround(item));
  const finding = { ...labels, ...ids, ...rated, ...(rating && { rating }), place: item.place, scores: [] };
  const isSure = owner !== undefined && isKnownRating(rated);
  // A rating around other findings is left to those.
  return isSure || !holdsOthers ? { item, finding: { ...finding, unjudged: !isKnown(finding) }, isSure } : undefined;
}

const vectorsBelow = (node: Node): string[] => [
  ...(findCandidate(node)?.read() ?? []).map(({ vector }) => String(vector)),
  ...node.children.flatMap(vectorsBelow),
];

const distinctVectorsBelow = cachedWhileWhole((item) => distinct(vectorsBelow(item)));

/** The vectors that the item around a value has. */
export const vectorsOfItem = ({ parent }: Node): string[] =>
  parent && !parent.streaming ? distinctVectorsBelow(itemOf(parent)) : [];
