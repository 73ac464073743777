import { existsSync, statSync, type Stats } from 'node:fs';
import { createMender, VOID_SIGNATURE, type Mender } from '../../api/fix.js';
import { CvssError, error, UsageError, type Issue } from '../../core/issue.js';
import { plural, printable } from '../../core/text.js';
import type { InputFile } from '../../input/content.js';
import type { InputOptions } from '../../input/settings.js';
import type { EditedCopy } from '../../mend/edited-copy.js';
import type { Change } from '../../mend/editor.js';
import { fileContent } from '../../node/files.js';
import { rulesForFix } from '../../records/profile.js';
import { closingIssues, filesOf, resolveArguments, type Argument } from '../read/arguments.js';
import { rescoreNotes } from '../report/notes.js';
import { Reporter } from '../report/reporter.js';
import { cannotRead, EXIT, formatPlace } from '../report/terminal.js';
import { withProfile, type SelectionFlags } from '../run/selection.js';
import { openOutput } from '../write/output-file.js';
import { finish, mustFinish } from '../write/stdout.js';

interface FixFlags extends InputOptions, Pick<SelectionFlags, 'set' | 'profile' | 'quiet'> {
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

function checkUsage(inputs: readonly Argument[], { inPlace, check }: FixFlags): void {
  const vector = inputs.find(({ kind }) => kind === 'vector');
  if (vector) throw new UsageError(`cannot read ${vector.name}: fix mends files; cvssx convert repairs a vector`);
  if (inPlace && inputs.some(({ kind }) => kind === 'stdin'))
    throw new UsageError('--in-place needs files, not standard input');
  const [only, other] = inputs.filter(({ paths }) => paths.length > 0);
  if (!inPlace && !check && (!only || other || only.kind === 'folder'))
    throw new UsageError('several files, or a folder, need --in-place or --check');
}

async function writeCopy(copy: EditedCopy, name: string, path: string | undefined, before?: Stats): Promise<void> {
  const output = openOutput(path);
  try {
    for await (const chunk of copy.chunks()) await output.write(chunk);
    const now = before?.isFile() ? statSync(name) : before;
    if (now?.mtimeMs !== before?.mtimeMs || now?.size !== before?.size)
      throw new UsageError(`${name} changed while it was being mended`);
    output.commit();
  } finally {
    output.discard();
  }
}

/** Mends one file, and tells how many changes that took; undefined if it is of no known kind. */
async function fixFile(
  file: InputFile,
  flags: FixFlags,
  mendFile: Mender,
  reporter: Reporter,
): Promise<number | undefined> {
  const name = file.name!;
  const report = (issues: readonly Issue[], tally = {}): void => {
    reporter.add({ issues: issues.map((issue) => ({ file: name, ...issue })), tally });
  };
  let count = 0;
  let result: number | undefined;
  try {
    const before = flags.check || name === '<stdin>' ? undefined : statSync(name);
    await mendFile(file, {
      planned(changes, { issues, tally }) {
        count += changes.length;
        reporter.note(changes.map(formatChange));
        report(issues, tally);
      },
      async write(copy) {
        result = count;
        if (flags.check || (flags.inPlace && copy.edits.size === 0)) return;
        await writeCopy(copy, name, flags.inPlace ? name : flags.output, before);
        if (copy.isSigned || (count > 0 && SIGNATURE_ENDINGS.some((ending) => existsSync(name + ending))))
          report([VOID_SIGNATURE]);
      },
    });
    return result;
  } catch (thrown) {
    // One file that cannot be read, mended or written does not stop the others.
    const refusal = `refused, and left as it is${count > 0 ? '; none of the changes above was made' : ''}`;
    if (thrown instanceof CvssError) report([...thrown.issues, error('not-mended', refusal)]);
    else reporter.add({ unreadable: thrown instanceof UsageError ? thrown.message : cannotRead(name, thrown) });
    return 0;
  }
}

export async function run(names: string[], flags: FixFlags): Promise<void> {
  const inputs = resolveArguments(names, [flags.output]);
  checkUsage(inputs, flags);
  const options = await withProfile(flags);
  const mendFile = createMender(options);
  mustFinish();
  const reporter = new Reporter('summed', flags.quiet);
  const counts: number[] = [];
  for (const argument of inputs) {
    const { paths } = argument;
    const known = counts.length;
    // A file that may be replaced is not read ahead, since it could change before its turn.
    const files =
      argument.kind === 'folder' && !flags.check
        ? paths.map((name) => ({ name, isMember: true, content: fileContent(name) }))
        : filesOf(argument);
    for (const file of files) {
      const count = await fixFile(file, flags, mendFile, reporter);
      if (count !== undefined) counts.push(count);
    }
    reporter.add({ issues: closingIssues(argument, paths.length - (counts.length - known)) });
  }
  const total = counts.reduce((sum, count) => sum + count, 0);
  const files = counts.length > 1 ? ` in ${counts.filter(Boolean).length} of ${plural(counts.length, 'file')}` : '';
  reporter.finish(false);
  reporter.note([
    ...rescoreNotes(rulesForFix(options.profile), reporter.tally),
    `cvssx: ${plural(total, 'change')}${flags.check ? ' to make' : ''}${files}`,
  ]);
  finish(reporter.status || (flags.check && total > 0 ? EXIT.badData : EXIT.done));
}
