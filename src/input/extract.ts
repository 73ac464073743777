import { isError, type Issue } from '../core/issue.js';
import { readEntries, type Input } from './entries.js';
import type { Context, Entry } from './reader.js';
import { toRecord, type ScoreRecord } from './record.js';
import { readSettings, type InputOptions } from './settings.js';

export interface NamedInputOptions extends InputOptions {
  /** What to call the input in locations and issues. */
  readonly name?: string;
}

export interface ExtractOptions extends NamedInputOptions {
  /** Hears the warnings that belong to no record, such as a skipped file or an incomplete NVD page. */
  readonly onIssue?: (issue: Issue) => void;
}

export const contextOf = (options: NamedInputOptions): Context => ({
  settings: readSettings(options),
  origin: options.name === undefined ? {} : { file: options.name },
});

/** A document that cannot be read on gives a record without a vector, so that the files after it are still read. */
export function* recordsOf(
  entries: readonly Entry[],
  { settings }: Context,
  onIssue: ExtractOptions['onIssue'],
): Generator<ScoreRecord> {
  for (const entry of entries) {
    if ('finding' in entry) yield toRecord(entry, settings.assume);
    else if (!isError(entry.notice)) onIssue?.(entry.notice);
    else {
      const { file, line } = entry.notice;
      const location = { ...(file !== undefined && { file }), ...(line !== undefined && { line }) };
      yield {
        id: null,
        source: null,
        type: null,
        location,
        system: null,
        vector: null,
        scores: null,
        stated: {},
        issues: [entry.notice],
      };
    }
  }
}

/** Every score in the input, whatever its kind, in document order. */
export async function* extract(input: Input, options: ExtractOptions = {}): AsyncGenerator<ScoreRecord> {
  const context = contextOf(options);
  for await (const entries of readEntries(input, context))
    for (const record of recordsOf(entries, context, options.onIssue)) yield record;
}
