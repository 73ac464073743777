import { isError } from '../../core/issue.js';
import type { InputOptions } from '../../input/settings.js';
import type { ScoreRecord, Wanted } from '../../model/record.js';
import type { FormatOptions } from '../../output/format.js';
import { Baseline } from '../../records/baseline.js';
import { createBest } from '../../records/best.js';
import { Gate } from '../../records/gate.js';
import { isListed, type PipelineOptions } from '../../records/pipeline.js';
import type { RescoreOptions } from '../../records/rescore.js';
import { count, type Tally } from '../../records/tally.js';
import { readThreshold } from '../../records/threshold.js';
import type { Argument } from '../read/arguments.js';
import { filterNotes, rescoreNotes, sourceNotes } from '../report/notes.js';
import type { Reporter } from '../report/reporter.js';
import { announce } from '../report/verdict.js';
import { mustFinish } from '../write/stdout.js';
import { recordsIn, type Part } from './job.js';
import { runJob, type RunFlags } from './run.js';

/** The flags of the commands that read records, re-score and filter them. */
export interface SelectionFlags extends Omit<PipelineOptions, 'profile'>, InputOptions, RunFlags {
  readonly profile?: string;
  readonly failOn?: string;
}

export interface Consumer {
  readonly wanted?: Wanted;
  /** Lets worker threads write the records in this format. */
  readonly layout?: FormatOptions | undefined;
  /** The input whose findings `--fail-on` takes as known. */
  readonly baseline?: Argument | undefined;
  /** `isUrgent` asks that nothing be held in a buffer, since an error is about to be shown. */
  take(records: Part['records'], argument: Argument | undefined, isUrgent: boolean): Promise<void> | void;
  end?(): Promise<void>;
  /** Lines for standard error, after the output. */
  notes?(tally: Tally): string[];
}

export async function rescoreOptions({
  set,
  profile,
}: Pick<SelectionFlags, 'set' | 'profile'>): Promise<RescoreOptions> {
  return {
    set,
    profile: profile === undefined ? undefined : (await import('../read/profile-file.js')).loadProfile(profile),
  };
}

/** All that `--fail-on` does in a run. With `--best` it judges only what is chosen, and so has to wait for the end. */
function createJudge(flags: SelectionFlags & { failOn: string }, baselineInput: Argument | undefined) {
  const reaches = readThreshold(flags.failOn);
  const baseline = baselineInput && new Baseline(reaches);
  const gate = new Gate(reaches, baseline);
  const best = createBest(flags);
  return {
    finish: mustFinish(),
    add({ judged, issues }: Part, argument: Argument): void {
      const isBaseline = argument === baselineInput;
      for (const record of judged) (isBaseline ? baseline! : (best ?? gate)).add(record);
      if (!isBaseline) gate.addIssues(issues);
    },
    announce(status: number): ReturnType<typeof announce> {
      for (const record of best?.records() ?? []) gate.add(record);
      return announce(gate.verdict, flags, status, baseline !== undefined);
    },
  };
}

/** Reads the inputs, hands the kept records to a consumer, reports, and sets the exit status. */
export async function runSelection(
  inputs: readonly Argument[],
  flags: SelectionFlags,
  reporter: Reporter,
  consumer: Consumer,
): Promise<void> {
  const options = { ...flags, profile: (await rescoreOptions(flags)).profile };
  const { failOn } = flags;
  const best = createBest(options);
  const judge = failOn === undefined ? undefined : createJudge({ ...flags, failOn }, consumer.baseline);
  const wanted = {
    ...consumer.wanted,
    judged: judge !== undefined,
    firstWarnings: !consumer.wanted?.bad && !flags.strict,
  };
  const job = { select: options, wanted, layout: best ? undefined : consumer.layout, plugin: flags.plugin };

  await runJob(inputs, job, flags.jobs ?? 1, {
    async part(part, argument) {
      judge?.add(part, argument);
      if (best) for (const record of recordsIn(part.records)) best.add(record);
      else await consumer.take(part.records, argument, part.issues.some(isError));
      reporter.add(part);
    },
  });
  const { tally } = reporter;
  reporter.clearProgress();
  for (const record of best?.records() ?? []) {
    if (isListed(record, wanted)) await consumer.take([record], undefined, false);
    else count(tally, 'unlisted');
  }
  await consumer.end?.();

  reporter.note([...rescoreNotes(options, tally), ...filterNotes(options, tally), ...(consumer.notes?.(tally) ?? [])]);
  reporter.finish(flags.stats);
  // With a gate, a mistyped source is part of the verdict.
  reporter[judge ? 'say' : 'note'](sourceNotes(options, tally));
  const { lines = [], status } = judge?.announce(reporter.status) ?? { status: reporter.status };
  reporter.say(lines);
  process.exitCode = status;
  judge?.finish(status);
}

/** For a consumer that takes the records one by one. */
export const oneByOne =
  (take: (record: ScoreRecord, argument: Argument | undefined) => Promise<void> | void): Consumer['take'] =>
  async (records, argument) => {
    for (const record of recordsIn(records)) await take(record, argument);
  };
