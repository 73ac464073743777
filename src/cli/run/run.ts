import { error, type Issue } from '../../core/issue.js';
import { emptyBatch } from '../../records/pipeline.js';
import type { Argument } from '../read/arguments.js';
import { createRunner, type Job, type Part } from './job.js';

export interface RunFlags {
  readonly jobs?: number;
  readonly stats?: boolean;
  readonly quiet?: boolean;
  readonly plugin?: readonly string[];
}

export interface Listener {
  part(part: Part, argument: Argument): Promise<void> | void;
  /** Called for each argument in turn, after its last part. */
  done?(argument: Argument): Promise<void>;
}

const PARTS_OF_A_SHORT_RUN = 3;

/** Once some items have had to wait, V8 would put all later ones into long-lived memory, which a stream then fills. */
async function keepObjectsYoung(): Promise<void> {
  (await import('node:v8')).setFlagsFromString('--no-allocation-site-pretenuring');
}

/** Runs a job over all arguments, in their order. */
export async function runJob(
  inputs: readonly Argument[],
  job: Job,
  threads: number,
  listener: Listener,
): Promise<void> {
  const units = inputs.flatMap((input) => input.units);
  const runHere = await createRunner(job);
  const usable = Math.min(threads, units.length);
  const parts = usable > 1 ? (await import('./pool.js')).runInPool(units, job, usable, runHere) : runHere(units);

  let current = 0;
  let skipped = 0;
  const finishUpTo = async (next: number): Promise<void> => {
    for (; current < next; current++, skipped = 0) {
      const argument = inputs[current]!;
      const issues: Issue[] = [...argument.issues];
      if (argument.isFolder && skipped === argument.units.length)
        issues.push(error('unknown-format', 'the folder holds no file of a known kind', { file: argument.name }));
      if (issues.length > 0) await listener.part({ ...emptyBatch(), input: current, issues }, argument);
      await listener.done?.(argument);
    }
  };
  let partCount = 0;
  for await (const part of parts) {
    if (++partCount === PARTS_OF_A_SHORT_RUN) await keepObjectsYoung();
    if (part.input > current) await finishUpTo(part.input);
    skipped += part.tally.skipped ?? 0;
    await listener.part(part, inputs[current]!);
  }
  await finishUpTo(inputs.length);
}
