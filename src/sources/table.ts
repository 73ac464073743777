import { warning } from '../core/issue.js';
import { textsOf } from '../core/json.js';
import { escapeText, quote, unescapeText } from '../core/text.js';
import { isSeverityKey } from '../vector/stated.js';
import { vectorFinding, withIssues, type Finding } from './finding.js';
import { withComputedClaims } from './record-line.js';
import { findHeadingRow, TableLayout, type Cells } from './table-layout.js';

/** The columns of what `--to csv` writes. */
export const CSV_COLUMNS = [
  'id',
  'source',
  'type',
  'system',
  'vector',
  'base',
  'temporal',
  'environmental',
  'overall',
  'severity',
  'products',
] as const;

// A leading apostrophe keeps a spreadsheet from running a cell as a formula. Text that has one gains another.
const FORMULA = /^'*\s*[=+\-@＝＋－＠]/;
export const toCell = (text: string): string => escapeText(FORMULA.test(text) ? `'${text}` : text);
const fromCell = (cell: string): string => {
  const text = unescapeText(cell);
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
};

/** Product names hold every usual separator, so the cell is a JSON list. */
function productsIn(cell: string): string[] {
  try {
    return cell.startsWith('[') ? textsOf(JSON.parse(cell)) : textsOf([cell]);
  } catch {
    return [cell];
  }
}

export type RowReader = (cells: Cells, line: number) => Finding[];

const isBlank = (cell: string): boolean => /^(|[-–—?]+|#?n\/?a|none|null|nan|tbd|unknown|not available)$/i.test(cell);

function ownRows(headings: Cells): RowReader {
  return (cells, line) => {
    const cell = (name: string): string => fromCell(cells[headings.indexOf(name)] ?? '');
    const labels = {
      id: cell('id') || null,
      source: cell('source') || null,
      type: cell('type') || null,
      products: productsIn(cell('products')),
    };
    return [
      withComputedClaims(vectorFinding(labels, { line }, cell('vector').trim()), (name) => {
        const text = cell(name).trim();
        const number = Number(text.replace(',', '.'));
        return text === '' ? undefined : Number.isNaN(number) ? text.toUpperCase() : number;
      }),
    ];
  };
}

function anyRows(headings: Cells, layout: TableLayout): RowReader {
  return (written, line) => {
    const cells = written.map((cell) => cell.trim());
    // Joined exports repeat their headings.
    if (headings.length > 0 && headings.every((heading, index) => heading === cells[index])) return [];
    layout.discover(cells);
    const cell = (index: number): string | null => cells[index] || null;
    const { id, source, type, products } = layout.labels;
    const labels = {
      id: cell(id),
      source: cell(source),
      type: /^(primary|secondary)$/i.test(cell(type) ?? '') ? cell(type) : null,
      products: productsIn(cell(products) ?? ''),
    };
    return layout.vectors.flatMap(({ index, hint, claims }) => {
      const stated = claims
        .filter(([, at]) => !isBlank(cells[at] ?? '') || /^none$/i.test(cells[at] ?? ''))
        .map(([claim, at]) => [claim, cells[at]] as const);
      const text = isBlank(cells[index] ?? '') ? null : cells[index];
      if (text === null && stated.every(([claim]) => isSeverityKey(claim))) return [];
      const finding = vectorFinding(labels, { line }, text, { hint, claims: Object.fromEntries(stated) });
      const surplus = headings.length > 0 && cells.slice(headings.length).find(Boolean);
      if (!surplus) return finding;
      const shifted = warning(
        'repaired',
        `the row has more cells than the table has headings, from ${quote(surplus)} on; a cell may need quotes`,
      );
      return withIssues(finding, [shifted]);
    });
  };
}

/** Works out a table from its first rows: how many of them to skip, and how to read the rest. */
export function planTable(
  firstRows: readonly Cells[],
  column: string | undefined,
): { skip: number; read: RowReader; hasVectors: () => boolean } {
  const rows = firstRows.map((cells) => cells.map((cell) => cell.trim()));
  const at = findHeadingRow(rows, column);
  const headings = rows[at] ?? [];
  if (column === undefined && CSV_COLUMNS.every((name) => headings.includes(name)))
    return { skip: at + 1, read: ownRows(headings), hasVectors: () => true };
  const layout = new TableLayout(headings, rows.slice(at + 1), column);
  const titles = rows.findIndex(
    (cells) => cells.filter(Boolean).length > 1 || cells.some((cell) => cell.includes('/')),
  );
  return {
    skip: at < 0 ? Math.max(titles, 0) : at + 1,
    read: anyRows(headings, layout),
    hasVectors: () => layout.vectors.length > 0,
  };
}
