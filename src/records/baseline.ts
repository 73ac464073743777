import { affectedBy, affectedOrNone, withAffected, type Affected } from '../model/affected.js';
import { evidenceOf, vulnerabilityOf } from '../model/evidence.js';
import { distinct } from '../model/ids.js';
import type { ScoreRecord } from '../model/record.js';
import type { Threshold } from './threshold.js';

/** The names under which a vulnerability is known. Its other aliases may be shared, as a vendor's bulletin is. */
function namesOf(record: ScoreRecord): string[] {
  const { id, vector, rating } = record;
  return id === null ? [`no id ${vector ?? rating ?? ''}`] : distinct([id, vulnerabilityOf(record)!]);
}

/** The names of a package or host that stay the same from one of its versions to the next. */
function placesOf(affected: Affected | undefined): string[] {
  const { name = '', purl } = affected?.component ?? {};
  return purl === undefined ? [name] : [name, purl.replace(/[?#].*$/, '').replace(/(?<!\/)@[^/]*$/, '')];
}

const keysFor = (names: readonly string[], affected: Affected | undefined): string[] =>
  placesOf(affected).flatMap((place) => names.map((name) => JSON.stringify([name, place])));

/** The live findings of an earlier report that already reached the threshold. */
export class Baseline {
  private readonly known = new Set<string>();

  constructor(private readonly reaches: Threshold) {}

  add(record: ScoreRecord): void {
    if (record.suppressed || !this.reaches(evidenceOf(record))) return;
    const names = namesOf(record);
    for (const affected of affectedOrNone(record)) for (const key of keysFor(names, affected)) this.known.add(key);
  }

  /** The record with only those of its products in which it is new. Undefined if it is known in all. */
  newPartOf(record: ScoreRecord): ScoreRecord | undefined {
    // A GHSA advisory may have been given its CVE since the baseline was made.
    const names = [...namesOf(record), ...(record.aliases ?? []).filter((alias) => alias.startsWith('GHSA-'))];
    const isNew = (affected?: Affected): boolean => !keysFor(names, affected).some((key) => this.known.has(key));
    const all = affectedBy(record);
    if (all.length === 0) return isNew() ? record : undefined;
    const fresh = all.filter(isNew);
    return fresh.length > 0 ? withAffected(record, fresh) : undefined;
  }
}
