import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { CvssError, describeFailure, UsageError, type Issue } from '../../core/issue.js';
import { printable } from '../../core/text.js';
import type { InputFile } from '../../input/content.js';
import { fileContent, folderFiles } from '../../node/files.js';
import { listFolder, nothingKnownIn } from '../../node/folders.js';
import { getSystem } from '../../systems/registry.js';
import { safeParse, type ParseOptions } from '../../vector/parse.js';
import type { Vector } from '../../vector/vector.js';
import { formatIssue } from '../report/terminal.js';
import { ownOutputs, type OwnOutputs } from './own-outputs.js';

/** One thing that the command line names to be read. */
export interface Argument {
  readonly name: string;
  readonly kind: 'file' | 'folder' | 'vector' | 'stdin';
  /** The files of a folder, and else the name alone. */
  readonly paths: readonly string[];
  /** What a folder's listing passed over. */
  readonly issues: Issue[];
}

const FILE_ENDING = /\.(jsonl?|ndjson|xml|ya?ml|[ct]sv|txt|md|gz|tgz|tar|zip|xlsx|nessus|sarif)$/i;

function isMeantAsVector(text: string): boolean {
  if (/^https?:/i.test(text)) return /AV(:|%3A)/i.test(text);
  return (
    !FILE_ENDING.test(text) &&
    !/^\.{0,2}\/[\w.-]+\//.test(text) &&
    (text === '' || /[a-z]\s*(:|%3A)\s*[a-z\d]/i.test(text.normalize('NFKC')))
  );
}

/** Whether an argument names something to read, rather than being a vector, however broken. */
export const isPath = (name: string): boolean =>
  name === '-' || existsSync(name) || (FILE_ENDING.test(name) && !isMeantAsVector(name));

function resolveArgument(name: string, outputs: OwnOutputs): Argument {
  const single = (kind: Argument['kind']): Argument => ({ name, kind, paths: [name], issues: [] });
  if (name === '-') return single('stdin');
  let isFolder: boolean;
  try {
    isFolder = statSync(name).isDirectory();
    accessSync(name, constants.R_OK);
  } catch (cause) {
    if (isMeantAsVector(name)) return single('vector');
    const reason = /^https?:/i.test(name) ? 'nothing is fetched; download it first' : describeFailure(cause);
    throw new UsageError(`cannot read ${name}: ${reason}`, { cause });
  }
  if (!isFolder && outputs.isRedirectedTo(name)) throw new UsageError(`cannot read ${name}: the output goes there too`);
  if (!isFolder) return single('file');
  try {
    const { files, issues } = listFolder(name, outputs.includes);
    return { name, kind: 'folder', paths: files, issues };
  } catch (cause) {
    throw new UsageError(`cannot read ${(cause as NodeJS.ErrnoException).path ?? name}: ${describeFailure(cause)}`, {
      cause,
    });
  }
}

/** Looks at all arguments before any is read, so that a mistyped path costs no time and touches no output. */
export function resolveArguments(
  names: readonly string[],
  outputPaths: readonly (string | undefined)[] = [],
): Argument[] {
  if (names.length === 0 && process.stdin.isTTY)
    throw new UsageError('no input: give a file, a folder or a vector, or pipe data in (see --help)');
  if (names.filter((name) => name === '-').length > 1) throw new UsageError('standard input can be read only once');
  const outputs = ownOutputs(outputPaths);
  return (names.length > 0 ? names : ['-']).map((name) => resolveArgument(name, outputs));
}

export const fileNameOf = (path: string): string => (path === '-' ? '<stdin>' : path);

/** The files of an argument. `asProse` says that it is a text to search, even if it looks like a vector. */
export function filesOf({ name, kind, paths }: Argument, asProse = false): Iterable<InputFile> {
  if (kind === 'folder') return folderFiles(paths);
  if (kind === 'vector')
    return [{ name: undefined, content: asProse || name === '' ? { chunks: [name] } : { vector: name } }];
  return [{ name: fileNameOf(name), content: kind === 'stdin' ? { chunks: process.stdin } : fileContent(name) }];
}

/** What is left to say of an argument once its files are read, of which so many were of no known kind. */
export const closingIssues = ({ name, kind, paths, issues }: Argument, skipped: number): Issue[] =>
  kind === 'folder' && skipped === paths.length ? [...issues, nothingKnownIn(name)] : issues;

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
