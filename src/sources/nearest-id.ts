import { fold } from '../core/text.js';

/** The identifiers of the common vulnerability databases. */
export const KNOWN_ID = /\b(?:CVE-\d{4}-\d{4,}|GHSA(?:-[\da-z]{4}){3})\b/i;

export const isKnownId = (text: string): boolean => KNOWN_ID.exec(text)?.[0] === text;

/** Names for an id, the most telling first. */
const ID_NAMES = ['cveid', 'cve', 'vulnerabilityid', 'vulnid', 'ghsaid', 'advisoryid', 'id', 'identifier', 'name'];

/** The id among the keys of an object, or the attributes and children of an element. */
export function idAmong(fields: Iterable<readonly [name: string, value: unknown]>): string | undefined {
  let best: { rank: number; id: string } | undefined;
  for (const [name, value] of fields) {
    const id = typeof value === 'number' ? String(value) : value;
    if (typeof id !== 'string' || id === '') continue;
    const rank = ID_NAMES.indexOf(fold(name));
    if (rank < 0 || (ID_NAMES[rank] === 'name' && !isKnownId(id))) continue;
    if (!best || rank < best.rank) best = { rank, id };
  }
  return best?.id;
}
