import { needsAllRecords, type FormatOptions } from '../../output/format.js';
import { folderDestination, textDestination } from '../destinations.js';
import { resolveArguments } from '../inputs.js';
import { runSelection, type SelectionFlags } from '../selection.js';
import { screenOf } from '../terminal.js';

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
  if (ending)
    process.stderr.write(
      `cvssx: warning: writing bare vectors, one a line; add --to ${ending.toLowerCase()} for that format\n`,
    );

  const destination = outDir === undefined ? textDestination(format, output) : folderDestination(format, outDir);
  await runSelection(inputs, flags, {
    layout: outDir === undefined && !needsAllRecords(format) ? format : undefined,
    keepsBad: format.to === 'jsonl',
    take(records, argument, reporter, hasErrors) {
      if (toTerminal) reporter.clearProgress();
      return destination.write(records, toTerminal || argument?.name === '-' || hasErrors);
    },
    end: (status) => destination.close(status),
  });
}
