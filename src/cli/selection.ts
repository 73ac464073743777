import { formatCount, plural } from '../core/text.js';
import type { InputOptions } from '../input/settings.js';
import { createBest, type BestOptions } from '../records/best.js';
import { createGate } from '../records/gate.js';
import type { PipelineOptions } from '../records/pipeline.js';
import { ruleLabel } from '../records/profile.js';
import type { ScoreRecord } from '../records/record.js';
import type { RescoreOptions } from '../records/rescore.js';
import type { Tally } from '../records/tally.js';
import type { FormatOptions } from '../output/format.js';
import type { Argument } from './inputs.js';
import type { Part } from './job.js';
import { Reporter } from './reporter.js';
import { runJob, type RunFlags } from './run.js';
import { mustFinish } from './stdout.js';
import { EXIT } from './terminal.js';

/** The flags of the commands that read records, re-score and filter them. */
export interface SelectionFlags extends Omit<PipelineOptions, 'profile'>, BestOptions, InputOptions, RunFlags {
  readonly profile?: string;
  readonly failOn?: string;
}

export interface Consumer {
  /** Lets worker threads write the records in this format. */
  readonly layout?: FormatOptions | undefined;
  readonly keepsBad?: boolean;
  take(
    output: Part['output'],
    argument: Argument | undefined,
    reporter: Reporter,
    hasErrors: boolean,
  ): Promise<void> | void;
  end?(status: number): Promise<void>;
}

export async function rescoreOptions({
  set,
  profile,
}: Pick<SelectionFlags, 'set' | 'profile'>): Promise<RescoreOptions> {
  return { set, profile: profile === undefined ? undefined : (await import('./profile-file.js')).loadProfile(profile) };
}

/** What `--set` could not do, and what each rule of a profile did. */
export function rescoreNotes({ profile }: RescoreOptions, tally: Tally): string[] {
  const { unset = 0, read = 0 } = tally;
  const rules = (profile?.rules ?? []).map(ruleLabel).map((label) => {
    const [matched = 0, changed = 0] = [tally[`matched ${label}`], tally[`changed ${label}`]];
    return `cvssx: --profile: ${label} ${matched === 0 ? 'matched no record' : `changed ${formatCount(changed)} of the ${plural(matched, 'record')} that it matched`}`;
  });
  const partly = `cvssx: --set: ${formatCount(unset)} of ${formatCount(read)} records could not take every metric; each took those that its version has`;
  return unset > 0 ? [...rules, partly] : rules;
}

/** Reads the inputs, hands the kept records to a consumer, reports, and sets the exit status. */
export async function runSelection(
  inputs: readonly Argument[],
  flags: SelectionFlags,
  consumer: Consumer,
): Promise<void> {
  const rescoring = await rescoreOptions(flags);
  const best = createBest(flags);
  const reaches = flags.failOn === undefined ? undefined : createGate(flags.failOn);
  const finish = reaches && mustFinish();
  const reporter = new Reporter('summed');
  let reached = 0;
  const gate = (records: readonly ScoreRecord[]): void => {
    if (reaches) reached += records.filter(reaches).length;
  };

  const layout = best || reaches ? undefined : consumer.layout;
  const job = {
    select: { ...flags, profile: rescoring.profile },
    layout,
    keepsBad: consumer.keepsBad === true,
    plugin: flags.plugin,
  };
  await runJob(inputs, job, flags.jobs ?? 1, {
    async part(part, argument) {
      const records = 'text' in part.output ? [] : part.output;
      if (best) for (const record of records) best.add(record);
      else {
        gate(records);
        await consumer.take(
          part.output,
          argument,
          reporter,
          part.issues.some(({ level }) => level === 'error'),
        );
      }
      reporter.add(part);
    },
  });
  reporter.clearProgress();
  for (const record of best?.records() ?? []) {
    gate([record]);
    await consumer.take([record], undefined, reporter, false);
  }
  await consumer.end?.(reporter.status);

  const { tally } = reporter;
  const filters = [
    flags.system && '--system',
    flags.source && '--source',
    flags.minScore !== undefined && '--min-score',
  ].filter(Boolean);
  reporter.say(rescoreNotes(rescoring, tally));
  if (filters.length > 0 && tally.read && !tally.kept)
    reporter.say([`cvssx: ${filters.join(' and ')} kept none of the ${plural(tally.read, 'record')}`]);
  if (reached > 0) reporter.say([`cvssx: --fail-on ${flags.failOn!}: reached by ${plural(reached, 'score')}`]);
  reporter.finish(flags.stats);
  process.exitCode = reporter.status || (reached > 0 ? EXIT.gate : EXIT.done);
  finish?.(process.exitCode);
}

/** The same for a command that takes the records one by one. */
export const forEachKept = (
  inputs: readonly Argument[],
  flags: SelectionFlags,
  take: (record: ScoreRecord) => Promise<void> | void,
  end?: Consumer['end'],
  keepsBad = false,
): Promise<void> =>
  runSelection(inputs, flags, {
    keepsBad,
    async take(output) {
      for (const record of 'text' in output ? [] : output) await take(record);
    },
    end,
  });
