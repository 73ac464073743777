import { affectedBy, affectedKey, withAffected } from '../../model/affected.js';
import { vulnerabilityOf } from '../../model/evidence.js';
import { distinct } from '../../model/ids.js';
import type { ScoreRecord } from '../../model/record.js';
import { withoutEvidence, worstOf } from '../../records/select.js';
import type { Item } from './reading.js';

/** One record for several: the worst of them, with the sources, products and issues of all. */
function joined(records: readonly ScoreRecord[]): ScoreRecord {
  const worst = worstOf(records);
  if (records.length === 1) return worst;
  const affected = new Map(records.flatMap(affectedBy).map((one) => [affectedKey(one), one]));
  const names = distinct(records.flatMap(({ id, aliases = [] }) => [id!, ...aliases]));
  const id = vulnerabilityOf(worst);
  const source = distinct(records.flatMap((record) => record.source ?? [])).join(', ');
  const issues = records.flatMap((record) => record.issues);
  return withAffected({ ...worst, id, aliases: names.filter((name) => name !== id), source, issues }, [
    ...affected.values(),
  ]);
}

/** A row for each vulnerability, under all its ids. Where it is suppressed, it has a row of its own. */
export function byVulnerability(items: readonly Item[]): ScoreRecord[] {
  const groups = new Map<string | Item, ScoreRecord[]>();
  for (const item of items) {
    const { record, isFinding } = item;
    const name = vulnerabilityOf(record);
    const key = name === null ? item : `${record.suppressed ? 'suppressed' : 'live'} ${name}`;
    if (!groups.has(key)) groups.set(key, []);
    // A score without its vector must not outrank the vector of the same finding.
    groups.get(key)!.push(isFinding ? record : withoutEvidence(record));
  }
  return [...groups.values()].map(joined);
}
