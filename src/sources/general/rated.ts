import { memoizeText } from '../../core/memoize.js';
import type { Finding } from '../../model/finding.js';
import { ratingOf, worstRating, worstScore } from '../../model/ratings.js';
import type { Node } from '../../syntax/node.js';
import { labelsAround } from './labels-around.js';
import { isAside, namingOf, plain } from './naming.js';
import { nearestId } from './nearest-id.js';
import { findCandidate } from './rules.js';
import { cachedWhileWhole } from './vector-fields.js';

// A finding without a vector is an advisory id with a rating or a score beside it.

const OTHER_RATING_NAME = /^(risk|threat)(level|rating|factor)?$|^criticality$/;

/** What a field of this name may say of a finding that has no vector. */
const gradeNamed = memoizeText((name): 'rating' | 'score' | null => {
  const { role, stem, isSpecific } = namingOf(name);
  if (role === 'severity' || OTHER_RATING_NAME.test(plain(name))) return 'rating';
  return role === 'score' && (stem === '' || isSpecific) ? 'score' : null;
});

export type Grade = Pick<Finding, 'rating' | 'statedScore'>;

/** The worst rating and score among the fields. Undefined if they have neither, and do not say `unknown` either. */
export function gradeAmong(fields: readonly Pick<Node, 'name' | 'text'>[]): Grade | undefined {
  const textsOfRole = (role: string): string[] =>
    fields.flatMap(({ name, text }) => (gradeNamed(name) === role ? text : []));
  const ratings = textsOfRole('rating');
  const scores = textsOfRole('score');
  const rating = worstRating([...ratings, ...scores].map(ratingOf));
  // A severity with a decimal is a score. A whole number may be on any scale, and so is unknown.
  const statedScore = worstScore([...scores, ...ratings.filter((text) => /^\d+[.,]\d/.test(text))]);
  if (statedScore !== undefined) return { rating: rating === 'NONE' ? undefined : rating, statedScore };
  // What cannot be read is still a finding, so that a gate says that it was not judged.
  const isUnknown =
    ratings.some((text) => /^(unknown|untriaged|unassigned|[1-9]\d?)$/i.test(text)) ||
    scores.some((text) => /^[1-9]/.test(text));
  return rating || isUnknown ? { rating } : undefined;
}

export const mayBeRated = (node: Node): boolean => node.children.some(({ name }) => gradeNamed(name) !== null);

const holdsCandidate: (node: Node) => boolean = cachedWhileWhole(
  (node) =>
    findCandidate(node) !== undefined ||
    node.children.some(
      (child) => !isAside(child.name) && (child.children.length > 0 ? holdsCandidate(child) : findCandidate(child)),
    ),
);

/** The outermost object or element that is about the same advisory as this one. */
function wholeFinding(owner: Node, id: string): Node {
  let whole = owner;
  for (let outer = owner.parent; outer && !outer.streaming;) {
    const next = nearestId(outer);
    if (!next.owner || next.owner.streaming || !next.aliases?.includes(id)) break;
    whole = next.owner;
    outer = whole.parent;
  }
  return whole;
}

const fieldsBelow = (node: Node, depth: number): Node[] =>
  node.children.flatMap((child) =>
    isAside(child.name) ? [] : depth > 0 ? [child, ...fieldsBelow(child, depth - 1)] : child,
  );

const stateOf = cachedWhileWhole(() => ({ isReported: false }));

/** The finding that a rated object or element belongs to, unless that has a vector or was given before. */
export function ratedFinding(holder: Node): Finding | undefined {
  // Most rated objects hold their vector themselves, which is quicker to see than their id.
  if (!holder.streaming && holdsCandidate(holder)) return undefined;
  const { owner, aliases = [] } = nearestId(holder);
  if (!owner || owner.streaming || owner.cut) return undefined;
  for (let node: Node | undefined = holder; node; node = node.parent) if (isAside(node.name)) return undefined;
  const whole = wholeFinding(owner, aliases[0]!);
  if (stateOf(whole).isReported || holdsCandidate(whole) || !gradeAmong(holder.children)) return undefined;
  stateOf(whole).isReported = true;
  return {
    ...labelsAround(holder),
    ...gradeAmong([...holder.children, ...fieldsBelow(whole, 2)]),
    place: whole.place,
    scores: [],
  };
}
