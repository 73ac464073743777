import { isError } from '../../core/issue.js';
import { formatCount } from '../../core/text.js';
import type { InputOptions } from '../../input/settings.js';
import type { FormatOptions } from '../../output/format.js';
import { BestRecords } from '../../records/filter.js';
import type { PipelineOptions } from '../../records/pipeline.js';
import { folderDestination, textDestination } from '../destinations.js';
import { resolveArguments } from '../inputs.js';
import { Reporter } from '../reporter.js';
import { runJob, type RunFlags } from '../run.js';

export interface ConvertFlags extends PipelineOptions, FormatOptions, InputOptions, RunFlags {
  readonly output?: string;
  readonly outDir?: string;
}

export async function run(names: string[], flags: ConvertFlags): Promise<void> {
  const inputs = resolveArguments(names, [flags.output, flags.outDir]);
  const destination =
    flags.outDir === undefined ? textDestination(flags, flags.output) : folderDestination(flags, flags.outDir);
  const reporter = new Reporter('summed');
  const best = flags.best ? new BestRecords() : undefined;

  await runJob(inputs, { convert: flags, plugin: flags.plugin }, flags.jobs ?? 1, {
    async part(part, { name }) {
      const toTerminal = process.stdout.isTTY && flags.output === undefined && flags.outDir === undefined;
      if (toTerminal) reporter.clearProgress();
      if (best && !('text' in part.output)) for (const record of part.output) best.add(record);
      else await destination.write(part.output, toTerminal || name === '-' || part.issues.some(isError));
      reporter.add(part);
    },
  });
  reporter.clearProgress();
  for (const record of best?.records() ?? []) await destination.write([record]);
  await destination.close(reporter.status);

  if (flags.set !== undefined) {
    const { unset, read } = reporter;
    reporter.say([
      `cvssx: --set: ${formatCount(unset)} of ${formatCount(read)} records could not take every metric${unset > 0 ? '; each took those that its version has' : ''}`,
    ]);
  }
  reporter.finish(flags.stats);
  process.exitCode = reporter.status;
}
