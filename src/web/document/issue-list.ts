import { groupBy } from '../../core/collections.js';
import { causeOf, isError, type Issue } from '../../core/issue.js';
import { plural } from '../../core/text.js';
import { byId, element } from '../dom.js';
import { createPager } from './pager.js';
import { placedItem } from './placed-item.js';
import { inPageWords } from './wording.js';

/** Real errors, then the slips that reading could repair, then warnings. */
const listOrder = (issue: Issue): number => (!isError(issue) ? 2 : Number(issue.code === 'repaired'));

/** Repairs of one kind share a line. */
function linesFor(issues: readonly Issue[]): Issue[][] {
  const lines = groupBy(issues, (issue) => (issue.code === 'repaired' ? causeOf(issue) : issue));
  return [...lines.values()].sort(([a], [b]) => listOrder(a!) - listOrder(b!));
}

function issueItem(alike: readonly Issue[]): HTMLElement {
  const issue = alike[0]!;
  const more = alike.length > 1 ? `, and likewise in ${plural(alike.length - 1, 'more place')}` : '';
  const title = element('b', { class: issue.level }, `${issue.level} ${issue.code}`);
  return placedItem(title, issue, inPageWords(issue.message) + more);
}

/** Returns the function that shows the issues. */
export function createIssueList(): (issues: readonly Issue[]) => void {
  const show = createPager(byId('issue-list'), byId('issue-pages'), issueItem);
  return (issues) => {
    byId('issues').hidden = issues.length === 0;
    show(linesFor(issues));
  };
}
