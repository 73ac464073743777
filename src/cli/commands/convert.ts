import { statSync } from 'node:fs';
import { attempt, isError, UsageError, type Issue } from '../../core/issue.js';
import { isBareFormat, needsAllRecords, wantedBy, type FormatOptions } from '../../output/format.js';
import { countSuppressed } from '../../output/writer.js';
import { resolveArguments, type Argument } from '../read/arguments.js';
import { isSameFile, redirectedFile } from '../read/own-outputs.js';
import { unlistedNotes, unmarkedNotes } from '../report/notes.js';
import { Reporter } from '../report/reporter.js';
import { EXIT, screenOf } from '../report/terminal.js';
import { runSelection, type SelectionFlags } from '../run/selection.js';
import { folderDestination, textDestination } from '../write/destinations.js';

interface ConvertFlags extends SelectionFlags, Partial<FormatOptions> {
  readonly output?: string;
  readonly outDir?: string;
}

/** A file's name does not choose the format, which people may expect. */
function nameWarning({ output = '', to }: ConvertFlags): string | undefined {
  if (/\.xlsx?$/i.test(output))
    return 'this is no workbook; for Excel, use --to csv-excel and a name that ends in .csv';
  const ending = to === undefined ? /\.(xml|jsonl?|csv|sarif|md)$/i.exec(output)?.[1]?.toLowerCase() : undefined;
  return (
    ending && `writing bare vectors, one a line; add --to ${ending === 'md' ? 'markdown' : ending} for that format`
  );
}

/** Whether records may be missing from the output, beyond single bad ones that the user was told of. */
const isIncomplete = ({ status, tally }: Reporter, { strict }: ConvertFlags): boolean =>
  status === EXIT.usage || tally['broken input'] !== undefined || (strict === true && status !== EXIT.done);

/** A conversion keeps only the scores, so its input would be lost. */
function refuseOwnInput(inputs: readonly Argument[], output: string): void {
  const target = output === '-' ? undefined : attempt(() => statSync(output));
  const isTarget = ({ kind, name }: Argument): boolean =>
    isSameFile(target, kind === 'stdin' ? redirectedFile(0) : kind === 'file' ? statSync(name) : undefined);
  if (target?.isFile() && inputs.some(isTarget))
    throw new UsageError(`cannot write ${output}: it is an input too; to mend it, use cvssx fix --in-place`);
}

export async function run(names: string[], flags: ConvertFlags): Promise<void> {
  const { output = '-', outDir } = flags;
  const inputs = resolveArguments(names, [flags.output, outDir]);
  refuseOwnInput(inputs, output);
  const toTerminal = process.stdout.isTTY && output === '-' && outDir === undefined;
  const wantsVectors = flags.prefix !== undefined || flags.notDefined === true;
  const format = {
    ...flags,
    to: flags.to ?? (toTerminal && !wantsVectors ? 'table' : 'vector'),
    ...(toTerminal && screenOf(process.stdout)),
  };
  const caution = nameWarning(flags);
  if (caution && !flags.quiet) process.stderr.write(`cvssx: warning: ${caution}\n`);
  const isBare = outDir === undefined ? isBareFormat(format.to) : !format.collection;
  let suppressed = 0;

  const reporter = new Reporter('summed', flags.quiet);
  const onIssue = (issue: Issue): void => {
    reporter.add({ issues: [issue] });
  };
  const destination =
    outDir === undefined ? textDestination({ ...format, onIssue }, output) : folderDestination(format, outDir);
  await runSelection(inputs, flags, reporter, {
    wanted: isBare && outDir !== undefined ? {} : wantedBy(format),
    layout: outDir === undefined && !needsAllRecords(format) ? format : undefined,
    take({ records, text, suppressed: inText = 0, issues, input = -1 }) {
      if (isBare) suppressed += inText + countSuppressed(records);
      if (toTerminal) reporter.clearProgress();
      return destination.write(text ?? records, toTerminal || inputs[input]?.name === '-' || issues.some(isError));
    },
    end: () => destination.close(reporter.status, isIncomplete(reporter, flags)),
    notes: (tally) => [...(flags.unscored === false ? [] : unlistedNotes(tally)), ...unmarkedNotes(suppressed)],
  });
}
