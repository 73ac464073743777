import type { FormulaInput, StepRecorder } from '../definition.js';
import { macrovectorTenths } from './macrovectors.js';
import { scoredMetrics } from './metrics.js';
import { supplementalMetrics } from './supplemental.js';

interface EquivalenceSet {
  readonly name: string;
  /** By class. All the most severe members of a class lie equally many steps from the top, so one number serves. */
  readonly startsAt: readonly number[];
  readonly depths: readonly number[];
}

const EQ1: EquivalenceSet = { name: 'EQ1', startsAt: [0, 1, 3], depths: [1, 4, 5] };
const EQ2: EquivalenceSet = { name: 'EQ2', startsAt: [0, 1], depths: [1, 2] };
const EQ3_EQ6: EquivalenceSet = { name: 'EQ3+EQ6', startsAt: [0, 3, 1, 3, 3], depths: [7, 6, 8, 8, 10] };
const EQ4: EquivalenceSet = { name: 'EQ4', startsAt: [1, 3, 6], depths: [6, 5, 4] };
const EQ5: EquivalenceSet = { name: 'EQ5', startsAt: [0, 1, 2], depths: [1, 1, 1] };

/** A multiple of every depth. Counting in 840ths of a tenth keeps the frequent ties exact. */
const UNITS = 840;

/** What one set takes off the macrovector's score, in `UNITS`. `drop` is the gap to the next lower macrovector. */
function reduction(
  set: EquivalenceSet,
  level: number,
  steps: number,
  drop: number,
  step: StepRecorder | undefined,
): number {
  const distance = steps - set.startsAt[level]!;
  const depth = set.depths[level]!;
  if (step) {
    const lower =
      level < set.depths.length - 1
        ? `the next lower macrovector scores ${drop / 10} less`
        : 'it has no lower macrovector';
    step(`${set.name} distance`, distance, `steps from the top of the class, whose depth is ${depth}; ${lower}`);
  }
  return drop * distance * (UNITS / depth);
}

function formula({ weights: w, step }: FormulaInput<(typeof scoredMetrics)[number]['code']>): number {
  const { MAV, MPR, MUI, MVC, MVI, MVA, MSC, MSI, MSA, CR, IR, AR, E: eq5 } = w;
  if (MVC + MVI + MVA === 6 && MSC + MSI + MSA === 9) {
    step?.('score', 0, 'there is no impact on any system');
    return 0;
  }
  const eq1 = MAV + MPR + MUI === 0 ? 0 : MAV * MPR * MUI === 0 && MAV !== 3 ? 1 : 2;
  const eq2 = w.MAC + w.MAT === 0 ? 0 : 1;
  const eq3 = MVC + MVI === 0 ? 0 : MVC * MVI * MVA === 0 ? 1 : 2;
  const eq4 = MSI * MSA === 0 ? 0 : MSC === 1 || MSI === 1 || MSA === 1 ? 1 : 2;
  const eq6 = MVC + CR === 0 || MVI + IR === 0 || MVA + AR === 0 ? 0 : 1;
  const pair = eq3 === 2 ? 4 : eq3 * 2 + eq6;

  const top = macrovectorTenths(eq1, eq2, pair, eq4, eq5);
  step?.('macrovector', `${eq1}${eq2}${eq3}${eq4}${eq5}${eq6}`, 'the classes of EQ1 to EQ6');
  step?.('macrovectorScore', top / 10, "from FIRST's table");

  // A set at its lowest class has no lower macrovector, and stays out of the mean.
  const lower1 = macrovectorTenths(Math.min(eq1 + 1, 2), eq2, pair, eq4, eq5);
  const lower2 = macrovectorTenths(eq1, 1, pair, eq4, eq5);
  const lower4 = macrovectorTenths(eq1, eq2, pair, Math.min(eq4 + 1, 2), eq5);
  const lower5 = macrovectorTenths(eq1, eq2, pair, eq4, Math.min(eq5 + 1, 2));
  const lowerPair =
    pair === 0
      ? Math.max(macrovectorTenths(eq1, eq2, 1, eq4, eq5), macrovectorTenths(eq1, eq2, 2, eq4, eq5))
      : macrovectorTenths(eq1, eq2, pair < 3 ? 3 : 4, eq4, eq5);
  const lowerCount = Number(eq1 < 2) + Number(eq2 < 1) + Number(pair < 4) + Number(eq4 < 2) + Number(eq5 < 2);

  const total =
    reduction(EQ1, eq1, MAV + MPR + MUI, top - lower1, step) +
    reduction(EQ2, eq2, w.MAC + w.MAT, top - lower2, step) +
    reduction(EQ3_EQ6, pair, MVC + MVI + MVA + CR + IR + AR, top - lowerPair, step) +
    reduction(EQ4, eq4, MSC + MSI + MSA, top - lower4, step) +
    reduction(EQ5, eq5, eq5, top - lower5, step);
  const divisor = UNITS * Math.max(lowerCount, 1);
  const score = Math.max(0, Math.floor((2 * (top * divisor - total) + divisor) / (2 * divisor))) / 10;

  step?.(
    'meanReduction',
    total / divisor / 10,
    `the mean of gap × distance ÷ depth over the ${lowerCount} sets that have a lower macrovector`,
  );
  step?.('score', score, 'round(macrovectorScore − meanReduction)');
  return score;
}

export const cvss40 = {
  prefix: 'CVSS:4.0',
  metrics: [...scoredMetrics, ...supplementalMetrics],
  formula,
  conventions: { fixedOrder: true, closedJson: true },
} as const;
