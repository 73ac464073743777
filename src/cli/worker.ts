import { workerData } from 'piscina';
import { loadLayout } from '../output/format.js';
import { countSuppressed, layOut } from '../output/writer.js';
import { loadPlugins } from './read/plugins.js';
import { createRunner, type Job, type JobBatch, type Runner, type JobArgument } from './run/job.js';

const job = workerData as Job;
let runner: Promise<Runner> | undefined;

export async function run(inputs: readonly JobArgument[]): Promise<JobBatch[]> {
  const runHere = await (runner ??= loadPlugins(job.plugin).then(() => createRunner(job)));
  const layout = 'select' in job && job.layout ? await loadLayout(job.layout) : undefined;
  const batches: JobBatch[] = [];
  for await (const batch of runHere(inputs)) {
    const { records } = batch;
    // One record alone may be written as FIRST's document, which only the main thread can know.
    if (!layout || records.length < 2) batches.push(batch);
    else batches.push({ ...batch, records: [], text: layOut(layout, records), suppressed: countSuppressed(records) });
  }
  return batches;
}
