import { distinct } from '../core/collections.js';
import { detached, hash } from '../core/text.js';
import { isAdvisoryId, isCve } from './ids.js';
import { componentKey } from './labels.js';
import type { ScoreRecord } from './record.js';

type Named = Pick<ScoreRecord, 'id' | 'aliases'>;

/** The CVEs among a record's ids, each once and in order. */
export const cvesOf = ({ id, aliases = [] }: Named): string[] =>
  distinct([id ?? '', ...aliases].filter(isCve).map((cve) => cve.toUpperCase())).sort();

/** What stands for a vulnerability under all its names: its only CVE, else its own id. */
export function vulnerabilityOf({ id, aliases = [] }: Named): string | null {
  if (id === null || isCve(id)) return id?.toUpperCase() ?? null;
  const [cve, other] = aliases.filter(isCve);
  return cve !== undefined && other === undefined ? cve.toUpperCase() : id;
}

/** The same for all records of one vulnerability, with those that are suppressed apart. Undefined without an id. */
export function vulnerabilityKey(record: ScoreRecord): string | undefined {
  const name = vulnerabilityOf(record);
  return name === null ? undefined : `${record.suppressed ? 'suppressed' : 'live'} ${name}`;
}

/** The same for the records of one vulnerability in the same products. */
export function findingKey(record: ScoreRecord): string {
  const { location, vector, products = [], components = [], suppressed } = record;
  // XML may have all its findings on one line, where one with a vector must not stand for one without.
  let key = `${vulnerabilityOf(record) ?? JSON.stringify([location, vector === null])}\0${suppressed ? 'suppressed' : 'live'}`;
  for (const product of products) key += `\0${product}`;
  for (const component of components) key += `\0${componentKey(component)}`;
  // Keys are kept by the thousand, and an advisory's score may have thousands of products.
  return key.length > 600 ? detached(key.slice(0, 100)) + hash(key) : key;
}

/** A record's title, where its id is only a scanner's number, or absent. */
export const tellingTitle = ({ id, title = '' }: ScoreRecord): string =>
  isAdvisoryId(id ?? '') || title === id ? '' : title;
