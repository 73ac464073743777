import { increment } from '../../core/collections.js';
import { formatCount, titleCase } from '../../core/text.js';
import { hasLabels } from '../../model/record.js';
import { SEVERITIES } from '../../systems/definition.js';
import { bar } from '../bars.js';
import type { Calculator } from '../calculator/calculator.js';
import { byId } from '../dom.js';
import { createDownloads } from './downloads.js';
import { createIssueList } from './issue-list.js';
import { createMending } from './mending.js';
import type { Results, Source } from './reading.js';
import { createRecordTable } from './record-table.js';
import { categoriesOf, categoryOfRow, type FindingRow } from './rows.js';

export type ShowResults = (results: Results, sources: readonly Source[]) => void;

function severityBars(rows: readonly FindingRow[]): HTMLElement[] {
  const counts = new Map(categoriesOf(rows).map((category) => [category, 0]));
  for (const row of rows) increment(counts, categoryOfRow(row));
  return [...counts].flatMap(([name, count]) => {
    const severity = SEVERITIES.find((known) => known === name) ?? 'NONE';
    return bar({ label: titleCase(name), figure: formatCount(count), length: count / (rows.length || 1), severity });
  });
}

/** All that is shown of an input. A single score goes into the calculator; findings make a table. */
export function createResults(calculator: Calculator): ShowResults {
  const showIssues = createIssueList();
  const showMended = createMending();
  const offer = createDownloads();
  const showRecords = createRecordTable(
    (rows) => {
      offer(rows.map(({ item, record }) => ({ ...item, record })));
      byId('severity-bars').replaceChildren(...severityBars(rows));
    },
    (vector) => {
      calculator.load(vector);
      calculator.goTo();
    },
  );

  return ({ items, issues, mended }, sources) => {
    const [first, second] = items;
    const needsTable =
      second !== undefined || (first?.isFinding === true && (first.record.vector === null || hasLabels(first.record)));
    // For a bare vector, the calculator says it all.
    const isBare =
      !needsTable && sources.every((source) => typeof source === 'string' && !/[\n<{]/.test(source.trim()));
    byId('severities').hidden = byId('records').hidden = !needsTable;
    byId('downloads').hidden = isBare || !items.some(({ isFinding }) => isFinding);
    showIssues(issues);
    showRecords(items);
    showMended(isBare ? [] : mended);
    calculator.unload();
    if (first?.record.vector && !second) calculator.load(first.record.vector);
  };
}
