import { CommanderError } from 'commander';
import { CvssError, describeFailure, messageOf, UsageError } from '../core/issue.js';
import { createProgram } from './program.js';
import { EXIT, formatIssue, printError } from './report/terminal.js';

function exitStatusFor(thrown: unknown): number {
  if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? EXIT.done : EXIT.usage;
  if (thrown instanceof CvssError) {
    for (const issue of thrown.issues) process.stderr.write(`${formatIssue(issue)}\n`);
    return EXIT.badData;
  }
  printError(thrown instanceof UsageError ? messageOf(thrown) : describeFailure(thrown));
  return EXIT.usage;
}

/** Runs one command line, and leaves its exit status in `process.exitCode`. */
export async function main(args: readonly string[]): Promise<void> {
  try {
    await createProgram().parseAsync(args, { from: 'user' });
  } catch (thrown) {
    process.exitCode = exitStatusFor(thrown);
  }
}
