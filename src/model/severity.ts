import { UsageError } from '../core/issue.js';
import { quote } from '../core/text.js';
import { SEVERITIES, type Severity } from '../systems/definition.js';
import { CVSS_3_1 } from '../systems/registry.js';
import type { ToolRating } from './finding.js';
import { bandOf, ratingOf, worstScore } from './ratings.js';
import type { ScoreRecord } from './record.js';

/** How severe something is, and by whose word. */
export interface Assessment {
  readonly severity: Severity;
  readonly basis: 'vector' | 'stated score' | 'rating';
  /** Absent for a rating. */
  readonly score: number | undefined;
  /** The highest threshold that it reaches: its score, or for a rating an end of its band. */
  readonly reaches: number;
}

const TOP_OF_BAND = new Map(CVSS_3_1.severities);
export const FLOOR_OF_BAND: Readonly<Record<Severity, number>> = { NONE: 0, LOW: 0.1, MEDIUM: 4, HIGH: 7, CRITICAL: 9 };

const ofRating = (severity: Severity, reaches: number): Assessment => ({
  severity,
  basis: 'rating',
  score: undefined,
  reaches,
});

const ofStatedScore = (score: number): Assessment => ({
  severity: bandOf(score),
  basis: 'stated score',
  score,
  reaches: score,
});

/** The most specific first, as with the overall score of a vector. */
export const STATED_SCORES = ['environmental', 'temporal', 'threat', 'score', 'base'] as const;

type Assessed = Pick<ScoreRecord, 'scores' | 'stated' | 'rating' | 'statedScore'>;

/** What a record's own row shows: its vector, else its stated score, else its rating. */
export function ownSeverity({ scores, stated, rating }: Assessed): Assessment | undefined {
  if (scores) {
    // The scale of CVSS 2.0 ends at High, but 9.0 is critical in every version.
    const { overall } = scores;
    return { severity: overall >= 9 ? 'CRITICAL' : scores.severity, basis: 'vector', score: overall, reaches: overall };
  }
  const score = STATED_SCORES.map((key) => worstScore([stated[key]])).find(Boolean);
  if (score !== undefined) return ofStatedScore(score);
  const severity = rating ?? ratingOf(stated.baseSeverity ?? stated.severity);
  // With no score beside it, a rating may stand for any score of its band.
  if (severity) return ofRating(severity, TOP_OF_BAND.get(severity)!);
  // Tools write 0 for "not scored" too, so it counts only where nothing else is said.
  return STATED_SCORES.some((key) => stated[key] === 0) ? ofStatedScore(0) : undefined;
}

/** For sorting: by severity, then by score. What has neither comes last. */
export const rankOf = (assessment: Assessment | undefined): number =>
  assessment ? SEVERITIES.indexOf(assessment.severity) * 11 + assessment.reaches : -1;

/** Of two equal ones, the first. */
export const worse = (a: Assessment | undefined, b: Assessment | undefined): Assessment | undefined =>
  rankOf(b) > rankOf(a) ? b : a;

/**
 * The severity of a record's finding: that of its worst opinion. The gate and every output go by this. A finding with
 * several records is as severe as the worst of them.
 */
export function findingSeverity(record: Assessed): Assessment | undefined {
  const { rating, statedScore } = record;
  const scored = worse(ownSeverity(record), statedScore === undefined ? undefined : ofStatedScore(statedScore));
  return rating ? worse(scored, ofRating(rating, FLOOR_OF_BAND[rating])) : scored;
}

/** The same for a list that people read, which has what is suppressed last. */
export const listRank = ({ suppressed }: ScoreRecord, assessment: Assessment | undefined): number =>
  rankOf(assessment) - (suppressed ? 100 : 0);

/** The record with these as its finding's other opinions. It keeps only those that say more than its own score. */
export function withOpinions<Given extends ScoreRecord>(given: Given, { rating, statedScore }: ToolRating): Given {
  if ((rating ?? statedScore ?? given.rating ?? given.statedScore) === undefined) return given;
  const own = ownSeverity(given)?.score;
  const isRatingKept = rating !== undefined && rating !== 'NONE' && (!given.scores || FLOOR_OF_BAND[rating] > own!);
  const keptRating = isRatingKept ? rating : undefined;
  const keptScore = statedScore !== undefined && statedScore > (own ?? 0) ? statedScore : undefined;
  if (keptRating === given.rating && keptScore === given.statedScore) return given;
  const record: Given = Object.assign({}, given);
  if (keptRating) record.rating = keptRating;
  else if (given.rating) delete record.rating;
  if (keptScore) record.statedScore = keptScore;
  else if (given.statedScore !== undefined) delete record.statedScore;
  return record;
}

/** Why a row's finding is more severe than the row's own score. Empty if it is not. */
export function whyWorse(record: ScoreRecord, finding: Assessment | undefined): string {
  if (!finding || finding.severity === ownSeverity(record)?.severity) return '';
  return finding.score === undefined ? `rated ${finding.severity}` : `also scored ${finding.score.toFixed(1)}`;
}

/** The rating or score in such a note. */
export const opinionInNote = (note: string): string | undefined => /^(?:rated|also scored) (\S+)$/.exec(note)?.[1];

export type Threshold = (assessment: Assessment | undefined) => boolean;

/** A test of whether a severity or a score is reached. */
export function readThreshold(text: string): Threshold {
  const rank = SEVERITIES.findIndex((severity) => severity === text.toUpperCase());
  const least = /^\d+([.,]\d+)?$/.test(text) ? Number(text.replace(',', '.')) : NaN;
  if (rank < 0 && !(least <= 10))
    throw new UsageError(
      `cannot fail on ${quote(text)}; expected low, medium, high, critical, or a score from 0 to 10`,
    );
  return (assessment) =>
    assessment !== undefined &&
    (rank < 0 ? assessment.reaches >= least : SEVERITIES.indexOf(assessment.severity) >= rank);
}
