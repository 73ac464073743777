import type { Node } from '../syntax/node.js';
import { scoreIn, type Stated } from '../vector/stated.js';
import { mergeCopies, type ClaimAt, type Finding, type Labels, type Vacancy } from './finding.js';
import { scoredFinding } from './scored.js';
import { valueParts } from './value-parts.js';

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
  readonly source?: (holder: Node) => string | null;
  readonly type?: string;
  /** Whether a score that does not say which it is, is that of the whole vector rather than the base score. */
  readonly isOverall?: boolean;
}

const isFilled = (node: Node | undefined): node is Node => node !== undefined && !/^(-|n\/a|null)?$/i.test(node.text);

function vacancyAt(holder: Node, key: Vacancy['key'], path: string, vector: Node): Vacancy[] {
  const [first = ''] = path.split('|');
  const empty = holder.at(path);
  if (empty) return [{ key, node: empty }];
  const isBeside = !first.includes('/') && vector.parent === holder;
  return isBeside ? [{ key, name: first, before: vector }] : [];
}

function readPlace(holder: Node, labels: Labels, place: ScorePlace): Finding[] {
  const filledAt = (path: string | undefined): Node | undefined => (path ? holder.all(path).find(isFilled) : undefined);
  const [field, fragmentField] = [filledAt(place.vector), filledAt(place.fragment)];
  const [base, temporal] = [field, fragmentField].map((node) => node && valueParts(node, true));
  const paths = Object.entries(place.claims ?? {}) as [keyof Stated, string][];
  const claims = paths.flatMap(([key, path]): ClaimAt[] => {
    const node = filledAt(path);
    return node ? [[key, node]] : [];
  });
  // `9.3 (AV:N/…)` has a score in front, and a plain `9.3` is only that.
  const isScore = (node: Node | undefined): boolean => scoreIn(node?.text) !== undefined;
  const [baseScore, temporalScore] = [
    isScore(field) ? field : base?.score,
    isScore(fragmentField) ? fragmentField : temporal?.score,
  ];
  if (baseScore) claims.push([place.fragment ? 'base' : 'score', baseScore]);
  if (temporalScore) claims.push(['temporal', temporalScore]);
  const vector = isScore(field) ? undefined : base?.vector;
  // Scanners write 0 for what nobody has scored.
  if (!vector && !claims.some(([, { text }]) => scoreIn(text))) return [];

  const absent = [...paths, ...(place.fragment && place.claims ? [['fragment', place.fragment] as const] : [])].filter(
    ([, path]) => !filledAt(path),
  );
  const versionField = filledAt(place.versionAt);
  const version = place.version ?? /^[234](\.\d)?/.exec(versionField?.text ?? '')?.[0];
  const scoreLabels = {
    ...labels,
    source: place.source?.(holder) ?? labels.source,
    type: filledAt(place.type)?.text ?? labels.type,
  };
  return [
    scoredFinding(scoreLabels, {
      place: (field ?? claims[0]![1]).place,
      vector,
      fragment: isScore(fragmentField) ? undefined : temporal?.vector,
      claims,
      label: version === undefined ? undefined : { name: (versionField ?? field ?? holder).name, version },
      omitsVersion: true,
      isSplit: place.fragment !== undefined,
      leansToBase: !place.isOverall,
      get vacancies() {
        return field ? absent.flatMap(([key, path]) => vacancyAt(holder, key, path, field)) : [];
      },
    }),
  ];
}

/** The scores of an item, before copies are merged. */
export const placedScores = (item: Node, labels: Labels, places: readonly ScorePlace[]): Finding[] =>
  places.flatMap((place) => item.all(place.in ?? '.').flatMap((holder) => readPlace(holder, labels, place)));

/** The scores of an item of a kind that declares where they stand. */
export const declaredScores = (item: Node, labels: Labels, places: readonly ScorePlace[]): Finding[] =>
  mergeCopies(placedScores(item, labels, places));

/** For `source`. */
export const textAt =
  (path: string) =>
  (holder: Node): string | null =>
    holder.textAt(path);
