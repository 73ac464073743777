import { isError, isMismatch, type Issue } from '../core/issue.js';
import { metricNamed, type System } from '../systems/system.js';
import { severityOf } from '../vector/group-scores.js';

// The schema and the reader each find most mistakes in FIRST's documents, and one mistake may trip several of a schema's
// rules. A service that passes the issues on to a sender should name each mistake once.

/** The key or element that an issue of the reader is about, where its place does not tell that. */
function subjectOf({ code, metric = '' }: Issue, system: System | undefined): string[] {
  if (code === 'missing-vector') return ['vectorString'];
  const known = system && metricNamed(system, metric);
  return known ? [known.xml, known.json] : [metric].filter(Boolean);
}

const names = ({ message }: Issue, name: string): boolean => message.split(/[^\w.-]+/).includes(name);

/** Whether a fault that the schema found is the mistake that the reader reports. */
function isSameMistake(fault: Issue, issue: Issue, system: System | undefined): boolean {
  const { code, path, line } = issue;
  if (path !== undefined) {
    const object = path.slice(0, path.lastIndexOf('/'));
    // A schema may tie the score to its severity, and ties the vector to its version.
    if (code === 'severity-mismatch' && fault.path === `${object}/baseScore`) return true;
    if (path.endsWith('/version') && fault.path === `${object}/vectorString`) return true;
    if (fault.path === path && !fault.message.includes('required key')) return true;
  } else if (isMismatch(issue))
    return fault.line === line && fault.message.includes(`-${code.replace('-mismatch', '')}'`);
  else if (issue.metric === undefined)
    return fault.line === line || /Missing child|Expected is|No matching global/.test(fault.message);
  return !isMismatch(issue) && subjectOf(issue, system).some((name) => names(fault, name));
}

/** A severity that goes with a wrong score is part of that mistake. */
const followsWrongScore = ({ code, value }: Issue, issues: readonly Issue[], system: System): boolean =>
  code === 'severity-mismatch' &&
  issues.some(
    (other) =>
      other.code === 'score-mismatch' &&
      typeof other.value === 'number' &&
      severityOf(system, other.value) === String(value).toUpperCase(),
  );

/** Of two reports of one mistake, a mismatch stays, since it gives the right value. Else the schema's does. */
export function oneIssueAMistake(faults: Issue[], issues: Issue[], system: System | undefined): Issue[] {
  const isSame = (fault: Issue, issue: Issue): boolean => isError(fault) && isSameMistake(fault, issue, system);
  const mismatches = issues.filter(isMismatch);
  const places = new Set<string>();
  const keptFaults = faults.filter((fault) => {
    const place = fault.message.includes('required key') ? fault.message : (fault.path ?? fault.message.split(':')[0]!);
    const isNew = !places.has(`${fault.line ?? ''} ${place}`);
    if (isError(fault)) places.add(`${fault.line ?? ''} ${place}`);
    return isNew && !mismatches.some((issue) => isSame(fault, issue));
  });
  // A document with so many faults is past explaining, and comparing each with each would be slow.
  const compared = keptFaults.slice(0, 100);
  const isTold = (issue: Issue): boolean =>
    isMismatch(issue)
      ? system !== undefined && followsWrongScore(issue, mismatches, system)
      : compared.some((fault) => isSame(fault, issue));
  return [...keptFaults, ...issues.filter((issue) => !isTold(issue))];
}
