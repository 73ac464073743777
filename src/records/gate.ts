import { UsageError } from '../core/issue.js';
import { quote } from '../core/text.js';
import { SEVERITIES } from '../systems/definition.js';
import type { ScoreRecord } from './record.js';

/** A test of whether a record reaches a severity, on its own system's scale, or a score. */
export function createGate(threshold: string): (record: ScoreRecord) => boolean {
  const rank = SEVERITIES.findIndex((severity) => severity === threshold.toUpperCase());
  if (rank >= 0) return ({ scores }) => scores !== null && SEVERITIES.indexOf(scores.severity) >= rank;
  const least = /^\d+([.,]\d+)?$/.test(threshold) ? Number(threshold.replace(',', '.')) : NaN;
  if (least <= 10) return ({ scores }) => scores !== null && scores.overall >= least;
  throw new UsageError(
    `cannot fail on ${quote(threshold)}; expected low, medium, high, critical, or a score from 0 to 10`,
  );
}
