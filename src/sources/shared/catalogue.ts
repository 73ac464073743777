import { memoize } from '../../core/memoize.js';
import { flatten } from '../../core/text.js';
import { componentsOf, nameInPurl, withPart, type Component, type Labels } from '../../model/labels.js';
import type { Document } from '../kind.js';

/** The products that a document lists in one place, and elsewhere refers to by key. */
const catalogueOf = memoize<Document, Map<string, Component | string>>(() => new Map());

// A BOM may list millions of components and refer to few. Each is kept as one flat string until it is asked for.

export function noteComponent(document: Document, key: string | null, [component]: readonly Component[]): void {
  if (key === null || !component) return;
  const { name, version = '', purl = '', group = '' } = component;
  const isPackable = !(version + purl + group).includes('\n') && component.rootType === undefined;
  catalogueOf(document).set(flatten(key), isPackable ? [version, purl, group, name].join('\n') : component);
}

function listed(document: Document, key: string): Component | undefined {
  const kept = catalogueOf(document).get(key);
  if (typeof kept !== 'string') return kept;
  const [version, purl, group, ...name] = kept.split('\n');
  const [component] = withPart(componentsOf(name.join('\n'), version, purl), 'group', group);
  catalogueOf(document).set(key, component!);
  return component;
}

/** A link into a BOM, `urn:cdx:SERIAL/VERSION#KEY`, may lead into this very one. */
const find = (document: Document, key: string): Component | undefined =>
  listed(document, key) ?? (key.startsWith('urn:cdx:') ? listed(document, key.slice(key.indexOf('#') + 1)) : undefined);

/** A key that the document does not explain is its own name, unless it is a package URL, which has a name in it. */
const unlisted = (key: string): Component | undefined =>
  (key.startsWith('pkg:') ? componentsOf(nameInPurl(key) ?? key, null, key) : componentsOf(key))[0];

/** One component for each key. */
export const componentsFor = (document: Document, keys: readonly string[]): Component[] =>
  keys.map((key) => find(document, key) ?? unlisted(key)).filter((component) => component !== undefined);

/** The labels for a score's products in an advisory: those that are affected. If none is, it is suppressed for all. */
export function affectedProducts(document: Document, all: string[], unaffected: ReadonlySet<string>): Labels {
  const affected = all.filter((product) => !unaffected.has(product));
  const products = affected.length > 0 ? affected : all;
  const suppressed = all.length > 0 && affected.length === 0;
  return { products, components: componentsFor(document, products), suppressed, vexState: 'not_affected' };
}
