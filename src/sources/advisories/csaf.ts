import { dig, isObject } from '../../core/json.js';
import type { Finding } from '../../model/finding.js';
import { componentsOf } from '../../model/labels.js';
import { ratingOf } from '../../model/ratings.js';
import type { JsonNode } from '../../syntax/json/node.js';
import { throughChildren, type Node } from '../../syntax/node.js';
import type { Document, JsonKind } from '../kind.js';
import { noteComponent } from '../shared/catalogue.js';
import { keyedScores, versionKeys } from '../shared/first.js';
import { findingsOf, groupsOf, ratingStatement } from '../shared/product-status.js';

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

function read(vulnerability: JsonNode, document: Document<JsonNode>): Finding[] {
  const { root } = document;
  const ids = vulnerability.textsAt('cve|ids/text');
  const metrics = vulnerability.named('metrics');
  const impacts = vulnerability.named('threats').filter((threat) => threat.textAt('category') === 'impact');
  const statementIn = (node: Node, word: string, products: string) =>
    ratingStatement(document, node.textAt(word), node.textsAt(products), node.textsAt('group_ids'));
  return findingsOf(
    {
      node: vulnerability,
      labelsAt: (node) => ({
        id: ids[0] ?? root.textAt('document/tracking/id'),
        aliases: ids,
        source: node.textAt('source') ?? root.textAt('document/publisher/name'),
      }),
      scored: [...vulnerability.named('scores'), ...metrics].flatMap((node) => {
        const scores = node.json === null ? [] : keyedScores(node.named('content')[0] ?? node, METRIC_KEYS);
        return scores.length > 0 ? { node, products: node.textsAt('products'), scores } : [];
      }),
      ratings: [
        ...impacts.flatMap((threat) => statementIn(threat, 'details', 'product_ids')),
        ...metrics.flatMap((metric) => statementIn(metric, 'content/qualitative_severity_rating', 'products')),
      ],
      aggregate: ratingOf(root.textAt('document/aggregate_severity/text')),
      affected: () => vulnerability.textsAt(AFFECTED),
      fixed: () => vulnerability.textsAt(FIXED),
      unaffected: new Set(vulnerability.textsAt('product_status/known_not_affected')),
    },
    document,
  );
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
