import { isNamedAsReport } from '../../input/skipped.js';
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
  const units = inputs.flatMap((argument, input) => argument.units.map((unit) => ({ ...unit, input })));
  const runHere = await createRunner(job);
  const usable = Math.min(threads, units.length);
  const parts = usable > 1 ? (await import('./pool.js')).runInPool(units, job, usable, runHere) : runHere(units);
  let current = 0;
  let skipped = 0;
  function* finishBefore(next: number): Generator<Part> {
    for (; current < next; current++, skipped = 0) {
      const argument = inputs[current]!;
      // What the folder's listing passed over, such as a broken link, is part of the account too.
      const tally = { 'skipped file': argument.issues.length };
      const gaps = argument.issues.filter(({ file }) => isNamedAsReport(file));
      yield { ...emptyBatch(), input: current, issues: closingIssues(argument, skipped), tally, gaps, isLast: true };
    }
  }

  let partCount = 0;
  for await (const part of parts) {
    if (++partCount === PARTS_OF_A_SHORT_RUN) await keepObjectsYoung();
    if (part.input! > current) yield* finishBefore(part.input!);
    skipped += part.tally['skipped file'] ?? 0;
    yield part;
  }
  yield* finishBefore(inputs.length);
}
