import { describeFailure, type Issue, type Place } from '../../core/issue.js';
import { printable } from '../../core/text.js';
import { styled, type Screen, type Style } from '../../output/columns.js';

export const EXIT = { done: 0, badData: 1, usage: 2, gate: 3, interrupted: 130 } as const;

export const screenOf = (stream: NodeJS.WriteStream): Screen =>
  stream.isTTY ? { width: stream.columns || undefined, color: stream.hasColors() } : {};

export const paint = (stream: NodeJS.WriteStream, style: Style, text: string): string =>
  screenOf(stream).color ? styled(style, text) : text;

/** `file:line`, or for a workbook `file[sheet]:row`. */
export const formatPlace = ({ file = 'cvssx', sheet, row, line = row }: Place): string =>
  printable(`${file}${sheet === undefined ? '' : `[${sheet}]`}${line ? `:${line}` : ''}`);

/** `file:line: level code: message`, then what else tells where. */
export function formatIssue(issue: Issue): string {
  const { level, code, message, id, path, position } = issue;
  const where = [id, path, position === undefined ? undefined : `position ${position}`].filter(Boolean).join(', ');
  const label = paint(process.stderr, level === 'error' ? 'red' : 'yellow', `${level} ${code}`);
  return `${formatPlace(issue)}: ${label}: ${printable(where ? `${message} (${where})` : message)}`;
}

export function printError(message: string): void {
  process.stderr.write(`cvssx: ${paint(process.stderr, 'red', 'error')}: ${printable(message)}\n`);
}

/** Says why a file could not be read. Anything but a failure of the system is thrown on. */
export function cannotRead(file: string, thrown: unknown): string {
  if (thrown instanceof Error && 'syscall' in thrown) return `cannot read ${file}: ${describeFailure(thrown)}`;
  throw thrown;
}
