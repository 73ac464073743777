import { CvssError, isError, type Issue } from '../core/issue.js';
import type { Input } from '../input/content.js';
import { isFailed } from '../model/record.js';
import { checkFormat, wantedBy, type FormatOptions } from '../output/format.js';
import { Writer } from '../output/writer.js';
import type { SelectOptions } from '../records/select.js';
import { checkOptions, givenFile, type NamedInputOptions } from './read.js';
import { createSelector, joinInputs } from './select.js';

/** The options of {@link convert}. */
export interface ConvertOptions extends SelectOptions, FormatOptions, NamedInputOptions {}

const ERRORS_KEPT = 1000;

/**
 * The text that `cvssx convert` would print. Text has no place for an issue, so any error rejects with a `CvssError`.
 * Under `lenient`, bad records are left out and told to `onIssue`, and it rejects only if there is no good one.
 *
 * @example
 * const csv = await convert(nvdResponse, { to: 'csv', best: true, minScore: 7 });
 */
export async function convert(input: Input, options: ConvertOptions): Promise<string> {
  const file = givenFile(input, options);
  checkFormat((options as Partial<ConvertOptions> | undefined)?.to);
  checkOptions(options);
  const wanted = wantedBy(options);
  const select = createSelector(options, { wanted, issues: 'all' });
  const writer = new Writer(options);
  const errors: Issue[] = [];
  let anyGood = false;
  let text = '';
  for await (const { records, issues } of joinInputs(select([file]), options, wanted)) {
    for (const issue of issues) {
      options.onIssue?.(issue);
      if (isError(issue) && errors.length < ERRORS_KEPT) errors.push(issue);
    }
    anyGood ||= records.some((record) => !isFailed(record));
    text += await writer.write(records);
  }
  if (errors.length > 0 && (!options.lenient || !anyGood)) throw new CvssError(errors);

  return text + [...(await writer.end())].join('');
}
