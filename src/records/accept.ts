import { groupBy } from '../core/collections.js';
import { affectedOrNone, withAffected, type Affected } from '../model/affected.js';
import { isCve } from '../model/ids.js';
import { ACCEPTED_STATE } from '../model/labels.js';
import type { ScoreRecord } from '../model/record.js';
import { count, type Tally } from './batch.js';
import type { Rule } from './profile.js';

/** A check that covers several CVEs is not accepted for one of its aliases, which would hide the others. */
function fitsIds({ idTests }: Rule, { id, aliases = [] }: ScoreRecord): boolean {
  const cves = [id ?? '', ...aliases].filter(isCve);
  return idTests.every(
    (fits) => (id !== null && fits(id)) || aliases.some((alias) => fits(alias) && (!isCve(alias) || cves.every(fits))),
  );
}

/** Gives a record as it is, suppressed, or split by product, as the rules that accept findings have it. */
export type Accept = <Given extends ScoreRecord>(record: Given, tally: Tally) => Given[];

export function createAccept(all: readonly Rule[]): Accept | undefined {
  const rules = all.filter(({ accept, isExpired }) => accept !== undefined && !isExpired);
  if (rules.length === 0) return undefined;
  return (record, tally) => {
    const { source } = record;
    const fitting = rules.filter(
      (rule) => fitsIds(rule, record) && (!rule.source || (source !== null && rule.source(source))),
    );
    if (fitting.length === 0) return [record];
    const byRule = groupBy(affectedOrNone(record), (affected) => {
      const name = affected?.product ?? affected?.component.name;
      return fitting.findLast(({ product }) => !product || (name !== undefined && product(name)));
    });
    for (const rule of byRule.keys()) if (rule) count(tally, `accepted ${rule.label}`);
    // The document's own word on it stands.
    if (record.suppressed) return [record];
    return [...byRule].map(([rule, affected]) => ({
      ...record,
      ...(byRule.size > 1 && withAffected(record, affected as Affected[])),
      ...(rule && { suppressed: true, vexState: ACCEPTED_STATE, reason: rule.accept! }),
    }));
  };
}
