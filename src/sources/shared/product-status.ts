import { distinct, groupBy } from '../../core/collections.js';
import { memoize } from '../../core/memoize.js';
import type { Finding } from '../../model/finding.js';
import type { FoundScore } from '../../model/found-score.js';
import type { Labels } from '../../model/labels.js';
import { ratingOf, worstRating } from '../../model/ratings.js';
import type { Node } from '../../syntax/node.js';
import type { Severity } from '../../systems/definition.js';
import type { Document } from '../kind.js';
import { affectedProducts } from './catalogue.js';

// CSAF and its forerunner CVRF say the same things of a vulnerability in other words: the status of each product, and
// scores and ratings for some of them. This makes findings of that.

/** A rating in words, for the products that it names, or for all if it names none. */
interface RatingStatement {
  readonly rating: Severity;
  readonly products: ReadonlySet<string> | undefined;
}

export interface Vulnerability {
  readonly node: Node;
  /** Its id and source, which in CSAF a score may have of its own. */
  labelsAt(node: Node): Labels;
  /** Each is a finding, since each has products of its own. */
  readonly scored: readonly { node: Node; products: string[]; scores: FoundScore[] }[];
  readonly ratings: readonly RatingStatement[];
  /** The document's aggregate severity, for what has no other rating and no score. */
  readonly aggregate: Severity | undefined;
  /** The products that are or may be affected. */
  affected(): string[];
  fixed(): string[];
  readonly unaffected: ReadonlySet<string>;
}

/** The products of each group. */
export const groupsOf = memoize<Document, Map<string, string[]>>(() => new Map());

/** A list of one statement, or an empty list if the word is no rating. */
export function ratingStatement(
  document: Document,
  word: string | null,
  products: readonly string[],
  groups: readonly string[],
): RatingStatement[] {
  const rating = ratingOf(word);
  if (!rating) return [];
  const all = [...products, ...groups.flatMap((group) => groupsOf(document).get(group) ?? [])];
  return [{ rating, products: all.length > 0 ? new Set(all) : undefined }];
}

/** Without a product, the rating that holds for all. */
const ratingFor = (ratings: readonly RatingStatement[], product?: string): Severity | undefined =>
  worstRating(ratings.map(({ rating, products }) => (!products || products.has(product ?? '') ? rating : undefined)));

export function findingsOf(vulnerability: Vulnerability, document: Document): Finding[] {
  const { ratings, aggregate, unaffected } = vulnerability;
  const findingAt = (node: Node, products: string[], scores: FoundScore[]): Finding => ({
    ...vulnerability.labelsAt(node),
    ...affectedProducts(document, products, unaffected),
    place: node.place,
    scores,
  });
  const findings = vulnerability.scored.map(({ node, products, scores }): Finding => {
    const finding = findingAt(node, products, scores);
    if (ratings.length === 0) return finding;
    // A rating that holds for only some of a score's products is a finding of those, below.
    const own = distinct(finding.products!.map((product) => ratingFor(ratings, product)));
    return { ...finding, rating: own.length > 1 ? undefined : (own[0] ?? ratingFor(ratings)) };
  });
  if (findings.length > 0 && ratings.length === 0) return findings;

  // A product keeps its own rating, although another has a vector or is not affected.
  const fixed = new Set(vulnerability.fixed());
  const named = ratings.flatMap(({ products = [] }) => [...products].filter((product) => !fixed.has(product)));
  const open = distinct([...vulnerability.affected(), ...named]).filter((product) => !unaffected.has(product));
  const scored = new Set(
    findings.flatMap(({ products = [], rating }) =>
      // A score that names no product is for all of them.
      (products.length > 0 ? products : open).filter((product) => ratingFor(ratings, product) === rating),
    ),
  );
  const byRating = groupBy(
    open.filter((product) => !scored.has(product)),
    (product) => ratingFor(ratings, product) ?? aggregate ?? (ratings.length > 0 ? undefined : 'NONE'),
  );
  for (const [rating, products] of byRating) findings.push({ ...findingAt(vulnerability.node, products, []), rating });
  if (findings.length > 0) return findings;
  const rating = worstRating(ratings.map((one) => one.rating)) ?? aggregate ?? 'NONE';
  return [{ ...findingAt(vulnerability.node, fixed.size > 0 ? [] : [...unaffected], []), rating }];
}
