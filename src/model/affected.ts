import { distinct } from '../core/collections.js';
import { componentKey, holdsVersion, nameInPurl, type Component } from './labels.js';
import type { ScoreRecord } from './record.js';

/** One thing that a record concerns: its component, and the document's own string for it, if it has one. */
export interface Affected {
  readonly product: string | undefined;
  readonly component: Component;
}

type Lists = Pick<ScoreRecord, 'products' | 'components'>;

/**
 * Pairs a record's two lists. Either `products` holds the components' names, once each even for two versions of a
 * package, or it holds the document's keys for them, in the same order.
 */
export function affectedBy({ products = [], components = [] }: Lists): Affected[] {
  if (components.length === 0) return products.map((product) => ({ product, component: { name: product } }));
  const names = new Set(products);
  const byName = components.length !== products.length || components.every(({ name }) => names.has(name));
  const pairs: Affected[] = components.map((component, index) => ({
    product: byName ? (names.has(component.name) ? component.name : undefined) : products[index],
    component,
  }));
  // An edited file may have products that no component goes with.
  for (const { product } of pairs) names.delete(product ?? '');
  return [...pairs, ...affectedBy({ products: [...names] })];
}

/** The same for those who keep something for each product. `undefined` stands for a record that names none. */
export function affectedOrNone(record: Lists): (Affected | undefined)[] {
  const all = affectedBy(record);
  return all.length > 0 ? all : [undefined];
}

/** Empty for a finding that names nothing. */
export const affectedKey = (affected: Affected | undefined): string =>
  affected ? `${affected.product ?? ''}\0${componentKey(affected.component)}` : '';

/** Every name by which a rule of a profile may mean it. */
export const namesOfAffected = ({ product, component: { name, purl, host } }: Affected): string[] =>
  [product, name, purl && nameInPurl(purl), host].filter((text) => text !== undefined);

/** A copy of the record that concerns these things in place of its own. */
export function withAffected(record: ScoreRecord, affected: readonly Affected[]): ScoreRecord {
  if (affected.length === 0) return record;
  const products = affected.flatMap(({ product }) => product ?? []);
  const byName = affected.every(({ product, component }) => (product ?? component.name) === component.name);
  const copy: ScoreRecord = { ...record, components: affected.map(({ component }) => component) };
  if (products.length > 0)
    copy.products = byName ? distinct(products) : affected.map(({ product, component }) => product ?? component.name);
  else delete copy.products;
  return copy;
}

/** `widget 1.0.0`, for people to read. A file's name may have the version in it already. */
export function describeComponent({ group, name, version, host }: Component): string {
  const hasVersion = version === undefined || holdsVersion(name, version);
  return (group ? `${group}/` : '') + name + (hasVersion ? '' : ` ${version}`) + (host ? ` on ${host}` : '');
}

/** `widget 1.0.0 +2` */
export function describeAffected(record: Lists): string {
  const { products = [], components = [] } = record;
  if (components.length === 1 && products.length < 2) return describeComponent(components[0]!);
  const [first = '', ...others] = distinct(affectedBy(record).map(({ component }) => describeComponent(component)));
  return others.length > 0 ? `${first} +${others.length}` : first;
}
