import { warning } from '../core/issue.js';
import { escapeText } from '../core/text.js';
import { affectedBy, withAffected, type Affected } from '../model/affected.js';
import { COMPONENT_PARTS, type Component } from '../model/labels.js';
import { COMPONENT_COLUMNS, CSV_COLUMNS, LIST_SEPARATOR } from '../model/own-formats.js';
import type { ScoreRecord } from '../model/record.js';
import { findingSeverity } from '../model/severity.js';
import { cellOf, csvRow } from './csv.js';
import type { Layout, LayoutOptions } from './layout.js';

/** Excel cuts a cell at 32,767 characters, and one may go to the apostrophe that guards against formulas. */
const CELL_LENGTH = 32_766;

/** People's sheets refer to columns by their place, so those of earlier releases keep theirs. */
const AFTER_STATED_SCORE = CSV_COLUMNS.indexOf('statedScore') + 1;
const COLUMNS = [
  ...CSV_COLUMNS.slice(0, AFTER_STATED_SCORE),
  COMPONENT_COLUMNS.version,
  COMPONENT_COLUMNS.purl,
  ...CSV_COLUMNS.slice(AFTER_STATED_SCORE),
  COMPONENT_COLUMNS.file,
  COMPONENT_COLUMNS.host,
  COMPONENT_COLUMNS.group,
] as const;

/** A semicolon inside an item is spelled out, so that the list reads back. */
const listItem = (text = ''): string => escapeText(text).replaceAll(';', '\\u003b');
const joined = (texts: readonly (string | undefined)[] = []): string =>
  texts.some(Boolean) ? texts.map(listItem).join(LIST_SEPARATOR) : '';

const PART_IN_COLUMN = new Map<string, keyof Component>(
  Object.entries(COMPONENT_COLUMNS).map(([part, column]) => [column, part as keyof Component]),
);

function cellsOf(record: ScoreRecord): string[] {
  return COLUMNS.map((column) => {
    if (column === 'products' || column === 'aliases') return joined(record[column]);
    const part = PART_IN_COLUMN.get(column);
    if (part) return joined(record.components?.map((component) => component[part]));
    // People filter by this column, and must not lose the findings without a vector.
    if (column === 'severity') return findingSeverity(record)?.severity ?? '';
    return cellOf(record, column as (typeof CSV_COLUMNS)[number]);
  });
}

/** The record as several, each with as many of its products as a cell can hold. */
function inRows(record: ScoreRecord): ScoreRecord[] {
  const { products = [], components = [] } = record;
  if (products.length < 2 && components.length < 2) return [record];
  const groups: Affected[][] = [[]];
  let length = 0;
  for (const affected of affectedBy(record)) {
    const own =
      Math.max(
        ...[affected.product, ...COMPONENT_PARTS.map((part) => affected.component[part]), affected.component.name].map(
          (text) => listItem(text).length,
        ),
      ) + LIST_SEPARATOR.length;
    if (length > 0 && length + own > CELL_LENGTH) {
      groups.push([]);
      length = 0;
    }
    groups.at(-1)!.push(affected);
    length += own;
  }
  return groups.length > 1 ? groups.map((group) => withAffected(record, group)) : [record];
}

/** CSV for a person with Excel: with a byte-order mark, without which it misreads accents, and with lists as text. */
export function excelLayout({ onIssue }: LayoutOptions): Layout {
  function fitted(cell: string, index: number, { id, location }: ScoreRecord): string {
    if (cell.length <= CELL_LENGTH) return cell;
    const message = `the ${COLUMNS[index]!} cell is too long for Excel, and was cut; --to jsonl keeps all of it`;
    onIssue?.(warning('limit-exceeded', message, { ...location, ...(id !== null && { id: id.slice(0, 100) }) }));
    const lastSeparator = cell.lastIndexOf(LIST_SEPARATOR, CELL_LENGTH);
    return lastSeparator > 0 ? cell.slice(0, lastSeparator) : `${cell.slice(0, CELL_LENGTH - 1)}…`;
  }
  return {
    head: `\ufeff${csvRow(COLUMNS)}`,
    item: (record) =>
      inRows(record)
        .map((row) => csvRow(cellsOf(row).map((cell, index) => fitted(cell, index, row))))
        .join(''),
  };
}
