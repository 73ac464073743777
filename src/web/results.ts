import type { Issue } from '../core/issue.js';
import { printable } from '../core/text.js';
import type { Audit } from '../records/audit.js';
import type { ScoreRecord } from '../records/record.js';
import { csvLayout } from '../output/csv.js';
import { button, byId, createPacer, download, element } from './dom.js';
import { createPager } from './pager.js';

function issueItem({ level, code, message, file, line, path, id }: Issue): HTMLElement {
  const where = [file, line && `line ${line}`, id, path].filter(Boolean).join(' · ');
  return element(
    'li',
    {},
    element('b', { class: level }, `${level} ${code}`),
    ' ',
    element('span', { class: 'muted' }, printable(where)),
    element('div', {}, printable(message)),
  );
}

function recordRow({ id, source, vector, scores, issues }: ScoreRecord, load: (vector: string) => void): HTMLElement {
  const cell = (text: string | null, attributes: Record<string, string> = {}): HTMLElement =>
    element('td', { title: printable(text ?? ''), ...attributes }, printable(text ?? '–'));
  const loader =
    vector &&
    button(
      'Load',
      () => {
        load(vector);
      },
      { 'aria-label': `Load ${printable(id ?? vector)} into the calculator` },
    );
  return element(
    'tr',
    {},
    element('td', {}, loader ?? ''),
    cell(id),
    element(
      'td',
      {},
      scores
        ? element(
            'span',
            { class: 'badge', 'data-severity': scores.severity },
            `${scores.overall.toFixed(1)} ${scores.severity}`,
          )
        : '–',
    ),
    cell(vector, { class: 'vector' }),
    cell(source),
    cell([...new Set(issues.map(({ code }) => code))].join(', ') || null),
  );
}

async function downloadCsv(records: readonly ScoreRecord[]): Promise<void> {
  const pace = createPacer();
  const parts = [csvLayout.head];
  for (const record of records) {
    if (record.vector !== null) parts.push(csvLayout.item(record));
    await pace();
  }
  download('scores.csv', 'text/csv', parts);
}

/** The list of issues and the table of records. Returns the function that fills them. */
export function createResults(load: (vector: string) => void): (audit: Audit) => void {
  const showIssues = createPager(byId('issue-list'), byId('issue-pages'), issueItem);
  const showRecords = createPager(byId('rows'), byId('record-pages'), (record: ScoreRecord) => recordRow(record, load));
  const filter = byId('filter') as HTMLInputElement;
  let all: readonly ScoreRecord[] = [];
  let matching = all;

  const applyFilter = (): void => {
    const wanted = filter.value.trim().toLowerCase();
    matching = wanted
      ? all.filter(({ id, source, vector, scores }) =>
          [id, source, vector, scores?.severity].some((text) => text?.toLowerCase().includes(wanted)),
        )
      : all;
    showRecords(matching);
  };
  filter.addEventListener('input', applyFilter);
  byId('download-csv').addEventListener('click', () => void downloadCsv(matching));

  return ({ records, issues }) => {
    all = records;
    filter.value = '';
    byId('issues').hidden = issues.length === 0;
    byId('records').hidden = records.length === 0;
    showIssues(issues);
    applyFilter();
  };
}
