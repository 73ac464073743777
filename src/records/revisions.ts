import type { AdvisoryRecord } from '../model/record.js';

/**
 * Leaves out the records of an advisory's older revisions. A newer one may come at any time, and may have no record at
 * all, so all records from the first advisory on are held until the input ends.
 */
export class NewestRevisions<Held extends AdvisoryRecord> {
  private readonly held: Held[] = [];

  constructor(private readonly take: (record: Held) => void) {}

  add(record: Held): void {
    if (record.advisory === undefined && this.held.length === 0) this.take(record);
    else this.held.push(record);
  }

  /** `newest` has the time of each advisory's last change. */
  end(newest: ReadonlyMap<string, string>): void {
    for (const { advisory, ...record } of this.held.splice(0))
      if (advisory === undefined || record.modified === newest.get(advisory)) this.take(record as Held);
  }
}
