import { isNamedAsReport } from '../../input/skipped.js';
import { closingIssues, type Argument } from '../read/arguments.js';
import { createRunner, type Job, type JobBatch } from './job.js';

export interface RunFlags {
  readonly jobs?: number;
  readonly stats?: boolean;
  readonly quiet?: boolean;
  readonly plugin?: readonly string[];
}

const BATCHES_OF_A_SHORT_RUN = 3;

/** Once some items have lived long, V8 would put all later ones into long-lived memory, which a stream then fills. */
async function keepObjectsYoung(): Promise<void> {
  (await import('node:v8')).setFlagsFromString('--no-allocation-site-pretenuring');
}

/** What a folder's listing passed over, such as a broken link, is part of the account too. */
const closingBatch = (argument: Argument, skipped: number): Partial<JobBatch> => ({
  issues: closingIssues(argument, skipped),
  gaps: argument.issues.filter(({ file }) => isNamedAsReport(file)),
  tally: { 'skipped file': argument.issues.length },
});

/** Runs a job over all arguments, in their order. Each ends with a batch that says so. */
export async function* runJob(inputs: readonly Argument[], job: Job, threads = 1): AsyncGenerator<JobBatch> {
  const numbered = inputs.map((argument, input) => ({ ...argument, input, isLast: true }));
  const runHere = await createRunner(job);
  const usable = Math.min(threads, inputs.flatMap(({ paths }) => paths).length);
  const batches =
    usable > 1 ? (await import('./pool.js')).runInPool(numbered, job, usable, runHere) : runHere(numbered);
  let batchCount = 0;
  let skipped = 0;
  for await (const batch of batches) {
    if (!batch.isLast && ++batchCount === BATCHES_OF_A_SHORT_RUN) await keepObjectsYoung();
    yield batch.isLast ? { ...batch, ...closingBatch(inputs[batch.input!]!, skipped) } : batch;
    skipped = batch.isLast ? 0 : skipped + (batch.tally['skipped file'] ?? 0);
  }
}
