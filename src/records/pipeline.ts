import { increment } from '../core/collections.js';
import { asError, causeOf, isError, SAME_WARNING_SHOWN, warning, type Issue } from '../core/issue.js';
import { revisionOf, withLine, type Finding, type Notice, type UnknownKind } from '../model/finding.js';
import {
  isFailed,
  type AdvisoryRecord,
  type JudgedRecord,
  type RescoredRecord,
  type ScoreRecord,
  type Wanted,
} from '../model/record.js';
import type { System } from '../systems/system.js';
import { count, type Batch, type BatchStep } from './batch.js';
import { opinionsOn } from './opinions.js';
import { detach, failedRecord, recordsOf } from './record.js';
import { createSelect, type Selected, type SelectOptions } from './select.js';

// Each finding goes through the same steps: `recordsOf` makes its records, and `select` re-scores and filters them.
// What is left is then listed, reported and, for a gate, judged. No finding needs another, so threads can share the work.

/** What the caller does with the findings. */
export interface Use {
  readonly wanted: Wanted;
  /**
   * Which issues are shown, and so need their line: all, or the first few warnings of each cause. With `in records`,
   * each error stays in a record, and only what concerns a whole document is reported apart.
   */
  readonly issues: 'all' | 'first' | 'in records';
  readonly isGated?: boolean;
  /** Whether an empty file is one without findings, as the baseline of a clean project is. */
  readonly mayBeEmpty?: boolean;
}

/** Gives an issue its line, unless it will not be shown: in JSON, looking that up takes time. */
function createLocator({ issues }: Use): (issue: Issue, entry: Finding | Notice) => Issue {
  const warnings = new Map<string, number>();
  const isShown = (issue: Issue): boolean =>
    issues !== 'first' || isError(issue) || increment(warnings, causeOf(issue)) <= SAME_WARNING_SHOWN;
  return (issue, entry) => (isShown(issue) ? withLine(issue, entry) : issue);
}

function asWanted(record: JudgedRecord, finding: Finding, { lines, originalScores }: Wanted): ScoreRecord {
  if (lines) record.location = withLine(record.location, finding);
  if (!record.hasExpired && (record.originalScore === undefined || originalScores)) return record;
  const { originalScore, hasExpired, ...plain } = record;
  return originalScores && originalScore !== undefined ? ({ ...plain, originalScore } as RescoredRecord) : plain;
}

function list(record: RescoredRecord, role: Selected['role'], finding: Finding, wanted: Wanted, batch: Batch): void {
  const isSound = role === 'score' && !isFailed(record);
  if (isSound || (wanted.bad && record.issues.length > 0)) batch.records.push(asWanted(record, finding, wanted));
  else if (role !== 'finding') return;
  else if (wanted.unscored) batch.records.push(asWanted({ ...record, issues: [] }, finding, wanted));
  else count(batch.tally, 'unlisted');
}

const unknownReport = ({ unknownKind, holdsFirst, ...place }: UnknownKind): Issue =>
  warning('unknown-format', `${unknownKind} is of no known kind`, place);

export function createPipeline(options: SelectOptions, assume: System | undefined, use: Use): BatchStep {
  const select = createSelect(options);
  const locate = createLocator(use);
  // With `best`, another finding may yet give an unscored one a score, so it is left out only after that choice.
  const wanted = options.best ? { ...use.wanted, unscored: true } : use.wanted;
  const recordOptions = { assume, skipsLines: !wanted.bad };

  const { minScore, best, set, profile } = options;
  // A finding's ratings have to be searched for, and make no difference to a plain list of vectors.
  const needsOpinions = !wanted.vectorsOnly || use.isGated || [minScore, best, set, profile].some(Boolean);

  function addNotice(entry: Notice, { records, issues, doubts }: Batch): void {
    if (entry.skippedReport === 'packed') doubts.push(entry.notice);
    const issue = locate(options.strict ? asError(entry.notice) : entry.notice, entry);
    if (use.issues === 'in records' && isError(issue) && !entry.isFatal) records.push(failedRecord(issue));
    else issues.push(issue);
  }

  function addFinding(finding: Finding, batch: Batch): void {
    const records = recordsOf(finding, recordOptions);
    const revision = options.best && revisionOf(finding);
    if (revision) batch.revisions.push(revision);
    if (revision) for (const record of records as AdvisoryRecord[]) record.advisory = revision.advisory;
    const selected = select(records, needsOpinions ? opinionsOn(finding, records) : {}, batch.tally);
    const isListed = !(finding.isOnlyDefined && wanted.findingsOnly);
    const isJudged = use.isGated && !finding.isOnlyDefined;
    if (finding.isOnlyDefined) count(batch.tally, 'informational');
    for (const { original, role, parts, listed } of selected) {
      for (const part of isJudged && role !== 'fault' ? parts : [])
        batch.judged.push(finding.written === 'without opinions' ? { ...part, mayLackRating: true } : part);
      for (const part of listed)
        if (isListed && !(options.skipSuppressed && part.suppressed)) list(part, role, finding, wanted, batch);
      // What a gate judges must be sound, be it listed or not.
      const isShown = listed.length > 0 || (use.isGated && role !== 'unjudged');
      if (isShown && use.issues !== 'in records')
        for (const issue of original.issues) batch.issues.push(detach(locate(issue, finding), original));
    }
  }

  return (entries, batch) => {
    for (const entry of entries) {
      if ('notice' in entry) addNotice(entry, batch);
      else if ('scores' in entry && !entry.isRepeat) addFinding(entry, batch);
      else if ('unknownKind' in entry) batch.doubts.push(unknownReport(entry));
      else if ('counted' in entry && entry.revision && options.best) batch.revisions.push(entry.revision);
    }
    return undefined;
  };
}
