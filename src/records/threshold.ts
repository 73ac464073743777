import { UsageError } from '../core/issue.js';
import { quote } from '../core/text.js';
import { evidenceOf } from '../model/evidence.js';
import type { ScoreRecord } from '../model/record.js';
import { SEVERITIES } from '../systems/definition.js';

export type Threshold = (record: ScoreRecord) => boolean;

/** A test of whether a record's evidence reaches a severity or a score. */
export function readThreshold(text: string): Threshold {
  const rank = SEVERITIES.findIndex((severity) => severity === text.toUpperCase());
  const least = /^\d+([.,]\d+)?$/.test(text) ? Number(text.replace(',', '.')) : NaN;
  if (rank < 0 && !(least <= 10))
    throw new UsageError(
      `cannot fail on ${quote(text)}; expected low, medium, high, critical, or a score from 0 to 10`,
    );
  return (record) => {
    const evidence = evidenceOf(record);
    if (!evidence) return false;
    if (rank < 0) return evidence.atMost >= least;
    // The scale of CVSS 2.0 ends at High, but 9.0 is critical in every version.
    return SEVERITIES.indexOf(evidence.severity) >= rank || evidence.atMost >= 9;
  };
}
