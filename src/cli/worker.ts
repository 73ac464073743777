import { workerData } from 'piscina';
import { loadLayout } from '../output/format.js';
import { countSuppressed, layOut } from '../output/writer.js';
import { loadPlugins } from './read/plugins.js';
import { createRunner, type Job, type Part, type Runner, type Share } from './run/job.js';

const job = workerData as Job;
let runner: Promise<Runner> | undefined;

export async function run(shares: readonly Share[]): Promise<Part[]> {
  const runHere = await (runner ??= loadPlugins(job.plugin).then(() => createRunner(job)));
  const layout = 'select' in job && job.layout ? await loadLayout(job.layout) : undefined;
  const parts: Part[] = [];
  for await (const part of runHere(shares)) {
    const { records } = part;
    // One record alone may be written as FIRST's document, which only the main thread can know.
    if (!layout || records.length < 2) parts.push(part);
    else parts.push({ ...part, records: [], text: layOut(layout, records), suppressed: countSuppressed(records) });
  }
  return parts;
}
