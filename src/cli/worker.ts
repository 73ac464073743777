import { workerData } from 'piscina';
import { loadLayout } from '../output/format.js';
import { layOut } from '../output/writer.js';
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
    parts.push(layout && records.length > 1 ? { ...part, records: [], laidOut: layOut(layout, records) } : part);
  }
  return parts;
}
