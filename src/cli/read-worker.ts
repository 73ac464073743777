// The thread behind read-ahead.ts. It answers each message with the next run of files.
import { parentPort, workerData } from 'node:worker_threads';
import { RUN_BUFFER_LENGTH, shortFiles } from '../node/files.js';

const { paths, runsAhead } = workerData as { paths: string[]; runsAhead: number };
// In shared memory, a run crosses to the other thread without a copy.
const buffers = Array.from({ length: runsAhead }, () => Buffer.from(new SharedArrayBuffer(RUN_BUFFER_LENGTH)));
const runs = shortFiles(paths, buffers);
parentPort!.on('message', () => {
  parentPort!.postMessage(runs.next().value);
});
