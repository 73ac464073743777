import { distinct, getOrAdd } from '../../core/collections.js';
import { titleCase } from '../../core/text.js';
import { withOpinions } from '../../model/severity.js';
import { shortSystem } from '../../output/columns.js';
import { button, byId, element } from '../dom.js';
import { useArrowKeys } from './arrow-keys.js';
import { createPager } from './pager.js';
import type { Item } from './reading.js';
import { RECORD_COLUMNS, recordRow, SCORE_COLUMN, type RecordColumn } from './record-columns.js';
import { byFinding, byScore, categoriesOf, categoryOfRow, type FindingRow } from './rows.js';

const field = (id: string): HTMLInputElement => byId(id) as HTMLInputElement;

function sorted(rows: readonly FindingRow[], { text, rank }: RecordColumn, sign: number): FindingRow[] {
  const collator = new Intl.Collator('en', { numeric: true });
  const keyed = rows.map((row) => ({ row, rank: rank?.(row) ?? 0, text: rank ? '' : text(row) }));
  return keyed.sort((a, b) => sign * (rank ? a.rank - b.rank : collator.compare(a.text, b.text))).map(({ row }) => row);
}

function filtered(rows: readonly FindingRow[]): FindingRow[] {
  const words = field('filter').value.toLowerCase().split(/\s+/).filter(Boolean);
  const severity = field('filter-severity').value;
  const needsIssues = field('filter-issues').checked;

  function hasWords(row: FindingRow): boolean {
    const texts = [...RECORD_COLUMNS.map(({ text }) => text(row)), ...(row.record.aliases ?? [])];
    const text = texts.join('\n').toLowerCase();
    return words.every((word) => text.includes(word));
  }

  return rows.filter(
    (row) =>
      (!severity || categoryOfRow(row) === severity) &&
      (!needsIssues || row.record.issues.length > 0) &&
      (words.length === 0 || hasWords(row)),
  );
}

const legendFor = (rows: readonly FindingRow[]): string =>
  [
    rows.some(({ record }) => record.suppressed) &&
      '“Suppressed” means that the report sets the finding aside, for example as a false positive or an accepted risk, so it fails no gate.',
    rows.some(({ record }) => record.vector === null) &&
      '“No vector” means that the report has no readable CVSS vector for it, so the tool’s own score or rating is shown unchecked.',
  ]
    .filter(Boolean)
    .join(' ');

function fillChoices(id: string, values: readonly string[], labelOf: (value: string) => string): void {
  byId(id).replaceChildren(
    ...['', ...values].map((value) => element('option', { value }, value ? labelOf(value) : 'All')),
  );
}

const WORST_FIRST = { column: SCORE_COLUMN, sign: -1 };

/** The table that sorts and filters. Returns the function that fills it. */
export function createRecordTable(
  onShown: (rows: readonly FindingRow[]) => void,
  load: (vector: string) => void,
): (items: readonly Item[]) => void {
  const show = createPager(byId('rows'), byId('record-pages'), (row: FindingRow) => recordRow(row, load));
  let items: readonly Item[] = [];
  let views = new Map<string, readonly FindingRow[]>();

  /** The version chooses among the scores before they are grouped, as `--system` does, and so sets ratings aside. */
  function rowsOf(isGrouped: boolean, version: string): readonly FindingRow[] {
    return getOrAdd(views, `${String(isGrouped)} ${version}`, () => {
      const picked = items.filter(({ record }) => record.system === version && record.vector !== null);
      const chosen = version ? picked.map((item) => ({ ...item, record: withOpinions(item.record, {}) })) : items;
      return isGrouped ? byFinding(chosen) : byScore(chosen);
    });
  }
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
    const isGrouped = field('view').value === 'finding';
    const passing = filtered(rowsOf(isGrouped, field('filter-version').value));
    for (const [index, cell] of headings.entries())
      cell.ariaSort = order.column !== RECORD_COLUMNS[index] ? null : order.sign > 0 ? 'ascending' : 'descending';
    byId('severity-heading').textContent = isGrouped ? 'Findings by severity' : 'Scores by severity';
    byId('legend').textContent = legendFor(passing);
    show(sorted(passing, order.column, order.sign));
    onShown(passing);
  }

  useArrowKeys(byId('record-table') as HTMLTableElement);
  byId('headings').append(...headings, heading(element('span', { class: 'unseen' }, 'Action')));
  byId('records').addEventListener('input', update);
  return (given) => {
    items = given;
    views = new Map();
    field('view').value = 'finding';
    order = WORST_FIRST;
    field('filter').value = '';
    field('filter-issues').checked = false;
    fillChoices('filter-severity', categoriesOf(rowsOf(true, '')), titleCase);
    fillChoices('filter-version', distinct(items.flatMap(({ record }) => record.system ?? [])).sort(), shortSystem);
    update();
  };
}
