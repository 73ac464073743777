import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { CvssError, describeFailure, error, UsageError, type Issue } from '../../core/issue.js';
import { printable } from '../../core/text.js';
import type { InputFile } from '../../input/content.js';
import { fileContent, folderFiles } from '../../node/files.js';
import { listFolder } from '../../node/folders.js';
import { getSystem } from '../../systems/registry.js';
import { safeParse, type ParseOptions } from '../../vector/parse.js';
import type { Vector } from '../../vector/vector.js';
import { formatIssue } from '../report/terminal.js';
import { ownOutputs, type OwnOutputs } from './own-outputs.js';

/** One thing to read: a file, a vector given as an argument, or standard input. */
export interface Unit {
  readonly kind: 'file' | 'member' | 'vector' | 'stdin';
  /** The path, or the vector. */
  readonly name: string;
}

/** A unit of a run, with the index of the argument that it came from. */
export type NumberedUnit = Unit & { readonly input: number };

export interface Argument {
  readonly name: string;
  readonly isFolder: boolean;
  readonly units: Unit[];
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
  const single = (kind: Unit['kind']): Argument => ({
    name,
    isFolder: false,
    units: [{ kind, name }],
    issues: [],
  });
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
    return { name, isFolder, issues, units: files.map((file) => ({ kind: 'member', name: file })) };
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

export const fileNameOf = ({ name }: Pick<Unit, 'name'>): string => (name === '-' ? '<stdin>' : name);

/** `asProse` says that an argument is a text to search, even if it looks like a vector. */
export function openUnit(unit: Unit, asProse = false): InputFile {
  const { kind, name } = unit;
  if (kind === 'vector')
    return { name: undefined, content: asProse || name === '' ? { chunks: [name] } : { vector: name } };
  const content = kind === 'stdin' ? { chunks: process.stdin } : fileContent(name);
  return { name: fileNameOf(unit), content, isMember: kind === 'member' };
}

/** Opens the units of one argument. */
export const openUnits = (units: readonly Unit[], asProse = false): Iterable<InputFile> =>
  units[0]?.kind === 'member'
    ? folderFiles(units.map(({ name }) => name))
    : units.map((unit) => openUnit(unit, asProse));

/** What is left to say of an argument once its files are read, of which so many were of no known kind. */
export const closingIssues = ({ name, isFolder, units, issues }: Argument, skipped: number): Issue[] =>
  isFolder && skipped === units.length
    ? [...issues, error('unknown-format', 'the folder holds no file of a known kind', { file: name })]
    : issues;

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
