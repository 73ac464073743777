import { keepBest } from '../../api/select.js';
import type { InputOptions } from '../../input/settings.js';
import { readThreshold } from '../../model/evidence.js';
import type { ScoreRecord, Wanted } from '../../model/record.js';
import type { FormatOptions } from '../../output/format.js';
import { Baseline } from '../../records/baseline.js';
import type { Tally } from '../../records/batch.js';
import { Gate } from '../../records/gate.js';
import { readProfile } from '../../records/profile.js';
import type { RescoreOptions } from '../../records/rescore.js';
import type { SelectOptions } from '../../records/select.js';
import type { Argument } from '../read/arguments.js';
import { expiryNotes, filterNotes, rescoreNotes, sourceNotes } from '../report/notes.js';
import type { Reporter } from '../report/reporter.js';
import { announce } from '../report/verdict.js';
import { mustFinish } from '../write/stdout.js';
import type { Part } from './job.js';
import { runJob, type RunFlags } from './run.js';

/** The flags of the commands that read records, re-score and filter them. */
export interface SelectionFlags extends Omit<SelectOptions, 'profile'>, InputOptions, RunFlags {
  readonly profile?: string;
  readonly failOn?: string;
}

export interface Consumer {
  readonly wanted?: Wanted;
  /** Lets worker threads write the records in this format. */
  readonly layout?: FormatOptions | undefined;
  /** Whether the first input is a baseline: it is chosen from by itself, and `--fail-on` takes its findings as known. */
  readonly hasBaseline?: boolean;
  take(part: Part, isBaseline: boolean): Promise<void> | void;
  end?(): Promise<void>;
  /** Lines for standard error, after the output. */
  notes?(tally: Tally): string[];
}

/** The flags, with the profile that `--profile` names in place of its path. */
export async function withProfile<Flags extends Pick<SelectionFlags, 'profile'>>({
  profile: path,
  ...flags
}: Flags): Promise<Omit<Flags, 'profile'> & Pick<RescoreOptions, 'profile'>> {
  const profile = path === undefined ? undefined : (await import('../read/profile-file.js')).loadProfile(path);
  return { ...flags, profile };
}

/** All that `--fail-on` does in a run. */
function createJudge(flags: SelectionFlags, failOn: string, hasBaseline: boolean) {
  const reaches = readThreshold(failOn);
  const baseline = hasBaseline ? new Baseline(reaches) : undefined;
  const gate = new Gate(reaches, baseline);
  return {
    finish: mustFinish(),
    add(part: Part, isBaseline: boolean): void {
      if (isBaseline) for (const record of part.judged) baseline!.add(record);
      else gate.add(part);
    },
    announce(status: number) {
      const isNewOnly = baseline !== undefined;
      return announce(gate.account, { ...flags, failOn, isNewOnly, needsLabels: isNewOnly || !!flags.profile }, status);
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
  const options = await withProfile(flags);
  // The notes come last, but must go by the day on which the run began.
  const rules = readProfile(options.profile);
  const { failOn } = flags;
  const { wanted = {}, hasBaseline = false } = consumer;
  const judge = failOn === undefined ? undefined : createJudge(flags, failOn, hasBaseline);

  async function read(some: readonly Argument[], isBaseline: boolean): Promise<void> {
    const use = { wanted, issues: 'first', isGated: judge !== undefined, mayBeEmpty: isBaseline } as const;
    const job = { select: options, use, layout: flags.best ? undefined : consumer.layout, plugin: flags.plugin };
    for await (const part of keepBest(runJob(some, job, flags.jobs), options, wanted)) {
      judge?.add(part, isBaseline);
      await consumer.take(part, isBaseline);
      reporter.add(part);
    }
  }
  if (hasBaseline) await read(inputs.slice(0, 1), true);
  await read(inputs.slice(Number(hasBaseline)), false);
  const { tally } = reporter;
  reporter.clearProgress();
  await consumer.end?.();

  reporter.note([...rescoreNotes(rules, tally), ...filterNotes(options, tally), ...(consumer.notes?.(tally) ?? [])]);
  reporter.finish(flags.stats);
  // With a gate, a mistyped source and an acceptance that has ended are part of the verdict.
  reporter[judge ? 'say' : 'note']([...sourceNotes(options, tally), ...expiryNotes(rules)]);
  const { lines = [], status } = judge?.announce(reporter.status) ?? { status: reporter.status };
  reporter.say(lines);
  process.exitCode = status;
  judge?.finish(status);
}

/** For a consumer that takes the records one by one. */
export const oneByOne =
  (take: (record: ScoreRecord) => Promise<void> | void): Consumer['take'] =>
  async ({ records }) => {
    for (const record of records) await take(record);
  };
