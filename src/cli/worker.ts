import { workerData } from 'piscina';
import { loadLayout } from '../output/format.js';
import type { Layout } from '../output/layout.js';
import { layOut } from '../output/writer.js';
import { addTally, type Tally } from '../records/tally.js';
import type { Unit } from './inputs.js';
import { createRunner, type Job, type Part, type UnitRunner } from './job.js';
import { loadPlugins } from './plugins.js';

async function prepare(job: Job): Promise<{ run: UnitRunner; layout: Layout | undefined }> {
  await loadPlugins(job.plugin);
  return {
    run: await createRunner(job),
    layout: 'select' in job && job.layout ? await loadLayout(job.layout) : undefined,
  };
}

let prepared: ReturnType<typeof prepare> | undefined;

const PART_SIZE = 500;

function merge(parts: readonly Part[], layout: Layout | undefined): Part {
  const records = parts.flatMap(({ output }) => ('text' in output ? [] : output));
  return {
    ...parts.at(-1)!,
    output: layout && records.length > 1 ? layOut(layout, records) : records,
    issues: parts.flatMap(({ issues }) => issues),
    tally: parts.reduce<Tally>((total, { tally }) => addTally(total, tally), {}),
  };
}

export async function runUnits(units: readonly Unit[]): Promise<Part[]> {
  const { run, layout } = await (prepared ??= prepare(workerData as Job));
  const merged: Part[] = [];
  const waiting: Part[] = [];
  let size = 0;
  const flush = (): void => {
    if (waiting.length > 0) merged.push(merge(waiting.splice(0), layout));
    size = 0;
  };
  for await (const part of run(units)) {
    if (waiting[0]?.input !== part.input) flush();
    waiting.push(part);
    size += part.tally.read ?? 0;
    if (size >= PART_SIZE || part.unreadable) flush();
  }
  flush();
  return merged;
}
