import { isError, type Issue } from '../core/issue.js';
import type { Input } from '../input/content.js';
import type { Context, Entry } from '../input/context.js';
import { failedRecord, toRecord, type ScoreRecord } from '../records/record.js';
import { contextOf, entriesOf, type NamedInputOptions } from './options.js';

/** The options of {@link extract}. */
export interface ExtractOptions extends NamedInputOptions {
  /** Hears the warnings that belong to no record, such as a skipped file or an incomplete NVD page. */
  readonly onIssue?: (issue: Issue) => void;
}

export function* recordsOf(
  entries: readonly Entry[],
  { settings }: Context,
  onIssue: ExtractOptions['onIssue'],
): Generator<ScoreRecord> {
  for (const entry of entries) {
    if ('finding' in entry) yield toRecord(entry, settings.assume);
    else if (isError(entry.notice)) yield failedRecord(entry.notice);
    else onIssue?.(entry.notice);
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
      for (const record of recordsOf(entries, context, options.onIssue)) yield record;
  })();
}
