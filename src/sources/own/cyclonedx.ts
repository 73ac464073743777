import { distinct } from '../../core/collections.js';
import { memoize } from '../../core/memoize.js';
import { unescapeText } from '../../core/text.js';
import type { Finding } from '../../model/finding.js';
import { ACCEPTED_STATE, componentsFromParts } from '../../model/labels.js';
import { OWN_PROPERTY, OWN_TOOL } from '../../model/own-formats.js';
import { ratingOf } from '../../model/ratings.js';
import type { Node } from '../../syntax/node.js';
import { XmlElement } from '../../syntax/xml/element.js';
import { scoreIn } from '../../vector/stated.js';
import type { Document } from '../kind.js';
import { writtenWith } from './read-labels.js';

// What `--to cyclonedx` writes is read as any BOM is, and then given back what it had no standard field for.

const TOOL_NAMES = 'metadata/tools/components/name|metadata/tools/components/component/name';
/** The releases that kept no rating beside a vector did not give their version. */
const TOOL_VERSIONS = TOOL_NAMES.replaceAll('name', 'version');

export const isOwnBom = ({ root }: Document): boolean => root.textAt(TOOL_NAMES) === OWN_TOOL;

function ownProperty(node: Node, name: string): string | null {
  const property = node.at('properties|properties/property', (one) => one.textAt('name|@name') === OWN_PROPERTY + name);
  return property?.textAt('value|.') ?? null;
}

/** By `bom-ref`: what a component has no field for. `product` is there if it had to get another ref, as two versions do. */
const ownParts = memoize<Document, Map<string, Record<'product' | 'file' | 'host', string | null>>>(() => new Map());

export function noteOwnComponent(component: Node, ref: string, document: Document): void {
  if (!component.at('properties')) return;
  const product = ownProperty(component, 'placeholder') === null ? ownProperty(component, 'product') : '';
  ownParts(document).set(ref, { product, file: ownProperty(component, 'file'), host: ownProperty(component, 'host') });
}

export function asWritten(finding: Finding, vulnerability: Node, document: Document): Finding {
  // XML cannot hold every character, so those are spelled out there.
  const text = <Text extends string | null | undefined>(written: Text): Text =>
    (written && vulnerability instanceof XmlElement ? unescapeText(written) : written) as Text;
  const parts = (finding.products ?? []).map((ref) => ownParts(document).get(ref));
  const products = (finding.products ?? []).map((ref, index) => text(parts[index]?.product ?? ref));
  // The placeholder stands alone, for a finding that had no product.
  const components = (products[0] === '' ? [] : (finding.components ?? [])).flatMap((component, index) => {
    const all = { ...parts[index], ...component };
    return componentsFromParts((part) => text(all[part]));
  });
  const rating = ownProperty(vulnerability, 'rating');
  const isAccepted = vulnerability.textAt('analysis/state') === ACCEPTED_STATE;
  for (const score of finding.scores) score.labels = { source: text(score.labels?.source) };
  return {
    ...finding,
    id: text(finding.id),
    idSource: text(finding.idSource),
    aliases: finding.aliases?.map(text),
    title: text(vulnerability.textAt('description')),
    suppressed: finding.suppressed === true || ownProperty(vulnerability, 'suppressed') !== null,
    vexState: isAccepted ? ACCEPTED_STATE : finding.vexState,
    reason: text(vulnerability.textAt('analysis/detail')),
    // The vulnerability's own source is the database of its id, which did not score it.
    source:
      finding.scores.length > 0 ? null : text(vulnerability.textAt('ratings/source/name|ratings/rating/source/name')),
    products: components.every(({ name }, index) => name === products[index]) ? distinct(products) : products,
    components,
    rating: rating === 'NONE' ? undefined : (ratingOf(rating) ?? finding.rating),
    ratingBeside: undefined,
    unjudged: ownProperty(vulnerability, 'unjudged') !== null,
    written: writtenWith(document.root.textAt(TOOL_VERSIONS)),
    statedScore: scoreIn(ownProperty(vulnerability, 'statedScore')),
  };
}
