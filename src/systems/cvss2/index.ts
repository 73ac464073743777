import type { FormulaInput, GroupScores } from '../definition.js';
import { roundHalfUp } from '../rounding.js';
import { metrics } from './metrics.js';

const baseEquation = (impact: number, exploitability: number): number =>
  impact === 0 ? 0 : roundHalfUp((0.6 * impact + 0.4 * exploitability - 1.5) * 1.176);

function formula({ weights: w, step }: FormulaInput<(typeof metrics)[number]['code']>): GroupScores {
  const impact = 10.41 * (1 - (1 - w.C) * (1 - w.I) * (1 - w.A));
  const exploitability = 20 * w.AV * w.AC * w.Au;
  const base = baseEquation(impact, exploitability);
  const temporalFactor = w.E * w.RL * w.RC;
  const temporal = roundHalfUp(base * temporalFactor);

  const adjustedImpact = Math.min(10, 10.41 * (1 - (1 - w.C * w.CR) * (1 - w.I * w.IR) * (1 - w.A * w.AR)));
  // May be negative; only the final score is floored.
  const adjustedBase = baseEquation(adjustedImpact, exploitability);
  const adjustedTemporal = roundHalfUp(adjustedBase * temporalFactor);
  const environmental = Math.max(0, roundHalfUp((adjustedTemporal + (10 - adjustedTemporal) * w.CDP) * w.TD));

  if (step) {
    step('impact', impact, '10.41 × (1 − (1 − C) × (1 − I) × (1 − A))');
    step('exploitability', exploitability, '20 × AV × AC × Au');
    step('base', base, 'round((0.6 × impact + 0.4 × exploitability − 1.5) × 1.176), or 0 without impact');
    step('temporal', temporal, 'round(base × E × RL × RC)');
    step('modifiedImpact', adjustedImpact, 'min(10, 10.41 × (1 − (1 − C × CR) × (1 − I × IR) × (1 − A × AR)))');
    step('modifiedBase', adjustedBase, 'the base equation with modifiedImpact');
    step('modifiedTemporal', adjustedTemporal, 'round(modifiedBase × E × RL × RC)');
    step('environmental', environmental, 'round((modifiedTemporal + (10 − modifiedTemporal) × CDP) × TD), at least 0');
  }
  return { base, temporal, environmental };
}

export const cvss20 = {
  prefix: 'CVSS:2.0',
  metrics,
  formula,
  conventions: {
    notDefined: 'ND',
    writesPrefix: false,
    wholeGroups: true,
    writesSeverity: false,
    // CVSS 2.0 has no ratings of its own; these are NVD's.
    severities: [
      ['LOW', 3.9],
      ['MEDIUM', 6.9],
      ['HIGH', 10],
    ],
  },
} as const;
