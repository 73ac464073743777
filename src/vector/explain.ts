import { titleCase } from '../core/text.js';
import type { Group, Severity } from '../systems/definition.js';
import { roundHalfUp } from '../systems/rounding.js';
import { definesGroup } from '../systems/system.js';
import { toCompleteVector, type VectorLike } from './parse.js';
import { documentScore, overallGroup, scoreChoices, severityOf, type Scores } from './group-scores.js';
import { CHOICES, type MetricEntry, type Vector } from './vector.js';

/** One step of a calculation. */
export interface Step {
  readonly name: string;
  /** Unrounded, unless the step itself rounds. */
  readonly value: number | string;
  readonly how: string;
}

const SUB_SCORES = ['impact', 'exploitability', 'modifiedImpact', 'modifiedExploitability'] as const;

/** To one decimal, as NVD shows them. CVSS 4.0 has none. */
export type SubScores = Partial<Record<(typeof SUB_SCORES)[number], number>>;

/** One score of a vector, with its rating. */
export interface ScoreLine {
  /** `Base`, `Temporal`, `Environmental`, or for a single score its nomenclature. */
  readonly name: string;
  readonly score: number;
  readonly severity: Severity;
  readonly overall: boolean;
  /** False for a group in which the vector defines no metric. */
  readonly isSet: boolean;
}

/** What {@link explain} gives. */
export interface Explanation {
  readonly system: string;
  readonly vector: string;
  readonly scores: Scores;
  /** Each score with its rating, the overall one marked. */
  readonly summary: ScoreLine[];
  readonly subScores: SubScores;
  /** Each metric with the weight that the formula used; null where it has none. */
  readonly metrics: (MetricEntry & { readonly weight: number | null })[];
  readonly steps: Step[];
}

function summarize({ catalogue: system, [CHOICES]: choices }: Vector, scores: Scores): ScoreLine[] {
  const line = (name: string, score: number, overall: boolean, isSet = true): ScoreLine => ({
    name,
    score,
    severity: severityOf(system, score),
    overall,
    isSet,
  });
  if (scores.nomenclature) {
    if (scores.nomenclature.endsWith('-B')) return [line('Base', scores.base, true)];
    return [line('Base', scores.base, false), line(scores.nomenclature, scores.overall, true)];
  }
  const last: Group = overallGroup(system, choices);
  return system.groups
    .filter(({ scored }) => scored)
    .map((group) =>
      line(
        titleCase(group.name),
        documentScore(system, scores, group.name),
        group.name === last,
        definesGroup(group, choices),
      ),
    );
}

/** How a vector comes to its scores. */
export function explain(input: VectorLike): Explanation {
  const vector = toCompleteVector(input);
  const { catalogue: system, [CHOICES]: choices } = vector;
  const steps: Step[] = [];
  system.calculate(choices, (name, value, how) => steps.push({ name, value, how }));
  const parts: SubScores = {};
  for (const name of SUB_SCORES) {
    const value = steps.find((step) => step.name === name)?.value;
    // With no impact and a changed scope, the equation dips below 0.
    if (typeof value === 'number') parts[name] = roundHalfUp(Math.max(value, 0));
  }
  const weights = system.weigh(choices).map((weight) => (Number.isNaN(weight) ? null : weight));
  const scores = scoreChoices(system, choices);
  const metrics = vector.metrics().map((entry, index) => ({ ...entry, weight: weights[index] ?? null }));
  return {
    system: system.id,
    vector: String(vector),
    scores,
    summary: summarize(vector, scores),
    subScores: parts,
    metrics,
    steps,
  };
}

/** Impact and exploitability, and their modified forms. */
export const subScores = (input: VectorLike): SubScores => explain(input).subScores;
