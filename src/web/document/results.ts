import { increment } from '../../core/counting.js';
import { formatCount, titleCase } from '../../core/text.js';
import { evidenceOf } from '../../model/evidence.js';
import type { ScoreRecord } from '../../model/record.js';
import { SEVERITIES } from '../../systems/definition.js';
import { bar } from '../bars.js';
import { byId } from '../dom.js';
import { createDownloads } from './downloads.js';
import { createIssueList } from './issue-list.js';
import { createMending } from './mending.js';
import type { Results, Source } from './reading.js';
import { createRecordTable } from './record-table.js';

export interface Calculator {
  show(vector: string): void;
  /** Clears the calculator, unless the user has changed it since it was given this vector. */
  forget(vector: string): void;
  goTo(): void;
}

export type ShowResults = (results: Results, sources: readonly Source[]) => void;

/** What is suppressed has a bar of its own, since nobody has to act on it. */
function severityBars(rows: readonly ScoreRecord[]): HTMLElement[] {
  const counts = new Map<string, number>(SEVERITIES.toReversed().map((severity) => [severity, 0]));
  for (const row of rows) increment(counts, row.suppressed ? 'SUPPRESSED' : (evidenceOf(row)?.severity ?? 'UNKNOWN'));
  return [...counts].flatMap(([name, count]) => {
    const severity = SEVERITIES.find((known) => known === name) ?? 'NONE';
    return bar({ label: titleCase(name), figure: formatCount(count), length: count / (rows.length || 1), severity });
  });
}

/** All that is shown of an input. A single score goes into the calculator; several make a table. */
export function createResults(calculator: Calculator): ShowResults {
  const showIssues = createIssueList();
  const showMended = createMending();
  const offer = createDownloads();
  let loaded: string | undefined;
  const load = (vector: string): void => {
    calculator.show((loaded = vector));
  };
  const showRecords = createRecordTable(
    ({ items, rows, isFiltered }) => {
      offer(items, isFiltered);
      byId('severity-bars').replaceChildren(...severityBars(rows));
    },
    (vector) => {
      load(vector);
      calculator.goTo();
    },
  );

  return ({ items, issues, mended }, sources) => {
    const [first, second] = items;
    // For a bare vector, the calculator says it all.
    const isBare = !second && sources.every((source) => typeof source === 'string' && !/[\n<{]/.test(source.trim()));
    const needsTable =
      second !== undefined ||
      (first?.isFinding === true && (first.record.vector === null || first.record.suppressed === true));
    byId('severities').hidden = byId('records').hidden = !needsTable;
    byId('downloads').hidden = isBare || !items.some(({ isFinding }) => isFinding);
    showIssues(issues);
    showRecords(items);
    showMended(isBare ? [] : mended);
    if (loaded !== undefined) calculator.forget(loaded);
    loaded = undefined;
    if (first?.record.vector && !second) load(first.record.vector);
  };
}
