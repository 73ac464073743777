import { workerData } from 'piscina';
import { loadLayout, type Layout } from '../output/format.js';
import { layOut } from '../output/writer.js';
import type { Unit } from './inputs.js';
import { createRunner, type Job, type Part, type UnitRunner } from './job.js';
import { loadPlugins } from './plugins.js';

async function prepare(job: Job): Promise<{ run: UnitRunner; layout: Layout | undefined }> {
  await loadPlugins(job.plugin);
  // Text crosses to the main thread far faster than records; only --best and --out-dir need those there.
  const laysOut = 'convert' in job && !job.convert.best && job.convert.outDir === undefined;
  return { run: await createRunner(job), layout: laysOut ? await loadLayout(job.convert) : undefined };
}

let prepared: ReturnType<typeof prepare> | undefined;

const PART_SIZE = 500;

function merge(parts: readonly Part[], layout: Layout | undefined): Part {
  const sum = (key: 'read' | 'failed' | 'unset' | 'skipped' | 'checked'): number =>
    parts.reduce((total, part) => total + (part[key] ?? 0), 0);
  const records = parts.flatMap(({ output }) => ('text' in output ? [] : output));
  return {
    ...parts.at(-1)!,
    output: layout && records.length > 1 ? layOut(layout, records) : records,
    issues: parts.flatMap(({ issues }) => issues),
    read: sum('read'),
    failed: sum('failed'),
    unset: sum('unset'),
    checked: sum('checked'),
    skipped: sum('skipped'),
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
    size += part.read;
    if (size >= PART_SIZE || part.unreadable) flush();
  }
  flush();
  return merged;
}
