import { join } from 'node:path';
import { Piscina } from 'piscina';
import type { Job, JobBatch, Runner, JobArgument } from './job.js';

const MAX_FILES_A_TASK = 256;

const isOnDisk = ([first]: readonly JobArgument[]): boolean => first?.kind === 'file' || first?.kind === 'folder';

/** Cuts folders up, and joins single files, so that each task has about as many files. */
function tasksOf(inputs: readonly JobArgument[], threads: number): JobArgument[][] {
  const size = Math.min(MAX_FILES_A_TASK, Math.ceil(inputs.flatMap(({ paths }) => paths).length / (threads * 32)));
  const tasks: JobArgument[][] = [];
  for (const argument of inputs) {
    const { kind, paths } = argument;
    const task = tasks.at(-1);
    if (kind === 'file' && task?.[0]?.kind === 'file' && task.length < size) task.push(argument);
    else
      for (let at = 0; at === 0 || at < paths.length; at += size)
        tasks.push([{ ...argument, issues: [], paths: paths.slice(at, at + size), isLast: at + size >= paths.length }]);
  }
  return tasks;
}

/** Runs files on worker threads, and gives their batches in input order. Vectors and standard input stay on this thread. */
export async function* runInPool(
  inputs: readonly JobArgument[],
  job: Job,
  threads: number,
  runHere: Runner,
): AsyncGenerator<JobBatch> {
  const tasks = tasksOf(inputs, threads);
  const pool = new Piscina<JobArgument[], JobBatch[]>({
    filename: join(import.meta.dirname, 'worker.cjs'),
    name: 'run',
    minThreads: threads,
    maxThreads: threads,
    workerData: job,
  });
  const started = new Map<number, Promise<JobBatch[]>>();
  try {
    let next = 0;
    for (const [index, task] of tasks.entries()) {
      // Only so many tasks run ahead, which bounds the results that wait in memory.
      for (; next < Math.min(tasks.length, index + threads * 3); next++) {
        if (!isOnDisk(tasks[next]!)) continue;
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
