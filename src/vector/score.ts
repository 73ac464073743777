import type { Severity } from '../systems/definition.js';
import { CVSS_3_1, getSystem, type SystemName } from '../systems/registry.js';
import { UsageError } from '../core/issue.js';
import { quote } from '../core/text.js';
import { toCompleteVector, type VectorLike } from './parse.js';
import { scoreChoices, severityOf, type Scores } from './group-scores.js';
import { CHOICES } from './vector.js';

/**
 * Every score of a vector, exact. A partial vector is refused.
 *
 * @example
 * score('AV:N/AC:L/Au:N/C:P/I:P/A:P').overall; // 7.5
 */
export function score(input: VectorLike): Scores {
  const { catalogue, [CHOICES]: choices } = toCompleteVector(input);
  return scoreChoices(catalogue, choices);
}

/** The rating of a score on a system's scale. */
export function severity(value: number, system: SystemName = CVSS_3_1): Severity {
  if (!(value >= 0 && value <= 10)) throw new UsageError(`a score is a number from 0 to 10, not ${quote(value)}`);
  return severityOf(getSystem(system), value);
}
