import { asError, error, warning, type Care, type Issue } from '../core/issue.js';
import { withAssumed } from '../formats/reading.js';
import { withLine, type Finding, type UnknownKind } from '../model/finding.js';
import type { FoundScore } from '../model/found-score.js';
import { isFailed, type ScoreRecord } from '../model/record.js';
import type { System } from '../systems/system.js';
import { judge, unacceptedSystem } from '../validation/judge.js';
import type { SchemaCheck } from '../validation/schemas.js';
import { count, type Batch, type BatchStep } from './batch.js';
import { detach, isChecked, locate, toRecord } from './record.js';

const INCOMPLETE = warning('schema', 'the base score is missing, which this kind of document requires');

export interface AuditSettings {
  readonly checkSchema: SchemaCheck;
  readonly assume: System | undefined;
  /** The only systems to accept. */
  readonly systems?: readonly string[] | undefined;
}

/** A score's record, with its issues as validation sees them, and apart from those what its schema refuses. */
export async function auditScore(
  found: FoundScore,
  finding: Finding,
  { checkSchema, assume, systems }: AuditSettings,
): Promise<{ record: ScoreRecord; faults: Issue[] }> {
  const record = toRecord(found, finding, { assume, judge });
  for (const issue of unacceptedSystem(withAssumed(found, assume).system, systems))
    record.issues.push(locate(issue, found, finding));
  return { record, faults: await checkSchema(found.document, found.system) };
}

/** No schema fits such a document, so only its scores can be checked, and that does not make it valid. */
const unknownKindIssue = ({ unknownKind, holdsFirst, ...place }: UnknownKind): Issue =>
  error(
    'unknown-format',
    `${unknownKind} is of no known kind, and holds none of FIRST's objects or elements; --lenient checks its scores alone`,
    place,
  );

/** Runs the schema on each CVSS object or element, and compares each claim with its vector. */
export function createAudit(settings: AuditSettings, { strict, lenient }: Care = {}): BatchStep {
  const weighed = (issue: Issue): Issue => (strict ? asError(issue) : issue);

  async function auditFinding(finding: Finding, { issues, tally }: Batch): Promise<void> {
    for (const found of finding.scores) {
      const { record, faults } = await auditScore(found, finding, settings);
      const placed = (issue: Issue): Issue => locate(issue, found, finding);
      const all = [...faults.map(placed), ...record.issues, ...(found.isIncomplete ? [placed(INCOMPLETE)] : [])];
      record.issues = all.map(weighed);
      for (const issue of record.issues) issues.push(detach(issue, record));
      if (finding.isRepeat) continue;
      count(tally, 'read');
      if (isFailed(record)) count(tally, 'failed');
      if (isChecked(found)) count(tally, 'checked');
    }
  }

  return async (entries, batch) => {
    for (const entry of entries) {
      if ('notice' in entry) batch.issues.push(weighed(judge(withLine(entry.notice, entry))));
      else if ('scores' in entry) await auditFinding(entry, batch);
      else if ('unknownKind' in entry && !entry.holdsFirst && !lenient) batch.issues.push(unknownKindIssue(entry));
    }
  };
}
