#!/usr/bin/env node
import { CommanderError } from 'commander';
import { CvssError, messageOf, UsageError } from '../core/issue.js';
import { createProgram } from './program.js';
import { watchStdout } from './stdout.js';
import { describeFailure, EXIT, formatIssue, printError } from './terminal.js';

function exitStatusFor(thrown: unknown): number {
  if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? EXIT.done : EXIT.usage;
  if (thrown instanceof CvssError) {
    for (const issue of thrown.issues) process.stderr.write(`${formatIssue(issue)}\n`);
    return EXIT.badData;
  }
  printError(thrown instanceof UsageError ? messageOf(thrown) : describeFailure(thrown));
  return EXIT.usage;
}

watchStdout();
// With nowhere to report to, the data can still be written.
process.stderr.on('error', () => undefined);

createProgram()
  .parseAsync()
  .catch((thrown: unknown) => {
    process.exitCode = exitStatusFor(thrown);
  });
