import type { JsonObject } from '../core/json.js';
import { evidenceOf } from '../model/evidence.js';
import { LABELS, type Label, type Labels } from '../model/labels.js';
import type { ScoreRecord } from '../model/record.js';

/** A record's labels for a collection, in their order. Components are left out where the products say as much. */
export function writtenLabels(record: ScoreRecord): [Label, NonNullable<Labels[keyof Labels]> | null][] {
  const { products = [], components = [] } = record;
  const isImplied =
    components.length === products.length &&
    components.every(
      ({ name, version, purl, file }, index) => name === products[index] && (version ?? purl ?? file) === undefined,
    );
  return LABELS.flatMap((label) => {
    const value = record[label.key];
    return value === undefined || (label.key === 'components' && isImplied) ? [] : [[label, value]];
  });
}

/** The score that a finding without a vector states, if it does. */
export const statedScoreOf = (record: ScoreRecord): number | undefined =>
  record.vector === null ? evidenceOf(record)?.score : undefined;

export const labelsAsJson = (record: ScoreRecord): JsonObject => ({
  ...Object.fromEntries(writtenLabels(record).map(([{ key }, value]) => [key, value])),
  statedScore: statedScoreOf(record),
});
