import { isError, type Issue } from '../../core/issue.js';
import { needsAllRecords, wantedBy, type FormatOptions } from '../../output/format.js';
import { resolveArguments } from '../read/arguments.js';
import { unlistedNotes } from '../report/notes.js';
import { Reporter } from '../report/reporter.js';
import { screenOf } from '../report/terminal.js';
import { runSelection, type SelectionFlags } from '../run/selection.js';
import { folderDestination, textDestination } from '../write/destinations.js';

export interface ConvertFlags extends SelectionFlags, Partial<FormatOptions> {
  readonly output?: string;
  readonly outDir?: string;
}

const FORMAT_BY_ENDING = /\.(xml|jsonl?|csv|sarif)$/i;

export async function run(names: string[], flags: ConvertFlags): Promise<void> {
  const { output = '-', outDir } = flags;
  const inputs = resolveArguments(names, [flags.output, outDir]);
  const toTerminal = process.stdout.isTTY && output === '-' && outDir === undefined;
  const wantsVectors = flags.prefix !== undefined || flags.notDefined === true;
  const format = {
    ...flags,
    to: flags.to ?? (toTerminal && !wantsVectors ? 'table' : 'vector'),
    ...(toTerminal && screenOf(process.stdout)),
  };
  const [, ending] = (flags.to === undefined && FORMAT_BY_ENDING.exec(output)) || [];
  if (ending && !flags.quiet)
    process.stderr.write(
      `cvssx: warning: writing bare vectors, one a line; add --to ${ending.toLowerCase()} for that format\n`,
    );

  const reporter = new Reporter('summed', flags.quiet);
  const onIssue = (issue: Issue): void => {
    reporter.add({ issues: [issue], tally: {} });
  };
  const destination =
    outDir === undefined ? textDestination({ ...format, onIssue }, output) : folderDestination(format, outDir);
  await runSelection(inputs, flags, reporter, {
    wanted: wantedBy(format),
    layout: outDir === undefined && !needsAllRecords(format) ? format : undefined,
    take({ records, laidOut, issues, input = -1 }) {
      if (toTerminal) reporter.clearProgress();
      return destination.write(laidOut ?? records, toTerminal || inputs[input]?.name === '-' || issues.some(isError));
    },
    end: () => destination.close(reporter.status),
    notes: unlistedNotes,
  });
}
