import { asError, type Care } from '../core/issue.js';
import { affectedBy, withAffected } from '../model/affected.js';
import { evidenceOf, gravityOf } from '../model/evidence.js';
import { hasVector, isFailed, type RescoredRecord, type ScoreRecord } from '../model/record.js';
import { parse } from '../vector/parse.js';
import { score } from '../vector/score.js';
import { count, type Tally } from './batch.js';
import type { BestOptions } from './best.js';
import { createFilter, type FilterOptions } from './filter.js';
import { readProfile } from './profile.js';
import { createAccept, createRescorer, type RescoreOptions, type Rescorer } from './rescore.js';

export interface SelectOptions extends FilterOptions, RescoreOptions, BestOptions, Care {}

/**
 * What a record stands for:
 *
 * - `score`: a vector;
 * - `finding`: its whole finding, which has no vector at all;
 * - `opinion`: a source that states only a score, where other sources have a vector;
 * - `fault`: only a vector that is missing or broken;
 * - `unjudged`: a finding of which `system` and `source` have left nothing to judge.
 */
type Role = 'score' | 'finding' | 'opinion' | 'fault' | 'unjudged';

export interface Selected {
  readonly original: ScoreRecord;
  readonly role: Role;
  /** What the options leave of it. Re-scoring and accepting split a record whose products they treat differently. */
  readonly parts: readonly RescoredRecord[];
}

export const withoutEvidence = ({ rating, ...record }: ScoreRecord): ScoreRecord => ({
  ...record,
  vector: null,
  scores: null,
  stated: {},
});

/** Of several records, the first that is as severe as any. */
const worstOf = (records: readonly ScoreRecord[]): ScoreRecord =>
  records.reduce((worst, record) => (gravityOf(record) > gravityOf(worst) ? record : worst));

/** A broken line or item that names nothing is no finding. */
const isOnlyAnError = (record: ScoreRecord): boolean => isFailed(record) && record.id === null && !evidenceOf(record);

/** One record for each group of products that re-scoring treats alike. */
function rescored(record: ScoreRecord, rescore: Rescorer | undefined, tally: Tally): RescoredRecord[] {
  if (!rescore || record.vector === null) return [record];
  const outcomes = rescore(parse(record.vector), record, tally);
  return outcomes.map(({ vector, products }) => {
    const own = new Set<string | undefined>(products);
    const affected = outcomes.length === 1 ? [] : affectedBy(record).filter(({ product }) => own.has(product));
    const part = withAffected(record, affected);
    if (String(vector) === record.vector) return part;
    // What the document stated was about the vector as it was.
    return {
      ...part,
      vector: String(vector),
      scores: score(vector),
      stated: {},
      originalScore: record.scores!.overall,
    };
  });
}

/** The role that a record has before any filter. `worst` is given for a finding that has no vector at all. */
function roleOf(record: ScoreRecord, records: readonly ScoreRecord[], worst: ScoreRecord | undefined): Role {
  if (hasVector(record)) return 'score';
  if (worst) return record === worst && !isOnlyAnError(record) ? 'finding' : 'fault';
  const source = record.source?.toLowerCase();
  const isOverruled = records.some((other) => hasVector(other) && other.source?.toLowerCase() === source);
  return isOverruled || !evidenceOf(record)?.score ? 'fault' : 'opinion';
}

/** Re-scores, filters and accepts the records of one finding, and counts what that did. */
export function createSelect(options: SelectOptions): (records: ScoreRecord[], tally: Tally) => Selected[] {
  const rules = readProfile(options.profile);
  const rescore = createRescorer(rules, options.set);
  const filter = createFilter(options);
  const accept = createAccept(rules);
  const countsSources = (options.source ?? options.prefer) !== undefined;

  function keptParts(record: ScoreRecord, tally: Tally): RescoredRecord[] {
    if (countsSources && record.source !== null) count(tally, `source ${record.source}`);
    // A record with neither a vector nor an issue is a finding that never had a score.
    if (record.vector === null && record.issues.length === 0) return [record];
    count(tally, 'read');
    // Re-scoring comes first, so that a filter does not hide a mistyped rule.
    const parts = rescored(record, rescore, tally);
    const kept = parts.filter((part) => filter.isChosen(part) && (part.vector === null || filter.reachesMinimum(part)));
    if (kept.length > 0 && isFailed(record)) count(tally, 'failed');
    if (kept.length > 0) count(tally, record.vector === null ? 'unread' : 'kept');
    return kept;
  }

  return (records, tally) => {
    if (options.strict) for (const record of records) record.issues = record.issues.map(asError);
    const worst = records.some(hasVector) ? undefined : worstOf(records);
    const selected: Selected[] = [];
    const add = (original: ScoreRecord, role: Role, parts: RescoredRecord[]): void => {
      selected.push({ original, role, parts: accept ? parts.flatMap((part) => accept(part, tally)) : parts });
    };
    let isChosen = worst !== undefined && (isOnlyAnError(worst) || filter.isChosenUnscored(worst));
    for (const record of records) {
      const parts = keptParts(record, tally);
      const own = roleOf(record, records, worst);
      const role =
        own === 'score' || (filter.isChosenUnscored(record) && filter.reachesMinimum(record)) ? own : 'fault';
      isChosen ||= role === 'opinion' || (role === 'score' && filter.isChosen(record));
      if (parts.length > 0 && (role !== 'fault' || record.issues.length > 0)) add(record, role, parts);
    }
    if (!isChosen) add(records[0]!, 'unjudged', [withoutEvidence(worst ?? records[0]!)]);
    return selected;
  };
}
