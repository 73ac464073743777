import { existsSync, statSync } from 'node:fs';
import { error, issuesOf, UsageError, type Issue } from '../../core/issue.js';
import { plural, printable } from '../../core/text.js';
import { ChunkStream, seekableContent, type Content } from '../../input/chunks.js';
import { readSettings, type InputOptions } from '../../input/settings.js';
import { spool } from '../../input/unpack/spool.js';
import { Mender, VOID_SIGNATURE } from '../../mend/document.js';
import type { Change } from '../../mend/editor.js';
import type { MendOptions } from '../../mend/planner.js';
import { fileContent } from '../../node/files.js';
import { createRescorer } from '../../records/rescore.js';
import { resolveArguments, type Unit } from '../read/arguments.js';
import { rescoreNotes } from '../report/notes.js';
import { Reporter } from '../report/reporter.js';
import { describeFailure, EXIT, formatPlace } from '../report/terminal.js';
import { isSystemError } from '../run/job.js';
import { rescoreOptions, type SelectionFlags } from '../run/selection.js';
import { openOutput, type Output } from '../write/output-file.js';
import { mustFinish } from '../write/stdout.js';

export interface FixFlags extends InputOptions, Pick<SelectionFlags, 'set' | 'profile' | 'quiet'> {
  readonly output?: string;
  readonly inPlace?: boolean;
  readonly check?: boolean;
  readonly attach?: boolean;
}

/** CSAF and others keep a document's signature and hashes in files beside it. */
const SIGNATURE_ENDINGS = ['.asc', '.sig', '.sha256', '.sha512'];

function formatChange(change: Change): string {
  const { field, from, to, id, path } = change;
  const where = [id, path].filter(Boolean).join(', ');
  return `${formatPlace(change)}: ${printable(`${field}: ${from ?? '(none)'} -> ${to || '(none)'}${where && ` (${where})`}`)}`;
}

function checkUsage(units: readonly Unit[], { inPlace, check }: FixFlags): void {
  const vector = units.find(({ kind }) => kind === 'vector');
  if (vector) throw new UsageError(`cannot read ${vector.name}: fix mends files; cvssx convert repairs a vector`);
  if (inPlace && units.some(({ kind }) => kind === 'stdin'))
    throw new UsageError('--in-place needs files, not standard input');
  if (!inPlace && !check && (units.length !== 1 || units[0]?.kind === 'member'))
    throw new UsageError('several files, or a folder, need --in-place or --check');
}

/** Mends one file, and tells how many changes that took; undefined if it is of no known kind. */
async function fixFile(
  { kind, name }: Unit,
  flags: FixFlags,
  options: MendOptions,
  reporter: Reporter,
): Promise<number | undefined> {
  const file = kind === 'stdin' ? '<stdin>' : name;
  const report = (issues: readonly Issue[], tally = {}): void => {
    reporter.add({ issues: issues.map((issue) => ({ file, ...issue })), tally });
  };
  const before = kind === 'stdin' ? undefined : statSync(name);
  // It is read twice, which a pipe does not allow.
  const spooled = before?.isFile()
    ? undefined
    : await spool(new ChunkStream(before ? fileContent(name).chunks : process.stdin));
  const open = (): Content => (spooled ? seekableContent(spooled) : fileContent(name));
  const mender = new Mender(open, { settings: readSettings(flags), origin: { file } }, options);
  let count = 0;
  let output: Output | undefined;
  try {
    for await (const { changes, issues, tally } of mender.plan(kind === 'member')) {
      count += changes.length;
      reporter.note(changes.map(formatChange));
      report(issues, tally);
    }
    if (mender.isSkipped) return undefined;
    if (flags.check || (flags.inPlace && mender.edits.size === 0)) return count;
    output = openOutput(flags.inPlace ? name : flags.output);
    for await (const bytes of mender.bytes()) await output.write(bytes);
    const now = spooled ? before : statSync(name);
    if (now?.mtimeMs !== before?.mtimeMs || now?.size !== before?.size)
      throw new UsageError(`${name} changed while it was being mended`);
    output.commit();
    if (mender.isSigned || (count > 0 && SIGNATURE_ENDINGS.some((ending) => existsSync(name + ending))))
      report([VOID_SIGNATURE]);
    return count;
  } catch (thrown) {
    report([
      ...issuesOf(thrown),
      error('not-mended', `refused, and left as it is${count > 0 ? '; none of the changes above was made' : ''}`),
    ]);
    return 0;
  } finally {
    output?.discard();
    spooled?.close();
  }
}

export async function run(names: string[], flags: FixFlags): Promise<void> {
  const inputs = resolveArguments(names, [flags.output]);
  checkUsage(
    inputs.flatMap(({ units }) => units),
    flags,
  );
  const options = { ...(await rescoreOptions(flags)), attach: flags.attach };
  createRescorer(options);
  const finish = mustFinish();
  const reporter = new Reporter('summed', flags.quiet);
  const counts: number[] = [];
  for (const { name, units, issues, isFolder } of inputs) {
    const known = counts.length;
    for (const unit of units) {
      try {
        const count = await fixFile(unit, flags, options, reporter);
        if (count !== undefined) counts.push(count);
      } catch (thrown) {
        // One file that cannot be read or written does not stop the others.
        if (!isSystemError(thrown) && !(thrown instanceof UsageError)) throw thrown;
        const unreadable =
          thrown instanceof UsageError ? thrown.message : `cannot read ${unit.name}: ${describeFailure(thrown)}`;
        reporter.add({ issues: [], tally: {}, unreadable });
        counts.push(0);
      }
    }
    const isEmpty = isFolder && counts.length === known;
    reporter.add({
      issues: isEmpty
        ? [...issues, error('unknown-format', 'the folder holds no file of a known kind', { file: name })]
        : issues,
      tally: {},
    });
  }
  const total = counts.reduce((sum, count) => sum + count, 0);
  const files = counts.length > 1 ? ` in ${counts.filter(Boolean).length} of ${plural(counts.length, 'file')}` : '';
  reporter.finish(false);
  reporter.note([
    ...rescoreNotes(options, reporter.tally),
    `cvssx: ${plural(total, 'change')}${flags.check ? ' to make' : ''}${files}`,
  ]);
  finish(reporter.status || (flags.check && total > 0 ? EXIT.badData : EXIT.done));
}
