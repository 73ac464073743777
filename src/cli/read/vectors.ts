import { CvssError, type Issue } from '../../core/issue.js';
import { printable } from '../../core/text.js';
import { getSystem } from '../../systems/registry.js';
import { safeParse, type ParseOptions } from '../../vector/parse.js';
import type { Vector } from '../../vector/vector.js';
import { formatIssue } from '../report/terminal.js';

/** Parses a vector from the command line. Warnings are printed, errors thrown. */
export function parseArgument(text: string, options: ParseOptions, isQuiet = false): Vector {
  const { vector, issues } = safeParse(text, {
    ...options,
    system: options.system === undefined ? undefined : getSystem(options.system),
  });
  if (!vector) {
    pointAt(text, issues);
    throw new CvssError(issues);
  }
  if (!isQuiet) for (const issue of issues) process.stderr.write(`${formatIssue(issue)}\n`);
  return vector;
}

function pointAt(text: string, issues: readonly Issue[]): void {
  const position = issues.find(({ level }) => level === 'error')?.position;
  if (position !== undefined)
    process.stderr.write(`${printable(text)}\n${' '.repeat(printable(text.slice(0, position)).length)}^\n`);
}
