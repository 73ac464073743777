import { withAffected } from '../model/affected.js';
import { findingKey } from '../model/identity.js';
import type { JudgedRecord } from '../model/record.js';
import { findingSeverity, ownSeverity, type Threshold } from '../model/severity.js';
import { SEVERITIES } from '../systems/definition.js';
import { Matcher, type Side } from './matching.js';

/** What is kept of a record until both reports are read. Its products are left out, since there may be thousands. */
interface Judged {
  readonly key: string;
  readonly record: JudgedRecord;
}

/** A finding of the second report that reaches the threshold, in one of its products. */
export interface Compared extends Judged {
  readonly isKnown: boolean;
}

/** Tells the findings of a report that an earlier one already had from those that are new or worse. */
export class Baseline {
  private readonly matcher = new Matcher<Judged>();

  constructor(private readonly reaches: Threshold) {}

  /** Only live findings count. The second report's are those that reach the threshold. */
  add(side: Side, record: JudgedRecord): void {
    if (record.suppressed || !(record.mayLackRating ?? this.reaches(findingSeverity(record)))) return;
    const { products, components, ...kept } = record;
    this.matcher.add(side, record, { key: side === 'after' ? findingKey(record) : '', record: kept });
  }

  private covers(earlier: readonly Judged[], record: JudgedRecord): boolean {
    // A baseline that kept no rating beside a vector covers any.
    const now = earlier.some((one) => one.record.mayLackRating) ? ownSeverity(record) : findingSeverity(record);
    if (!this.reaches(now)) return true;
    return earlier.some(({ record: before }) => {
      const then = findingSeverity(before);
      return this.reaches(then) && SEVERITIES.indexOf(then!.severity) >= SEVERITIES.indexOf(now!.severity);
    });
  }

  *compared(): Generator<Compared> {
    for (const { before, after } of this.matcher.pairs()) {
      for (const { key, record } of after?.values ?? []) {
        const isKnown = before !== undefined && !record.hasExpired && this.covers(before.values, record);
        yield { key, record: isKnown || !after!.affected ? record : withAffected(record, [after!.affected]), isKnown };
      }
    }
  }
}
