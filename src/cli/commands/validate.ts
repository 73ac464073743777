import { readFileSync } from 'node:fs';
import { joinPages } from '../../api/pages.js';
import { unusedSchemaIssues } from '../../api/validate.js';
import { isError, orUsageError, UsageError, type Care, type Issue } from '../../core/issue.js';
import { describeChecked, plural, printable, printableJson } from '../../core/text.js';
import type { InputOptions } from '../../input/settings.js';
import type { EngineName } from '../../validation/xsd-engine.js';
import { fileNameOf, resolveArguments } from '../read/arguments.js';
import { Reporter } from '../report/reporter.js';
import { paint } from '../report/terminal.js';
import type { JobBatch } from '../run/job.js';
import { runJob, type RunFlags } from '../run/run.js';
import { finish, mustFinish, print } from '../write/stdout.js';

interface ValidateFlags extends InputOptions, RunFlags, Care {
  readonly json?: boolean;
  readonly schema?: string;
  readonly single?: boolean;
  readonly embedded?: boolean;
  readonly system?: string[];
  readonly engine: EngineName;
}

const readSchema = (path: string): Uint8Array =>
  orUsageError(`cannot read the schema ${path}`, () => readFileSync(path));

export async function run(names: string[], flags: ValidateFlags): Promise<void> {
  if (flags.engine === 'libxmljs2' && (flags.jobs ?? 1) > 1)
    throw new UsageError('the engine libxmljs2 cannot be loaded in several threads; leave out --jobs or --engine');
  const inputs = resolveArguments(names);
  mustFinish();
  const schema = flags.schema === undefined ? undefined : readSchema(flags.schema);
  const reporter = new Reporter(flags.json ? 'none' : 'all', flags.quiet);
  const fresh = () => ({ scores: 0, checked: 0, errors: 0, issues: [] as Issue[] });
  let current = fresh();

  function add(batch: Pick<JobBatch, 'issues' | 'tally' | 'unreadable'>): void {
    reporter.add(batch);
    current.scores += batch.tally.read ?? 0;
    current.checked += batch.tally.checked ?? 0;
    current.errors += batch.issues.filter(isError).length + (batch.unreadable ? 1 : 0);
    if (flags.json) for (const issue of batch.issues) current.issues.push(issue);
  }

  function conclude(name: string): string {
    const file = fileNameOf(name);
    add({ issues: unusedSchemaIssues(flags, current.scores, { file }), tally: {} });
    const { scores, checked, errors, issues } = current;
    current = fresh();
    reporter.clearProgress();
    if (flags.json) return printableJson({ input: name, valid: errors === 0, issues, checked });
    const verdict = errors === 0 ? paint(process.stdout, 'green', 'valid') : paint(process.stdout, 'red', 'invalid');
    const counts = describeChecked(scores, checked) + (errors > 0 ? `, ${plural(errors, 'error')}` : '');
    return `${printable(file)}: ${verdict} (${counts})`;
  }

  const batches = runJob(inputs, { validate: { ...flags, schema }, plugin: flags.plugin }, flags.jobs);
  for await (const batch of joinPages<JobBatch>(batches, ({ isLast }) => isLast === true) as AsyncIterable<JobBatch>) {
    add(batch);
    if (batch.isLast) await print(`${conclude(inputs[batch.input!]!.name)}\n`);
  }
  reporter.finish(flags.stats);
  finish(reporter.status);
}
