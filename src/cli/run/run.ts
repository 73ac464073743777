import { emptyBatch } from '../../records/batch.js';
import { closingIssues, type Argument } from '../read/arguments.js';
import { createRunner, type Job, type Part } from './job.js';

export interface RunFlags {
  readonly jobs?: number;
  readonly stats?: boolean;
  readonly quiet?: boolean;
  readonly plugin?: readonly string[];
}

const PARTS_OF_A_SHORT_RUN = 3;

/** Once some items have had to wait, V8 would put all later ones into long-lived memory, which a stream then fills. */
async function keepObjectsYoung(): Promise<void> {
  (await import('node:v8')).setFlagsFromString('--no-allocation-site-pretenuring');
}

/** Runs a job over all arguments, in their order. Each ends with a part that says so. */
export async function* runJob(inputs: readonly Argument[], job: Job, threads = 1): AsyncGenerator<Part> {
  const units = inputs.flatMap((input) => input.units);
  const runHere = await createRunner(job);
  const usable = Math.min(threads, units.length);
  const parts = usable > 1 ? (await import('./pool.js')).runInPool(units, job, usable, runHere) : runHere(units);
  let current = 0;
  let skipped = 0;
  function* finishBefore(next: number): Generator<Part> {
    for (; current < next; current++, skipped = 0)
      yield { ...emptyBatch(), input: current, issues: closingIssues(inputs[current]!, skipped), isLast: true };
  }

  let partCount = 0;
  for await (const part of parts) {
    if (++partCount === PARTS_OF_A_SHORT_RUN) await keepObjectsYoung();
    if (part.input! > current) yield* finishBefore(part.input!);
    skipped += part.tally.skipped ?? 0;
    yield part;
  }
  yield* finishBefore(inputs.length);
}
