import { distinct } from '../../core/collections.js';
import { memoizeText } from '../../core/memoize.js';
import { isAdvisoryId } from '../../model/ids.js';
import { componentsOf, withPart, type Component } from '../../model/labels.js';
import type { Node } from '../../syntax/node.js';
import { findSystem } from '../../systems/registry.js';
import { isAside, plain } from './naming.js';
import { isBlank } from './stated-fields.js';
import { cachedWhileWhole, describingChildren, holdsScore, vectorsIn } from './vector-fields.js';

/** The words for what is affected, the most telling first. */
const PRODUCT_WORDS = [
  'package|pkg|module',
  'librar(?:y|ies)|lib',
  'component',
  'artifact|dependenc(?:y|ies)',
  'host|fqdn',
  'ip|ipv4|ipaddress',
  'asset|product',
  'resource',
];
const PRODUCT_NAMES = PRODUCT_WORDS.map(
  (words) => new RegExp(`^(?:affected|vulnerable|impacted|report|causedby|installed)?(?:${words})s?(name|slug)?$`),
);

/** How well a name says "this is what is affected": 0 is best, and -1 not at all. `packageName` beats `package`. */
export const productRank = memoizeText((name) => {
  const index = PRODUCT_NAMES.findIndex((pattern) => pattern.test(plain(name)));
  return index < 0 ? -1 : index * 2 + Number(!plain(name).endsWith('name'));
});

export const isHostName = (name: string): boolean =>
  productRank(name) >= productRank('hostname') && productRank(name) <= productRank('ip');

export const VERSION_NAME = /^(package|pkg|module|library|component|artifact|installed|affected|current)?version$/;
export const PURL_NAME = /^(package|pkg|component)?(purl|packageurl)$/;
/** Inside a package or host, these name it too. */
const OWN_NAME = /^(name|artifactid|filename|address|addr)$/;
/** Lists that only lead to what is affected, as in `vulnerabilities: [{ package }]`. */
const LEADS_TO_PRODUCTS = /^(package\w+|vulnerabilities|affected|affects|location)$/;

const isName = ({ text, value }: Node): boolean =>
  typeof value === 'string' &&
  text.length < 500 &&
  !isBlank(text) &&
  !isAdvisoryId(text) &&
  !/^(\d+|true|false)$/i.test(text);

const textNamed = (holder: Node, pattern: RegExp): string | undefined =>
  holder.children.find(({ name, text }) => pattern.test(plain(name)) && !isBlank(text))?.text;

/** The component that a field names, with the version and package URL that stand beside it. */
function componentNamedBy(field: Node, holder: Node): Component[] {
  const isPackage =
    productRank(field.name) < productRank('hostname') && productRank(holder.name) < productRank('hostname');
  // Beside a vector, a plain `version` may be that of CVSS.
  const hasVector = holder.children.some((child) => vectorsIn(child).length > 0);
  const version = holder.children.find(
    ({ name, text }) =>
      VERSION_NAME.test(plain(name)) && !isBlank(text) && !(hasVector && plain(name) === 'version' && findSystem(text)),
  );
  return isPackage && !field.repeats
    ? componentsOf(field.text, version?.text, textNamed(holder, PURL_NAME))
    : componentsOf(field.text);
}

/** What a package or host element says that it is. */
function ownComponent(node: Node): Component[] {
  const name =
    productRank(node.name) < 0
      ? undefined
      : node.children.find((child) => OWN_NAME.test(plain(child.name)) && isName(child));
  return name ? componentNamedBy(name, node) : [];
}

/** The things that a node's children name, under the most telling name that any of them has. */
function componentsBelow(node: Node, takesLists: boolean, depth = 3): Component[] {
  const rankOf = ({ name }: Node): number =>
    LEADS_TO_PRODUCTS.test(plain(name)) && productRank(name) < 0 ? 99 : productRank(name);
  const children = describingChildren(node).filter((child) => rankOf(child) >= 0 && (takesLists || !child.repeats));
  for (const rank of distinct(children.map(rankOf)).sort((a, b) => a - b)) {
    const components = children.flatMap((child) => {
      if (rankOf(child) !== rank) return [];
      if (isName(child)) return rank < 99 ? componentNamedBy(child, node) : [];
      // A child with a score of its own is a neighbouring finding.
      if (depth === 0 || holdsScore(child)) return [];
      const own = ownComponent(child);
      if (own.length > 0) return own;
      // GitLab has `dependency: { package: { name }, version }`.
      const below = componentsBelow(child, takesLists, depth - 1);
      const version = rank < productRank('hostname') && below.length === 1 ? textNamed(child, VERSION_NAME) : undefined;
      return version ? below.flatMap((one) => componentsOf(one.name, one.version ?? version, one.purl)) : below;
    });
    if (components.length > 0) return components;
  }
  return [];
}

const componentsAround = (takesLists: boolean) =>
  cachedWhileWhole((node): Component[] => {
    const own = ownComponent(node);
    return own.length > 0 ? own : componentsBelow(node, takesLists);
  });
const componentsInFinding = componentsAround(true);
const componentsOutside = componentsAround(false);

/** The host that a node is, or names in a field of its own. */
const hostIn = cachedWhileWhole((node): string | undefined => {
  const named = node.children.find((child) => isHostName(child.name) && isName(child) && !child.repeats);
  return named?.text ?? (isHostName(node.name) ? ownComponent(node)[0]?.name : undefined);
});

/** The nearest product from a node outwards, and for a package the host around it. */
export function nearestComponents(start: Node, finding: Node): Component[] {
  const components = nearestProducts(start, finding);
  let host: string | undefined;
  for (let node = start.parent; node && components.length > 0; node = node.parent) host ??= hostIn(node);
  return components.some(({ name }) => name === host) ? components : withPart(components, 'host', host);
}

/**
 * The nearest package, component, library, artifact, host or IP address, from a node outwards. A list of them counts
 * only inside `finding`: further out, it is the inventory of the whole report.
 */
function nearestProducts(start: Node, finding: Node): Component[] {
  let found: Component[] = [];
  let isInside = true;
  for (let node: Node | undefined = start; node && !isAside(node.name); node = node.parent) {
    const components = node.children.length === 0 ? [] : (isInside ? componentsInFinding : componentsOutside)(node);
    const [known] = found;
    // An advisory may name a package whose version stands one step further out.
    if (known) return components.length === 1 && components[0]!.name === known.name ? components : found;
    if (components[0]?.version || components.length > 1) return components;
    found = components;
    if (node === finding) isInside = false;
  }
  return found;
}
