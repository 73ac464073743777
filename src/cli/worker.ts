import { workerData } from 'piscina';
import { loadLayout } from '../output/format.js';
import type { Layout } from '../output/layout.js';
import { layOut } from '../output/writer.js';
import type { NumberedUnit } from './read/arguments.js';
import { loadPlugins } from './read/plugins.js';
import { createRunner, type Job, type Part, type UnitRunner } from './run/job.js';

async function prepare(job: Job): Promise<{ run: UnitRunner; layout: Layout | undefined }> {
  await loadPlugins(job.plugin);
  return {
    run: await createRunner(job),
    layout: 'select' in job && job.layout ? await loadLayout(job.layout) : undefined,
  };
}

let prepared: ReturnType<typeof prepare> | undefined;

export async function runUnits(units: readonly NumberedUnit[]): Promise<Part[]> {
  const { run, layout } = await (prepared ??= prepare(workerData as Job));
  const parts: Part[] = [];
  for await (const part of run(units)) {
    const { records } = part;
    // One record alone may be written as FIRST's document, which only the main thread can know.
    parts.push(layout && records.length > 1 ? { ...part, records: [], laidOut: layOut(layout, records) } : part);
  }
  return parts;
}
