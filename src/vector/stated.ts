import { warning, type Issue, type Place } from '../core/issue.js';
import { quote } from '../core/text.js';
import { documentScore, scoreChoices, scoreWithout, severityOf, type Scores } from './scores.js';
import type { Vector } from './vector.js';

export const CLAIMS = [
  { group: 'base', score: 'base', severity: 'baseSeverity' },
  { group: 'temporal', score: 'temporal', severity: 'temporalSeverity' },
  { group: 'threat', score: 'threat', severity: 'threatSeverity' },
  { group: 'environmental', score: 'environmental', severity: 'environmentalSeverity' },
  // A score that does not say which it is may be the base or the overall one.
  { group: undefined, score: 'score', severity: 'severity' },
] as const;
type Claim = (typeof CLAIMS)[number];

/** What a document claims. A score that is not a number is kept as text. */
export type Stated = Partial<Record<Claim['score'], number | string> & Record<Claim['severity'], string>>;

function acceptedScores({ catalogue: system, choices }: Vector, scores: Scores, { group }: Claim): number[] {
  if (!group) return [scores.overall, scores.base];
  if (group !== 'threat' && group !== 'temporal') return [documentScore(system, scores, group)];
  return [scores.temporal ?? scoreWithout(system, choices, ['environmental'])];
}

/** Publishers often put one score of a vector in the place of another. */
function slipHint({ catalogue: system, choices }: Vector, scores: Scores, stated: number | string): string {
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

/** Compares what a document claims with what its vector gives. */
export function claimIssues(
  vector: Vector,
  stated: Stated,
  placeOf?: (key: keyof Stated) => Place | undefined,
  scores = scoreChoices(vector.catalogue, vector.choices),
): Issue[] {
  const issues: Issue[] = [];
  for (const claim of CLAIMS) {
    const statedScore = stated[claim.score];
    const statedSeverity = stated[claim.severity];
    if (statedScore === undefined && statedSeverity === undefined) continue;
    const accepted = acceptedScores(vector, scores, claim);
    const matched = accepted.find((score) => score === statedScore);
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
      issues.push(
        warning('severity-mismatch', message, {
          value: statedSeverity,
          expected: rating,
          ...placeOf?.(claim.severity),
        }),
      );
    }
  }
  return issues;
}

/** Notes a claim as documents spell it: a number, a numeral with a point or comma, or nothing. */
export function state(stated: Stated, key: keyof Stated, value: unknown): void {
  if (typeof value === 'number' && Number.isFinite(value) && !isSeverityKey(key)) {
    stated[key] = value;
    return;
  }
  const text =
    typeof value === 'string'
      ? value.normalize('NFKC').trim()
      : value === undefined || value === null
        ? ''
        : quote(value);
  if (text === '') return;
  if (isSeverityKey(key)) stated[key] = text;
  else stated[key] = /^[+-]?(\d+[.,]?\d*|[.,]\d+)$/.test(text) ? Number(text.replace(',', '.')) : text;
}

export const isSeverityKey = (key: keyof Stated): key is Claim['severity'] => key.endsWith('everity');
