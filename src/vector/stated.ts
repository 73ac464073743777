import { warning, type Issue, type Place } from '../core/issue.js';
import { memoizeText } from '../core/memoize.js';
import { quote } from '../core/text.js';
import { isDefined, isTemporal, type Metric } from '../systems/system.js';
import { firstCalculatorScore } from './first-rounding.js';
import { documentScore, scoreChoices, scoreWithout, severityOf, type Scores } from './group-scores.js';
import { CHOICES, type Vector } from './vector.js';

export const CLAIMS = [
  { group: 'base', score: 'base', severity: 'baseSeverity' },
  { group: 'temporal', score: 'temporal', severity: 'temporalSeverity' },
  { group: 'threat', score: 'threat', severity: 'threatSeverity' },
  { group: 'environmental', score: 'environmental', severity: 'environmentalSeverity' },
  // A score that does not say which it is may be the base or the overall one.
  { group: undefined, score: 'score', severity: 'severity' },
] as const;
export type Claim = (typeof CLAIMS)[number];

/** What a document claims. A score that is not a number is kept as text. */
export type Stated = Partial<Record<Claim['score'], number | string> & Record<Claim['severity'], string>>;

/** The scores that would make a claim true. */
export function acceptedScores(
  { catalogue: system, [CHOICES]: choices }: Vector,
  scores: Scores,
  { group }: Claim,
): number[] {
  if (!group) return [scores.overall, scores.base];
  if (group !== 'threat' && group !== 'temporal') return [documentScore(system, scores, group)];
  return [scores.temporal ?? scoreWithout(system, choices, ['environmental'])];
}

/** Which of `acceptedScores` a stated score stands for, be it exact or as FIRST's calculator rounds it. -1 for none. */
export function matchedScore(vector: Vector, accepted: readonly number[], { group }: Claim, stated: unknown): number {
  if (typeof stated !== 'number') return -1;
  const exact = accepted.indexOf(stated);
  if (exact >= 0 || accepted.every((score) => Math.abs(score - stated) > 0.11)) return exact;
  if (!group) return (['overall', 'base'] as const).findIndex((one) => firstCalculatorScore(vector, one) === stated);
  const isWhole = group === 'base' && vector.catalogue.singleScore;
  return firstCalculatorScore(vector, isWhole ? 'overall' : group) === stated ? 0 : -1;
}

/** Publishers often put one score of a vector in the place of another. */
function slipHint({ catalogue: system, [CHOICES]: choices }: Vector, scores: Scores, stated: number | string): string {
  const others = system.singleScore
    ? {
        'base-only score': scores.base,
        'score of the whole vector': scores.overall,
        'base and threat score': scoreWithout(system, choices, ['environmental']),
      }
    : { 'base score': scores.base, 'temporal score': scores.temporal, 'environmental score': scores.environmental };
  const [name] = Object.entries(others).find(([, score]) => score === stated) ?? [];
  return name ? `; the stated value is the ${name}` : '';
}

const show = (score: number | string): string =>
  typeof score === 'string' ? quote(score) : Number.isInteger(score) ? score.toFixed(1) : String(score);

/** Serializers write 0 for the score of a group in which the vector has no metric. That is no claim. */
export function isPlaceholder({ catalogue, [CHOICES]: choices }: Vector, { group }: Claim, stated: unknown): boolean {
  if (stated !== 0 || group === undefined || group === 'base') return false;
  const isOfGroup = (metric: Metric): boolean =>
    group === 'environmental' ? metric.group === group : isTemporal(metric);
  return !catalogue.metrics.some((metric) => isOfGroup(metric) && isDefined(metric, choices));
}

/** Compares what a document claims with what its vector gives. */
export function claimIssues(
  vector: Vector,
  stated: Stated,
  placeOf?: (key: keyof Stated) => Place | undefined,
  scores = scoreChoices(vector.catalogue, vector[CHOICES]),
): Issue[] {
  const issues: Issue[] = [];
  for (const claim of CLAIMS) {
    const statedScore = stated[claim.score];
    const statedSeverity = stated[claim.severity];
    if ((statedScore === undefined && statedSeverity === undefined) || isPlaceholder(vector, claim, statedScore))
      continue;
    const accepted = acceptedScores(vector, scores, claim);
    const matched = matchedScore(vector, accepted, claim, statedScore) < 0 ? undefined : (statedScore as number);
    const expected = matched ?? accepted[0]!;
    const which = claim.group ? `${claim.group} ` : '';
    if (statedScore !== undefined && matched === undefined) {
      const message = `the stated ${which}score is ${show(statedScore)}, but the vector gives ${show(expected)}${slipHint(vector, scores, statedScore)}`;
      issues.push(warning('score-mismatch', message, { value: statedScore, expected, ...placeOf?.(claim.score) }));
    }
    if (statedSeverity === undefined) continue;
    const ratings: string[] = (matched === undefined ? accepted : [matched]).map((score) =>
      severityOf(vector.catalogue, score),
    );
    if (!ratings.includes(statedSeverity.toUpperCase())) {
      const rating = severityOf(vector.catalogue, expected);
      const message = `the stated ${which}severity is ${quote(statedSeverity)}, but the vector gives ${rating} (${show(expected)})`;
      const details = { value: statedSeverity, expected: rating, ...placeOf?.(claim.severity) };
      issues.push(warning('severity-mismatch', message, details));
    }
  }
  return issues;
}

const CLAIM_OF = new Map(CLAIMS.flatMap((claim) => [claim.score, claim.severity].map((key) => [key, claim])));

export const claimOf = (key: keyof Stated): Claim => CLAIM_OF.get(key)!;

export const RATING = /\b(?:none|low|medium|high|critical)\b/i;
export const NUMERAL = /[+-]?(?:\d{1,99}(?:[.,]\d*)?|[.,]\d+)/;
const ANY_RATING = `${RATING.source}|moderate|important|info(?:rmational)?`;
const PLAIN_SCORE = /^\d\d?(?:\.\d)?$/;
/** `9.8`, `9,8`, `9.8 (Critical)`, `High: 7.5`, `7.5/10` */
const STATED_SCORE = new RegExp(
  `^(?:(?:${ANY_RATING})[\\s(:/–-]+)?(${NUMERAL.source})(?:\\s*/\\s*10(?:\\.0)?)?(?:[\\s([/:–-]*(?:${ANY_RATING}))?[)\\]]?$`,
  'i',
);

/** The number in a stated score, without the noise that a 32-bit float leaves. */
export function scoreIn(value: unknown): number | undefined {
  if (typeof value === 'string' && PLAIN_SCORE.test(value)) return Number(value);
  const mayBeScore = typeof value === 'string' && !value.includes('AV:');
  const numeral = mayBeScore ? STATED_SCORE.exec(value.normalize('NFKC').trim())?.[1] : undefined;
  const score = numeral === undefined ? value : Number(numeral.replace(',', '.'));
  if (typeof score !== 'number' || !Number.isFinite(score)) return undefined;
  const tenths = Math.round(score * 10) / 10;
  return Math.abs(score - tenths) < 1e-6 ? tenths : score;
}

const normalized = memoizeText((text) => text.normalize('NFKC').trim());

/** Notes a claim as documents spell it. A rating beside a score is a claim too. */
export function state(stated: Stated, key: keyof Stated, value: unknown): void {
  if (value === undefined || value === null) return;
  const score = isSeverityKey(key) ? undefined : scoreIn(value);
  if (score === undefined) {
    const text = typeof value === 'string' ? normalized(value) : quote(value);
    if (text !== '') stated[key] = text;
    return;
  }
  const claim = claimOf(key);
  stated[claim.score] = score;
  const rating = typeof value === 'string' && value.length > 4 ? RATING.exec(value)?.[0] : undefined;
  if (rating) stated[claim.severity] ??= rating;
}

export const statesScore = (stated: Stated): boolean => CLAIMS.some(({ score }) => stated[score] !== undefined);

export const isSeverityKey = (key: keyof Stated): key is Claim['severity'] => claimOf(key).severity === key;
