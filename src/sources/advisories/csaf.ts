import { distinct, groupBy } from '../../core/collections.js';
import { dig, isObject } from '../../core/json.js';
import { memoize } from '../../core/memoize.js';
import type { Finding } from '../../model/finding.js';
import type { FoundScore } from '../../model/found-score.js';
import { componentsOf } from '../../model/labels.js';
import { ratingOf, worstRating } from '../../model/ratings.js';
import type { JsonNode } from '../../syntax/json/node.js';
import { throughChildren, type Node } from '../../syntax/node.js';
import type { Severity } from '../../systems/definition.js';
import type { Document, JsonKind } from '../kind.js';
import { affectedProducts, noteComponent } from '../shared/catalogue.js';
import { keyedScores, versionKeys } from '../shared/first.js';

const METRIC_KEYS = versionKeys({ cvss_v2: '2.0', cvss_v3: '3', cvss_v4: '4.0' });

const PRODUCT_TREE = [
  'product_tree',
  'branches',
  'product',
  'full_product_names',
  'relationships',
  'product_paths',
  'product_groups',
  'full_product_name',
];
const PURL = 'product_identification_helper/purl|product_identification_helper/purls';
const AFFECTED =
  'product_status/known_affected|product_status/first_affected|product_status/last_affected|product_status/under_investigation|product_status/unknown';
const FIXED = 'product_status/fixed|product_status/first_fixed';

/** A rating in words, for the products that it names, or for all if it names none. */
interface RatingStatement {
  readonly rating: Severity;
  readonly products: ReadonlySet<string> | undefined;
}

/** The products of each group. */
const groupsOf = memoize<Document, Map<string, string[]>>(() => new Map());

function ratingsIn(vulnerability: Node, document: Document): RatingStatement[] {
  const impacts = vulnerability.named('threats').filter((threat) => threat.textAt('category') === 'impact');
  const statements = [
    ...impacts.map((threat) => [threat, 'details', 'product_ids'] as const),
    ...vulnerability
      .named('metrics')
      .map((metric) => [metric, 'content/qualitative_severity_rating', 'products'] as const),
  ];
  return statements.flatMap(([node, word, path]) => {
    const rating = ratingOf(node.textAt(word));
    if (!rating) return [];
    const inGroups = node.textsAt('group_ids').flatMap((group) => groupsOf(document).get(group) ?? []);
    const products = [...node.textsAt(path), ...inGroups];
    return { rating, products: products.length > 0 ? new Set(products) : undefined };
  });
}

const ratingFor = (ratings: readonly RatingStatement[], products: readonly string[]): Severity | undefined =>
  worstRating(
    ratings.map((one) =>
      !one.products || products.some((product) => one.products!.has(product)) ? one.rating : undefined,
    ),
  );

function noteProducts(part: Node, document: Document): void {
  for (const product of throughChildren(part, PRODUCT_TREE)) {
    if (product.name === 'product_groups')
      groupsOf(document).set(product.textAt('group_id') ?? '', product.textsAt('product_ids'));
    const key = product.textAt('product_id');
    if (key === null) continue;
    const version = product.textAt('../category') === 'product_version' ? product.textAt('../name') : null;
    noteComponent(document, key, componentsOf(product.textAt('name'), version, product.textAt(PURL)));
  }
}

/** Each entry of `scores` is a finding, since each has products of its own. */
function read(vulnerability: JsonNode, document: Document<JsonNode>): Finding[] {
  const ids = vulnerability.textsAt('cve|ids/text');
  const unaffected = new Set(vulnerability.textsAt('product_status/known_not_affected'));
  const ratings = ratingsIn(vulnerability, document);
  const ofDocument = ratingOf(document.root.textAt('document/aggregate_severity/text'));
  const findingAt = (node: Node, products: string[], scores: FoundScore[]): Finding => ({
    id: ids[0] ?? document.root.textAt('document/tracking/id'),
    aliases: ids,
    source: node.textAt('source') ?? document.root.textAt('document/publisher/name'),
    ...affectedProducts(document, products, unaffected),
    place: node.place,
    scores,
  });
  const findings = [...vulnerability.named('scores'), ...vulnerability.named('metrics')].flatMap((entry) => {
    const scores = entry.json === null ? [] : keyedScores(entry.named('content')[0] ?? entry, METRIC_KEYS);
    if (scores.length === 0) return [];
    const finding = findingAt(entry, entry.textsAt('products'), scores);
    if (ratings.length === 0) return finding;
    // A rating that holds for only some of a score's products is a finding of those, below.
    const own = distinct(
      (finding.products?.length ? finding.products : ['']).map((product) => ratingFor(ratings, [product])),
    );
    return { ...finding, rating: own.length === 1 ? own[0] : undefined };
  });
  if (findings.length > 0 && ratings.length === 0) return findings;

  // A product keeps its own rating, although another has a vector or is not affected.
  const scored = new Set(
    findings.flatMap(({ products = [], rating }) =>
      products.filter((product) => ratingFor(ratings, [product]) === rating),
    ),
  );
  const fixed = new Set(vulnerability.textsAt(FIXED));
  const named = ratings.flatMap(({ products = [] }) => [...products].filter((product) => !fixed.has(product)));
  const left = distinct([...vulnerability.textsAt(AFFECTED), ...named]).filter(
    (product) => !scored.has(product) && !unaffected.has(product),
  );
  const byRating = groupBy(
    left,
    (product) => ratingFor(ratings, [product]) ?? ofDocument ?? (ratings.length > 0 ? undefined : 'NONE'),
  );
  for (const [rating, products] of byRating) findings.push({ ...findingAt(vulnerability, products, []), rating });
  if (findings.length > 0) return findings;
  const rating = worstRating(ratings.map((one) => one.rating)) ?? ofDocument ?? 'NONE';
  return [{ ...findingAt(vulnerability, fixed.size > 0 ? [] : [...unaffected], []), rating }];
}

/** CSAF 2.0, with `scores[]`, and 2.1, with `metrics[].content`. */
export const csaf: JsonKind = {
  name: 'csaf',
  tells: ({ object }) => dig(object.document, 'csaf_version') !== undefined,
  resembles: (root) =>
    isObject(dig(root.object.document, 'tracking')) ||
    isObject(root.object.product_tree) ||
    ('vulnerabilities' in root.object &&
      root.at('vulnerabilities/scores/products|vulnerabilities/product_status') !== undefined),
  items: ['vulnerabilities'],
  note: noteProducts,
  read,
};
