import { asError } from '../core/issue.js';
import { affectedBy, withAffected } from '../model/affected.js';
import { evidenceOf, gravityOf } from '../model/evidence.js';
import { hasVector, isFailed, type RescoredRecord, type ScoreRecord } from '../model/record.js';
import { parse } from '../vector/parse.js';
import { score } from '../vector/score.js';
import { createAccept } from './accept.js';
import { count, type Tally } from './batch.js';
import type { BestOptions } from './best.js';
import { createFilter, type FilterOptions } from './filter.js';
import { createRescorer, type RescoreOptions, type Rescorer } from './rescore.js';

export interface SelectOptions extends FilterOptions, RescoreOptions, BestOptions {
  /** Count every warning as an error. */
  readonly strict?: boolean | undefined;
}

/** What the options leave of one finding. */
export interface Selected {
  /** The records that the filters keep: re-scored, or with a vector that is missing or broken. */
  scores: RescoredRecord[];
  /** The same as they were read, where re-scoring has split some. */
  readonly originals: ScoreRecord[];
  /** Those of the scores that have no vector, but are the only opinion of their source on a finding that has one. */
  opinions: ScoreRecord[];
  /** The finding itself, if it has no vector at all and the filters keep it. Accepting some of its products splits it. */
  unscored: ScoreRecord[];
  /** The same without any evidence, if the filters took all of that away. */
  unjudged: ScoreRecord[];
}

export const withoutEvidence = ({ rating, ...record }: ScoreRecord): ScoreRecord => ({
  ...record,
  vector: null,
  scores: null,
  stated: {},
});

/** Of several records, the first that is as severe as any. */
export const worstOf = (records: readonly ScoreRecord[]): ScoreRecord =>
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

/** Re-scores, filters and accepts the records of one finding, and counts what that did. */
export function createSelect(options: SelectOptions): (records: ScoreRecord[], tally: Tally) => Selected {
  const rescore = createRescorer(options);
  const filter = createFilter(options);
  const accept = createAccept(options.profile);
  const countsSources = (options.source ?? options.prefer) !== undefined;

  function selectScore(record: ScoreRecord, selected: Selected, tally: Tally): void {
    count(tally, 'read');
    // Re-scoring comes first, so that a filter does not hide a mistyped rule.
    const parts = rescored(record, rescore, tally);
    const kept = parts.filter((part) => filter.isChosen(part) && (part.vector === null || filter.reachesMinimum(part)));
    if (kept.length === 0) return;
    if (isFailed(record)) count(tally, 'failed');
    count(tally, record.vector === null ? 'unread' : 'kept');
    selected.originals.push(record);
    for (const part of kept) selected.scores.push(part);
  }

  function choose(records: ScoreRecord[], tally: Tally): Selected {
    const selected: Selected = { scores: [], originals: [], opinions: [], unscored: [], unjudged: [] };
    for (const record of records) {
      if (options.strict) record.issues = record.issues.map(asError);
      if (countsSources && record.source !== null) count(tally, `source ${record.source}`);
      // A record with neither a vector nor an issue is a finding that never had a score.
      if (record.vector !== null || record.issues.length > 0) selectScore(record, selected, tally);
    }
    if (records.some(hasVector)) {
      const isOnlyOpinion = (record: ScoreRecord): boolean =>
        !records.some((other) => hasVector(other) && other.source?.toLowerCase() === record.source?.toLowerCase()) &&
        (evidenceOf(record)?.score ?? 0) > 0 &&
        filter.isChosenUnscored(record) &&
        filter.reachesMinimum(record);
      selected.opinions = selected.scores.filter((record) => !hasVector(record) && isOnlyOpinion(record));
      if (selected.opinions.length === 0 && !records.some((record) => hasVector(record) && filter.isChosen(record)))
        selected.unjudged = [withoutEvidence(records[0]!)];
      return selected;
    }
    const worst = worstOf(records);
    if (isOnlyAnError(worst)) return selected;
    if (!filter.isChosenUnscored(worst)) selected.unjudged = [withoutEvidence(worst)];
    else if (filter.reachesMinimum(worst)) selected.unscored = [worst];
    return selected;
  }

  if (!accept) return choose;
  return (records, tally) => {
    const selected = choose(records, tally);
    // Some of these lists repeat a score, which must not be counted again.
    const isCounted = (key: string): boolean => key === 'scores' || selected.scores.length === 0;
    for (const key of ['scores', 'opinions', 'unscored', 'unjudged'] as const)
      selected[key] = selected[key].flatMap((record) => accept(record, isCounted(key) ? tally : {}));
    return selected;
  };
}
