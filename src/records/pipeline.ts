import { asError, type Issue } from '../core/issue.js';
import type { Entry } from '../input/context.js';
import type { ReadSettings } from '../input/settings.js';
import { parse } from '../vector/parse.js';
import { score } from '../vector/score.js';
import { createFilter, type FilterOptions } from './filter.js';
import { detach, isFailed, toRecord, type ScoreRecord } from './record.js';
import { createRescorer, type Outcome, type RescoreOptions } from './rescore.js';
import { count, type Tally } from './tally.js';

export interface PipelineOptions extends FilterOptions, RescoreOptions {
  /** Count every warning as an error. */
  readonly strict?: boolean;
}

export interface Batch {
  /** The records to write. */
  readonly records: ScoreRecord[];
  readonly issues: Issue[];
  readonly tally: Tally;
}

function rescored(record: ScoreRecord, { vector, products }: Outcome): ScoreRecord {
  // What the document stated was about the vector as it was.
  const changed = String(vector) !== record.vector && { vector: String(vector), scores: score(vector), stated: {} };
  return { ...record, ...changed, ...(products.length > 0 && { products }) };
}

/** All that is done to a record without looking at another, so that worker threads can do it. */
export function createPipeline(
  { assume }: ReadSettings,
  options: PipelineOptions,
  keepsBad: boolean,
): (entries: readonly Entry[]) => Batch {
  const rescore = createRescorer(options);
  const isWanted = createFilter(options);
  return (entries) => {
    const { records, issues, tally }: Batch = { records: [], issues: [], tally: { read: 0, kept: 0 } };
    for (const entry of entries) {
      if ('notice' in entry) {
        issues.push(options.strict ? asError(entry.notice) : entry.notice);
        continue;
      }
      count(tally, 'read');
      const read = toRecord(entry, assume);
      if (options.strict) read.issues = read.issues.map(asError);
      const outcomes = rescore && read.vector !== null ? rescore(parse(read.vector), read, tally) : undefined;
      const kept = (outcomes?.map((outcome) => rescored(read, outcome)) ?? [read]).filter(isWanted);
      if (kept.length === 0) continue;
      for (const issue of read.issues) issues.push(detach(issue, read));
      const failed = isFailed(read);
      if (failed) count(tally, 'failed');
      if (read.vector !== null) count(tally, 'kept');
      if (keepsBad || (read.vector !== null && !failed)) for (const record of kept) records.push(record);
    }
    return { records, issues, tally };
  };
}
