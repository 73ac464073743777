import { memoize } from '../../core/memoize.js';
import { mergeCopies, type ClaimAt, type FoundScore, type MissingField } from '../../model/found-score.js';
import type { Node } from '../../syntax/node.js';
import { findSystem } from '../../systems/registry.js';
import { scoreIn, type Stated } from '../../vector/stated.js';
import { hintOf, toolScore } from './from-nodes.js';
import { valueParts, type ValueParts } from './value-parts.js';

/** Where a kind keeps one score, as paths from its item. */
export interface ScorePlace {
  /** The nodes that each hold such a score: the item itself unless given. The other paths start there. */
  readonly in?: string;
  readonly vector: string;
  /** The temporal or threat metrics, where they stand apart. */
  readonly fragment?: string;
  /** The version that the vector's name implies, or the path of a field that gives it. */
  readonly version?: string;
  readonly versionAt?: string;
  readonly claims?: Partial<Record<keyof Stated, string>>;
  readonly source?: string | ((holder: Node) => string);
  readonly type?: string;
  /** Whether a score that does not say which it is, is that of the whole vector rather than the base score. */
  readonly isOverall?: boolean;
}

const isFilled = ({ text }: Node): boolean => text.length > 4 || !/^(-|n\/a|null)?$/i.test(text);

function missingAt(holder: Node, key: MissingField['key'], path: string, vector: Node): MissingField[] {
  const [first = ''] = path.split('|');
  const empty = holder.at(path);
  if (empty) return [{ key, node: empty }];
  const isBeside = !first.includes('/') && vector.parent === holder;
  return isBeside ? [{ key, name: first, before: vector }] : [];
}

const claimPaths = memoize(({ claims = {} }: ScorePlace) => Object.entries(claims) as [keyof Stated, string][]);

const filledAt = (holder: Node, path: string | undefined): Node | undefined =>
  path ? holder.at(path, isFilled) : undefined;

function missingBeside(field: Node, holder: Node, place: ScorePlace): MissingField[] {
  const fragment = place.fragment && place.claims ? [['fragment', place.fragment] as const] : [];
  return [...claimPaths(place), ...fragment].flatMap(([key, path]) =>
    filledAt(holder, path) ? [] : missingAt(holder, key, path, field),
  );
}

/** `9.3 (AV:N/…)` has a score in front, and a plain `9.3` is only that. */
function partsOf(field: Node | undefined): Partial<ValueParts> {
  if (!field) return {};
  return scoreIn(field.text) === undefined ? valueParts(field, true) : { score: field };
}

function readPlace(holder: Node, place: ScorePlace): FoundScore | undefined {
  const field = filledAt(holder, place.vector);
  const base = partsOf(field);
  const temporal = partsOf(filledAt(holder, place.fragment));
  const claims: ClaimAt[] = [];
  for (const [key, path] of claimPaths(place)) {
    const node = filledAt(holder, path);
    if (node) claims.push([key, node]);
  }
  if (base.score) claims.push([place.fragment ? 'base' : 'score', base.score]);
  if (temporal.score) claims.push(['temporal', temporal.score]);
  // Scanners write 0 for what nobody has scored.
  if (!base.vector && !claims.some(([, { text }]) => scoreIn(text))) return undefined;

  const versionField = filledAt(holder, place.versionAt);
  const version = place.version ?? /^[234](\.\d)?/.exec(versionField?.text ?? '')?.[0];
  const label = version === undefined ? undefined : { name: (versionField ?? field ?? holder).name, version };
  const site = {
    vector: base.vector,
    fragment: temporal.vector,
    claims,
    isSplit: place.fragment !== undefined,
    leansToBase: !place.isOverall,
    missingFields: () => (field ? missingBeside(field, holder, place) : []),
  };
  const found = toolScore((field ?? claims[0]![1]).place, site, label, findSystem(base.version ?? '') ?? hintOf(label));
  const source = typeof place.source === 'string' ? holder.textAt(place.source) : place.source?.(holder);
  const type = filledAt(holder, place.type)?.text;
  if (source || type) found.labels = { source, type };
  return found;
}

/** The scores of an item, before copies are merged. */
export function placedScores(item: Node, places: readonly ScorePlace[]): FoundScore[] {
  const scores: FoundScore[] = [];
  for (const place of places) {
    for (const holder of place.in ? item.all(place.in) : [item]) {
      const score = readPlace(holder, place);
      if (score) scores.push(score);
    }
  }
  return scores;
}

/** The scores of an item of a kind that declares where they stand. `source` is that of scores that name none. */
export const declaredScores = (item: Node, places: readonly ScorePlace[], source?: string): FoundScore[] =>
  mergeCopies(placedScores(item, places), source);
