import { titleCase } from '../../core/text.js';
import { evidenceOf } from '../../model/evidence.js';
import { distinct } from '../../model/ids.js';
import type { ScoreRecord } from '../../model/record.js';
import { shortSystem } from '../../output/columns.js';
import { SEVERITIES } from '../../systems/definition.js';
import { button, byId, element } from '../dom.js';
import { useArrowKeys } from './arrow-keys.js';
import { createPager } from './pager.js';
import type { Item } from './reading.js';
import { productNames, RECORD_COLUMNS, recordRow, SCORE_COLUMN, type RecordColumn } from './record-columns.js';
import { byVulnerability } from './vulnerabilities.js';

export interface Shown {
  /** The records that pass the filters. */
  readonly items: readonly Item[];
  /** The same as the table has them: one for each score, or for each vulnerability. */
  readonly rows: readonly ScoreRecord[];
  readonly isFiltered: boolean;
}

const field = (id: string): HTMLInputElement => byId(id) as HTMLInputElement;

function sorted(records: readonly ScoreRecord[], { text, rank }: RecordColumn, sign: number): ScoreRecord[] {
  const collator = new Intl.Collator('en', { numeric: true });
  const keyed = records.map((record) => ({ record, rank: rank?.(record) ?? 0, text: rank ? '' : text(record) }));
  return keyed
    .sort((a, b) => sign * (rank ? a.rank - b.rank : collator.compare(a.text, b.text)))
    .map(({ record }) => record);
}

function filtered(items: readonly Item[]): Item[] {
  const words = field('filter').value.trim().toLowerCase();
  const severity = field('filter-severity').value;
  const version = field('filter-version').value;
  const needsIssues = field('filter-issues').checked;
  const hasWords = (record: ScoreRecord): boolean =>
    [...RECORD_COLUMNS.map(({ text }) => text(record)), ...productNames(record), ...(record.aliases ?? [])].some(
      (text) => text.toLowerCase().includes(words),
    );
  return items.filter(
    ({ record }) =>
      (!severity || evidenceOf(record)?.severity === severity) &&
      (!version || record.system === version) &&
      (!needsIssues || record.issues.length > 0) &&
      (!words || hasWords(record)),
  );
}

function fillChoices(id: string, values: readonly string[], labelOf: (value: string) => string): void {
  byId(id).replaceChildren(
    ...['', ...values].map((value) => element('option', { value }, value ? labelOf(value) : 'All')),
  );
}

const WORST_FIRST = { column: SCORE_COLUMN, sign: -1 };

/** The table that sorts and filters. Returns the function that fills it. */
export function createRecordTable(
  onShown: (shown: Shown) => void,
  load: (vector: string) => void,
): (items: readonly Item[]) => void {
  const show = createPager(byId('rows'), byId('record-pages'), (record: ScoreRecord) => recordRow(record, load));
  let all: readonly Item[] = [];
  let order = WORST_FIRST;
  const heading = (content: HTMLElement): HTMLElement => element('th', { scope: 'col', role: 'columnheader' }, content);
  const headings = RECORD_COLUMNS.map((column) =>
    heading(
      button(column.heading, () => {
        order = { column, sign: order.column === column ? -order.sign : column.rank ? -1 : 1 };
        update();
      }),
    ),
  );

  function update(): void {
    const items = filtered(all);
    const isGrouped = field('view').value === 'vulnerability';
    const rows = sorted(
      isGrouped ? byVulnerability(items) : items.map(({ record }) => record),
      order.column,
      order.sign,
    );
    for (const [index, cell] of headings.entries())
      cell.ariaSort = order.column !== RECORD_COLUMNS[index] ? null : order.sign > 0 ? 'ascending' : 'descending';
    byId('severity-heading').textContent = isGrouped ? 'Vulnerabilities' : 'Records';
    show(rows);
    onShown({ items, rows, isFiltered: items.length < all.length });
  }

  useArrowKeys(byId('record-table') as HTMLTableElement);
  byId('headings').append(...headings, heading(element('span', { class: 'unseen' }, 'Action')));
  byId('records').addEventListener('input', update);
  return (items) => {
    all = items;
    order = WORST_FIRST;
    field('filter').value = '';
    field('filter-issues').checked = false;
    fillChoices('filter-severity', SEVERITIES.toReversed(), titleCase);
    fillChoices('filter-version', distinct(items.flatMap(({ record }) => record.system ?? [])).sort(), shortSystem);
    update();
  };
}
