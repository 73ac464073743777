import { stringify } from '#csv-stringify';
import { CSV_COLUMNS, toCell } from '../sources/own/csv.js';
import type { Layout } from './layout.js';

// Semicolons are quoted too, for spreadsheets that split on them.
const OPTIONS = { quoted_match: /^\s|\s$|;/ };

export const csvLayout: Layout = {
  head: stringify([[...CSV_COLUMNS]]),
  separator: '',
  tail: () => '',
  item({ id, source, type, system, vector, scores, products }) {
    const cells: Record<(typeof CSV_COLUMNS)[number], string | null | undefined> = {
      id,
      source,
      type,
      system,
      vector,
      base: scores?.base.toFixed(1),
      temporal: scores?.temporal?.toFixed(1),
      environmental: scores?.environmental?.toFixed(1),
      overall: scores?.overall.toFixed(1),
      severity: scores?.severity,
      products: products && JSON.stringify(products),
    };
    return stringify([CSV_COLUMNS.map((column) => toCell(cells[column] ?? ''))], OPTIONS);
  },
};
