import { memoize } from '../../core/memoize.js';
import { componentsOf, nameInPurl, type Component, type Labels } from '../../model/labels.js';
import type { Document } from '../kind.js';

/** The products that a document lists in one place, and elsewhere refers to by key. */
const catalogueOf = memoize<Document, Map<string, Component>>(() => new Map());

export function noteComponent(document: Document, key: string | null, [component]: readonly Component[]): void {
  if (key !== null && component) catalogueOf(document).set(key, component);
}

/** A link into a BOM, `urn:cdx:SERIAL/VERSION#KEY`, may lead into this very one. */
function find(document: Document, key: string): Component | undefined {
  const catalogue = catalogueOf(document);
  return (
    catalogue.get(key) ?? (key.startsWith('urn:cdx:') ? catalogue.get(key.slice(key.indexOf('#') + 1)) : undefined)
  );
}

/** Whether a key has yet to be explained. A package URL explains itself, and a link mostly leads to another BOM. */
export const lacksComponent = (document: Document, keys: readonly string[]): boolean =>
  keys.some((key) => !/^(pkg|urn:cdx):/.test(key) && !find(document, key));

/** A key that the document does not explain is its own name, unless it is a package URL, which has a name in it. */
const unlisted = (key: string): Component | undefined =>
  (key.startsWith('pkg:') ? componentsOf(nameInPurl(key) ?? key, null, key) : componentsOf(key))[0];

/** One component for each key. */
export const componentsFor = (document: Document, keys: readonly string[]): Component[] =>
  keys.map((key) => find(document, key) ?? unlisted(key)).filter((component) => component !== undefined);

/** The labels for a score's products in an advisory. It is suppressed if none of them is affected. */
export const affectedProducts = (document: Document, products: string[], unaffected: ReadonlySet<string>): Labels => ({
  products,
  components: componentsFor(document, products),
  suppressed: products.length > 0 && products.every((product) => unaffected.has(product)),
});
