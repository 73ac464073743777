import { UsageError } from '../core/issue.js';
import { dig } from '../core/json.js';
import { quote } from '../core/text.js';
import type { Formula, GroupScores } from './definition.js';
import { roundHalfUp } from './rounding.js';

/** A user's formula may return anything. Only scores from 0 to 10, rounded half up to one decimal, get out. */
export function guarded(formula: Formula, id: string): Formula {
  const checked = (score: unknown, name: string): number => {
    const rounded = typeof score === 'number' ? roundHalfUp(score) : NaN;
    if (rounded >= 0 && rounded <= 10) return rounded;
    throw new UsageError(`the formula of ${id} gave ${quote(score)} for the ${name}; expected a number from 0 to 10`);
  };
  return (input) => {
    const result: unknown = formula(input);
    if (typeof result !== 'object') return checked(result, 'score');
    const given = ['base', 'temporal', 'environmental'].filter(
      (group) => group === 'base' || dig(result, group) !== undefined,
    );
    return Object.fromEntries(
      given.map((group) => [group, checked(dig(result, group), `${group} score`)]),
    ) as unknown as GroupScores;
  };
}
