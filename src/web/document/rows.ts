// The one list behind the table, the chart, the filters and the downloads. Records are grouped first and each group is
// rated once, so no filter can change a rating.
import { distinct, groupBy } from '../../core/collections.js';
import { affectedBy, affectedKey, withAffected } from '../../model/affected.js';
import { evidenceOf, gateSeverity, urgencyOf, vulnerabilityKey, vulnerabilityOf } from '../../model/evidence.js';
import type { ScoreRecord } from '../../model/record.js';
import { withoutEvidence } from '../../records/select.js';
import { SEVERITIES, type Severity } from '../../systems/definition.js';
import type { Item } from './reading.js';

export interface FindingRow {
  /** The worst of its records, with the sources, products and issues of all. */
  readonly record: ScoreRecord;
  readonly severity: Severity | undefined;
  readonly items: readonly Item[];
}

/** Its bar of the chart and its choice in the filter. What is suppressed stands apart, since nobody has to act on it. */
export const categoryOf = ({ record, severity }: FindingRow): string =>
  record.suppressed ? 'SUPPRESSED' : (severity ?? 'UNKNOWN');

/** The categories of some rows, the worst first. The severities are always among them. */
export const categoriesOf = (rows: readonly FindingRow[]): string[] =>
  distinct([...SEVERITIES.toReversed(), ...rows.map(categoryOf)]);

export const rankOf = ({ record, severity }: FindingRow): number => urgencyOf(record, severity);

function joined(worst: ScoreRecord, records: readonly ScoreRecord[]): ScoreRecord {
  if (records.length === 1) return worst;
  const affected = new Map(records.flatMap(affectedBy).map((one) => [affectedKey(one), one]));
  const names = distinct(records.flatMap(({ id, aliases = [] }) => [id!, ...aliases]));
  const id = vulnerabilityOf(worst);
  const all = (key: 'source' | 'reason', separator: string): string =>
    distinct(records.flatMap((record) => record[key] ?? [])).join(separator);
  const labels = {
    id,
    aliases: names.filter((name) => name !== id),
    source: all('source', ', '),
    reason: all('reason', '; '),
  };
  return withAffected({ ...worst, ...labels, issues: records.flatMap((record) => record.issues) }, [
    ...affected.values(),
  ]);
}

function rated(items: readonly Item[]): FindingRow {
  const records = items.map(({ record, isJudged }) => (isJudged ? record : withoutEvidence(record)));
  const worst = records.reduce((a, b) => (urgencyOf(b) > urgencyOf(a) ? b : a));
  const evidence = evidenceOf(worst);
  return { record: joined(worst, records), severity: evidence && gateSeverity(evidence), items };
}

/** A row for each vulnerability, under all its ids. Where it is suppressed, it has a row of its own. */
export function byVulnerability(items: readonly Item[]): FindingRow[] {
  const groups = groupBy(items, (item) => vulnerabilityKey(item.record) ?? item);
  return [...groups.values()].map(rated);
}

/** A row for each score, with the severity that its own version gives it. */
export const byScore = (items: readonly Item[]): FindingRow[] =>
  items.map((item) => ({ record: item.record, severity: evidenceOf(item.record)?.severity, items: [item] }));
