import { joinInputs } from '../../api/select.js';
import type { InputOptions } from '../../input/settings.js';
import type { Wanted } from '../../model/record.js';
import { readThreshold } from '../../model/severity.js';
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
import { finish, mustFinish } from '../write/stdout.js';
import type { JobBatch } from './job.js';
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
  take(batch: JobBatch, isBaseline: boolean): Promise<void> | void;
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
  const reaches = failOn === undefined ? undefined : readThreshold(failOn);
  const baseline = reaches && hasBaseline ? new Baseline(reaches) : undefined;
  const gate = reaches && new Gate(reaches, baseline);
  if (gate) mustFinish();

  async function read(some: readonly Argument[], isBaseline: boolean): Promise<void> {
    const use = { wanted, issues: 'first', isGated: gate !== undefined, mayBeEmpty: isBaseline } as const;
    const job = { select: options, use, layout: flags.best ? undefined : consumer.layout, plugin: flags.plugin };
    for await (const batch of joinInputs(runJob(some, job, flags.jobs), options, wanted)) {
      if (isBaseline) for (const record of batch.judged) baseline?.add('before', record);
      else gate?.add(batch);
      await consumer.take(batch, isBaseline);
      reporter.add(batch);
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
  reporter[gate ? 'say' : 'note']([...sourceNotes(options, tally), ...expiryNotes(rules)]);
  const verdict = gate && announce(gate.end(), { ...flags, failOn: failOn!, isNewOnly: hasBaseline }, reporter.status);
  reporter.say(verdict?.lines ?? []);
  finish(verdict?.status ?? reporter.status);
}
