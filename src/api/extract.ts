import { isError, type Issue } from '../core/issue.js';
import type { Input } from '../input/content.js';
import type { Context } from '../input/context.js';
import { withLine, type Entry } from '../model/finding.js';
import type { ScoreRecord } from '../model/record.js';
import { failedRecord, toRecord, unscoredRecord } from '../records/record.js';
import { contextOf, entriesOf, type NamedInputOptions } from './options.js';

/** The options of {@link extract}. */
export interface ExtractOptions extends NamedInputOptions {
  /** Give a record for each finding that has no score too, with its `rating`. */
  readonly unscored?: boolean | undefined;
  /** Hears the warnings that belong to no record, such as a skipped file or an incomplete NVD page. */
  readonly onIssue?: ((issue: Issue) => void) | undefined;
}

export function* recordsOf(
  entries: readonly Entry[],
  { settings }: Context,
  { onIssue, unscored }: Pick<ExtractOptions, 'onIssue' | 'unscored'>,
): Generator<ScoreRecord> {
  for (const entry of entries) {
    if ('notice' in entry) {
      const issue = withLine(entry.notice, entry);
      if (isError(issue)) yield failedRecord(issue);
      else onIssue?.(issue);
    } else if (!entry.isRepeat) {
      for (const found of entry.scores) yield toRecord(found, entry, { assume: settings.assume });
      if (unscored && entry.scores.length === 0) yield unscoredRecord(entry);
    }
  }
}

/**
 * Every score in the input, whatever its kind, in document order. Bad data gives records without a vector.
 *
 * @example
 * for await (const { id, scores } of extract(createReadStream('report.json'))) console.log(id, scores?.overall);
 */
export function extract(input: Input, options: ExtractOptions = {}): AsyncGenerator<ScoreRecord> {
  const read = entriesOf(input);
  return (async function* () {
    const context = contextOf(options);
    for await (const entries of await read(context))
      for (const record of recordsOf(entries, context, options)) yield record;
  })();
}
