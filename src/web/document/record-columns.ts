import { distinct } from '../../core/collections.js';
import { formatCount, printable } from '../../core/text.js';
import { affectedBy, describeComponent } from '../../model/affected.js';
import { listRank, ownSeverity, whyWorse } from '../../model/severity.js';
import { shortSystem } from '../../output/columns.js';
import { badge, button, element } from '../dom.js';
import type { FindingRow } from './rows.js';

type CellContent = (HTMLElement | string)[];

export interface RecordColumn {
  readonly heading: string;
  readonly text: (row: FindingRow) => string;
  /** What it sorts by, highest first, where that is not its text. */
  readonly rank?: (row: FindingRow) => number;
  /** Its cell, where that is more than its text. */
  readonly draw?: (text: string, row: FindingRow) => CellContent;
}

const PRODUCTS_SHOWN = 3;

const productNames = ({ record }: FindingRow): string[] =>
  distinct(affectedBy(record).map(({ component }) => describeComponent(component)));

function productCell(all: string, row: FindingRow): CellContent {
  const names = productNames(row);
  if (names.length <= PRODUCTS_SHOWN) return [all];
  const first = `${printable(names.slice(0, PRODUCTS_SHOWN).join(', '))} `;
  const more = `and ${formatCount(names.length - PRODUCTS_SHOWN)} more`;
  const list = element('span', {}, first);
  const toggle = button(
    more,
    () => {
      const opens = toggle.ariaExpanded === 'false';
      toggle.ariaExpanded = String(opens);
      toggle.textContent = opens ? 'Show fewer' : more;
      list.textContent = opens ? `${all} ` : first;
    },
    { 'aria-expanded': 'false' },
  );
  return [list, toggle];
}

const marksOf = ({ record, assessment }: FindingRow): string[] =>
  distinct([
    record.suppressed ? 'suppressed' : '',
    record.vector === null ? 'no vector' : '',
    whyWorse(record, assessment),
    ...record.issues.map(({ code }) => code),
  ]).filter(Boolean);

export const SCORE_COLUMN: RecordColumn = {
  heading: 'Score',
  text: ({ record, assessment }) =>
    [ownSeverity(record)?.score?.toFixed(1), assessment?.severity].filter(Boolean).join(' '),
  rank: ({ record, assessment }) => listRank(record, assessment),
  draw: (text, { assessment }) => [badge(assessment!.severity, text)],
};

export const RECORD_COLUMNS: readonly RecordColumn[] = [
  { heading: 'Id', text: ({ record }) => record.id ?? '' },
  SCORE_COLUMN,
  { heading: 'CVSS', text: ({ record }) => shortSystem(record.system ?? '') },
  { heading: 'Source', text: ({ record }) => record.source ?? '' },
  { heading: 'Product', text: (row) => productNames(row).join(', '), draw: productCell },
  {
    heading: 'Details',
    text: ({ record: { title, reason } }) => [title, reason && `Reason: ${reason}`].filter(Boolean).join(' · '),
  },
  { heading: 'Notes', text: (row) => marksOf(row).join(', '), rank: (row) => marksOf(row).length },
  {
    heading: 'Vector',
    text: ({ record }) => record.vector ?? '',
    // A vector wraps after a slash.
    draw: (text) => text.split(/(?<=\/)/).flatMap((pair) => [pair, element('wbr')]),
  },
];

/** The roles are spelled out, since on a narrow screen the rows are not laid out as a table. */
export function recordRow(row: FindingRow, load: (vector: string) => void): HTMLElement {
  const { id, vector, suppressed } = row.record;
  const cells = RECORD_COLUMNS.map(({ heading, text, draw }) => {
    const shown = printable(text(row));
    return element(
      'td',
      { role: 'gridcell', 'data-column': heading },
      ...(shown ? (draw?.(shown, row) ?? [shown]) : []),
    );
  });
  const action = element('td', { role: 'gridcell' });
  if (vector !== null) {
    const label = { 'aria-label': `Load ${printable(id ?? vector)} into the calculator` };
    action.append(
      button(
        'Load',
        () => {
          load(vector);
        },
        label,
      ),
    );
  }
  return element('tr', { role: 'row', ...(suppressed && { class: 'suppressed' }) }, ...cells, action);
}
