import { printable, titleCase } from '../../core/text.js';
import { shortSystem } from '../../output/columns.js';
import type { ScoreRecord } from '../../records/record.js';
import { SEVERITIES } from '../../systems/definition.js';
import { button, byId, element } from '../dom.js';
import { createPager } from './pager.js';

interface Column {
  readonly heading: string;
  readonly text: (record: ScoreRecord) => string;
  /** What it sorts by, highest first, where that is not its text. */
  readonly rank?: (record: ScoreRecord) => number;
}

const SCORE: Column = {
  heading: 'Score',
  text: ({ scores }) => (scores ? `${scores.overall.toFixed(1)} ${scores.severity}` : ''),
  rank: ({ scores }) => scores?.overall ?? -1,
};
const COLUMNS: readonly Column[] = [
  { heading: 'Id', text: ({ id }) => id ?? '' },
  SCORE,
  { heading: 'Version', text: ({ system }) => shortSystem(system ?? '') },
  { heading: 'Source', text: ({ source }) => source ?? '' },
  { heading: 'Product', text: ({ products = [] }) => products.join(', ') },
  {
    heading: 'Issues',
    text: ({ issues }) => [...new Set(issues.map(({ code }) => code))].join(', '),
    rank: ({ issues }) => issues.length,
  },
  { heading: 'Vector', text: ({ vector }) => vector ?? '' },
];

function recordRow(record: ScoreRecord, load: (vector: string) => void): HTMLElement {
  const { id, vector, scores } = record;
  const cells = COLUMNS.map((column) => {
    const text = printable(column.text(record));
    const content =
      column === SCORE && scores
        ? element('span', { class: 'badge', 'data-severity': scores.severity }, text)
        : text || '–';
    return element('td', { title: text, 'data-column': column.heading }, content);
  });
  const loader =
    vector &&
    button(
      'Load',
      () => {
        load(vector);
      },
      { 'aria-label': `Load ${printable(id ?? vector)} into the calculator` },
    );
  return element('tr', {}, element('td', {}, loader ?? ''), ...cells);
}

function sorted(records: readonly ScoreRecord[], { text, rank }: Column, sign: number): ScoreRecord[] {
  const collator = new Intl.Collator('en', { numeric: true });
  return records.toSorted((a, b) => sign * (rank ? rank(a) - rank(b) : collator.compare(text(a), text(b))));
}

function filtered(records: readonly ScoreRecord[]): ScoreRecord[] {
  const [words = '', severity, version] = ['filter', 'filter-severity', 'filter-version'].map(
    (id) => (byId(id) as HTMLInputElement).value,
  );
  const wanted = words.trim().toLowerCase();
  const needsIssues = (byId('filter-issues') as HTMLInputElement).checked;
  const hasWords = (record: ScoreRecord): boolean =>
    [...COLUMNS.map(({ text }) => text(record)), ...(record.aliases ?? [])].some((text) =>
      text.toLowerCase().includes(wanted),
    );
  return records.filter(
    (record) =>
      (!severity || record.scores?.severity === severity) &&
      (!version || record.system === version) &&
      (!needsIssues || record.issues.length > 0) &&
      (!wanted || hasWords(record)),
  );
}

function fillChoices(id: string, values: readonly string[], labelOf: (value: string) => string): void {
  byId(id).replaceChildren(
    ...['', ...values].map((value) => element('option', { value }, value ? labelOf(value) : 'All')),
  );
}

/** The table that sorts and filters. Returns the function that fills it. */
export function createRecordTable(
  onShown: (records: readonly ScoreRecord[], isFiltered: boolean) => void,
  load: (vector: string) => void,
): (records: readonly ScoreRecord[]) => void {
  const show = createPager(byId('rows'), byId('record-pages'), (record: ScoreRecord) => recordRow(record, load));
  let all: readonly ScoreRecord[] = [];
  let order: { column: Column; sign: number } | undefined;

  const headings = COLUMNS.map((column) => {
    const sort = (): void => {
      order = { column, sign: order?.column === column ? -order.sign : column.rank ? -1 : 1 };
      update();
    };
    return element('th', { scope: 'col' }, button(column.heading, sort));
  });

  function update(): void {
    const shown = order ? sorted(filtered(all), order.column, order.sign) : filtered(all);
    for (const [index, heading] of headings.entries())
      heading.ariaSort = !order || order.column !== COLUMNS[index] ? null : order.sign > 0 ? 'ascending' : 'descending';
    show(shown);
    onShown(shown, shown.length < all.length);
  }

  byId('headings').append(element('th', { scope: 'col' }, element('span', { class: 'unseen' }, 'Action')), ...headings);
  byId('records').addEventListener('input', update);
  return (records) => {
    [all, order] = [records, undefined];
    (byId('filter') as HTMLInputElement).value = '';
    (byId('filter-issues') as HTMLInputElement).checked = false;
    fillChoices('filter-severity', SEVERITIES.toReversed(), titleCase);
    fillChoices('filter-version', [...new Set(records.flatMap(({ system }) => system ?? []))].sort(), shortSystem);
    update();
  };
}
