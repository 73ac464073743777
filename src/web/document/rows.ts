import { distinct, groupBy } from '../../core/collections.js';
import { categoryOf, type Category } from '../../model/finding-counts.js';
import { findingKey } from '../../model/identity.js';
import { worstRating } from '../../model/ratings.js';
import type { ScoreRecord } from '../../model/record.js';
import { findingSeverity, ownSeverity, rankOf, withOpinions, worse, type Assessment } from '../../model/severity.js';
import { SEVERITIES } from '../../systems/definition.js';
import type { Item } from './reading.js';

// The one list behind the table, the chart, the filters and the downloads. A row holds one record, which is what is
// saved for it, so no filter or download can show anything else than the table does.

export interface FindingRow {
  readonly record: ScoreRecord;
  /** Of its finding, as a gate has it. */
  readonly assessment: Assessment | undefined;
  /** The item that the record comes from. */
  readonly item: Item;
}

export const categoryOfRow = ({ record, assessment }: FindingRow): Category => categoryOf(record, assessment);

/** The categories of some rows, the worst first. The severities are always among them. */
export const categoriesOf = (rows: readonly FindingRow[]): Category[] =>
  distinct([...SEVERITIES.toReversed(), ...rows.map(categoryOfRow)]);

/** The records of each finding, in the order of the document. */
const byKey = (items: readonly Item[]): Item[][] => [...groupBy(items, ({ record }) => findingKey(record)).values()];

const worstOf = (items: readonly Item[]): Assessment | undefined =>
  items.map(({ record, isFinding }) => (isFinding ? findingSeverity(record) : undefined)).reduce(worse);

/** A row for each finding, with its highest score and the issues of all its scores. */
export function byFinding(items: readonly Item[]): FindingRow[] {
  return byKey(items).map((own) => {
    const rank = ({ record, isFinding }: Item): number => (isFinding ? rankOf(ownSeverity(record)) : -2);
    const item = own.reduce((highest, next) => (rank(next) > rank(highest) ? next : highest));
    const assessment = worstOf(own);
    const rating = worstRating(own.map(({ record }) => record.rating));
    const record = withOpinions(item.record, { rating, statedScore: assessment?.score });
    return { record: { ...record, issues: own.flatMap((one) => one.record.issues) }, assessment, item };
  });
}

/** A row for each score, at its own severity. */
export const byScore = (items: readonly Item[]): FindingRow[] =>
  items.map((item) => ({ record: item.record, assessment: findingSeverity(item.record), item }));
