import type { Group } from '../systems/definition.js';
import { isTemporal, NOT_DEFINED, stepValues } from '../systems/system.js';
import { overallGroup } from './group-scores.js';
import { CHOICES, type Vector } from './vector.js';

// FIRST's calculators work in floating point, and so land a tenth off the exact score for some vectors. People copy
// their scores from those calculators, so such a score is accepted, although this package never writes it.

/** The tenth below, if the unrounded score of CVSS 4.0 lies exactly between two tenths. */
function belowTie({ catalogue: system, [CHOICES]: choices }: Vector, dropped: readonly Group[]): number | undefined {
  const kept = system.metrics.map(({ group, index }) => (dropped.includes(group) ? NOT_DEFINED : choices[index]!));
  const steps = stepValues(system, kept);
  const tenths = 10 * ((steps.get('macrovectorScore') ?? 0) - (steps.get('meanReduction') ?? 0));
  return Math.abs((tenths % 1) - 0.5) < 1e-9 ? Math.floor(tenths) / 10 : undefined;
}

/** CVSS 3.0 does not define how to round up, so 10.0 × 0.92 = 9.200000000000001 becomes 9.3. */
function inDoubles({ catalogue: system, [CHOICES]: choices }: Vector, group: Group): number | undefined {
  if (group === 'base') return undefined;
  const weights = system.weigh(choices);
  const start = stepValues(system, choices).get(group === 'environmental' ? 'modifiedBase' : 'base')!;
  const product = system.metrics.filter(isTemporal).reduce((score, { index }) => score * weights[index]!, start);
  return Math.ceil(product * 10) / 10;
}

/** What FIRST's calculator may give as the score of a group, or of the whole vector, in place of the exact one. */
export function firstCalculatorScore(vector: Vector, group: Group | 'overall'): number | undefined {
  const { catalogue: system, [CHOICES]: choices } = vector;
  if (system.id === 'CVSS:3.0') return inDoubles(vector, group === 'overall' ? overallGroup(system, choices) : group);
  if (system.id !== 'CVSS:4.0') return undefined;
  if (group === 'base') return belowTie(vector, ['threat', 'environmental']);
  return belowTie(vector, group === 'threat' || group === 'temporal' ? ['environmental'] : []);
}
