import { UsageError } from '../../core/issue.js';
import type { FormatOptions } from '../../output/format.js';
import { writeAll } from '../../output/writer.js';
import { recordOfVector } from '../../records/record.js';
import { CVSS_3_1, getSystem } from '../../systems/registry.js';
import { metricLabel } from '../../systems/system.js';
import { blankVector, missingMetrics, type Vector } from '../../vector/vector.js';
import { parseArgument } from '../read/arguments.js';
import { EXIT, screenOf } from '../report/terminal.js';
import { print } from '../write/stdout.js';

interface BuildFlags extends FormatOptions {
  readonly system?: string;
}

function withoutQuestions(start: Vector): Vector {
  if (start.complete) return start;
  const missing = missingMetrics(start).map(metricLabel);
  throw new UsageError(`there is no terminal to ask on, and ${start.system} still needs ${missing.join(', ')}`);
}

export async function run(partial: string | undefined, flags: BuildFlags): Promise<void> {
  const system = getSystem(flags.system ?? CVSS_3_1);
  const given = partial ? parseArgument(partial, { system: flags.system, allowMissing: true }) : undefined;
  const blank = blankVector(system);
  // Standard output is for the result alone.
  const terminal = { input: process.stdin, output: process.stderr };
  const canAsk = process.stdin.isTTY && process.stderr.isTTY;
  const prompts = canAsk ? await import('../prompts/prompts.js') : undefined;
  const start = given ?? (flags.system === undefined ? undefined : blank);
  const vector = prompts ? await prompts.askForVector(start, terminal) : withoutQuestions(given ?? blank);
  if (vector) await print(await writeAll([recordOfVector(vector)], { ...flags, ...screenOf(process.stdout) }));
  else process.exitCode = EXIT.interrupted;
}
