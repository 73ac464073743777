import { UsageError } from '../core/issue.js';
import { quote } from '../core/text.js';
import { gateSeverity, type Evidence } from '../model/evidence.js';
import { SEVERITIES } from '../systems/definition.js';

export type Threshold = (evidence: Evidence | undefined) => boolean;

/** A test of whether evidence reaches a severity or a score. */
export function readThreshold(text: string): Threshold {
  const rank = SEVERITIES.findIndex((severity) => severity === text.toUpperCase());
  const least = /^\d+([.,]\d+)?$/.test(text) ? Number(text.replace(',', '.')) : NaN;
  if (rank < 0 && !(least <= 10))
    throw new UsageError(
      `cannot fail on ${quote(text)}; expected low, medium, high, critical, or a score from 0 to 10`,
    );
  return (evidence) =>
    evidence !== undefined &&
    (rank < 0 ? evidence.atMost >= least : SEVERITIES.indexOf(gateSeverity(evidence)) >= rank);
}
