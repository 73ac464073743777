import { asError, type Issue } from '../core/issue.js';
import type { Entry } from '../input/context.js';
import type { ReadSettings } from '../input/settings.js';
import { createFilter, type FilterOptions } from './filter.js';
import { createOverrider, type Overrides } from './overrides.js';
import { detach, isFailed, toRecord, type ScoreRecord } from './record.js';

export interface PipelineOptions extends FilterOptions {
  /** Count every warning as an error. */
  readonly strict?: boolean;
  /** Metrics to set in every record whose system has them. */
  readonly set?: Overrides;
  /** Keep one record an id: the newest version, Primary first. */
  readonly best?: boolean;
}

export interface Converted {
  /** The records to write. */
  readonly records: ScoreRecord[];
  readonly issues: Issue[];
  /** How many records were read, before any filter, and how many of them could not take all of `set`. */
  read: number;
  unset: number;
  /** How many had an error. */
  failed: number;
}

/** All of a conversion that needs no other record, so that worker threads can do it. */
export function createPipeline(
  { assume }: ReadSettings,
  options: PipelineOptions,
  keepsBad: boolean,
): (entries: readonly Entry[]) => Converted {
  const override = options.set === undefined ? undefined : createOverrider(options.set);
  const isWanted = createFilter(options);
  return (entries) => {
    const converted: Converted = { records: [], issues: [], read: 0, failed: 0, unset: 0 };
    for (const entry of entries) {
      if ('notice' in entry) {
        converted.issues.push(options.strict ? asError(entry.notice) : entry.notice);
        continue;
      }
      converted.read++;
      const record = toRecord(entry, assume);
      if (override && !override(record)) converted.unset++;
      if (!isWanted(record)) continue;
      if (options.strict) record.issues = record.issues.map(asError);
      for (const issue of record.issues) converted.issues.push(detach(issue, record));
      const failed = isFailed(record);
      if (failed) converted.failed++;
      if (keepsBad || (record.vector !== null && !failed)) converted.records.push(record);
    }
    return converted;
  };
}
