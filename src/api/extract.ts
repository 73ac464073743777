import type { Issue } from '../core/issue.js';
import type { Input, InputFile } from '../input/content.js';
import { isFailed, type ScoreRecord } from '../model/record.js';
import type { Batch } from '../records/batch.js';
import type { BestOptions } from '../records/best.js';
import type { FilterOptions } from '../records/filter.js';
import type { Scores } from '../vector/group-scores.js';
import { checkOptions, givenFile, type NamedInputOptions } from './read.js';
import { createSelector, keepBest } from './select.js';

/** The options of {@link extract}. */
export interface ExtractOptions extends NamedInputOptions, FilterOptions, BestOptions {
  /** Give a record for each finding that has no score too, with its `rating`. */
  readonly unscored?: boolean | undefined;
  /** Hears the warnings that belong to no record, such as a skipped file or an incomplete NVD page. */
  readonly onIssue?: ((issue: Issue) => void) | undefined;
}

/** A {@link ScoreRecord} in which `vector !== null` shows that `scores` and `system` are there. */
export type ExtractedRecord = ScoreRecord & ({ vector: string; scores: Scores; system: string } | { vector: null });

/** The records of several lists of files, each of which is asked for only when its turn has come. */
export async function* extractFrom(
  lists: Iterable<Iterable<InputFile>>,
  options: ExtractOptions,
): AsyncGenerator<ExtractedRecord> {
  checkOptions(options);
  const { from, column, assume, encoding, system, source, minScore, skipSuppressed, best, prefer, unscored, onIssue } =
    options;
  const chosen = { from, column, assume, encoding, system, source, minScore, skipSuppressed, best, prefer };
  const wanted = { bad: true, unscored };
  const select = createSelector(chosen, { wanted, issues: 'in records' });
  // An error is told only by its record, so that must not lose to a better one.
  const failed: ScoreRecord[] = [];
  async function* batches(): AsyncGenerator<Batch> {
    for (const files of lists) {
      for await (const batch of select(files)) {
        if (best) for (const record of batch.records) if (isFailed(record)) failed.push(record);
        yield best ? { ...batch, records: batch.records.filter((record) => !isFailed(record)) } : batch;
      }
    }
  }
  for await (const { records, issues } of keepBest(batches(), chosen, wanted)) {
    for (const issue of issues) onIssue?.(issue);
    for (const record of records) yield record as ExtractedRecord;
  }
  yield* failed as ExtractedRecord[];
}

/**
 * Every score in the input, whatever its kind, in document order. Bad data gives records without a vector.
 *
 * @example
 * for await (const { id, scores } of extract(nvdResponse, { best: true })) console.log(id, scores?.overall);
 */
export const extract = (input: Input, options: ExtractOptions = {}): AsyncGenerator<ExtractedRecord> =>
  extractFrom([[givenFile(input, options)]], options);
