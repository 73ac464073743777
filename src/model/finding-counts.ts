import { increment } from '../core/collections.js';
import { SEVERITIES, type Severity } from '../systems/definition.js';
import { findingKey } from './identity.js';
import type { ScoreRecord } from './record.js';
import { findingSeverity, type Assessment } from './severity.js';

/** Under what a finding is counted. One that is suppressed stands apart, since nobody has to act on it. */
export type Category = Severity | 'UNKNOWN' | 'SUPPRESSED';

const CATEGORIES: readonly Category[] = [...SEVERITIES.toReversed(), 'UNKNOWN', 'SUPPRESSED'];

export const categoryOf = ({ suppressed }: ScoreRecord, assessment: Assessment | undefined): Category =>
  suppressed ? 'SUPPRESSED' : (assessment?.severity ?? 'UNKNOWN');

/** Counts each finding once, by the worst of its records. */
export class FindingCounts {
  private readonly categories = new Map<string, Category>();

  get total(): number {
    return this.categories.size;
  }

  add(record: ScoreRecord): void {
    const key = findingKey(record);
    const category = categoryOf(record, findingSeverity(record));
    const known = this.categories.get(key);
    if (!known || CATEGORIES.indexOf(category) < CATEGORIES.indexOf(known)) this.categories.set(key, category);
  }

  /** The worst first. */
  byCategory(): Record<Category, number> {
    const counts = new Map(CATEGORIES.map((category) => [category, 0]));
    for (const category of this.categories.values()) increment(counts, category);
    return Object.fromEntries(counts) as Record<Category, number>;
  }
}
