import { CvssError, isError, type Issue } from '../core/issue.js';
import type { Input } from '../input/content.js';
import type { ScoreRecord } from '../model/record.js';
import type { Batch } from '../records/batch.js';
import type { BestOptions } from '../records/best.js';
import type { FilterOptions } from '../records/filter.js';
import type { Scores } from '../vector/group-scores.js';
import { checkOptions, givenFile, type Driver, type NamedInputOptions } from './read.js';
import { createSelector, joinInputs } from './select.js';

/** The options of {@link extract}. */
export interface ExtractOptions extends NamedInputOptions, FilterOptions, BestOptions {
  /** `false` leaves out the findings that have no vector. */
  readonly unscored?: boolean | undefined;
  /** Tell `onIssue` of an input that broke off or was no data, and do not throw. */
  readonly lenient?: boolean | undefined;
  /** Hears the warnings that belong to no record, such as a skipped file or an incomplete NVD page. */
  readonly onIssue?: ((issue: Issue) => void) | undefined;
}

/** A {@link ScoreRecord} in which `vector !== null` shows that `scores` and `system` are there. */
export type ExtractedRecord = ScoreRecord & ({ vector: string; scores: Scores; system: string } | { vector: null });

/** The records that a caller gets from the selector, to which it hands its files. */
export async function* extractFrom(
  read: (select: Driver) => AsyncIterable<Batch>,
  options: ExtractOptions,
): AsyncGenerator<ExtractedRecord> {
  checkOptions(options);
  const { from, column, assume, encoding, system, source, minScore, skipSuppressed, best, prefer, unscored, onIssue } =
    options;
  const chosen = { from, column, assume, encoding, system, source, minScore, skipSuppressed, best, prefer };
  const wanted = { bad: true, unscored: unscored !== false };
  const select = createSelector(chosen, { wanted, issues: 'in records' });
  const errors: Issue[] = [];
  for await (const { records, issues } of joinInputs(read(select), chosen, wanted)) {
    for (const issue of issues) {
      if (isError(issue) && !options.lenient) errors.push(issue);
      else onIssue?.(issue);
    }
    for (const record of records) yield record as ExtractedRecord;
  }
  if (errors.length > 0) throw new CvssError(errors);
}

/**
 * Every score in the input, whatever its kind, in document order. A bad score is a record with its issues. If the input
 * breaks off or is no data, the records before that are followed by a `CvssError`.
 *
 * @example
 * for await (const { id, scores } of extract(nvdResponse, { best: true })) console.log(id, scores?.overall);
 */
export function extract(input: Input, options: ExtractOptions = {}): AsyncGenerator<ExtractedRecord> {
  const file = givenFile(input, options);
  return extractFrom((select) => select([file]), options);
}
