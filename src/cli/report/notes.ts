import { formatCount, plural, quote } from '../../core/text.js';
import type { Tally } from '../../records/batch.js';
import { namesSource } from '../../records/best.js';
import { sourceTest } from '../../records/filter.js';
import type { Rule } from '../../records/profile.js';
import type { SelectOptions } from '../../records/select.js';

// Lines for standard error that are no issues: what the flags did, or could not do.

/** What `--set` could not do, and what each rule of a profile did. */
export function rescoreNotes(rules: readonly Rule[], tally: Tally): string[] {
  const { unset = 0, read = 0 } = tally;
  const notes = rules.flatMap(({ label, accept, isExpired }) => {
    if (isExpired) return [];
    const matched = tally[`${accept === undefined ? 'matched' : 'accepted'} ${label}`] ?? 0;
    const changed = `changed ${formatCount(tally[`changed ${label}`] ?? 0)} of the ${plural(matched, 'record')} that it matched`;
    const did =
      matched === 0 ? 'matched no record' : accept === undefined ? changed : `accepted ${plural(matched, 'record')}`;
    return `cvssx: --profile: ${label} ${did}`;
  });
  const partly = `cvssx: --set: ${formatCount(unset)} of ${formatCount(read)} records could not take every metric; each took those that its version has`;
  return unset > 0 ? [...notes, partly] : notes;
}

const SOURCES_NAMED = 10;

/** A name that matches nothing is likely to be mistyped. */
export function sourceNotes({ source, prefer }: SelectOptions, tally: Tally): string[] {
  const sources = Object.keys(tally).flatMap((key) => (key.startsWith('source ') ? key.slice('source '.length) : []));
  const more = sources.length > SOURCES_NAMED ? ` and ${formatCount(sources.length - SOURCES_NAMED)} more` : '';
  const known = sources
    .toSorted()
    .slice(0, SOURCES_NAMED)
    .map((name) => quote(name));
  const found = known.length > 0 ? `the sources are ${known.join(', ')}${more}` : 'no score names its source';
  const notes = (flag: string, names: readonly string[]): string[] =>
    names
      .filter((name) => !sources.some(sourceTest(name)))
      .map((name) => `cvssx: ${flag} ${quote(name)} matches nothing; ${found}`);
  const preferred = [prefer ?? []].flat().filter(namesSource);
  return [...notes('--source', [source ?? []].flat()), ...notes('--prefer', preferred)];
}

export function filterNotes({ system, source, minScore }: SelectOptions, { read, kept }: Tally): string[] {
  const filters = [system && '--system', source && '--source', minScore !== undefined && '--min-score'].filter(Boolean);
  return filters.length > 0 && read && !kept
    ? [`cvssx: ${filters.join(' and ')} kept none of the ${plural(read, 'record')}`]
    : [];
}

/** For an output that is only vectors or FIRST's documents. */
export const unlistedNotes = ({ unlisted }: Tally): string[] =>
  unlisted
    ? [`cvssx: left out ${plural(unlisted, 'finding')} without a vector, which this output has no place for`]
    : [];

export const unmarkedNotes = (suppressed: number): string[] =>
  suppressed > 0
    ? [
        `cvssx: the output holds ${plural(suppressed, 'suppressed record')}, and has no mark for that; --skip-suppressed leaves them out`,
      ]
    : [];

/** An acceptance that has ended may be why a gate fails. */
export const expiryNotes = (rules: readonly Rule[]): string[] =>
  rules
    .filter(({ isExpired }) => isExpired)
    .map(({ label, until }) => `cvssx: --profile: ${label} has expired: it accepted its findings until ${until!}`);
