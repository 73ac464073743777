import { failure, messageOf } from '../core/issue.js';
import { countNewlines, printable } from '../core/text.js';
import { isVectorLike } from '../sources/vector-like.js';
import load from './dependencies.cjs';

export interface Row {
  readonly cells: string[];
  readonly line: number;
}

export interface Rows {
  /** The rows that have any content. */
  readonly rows: Row[];
  /** The line after the last complete row. */
  readonly nextLine: number;
  /** Why the row at `nextLine` was not read: the text ends inside a quoted cell, or a stray quote runs over other rows. */
  readonly stop?: 'unclosed' | 'stray';
}

class StrayQuote extends Error {}

/** A stray quote makes one cell of all rows up to the next quote. */
function swallowsRows(cell: string, delimiter: string): boolean {
  const isRow = (line: string): boolean =>
    line.includes(delimiter) && line.split(delimiter).some((part) => !/\s/.test(part) && isVectorLike(part));
  return cell.includes('\n') && cell.split('\n').some(isRow);
}

export function parseRows(text: string, delimiter: string, firstLine: number): Rows {
  const rows: Row[] = [];
  let line = firstLine;
  const collect = (cells: string[]): null => {
    if (cells.some((cell) => swallowsRows(cell, delimiter))) throw new StrayQuote();
    if (cells.some((cell) => cell.trim())) rows.push({ cells, line });
    line += cells.reduce((count, cell) => count + countNewlines(cell), 1);
    return null;
  };
  const { parse } = load.csvParse();
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== '\t',
      on_record: collect,
    });
    return { rows, nextLine: line };
  } catch (thrown) {
    if (thrown instanceof StrayQuote) return { rows, nextLine: line, stop: 'stray' };
    if ((thrown as { code?: string }).code === 'CSV_QUOTE_NOT_CLOSED')
      return { rows, nextLine: line, stop: 'unclosed' };
    throw failure('malformed-document', `unreadable table row: ${printable(messageOf(thrown))}`, { line });
  }
}
