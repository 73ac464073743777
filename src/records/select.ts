import { groupBy } from '../core/collections.js';
import { asError, type Care } from '../core/issue.js';
import { affectedKey, affectedOrNone, withAffected, type Affected } from '../model/affected.js';
import type { ToolRating } from '../model/finding.js';
import { hasVector, isFailed, type JudgedRecord, type RescoredRecord, type ScoreRecord } from '../model/record.js';
import { ownSeverity, rankOf, withOpinions } from '../model/severity.js';
import { parse } from '../vector/parse.js';
import { score } from '../vector/score.js';
import { createAccept } from './accept.js';
import { count, type Tally } from './batch.js';
import type { BestOptions } from './best.js';
import { createFilter, type FilterOptions } from './filter.js';
import { readProfile } from './profile.js';
import { createRescorer, type RescoreOptions, type Rescorer } from './rescore.js';

export interface SelectOptions extends FilterOptions, RescoreOptions, BestOptions, Care {}

/**
 * What a record stands for:
 *
 * - `score`: a vector;
 * - `finding`: its whole finding, of which no vector is there or is kept;
 * - `fault`: only a vector that is missing or broken;
 * - `unjudged`: a finding of which `system` and `source` have left nothing to judge.
 */
type Role = 'score' | 'finding' | 'fault' | 'unjudged';

export interface Selected {
  readonly original: ScoreRecord;
  readonly role: Role;
  /** What the options make of it. Re-scoring and accepting split a record whose products they treat differently. */
  readonly parts: readonly JudgedRecord[];
  /** Those of the parts that reach `minScore`. That chooses what is listed, and hides nothing from a gate. */
  readonly listed: readonly RescoredRecord[];
}

const withoutScore = (record: ScoreRecord): JudgedRecord => ({
  ...record,
  vector: null,
  scores: null,
  stated: {},
  isFiltered: true,
});

/** Of several records, the first that is as severe as any. */
const worstOf = (records: readonly ScoreRecord[]): ScoreRecord | undefined =>
  records.reduce(
    (worst, record) => (rankOf(ownSeverity(record)) > rankOf(ownSeverity(worst!)) ? record : worst),
    records[0],
  );

/** A broken line or item that names nothing is no finding. */
const isOnlyAnError = (record: ScoreRecord): boolean => isFailed(record) && record.id === null && !ownSeverity(record);

/** One record for each group of products that re-scoring treats alike. */
function rescored(record: ScoreRecord, rescore: Rescorer | undefined, tally: Tally): RescoredRecord[] {
  if (!rescore || record.vector === null) return [record];
  const outcomes = rescore(parse(record.vector), record, tally);
  return outcomes.map(({ vector, affected }) => {
    const part = outcomes.length === 1 ? record : withAffected(record, affected);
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

const NO_OPINIONS: ToolRating = {};

/** Gives each part its finding's other opinions, but for the products in which the user has lowered the finding. */
function opinionGiver(
  all: readonly RescoredRecord[],
  opinions: ToolRating,
): (part: RescoredRecord) => RescoredRecord[] {
  const lowered = all.filter(
    ({ originalScore, scores }) => originalScore !== undefined && originalScore > scores!.overall,
  );
  if (lowered.length === 0) return (part) => [withOpinions(part, opinions)];
  const keys = new Set(lowered.flatMap(affectedOrNone).map(affectedKey));
  return (part) => {
    if (withOpinions(part, opinions) === part) return [part];
    const groups = groupBy(affectedOrNone(part), (affected) => keys.has(affectedKey(affected)));
    return [...groups].map(([isLowered, affected]) =>
      withOpinions(
        groups.size > 1 ? withAffected(part, affected as Affected[]) : part,
        isLowered ? NO_OPINIONS : opinions,
      ),
    );
  };
}

export type Select = (records: ScoreRecord[], opinions: ToolRating, tally: Tally) => Selected[];

/** Re-scores, filters and accepts the records of one finding, and counts what that did. */
export function createSelect(options: SelectOptions): Select {
  const rules = readProfile(options.profile);
  const rescore = createRescorer(rules, options.set);
  const filter = createFilter(options);
  const accept = createAccept(rules);
  const countsSources = (options.source ?? options.prefer) !== undefined;

  /** The record that stands for a finding of which no vector is kept. */
  function standIn(records: readonly ScoreRecord[]): ScoreRecord | undefined {
    const chosen = records.filter((record) => !hasVector(record) && filter.isChosenUnscored(record));
    // Where other sources have a vector, the chosen one has to state a score at least.
    return worstOf(records.some(hasVector) ? chosen.filter((record) => ownSeverity(record)?.score) : chosen);
  }

  function countIn(tally: Tally, record: ScoreRecord, isKept: boolean): void {
    if (countsSources && record.source !== null) count(tally, `source ${record.source}`);
    // A record with neither a vector nor an issue is a finding that never had a score.
    if (record.vector === null && record.issues.length === 0) return;
    count(tally, 'read');
    if (isKept && isFailed(record)) count(tally, 'failed');
    if (isKept) count(tally, record.vector === null ? 'unread' : 'kept');
  }

  return (records, opinions, tally) => {
    if (options.strict) for (const record of records) record.issues = record.issues.map(asError);
    // Re-scoring comes first, so that a filter does not hide a mistyped rule.
    const partsOf = records.map((record) => rescored(record, rescore, tally));
    const isScored = records.some((record) => hasVector(record) && filter.isChosen(record));
    const finding = isScored ? undefined : standIn(records);
    const isPicked = filter.picksScores && records.some(hasVector);
    const give = opinionGiver(rescore ? partsOf.flat() : [], isPicked ? NO_OPINIONS : opinions);
    const accepted = (parts: RescoredRecord[]) => (accept ? parts.flatMap((part) => accept(part, tally)) : parts);
    const selected: Selected[] = [];
    for (const [index, original] of records.entries()) {
      const isFinding = original === finding && !isOnlyAnError(original);
      const role = hasVector(original) ? 'score' : isFinding ? 'finding' : 'fault';
      const isKept = filter.isChosen(original) && (role !== 'fault' || original.issues.length > 0);
      const own = isKept ? partsOf[index]! : [];
      const parts = accepted(role === 'fault' ? own : own.length === 1 ? give(own[0]!) : own.flatMap(give));
      const listed = role === 'fault' ? parts : parts.filter((part) => filter.reachesMinimum(part));
      countIn(tally, original, listed.length > 0);
      if (isKept) selected.push({ original, role, parts, listed });
    }
    if (!isScored && !finding && !records.every(isOnlyAnError))
      selected.push({
        original: records[0]!,
        role: 'unjudged',
        parts: accepted([withoutScore(records[0]!)]),
        listed: [],
      });
    return selected;
  };
}
