import { fstatSync, writeFileSync } from 'node:fs';
import { describeFailure } from '../../core/issue.js';
import { EXIT, printError } from '../report/terminal.js';

let isUnfinished = false;
let isFile: boolean | undefined;

function fail(fault: unknown): never {
  // The reader has all it wants, and that is no failure unless the exit status is the answer.
  if ((fault as NodeJS.ErrnoException).code === 'EPIPE' && !isUnfinished) process.exit();
  printError(
    `cannot write to standard output: ${describeFailure(fault)}${isUnfinished ? '; stopped before the end' : ''}`,
  );
  process.exit(EXIT.usage);
}

export function watchStdout(): void {
  process.stdout.on('error', fail);
}

/** For a run whose exit status is a verdict: a closed pipe is a failure until `finish` gives that status. */
export function mustFinish(): void {
  isUnfinished = true;
}

export function finish(status: number): void {
  isUnfinished = false;
  process.exitCode = status;
}

/** Writes to standard output, and waits if the reader lags. */
export async function print(data: string | Uint8Array): Promise<void> {
  if (data.length === 0) return;
  try {
    // Node's stream takes a short write to a file for a whole one.
    if ((isFile ??= fstatSync(1).isFile())) writeFileSync(1, data);
    else if (typeof data !== 'string') await new Promise((resolve) => process.stdout.write(data, resolve));
    else if (!process.stdout.write(data)) await new Promise((resolve) => process.stdout.once('drain', resolve));
  } catch (fault) {
    fail(fault);
  }
}

export const printLines = (lines: readonly string[]): Promise<void> => print(lines.map((line) => `${line}\n`).join(''));
