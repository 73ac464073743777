import { on } from 'node:events';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { shortFiles, type Run } from '../node/files.js';

/** So many files are read here while the thread starts. */
const FIRST_FILES = 500;
/** This bounds the bytes that wait in memory. */
const RUNS_AHEAD = 4;

async function* readInThread(paths: readonly string[]): AsyncGenerator<Run> {
  const workerData = { paths: paths.slice(FIRST_FILES), runsAhead: RUNS_AHEAD };
  const worker = new Worker(join(import.meta.dirname, 'read-worker.cjs'), { workerData });
  try {
    const replies = on(worker, 'message', { close: ['exit'] }) as AsyncIterable<[Run | undefined]>;
    for (let ahead = 0; ahead < RUNS_AHEAD; ahead++) worker.postMessage(null);
    yield* shortFiles(paths.slice(0, FIRST_FILES));
    for await (const [run] of replies) {
      if (!run) return;
      yield run;
      // Only now is the run's buffer free for another.
      worker.postMessage(null);
    }
  } finally {
    await worker.terminate();
  }
}

/** `shortFiles` for a large folder: another thread opens and reads the files, while this one parses them. */
export async function* readAhead(paths: readonly string[]): AsyncGenerator<Run, undefined> {
  let given = 0;
  try {
    for await (const run of availableParallelism() > 1 ? readInThread(paths) : []) {
      given += run.length;
      yield run;
    }
  } catch {
    // Where threads are forbidden or fail, the rest is read here.
  }
  yield* shortFiles(paths.slice(given));
}
