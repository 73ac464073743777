import { diff, type MetricChange } from '../vector/compare.js';
import { forEachRecord, type Records } from './collect.js';
import type { ScoreRecord } from './record.js';

/** What a score is compared by. */
export interface ScoreKey {
  readonly id: string | null;
  readonly source: string | null;
  readonly system: string;
  readonly product: string | null;
}

/** A vector and its overall score. */
export interface ScoredVector {
  readonly vector: string;
  readonly score: number;
}

/** What {@link diffRecords} found. */
export interface RecordsDifference {
  readonly added: (ScoreKey & ScoredVector)[];
  readonly removed: (ScoreKey & ScoredVector)[];
  readonly changed: (ScoreKey & { from: ScoredVector; to: ScoredVector; delta: number; changes: MetricChange[] })[];
  readonly unchanged: number;
}

/** The distinct scores of two sides, by what they are compared by. */
export class Differ {
  private readonly groups = new Map<string, { key: ScoreKey; sides: [Map<string, number>, Map<string, number>] }>();

  add(
    side: 0 | 1,
    {
      id,
      source,
      system,
      products = [null],
      vector,
      scores,
    }: Omit<ScoreRecord, 'products'> & { products?: (string | null)[] },
  ): void {
    if (!scores || vector === null || system === null) return;
    for (const product of products) {
      // Tools differ in how they spell `NVD`.
      const name = JSON.stringify([id, source?.toLowerCase(), system, product]);
      if (!this.groups.has(name))
        this.groups.set(name, {
          key: { id, source, system, product },
          sides: [new Map<string, number>(), new Map<string, number>()],
        });
      this.groups.get(name)!.sides[side].set(vector, scores.overall);
    }
  }

  result(): RecordsDifference {
    const [added, removed, changed]: [
      RecordsDifference['added'],
      RecordsDifference['removed'],
      RecordsDifference['changed'],
    ] = [[], [], []];
    let unchanged = 0;
    for (const { key, sides } of this.groups.values()) {
      const [gone = [], fresh = []] = sides.map((own, side) =>
        [...own].filter(([vector]) => !sides[1 - side]!.has(vector)).map(([vector, score]) => ({ vector, score })),
      );
      unchanged += sides[0].size - gone.length;
      // Without an id, or among several, nothing says that two scores are of the same thing.
      if (key.id !== null && gone.length === 1 && fresh.length === 1) {
        const [from, to] = [gone[0]!, fresh[0]!];
        const { delta, changes } = diff(from.vector, to.vector);
        changed.push({ ...key, from, to, delta, changes });
        continue;
      }
      for (const score of gone) removed.push({ ...key, ...score });
      for (const score of fresh) added.push({ ...key, ...score });
    }
    return { added, removed, changed, unchanged };
  }
}

/**
 * The scores added, removed and changed from one set of records to another, by id, source, version and product.
 * Streams give a promise.
 *
 * @example
 * const { added, changed } = await diffRecords(extract(lastWeek), extract(today));
 */
export function diffRecords(a: Iterable<ScoreRecord>, b: Iterable<ScoreRecord>): RecordsDifference;
export function diffRecords(a: Records, b: Records): RecordsDifference | Promise<RecordsDifference>;
export function diffRecords(a: Records, b: Records): RecordsDifference | Promise<RecordsDifference> {
  const differ = new Differ();
  const read = (side: 0 | 1, records: Records) =>
    forEachRecord(records, (record) => {
      differ.add(side, record);
    });
  const readSecond = (): RecordsDifference | Promise<RecordsDifference> =>
    read(1, b)?.then(() => differ.result()) ?? differ.result();
  return read(0, a)?.then(readSecond) ?? readSecond();
}
