import { stringify } from '#csv-stringify';
import { escapeText } from '../core/text.js';
import { LABELS, type Labels } from '../model/labels.js';
import { CSV_COLUMNS, withoutFormula } from '../model/own-formats.js';
import type { ScoreRecord } from '../model/record.js';
import { statedScoreOf, type Layout } from './layout.js';

// Semicolons are quoted too, for spreadsheets that split on them.
const OPTIONS = { quoted_match: /^\s|\s$|;/ };

export const csvRow = (cells: readonly string[]): string => stringify([cells.map(withoutFormula)], OPTIONS);

const LABEL_KEYS = new Set<string>(LABELS.map(({ key }) => key));

const isLabel = (column: string): column is keyof Labels => LABEL_KEYS.has(column);

/** A record's text for a column. A list is written as JSON. */
export function cellOf(record: ScoreRecord, column: (typeof CSV_COLUMNS)[number]): string {
  if (isLabel(column)) {
    const value = record[column] ?? '';
    return escapeText(typeof value === 'string' ? value : JSON.stringify(value));
  }
  if (column === 'system' || column === 'vector') return record[column] ?? '';
  const value = column === 'statedScore' ? statedScoreOf(record) : record.scores?.[column];
  return typeof value === 'number' ? value.toFixed(1) : (value ?? '');
}

export const csvLayout = (): Layout => ({
  head: csvRow(CSV_COLUMNS),
  item: (record) => csvRow(CSV_COLUMNS.map((column) => cellOf(record, column))),
});
