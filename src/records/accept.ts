import { groupBy } from '../core/collections.js';
import { affectedOrNone, withAffected, type Affected } from '../model/affected.js';
import { cvesOf } from '../model/identity.js';
import { isCve } from '../model/ids.js';
import { ACCEPTED_STATE } from '../model/labels.js';
import type { JudgedRecord, RescoredRecord, ScoreRecord } from '../model/record.js';
import { count, type Tally } from './batch.js';
import type { Rule } from './profile.js';
import { fitsIds, fitsProduct, fitsSource, idsOf } from './rescore.js';

/**
 * The last of the rules that accept a record's vulnerability. A check that covers several CVEs is accepted by an id of
 * its own, or by all its CVEs, since one of them would hide the others.
 */
function acceptingRule(rules: readonly Rule[], record: ScoreRecord): Rule | undefined {
  const names = idsOf(record);
  const ruleFor = (some: readonly string[]): Rule | undefined => rules.findLast((rule) => fitsIds(rule, some));
  const cves = cvesOf(record);
  if (cves.length < 2) return ruleFor(names);
  const isEachAccepted = cves.every((cve) => ruleFor([cve]));
  return ruleFor(isEachAccepted ? names : names.filter((name) => !isCve(name)));
}

/** Gives a record as it is, suppressed, or split by product, as the rules that accept findings have it. */
export type Accept = (record: RescoredRecord, tally: Tally) => JudgedRecord[];

export function createAccept(all: readonly Rule[]): Accept | undefined {
  const rules = all.filter(({ accept }) => accept !== undefined);
  if (rules.length === 0) return undefined;
  return (record, tally) => {
    const fitting = rules.filter((rule) => fitsSource(rule, record));
    if (!acceptingRule(fitting, record)) return [record];
    const byRule = groupBy(affectedOrNone(record), (affected) => {
      const own = fitting.filter((rule) => fitsProduct(rule, affected));
      const current = own.filter(({ isExpired }) => !isExpired);
      return acceptingRule(current, record) ?? (acceptingRule(own, record) && 'expired');
    });
    for (const rule of byRule.keys()) if (typeof rule === 'object') count(tally, `accepted ${rule.label}`);
    // The document's own word on it stands.
    if (record.suppressed) return [record];
    return [...byRule].map(([rule, affected]) => ({
      ...record,
      ...(byRule.size > 1 && withAffected(record, affected as Affected[])),
      ...(rule === 'expired' && { hasExpired: true }),
      ...(typeof rule === 'object' && { suppressed: true, vexState: ACCEPTED_STATE, reason: rule.accept! }),
    }));
  };
}
