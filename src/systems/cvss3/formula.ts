import type { Formula } from '../definition.js';
import { roundUp } from '../rounding.js';
import type { Code } from './metrics.js';

/** The impact under changed scope, as a function of the impact sub-score. */
export interface ImpactCurve {
  readonly at: (subScore: number) => number;
  readonly describe: (subScore: string) => string;
}

// Plain products are several times faster than `**`.
const cube = (x: number): number => x * x * x;
const power13 = (x: number): number => cube(x * x * x * x) * x;
const power15 = (x: number): number => cube(x * x * x * x * x);

export const curve30: ImpactCurve = {
  at: (iss) => 7.52 * (iss - 0.029) - 3.25 * power15(iss - 0.02),
  describe: (iss) => `7.52 × (${iss} − 0.029) − 3.25 × (${iss} − 0.02)^15`,
};

export const modifiedCurve31: ImpactCurve = {
  at: (miss) => 7.52 * (miss - 0.029) - 3.25 * power13(miss * 0.9731 - 0.02),
  describe: (miss) => `7.52 × (${miss} − 0.029) − 3.25 × (${miss} × 0.9731 − 0.02)^13`,
};

/** A term that a system derived from CVSS 3 adds to an equation. */
interface Term<Own extends string> {
  readonly of: (weights: Readonly<Record<Own, number>>) => number;
  readonly text: string;
}

interface Variant<Own extends string> {
  readonly curve: ImpactCurve;
  readonly modifiedCurve: ImpactCurve;
  /** Added to the impact sub-scores, and multiplied into the exploitabilities. */
  readonly terms?: Readonly<Record<'iss' | 'miss' | 'exploitability' | 'modifiedExploitability', Term<Own>>>;
}

const combine = (impact: number, exploitability: number, changed: boolean): number =>
  impact <= 0 ? 0 : roundUp(Math.min((changed ? 1.08 : 1) * (impact + exploitability), 10));

const describeCombine = (sum: string, changed: boolean): string =>
  `roundUp(min(${changed ? `1.08 × (${sum})` : sum}, 10)), or 0 without impact`;

export function cvss3Formula<Own extends string = never>({
  curve,
  modifiedCurve,
  terms,
}: Variant<Own>): Formula<Code | Own> {
  return ({ weights: w, values, step }) => {
    const changed = values.S === 'C';
    const iss = 1 - (1 - w.C) * (1 - w.I) * (1 - w.A) + (terms ? terms.iss.of(w) : 0);
    const impact = changed ? curve.at(iss) : 6.42 * iss;
    const exploitability = 8.22 * w.AV * w.AC * w.PR * w.UI * (terms ? terms.exploitability.of(w) : 1);
    const base = combine(impact, exploitability, changed);
    const temporalFactor = w.E * w.RL * w.RC;
    const temporal = roundUp(base * temporalFactor);

    const modifiedChanged = values.MS === 'C';
    const miss =
      Math.min(1 - (1 - w.MC * w.CR) * (1 - w.MI * w.IR) * (1 - w.MA * w.AR), 0.915) + (terms ? terms.miss.of(w) : 0);
    const modifiedImpact = modifiedChanged ? modifiedCurve.at(miss) : 6.42 * miss;
    const modifiedExploitability =
      8.22 * w.MAV * w.MAC * w.MPR * w.MUI * (terms ? terms.modifiedExploitability.of(w) : 1);
    const modifiedBase = combine(modifiedImpact, modifiedExploitability, modifiedChanged);
    const environmental = roundUp(modifiedBase * temporalFactor);

    if (step) {
      step('ISS', iss, `1 − (1 − C) × (1 − I) × (1 − A)${terms?.iss.text ?? ''}`);
      step('impact', impact, changed ? curve.describe('ISS') : '6.42 × ISS');
      step('exploitability', exploitability, `8.22 × AV × AC × PR × UI${terms?.exploitability.text ?? ''}`);
      step('base', base, describeCombine('impact + exploitability', changed));
      step('temporal', temporal, 'roundUp(base × E × RL × RC)');
      step('MISS', miss, `min(1 − (1 − MC × CR) × (1 − MI × IR) × (1 − MA × AR), 0.915)${terms?.miss.text ?? ''}`);
      step('modifiedImpact', modifiedImpact, modifiedChanged ? modifiedCurve.describe('MISS') : '6.42 × MISS');
      step(
        'modifiedExploitability',
        modifiedExploitability,
        `8.22 × MAV × MAC × MPR × MUI${terms?.modifiedExploitability.text ?? ''}`,
      );
      step('modifiedBase', modifiedBase, describeCombine('modifiedImpact + modifiedExploitability', modifiedChanged));
      step('environmental', environmental, 'roundUp(modifiedBase × E × RL × RC)');
    }
    return { base, temporal, environmental };
  };
}
