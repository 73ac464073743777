import { CvssError, isError, type Issue } from '../core/issue.js';
import { readEntries, type Input } from '../input/entries.js';
import { contextOf, type NamedInputOptions } from '../input/extract.js';
import { createConverter, type ConversionOptions } from './conversion.js';
import { checkFormat } from './format.js';
import { BestRecords } from './selection.js';
import { Writer } from './writer.js';

export interface ConvertOptions extends ConversionOptions, NamedInputOptions {
  /** Hears each issue that the command would print on standard error. */
  readonly onIssue?: (issue: Issue) => void;
}

const ERRORS_KEPT = 1000;

/**
 * The text that `cvssx convert` would print. Bad records are left out and told to `onIssue`. It rejects
 * with a `CvssError` if there were errors and no good record, or with `strict` if there was any issue.
 */
export async function convert(input: Input, options: ConvertOptions): Promise<string> {
  checkFormat(options.to);
  const context = contextOf(options);
  const converter = createConverter(context.settings, options);
  const writer = new Writer(options);
  const best = options.best ? new BestRecords() : undefined;
  const errors: Issue[] = [];
  let anyGood = false;
  let text = '';
  for await (const entries of readEntries(input, context)) {
    const { records, issues } = converter(entries);
    for (const issue of issues) {
      options.onIssue?.(issue);
      if (isError(issue) && errors.length < ERRORS_KEPT) errors.push(issue);
    }
    anyGood ||= records.some(({ vector }) => vector !== null);
    if (best) for (const record of records) best.add(record);
    else text += await writer.write(records);
  }
  if (errors.length > 0 && (options.strict || !anyGood)) throw new CvssError(errors);
  if (best) text += await writer.write([...best.records()]);
  return text + (await writer.end());
}
