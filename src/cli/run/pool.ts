import { join } from 'node:path';
import { Piscina } from 'piscina';
import type { NumberedUnit } from '../read/arguments.js';
import type { Job, Part, UnitRunner } from './job.js';

const MAX_FILES_A_TASK = 256;

/** Runs files on worker threads, and gives their parts in input order. Vectors and standard input stay on this thread. */
export async function* runInPool(
  units: readonly NumberedUnit[],
  job: Job,
  threads: number,
  runHere: UnitRunner,
): AsyncGenerator<Part> {
  const isFile = (unit: NumberedUnit | undefined): boolean => unit?.kind === 'file' || unit?.kind === 'member';
  const taskSize = Math.min(MAX_FILES_A_TASK, Math.ceil(units.length / (threads * 32)));
  const tasks: NumberedUnit[][] = [];
  for (const unit of units) {
    const task = tasks.at(-1);
    if (task && task.length < taskSize && isFile(task[0]) && isFile(unit)) task.push(unit);
    else tasks.push([unit]);
  }

  const pool = new Piscina<NumberedUnit[], Part[]>({
    filename: join(import.meta.dirname, 'worker.cjs'),
    name: 'runUnits',
    minThreads: threads,
    maxThreads: threads,
    workerData: job,
  });
  const started = new Map<number, Promise<Part[]>>();
  try {
    let next = 0;
    for (const [index, task] of tasks.entries()) {
      // Only so many tasks run ahead, which bounds the results that wait in memory.
      for (; next < Math.min(tasks.length, index + threads * 3); next++) {
        if (!isFile(tasks[next]![0])) continue;
        const result = pool.run(tasks[next]!);
        // A failure is thrown when its turn comes.
        result.catch(() => undefined);
        started.set(next, result);
      }
      const result = started.get(index);
      started.delete(index);
      yield* result ? await result : runHere(task);
    }
  } finally {
    await pool.destroy();
  }
}
