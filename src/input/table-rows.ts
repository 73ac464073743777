import { parse } from '#csv-parse';
import { failure, messageOf } from '../core/issue.js';
import { countNewlines, printable } from '../core/text.js';

export interface Row {
  readonly cells: string[];
  readonly line: number;
}

export interface Rows {
  /** The rows that have any content. */
  readonly rows: Row[];
  /** The line after the last complete row. */
  readonly nextLine: number;
  /** Whether the text ends inside a quoted cell, in the row that begins at `nextLine`. */
  readonly unclosed: boolean;
}

export function parseRows(text: string, delimiter: string, firstLine: number): Rows {
  const rows: Row[] = [];
  let line = firstLine;
  const collect = (cells: string[]): null => {
    if (cells.some((cell) => cell.trim())) rows.push({ cells, line });
    line += cells.reduce((count, cell) => count + countNewlines(cell), 1);
    return null;
  };
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== '\t',
      on_record: collect,
    });
    return { rows, nextLine: line, unclosed: false };
  } catch (thrown) {
    if ((thrown as { code?: string }).code === 'CSV_QUOTE_NOT_CLOSED') return { rows, nextLine: line, unclosed: true };
    throw failure('malformed-document', `unreadable table row: ${printable(messageOf(thrown))}`, { line });
  }
}
