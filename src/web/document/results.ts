import type { Issue } from '../../core/issue.js';
import { formatCount, titleCase } from '../../core/text.js';
import type { Audit } from '../../records/audit.js';
import type { ScoreRecord } from '../../records/record.js';
import { summarize } from '../../records/summary.js';
import { bar } from '../bars.js';
import { byId, element } from '../dom.js';
import { createDownloads } from './downloads.js';
import { createMending, type Source } from './mending.js';
import { placedItem } from './placed-item.js';
import { createPager } from './pager.js';
import { createRecordTable } from './record-table.js';

export interface Calculator {
  show(vector: string): void;
  goTo(): void;
}

export type ShowResults = (audit: Audit, sources: readonly Source[], asProse: boolean) => void;

const issueItem = (issue: Issue): HTMLElement =>
  placedItem(element('b', { class: issue.level }, `${issue.level} ${issue.code}`), issue, issue.message);

function severityBars(records: readonly ScoreRecord[]): HTMLElement[] {
  const { bySeverity, scores } = summarize(records);
  return Object.entries(bySeverity).flatMap(([severity, count]) =>
    bar({ label: titleCase(severity), figure: formatCount(count), length: count / (scores || 1), severity }),
  );
}

/** All that is shown of an input. A single score goes into the calculator; several make a table. */
export function createResults(calculator: Calculator): ShowResults {
  const showIssues = createPager(byId('issue-list'), byId('issue-pages'), issueItem);
  const offer = createDownloads();
  const mend = createMending();
  const showRecords = createRecordTable(offer, (vector) => {
    calculator.show(vector);
    calculator.goTo();
  });

  return ({ records, issues }, sources, asProse) => {
    const [first, second] = records;
    // For a bare vector, the calculator says it all.
    const isBare = !second && sources.every((source) => typeof source === 'string' && !/[\n<{]/.test(source.trim()));
    byId('issues').hidden = issues.length === 0;
    byId('severities').hidden = byId('records').hidden = !second;
    byId('downloads').hidden = isBare || !records.some(({ vector }) => vector);
    byId('severity-bars').replaceChildren(...severityBars(records));
    showIssues(issues);
    showRecords(records);
    void mend(isBare || issues.length === 0 ? [] : sources, asProse);
    if (first?.vector && !second) calculator.show(first.vector);
  };
}
