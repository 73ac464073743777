import type { ScoreRecord } from '../model/record.js';
import { diff, type MetricChange } from '../vector/compare.js';
import { forEachRecord, type Records } from './collect.js';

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

type Changed = RecordsDifference['changed'][number];

/** A {@link RecordsDifference} whose entries are worked out one at a time, so that they need not all be in memory. */
export interface LazyDifference {
  readonly added: Iterable<ScoreKey & ScoredVector>;
  readonly removed: Iterable<ScoreKey & ScoredVector>;
  readonly changed: Iterable<Changed>;
  readonly unchanged: number;
}

/** The distinct scores that each side has for one key. */
interface Group extends ScoreKey {
  before: ScoredVector[];
  after: ScoredVector[];
}

/** Shared until a side has a score: a list that grows from empty takes room for seventeen. */
const NO_SCORES: ScoredVector[] = [];

const keyOf = ({ id, source, system, product }: ScoreKey): ScoreKey => ({ id, source, system, product });

/** Without an id, or among several, nothing says that two scores are of the same thing. */
const isChange = ({ id, before, after }: Group): boolean => id !== null && before.length === 1 && after.length === 1;

function without(scores: ScoredVector[], others: readonly ScoredVector[]): ScoredVector[] {
  const taken = new Set(others);
  const left = [...new Set(scores)].filter((score) => !taken.has(score));
  return left.length === scores.length ? scores : left;
}

/** Collects the scores of two sides by what they are compared by. */
export class Differ {
  private readonly groups = new Map<string, Group>();
  /** One object for each vector, which saves memory and lets them be compared by identity. */
  private readonly scored = new Map<string, ScoredVector>();

  add(side: 'before' | 'after', { id, source, system, products, vector, scores }: ScoreRecord): void {
    if (!scores || vector === null || system === null) return;
    const score = this.scored.get(vector) ?? { vector, score: scores.overall };
    this.scored.set(vector, score);
    for (const product of products ?? [null]) {
      // Tools differ in how they spell `NVD`.
      const name = JSON.stringify([id, source?.toLowerCase(), system, product]);
      const group = this.groups.get(name) ?? { id, source, system, product, before: NO_SCORES, after: NO_SCORES };
      this.groups.set(name, group);
      if (group[side] === NO_SCORES) group[side] = [score];
      else group[side].push(score);
    }
  }

  /** Ends the collecting. */
  finish(): LazyDifference {
    const groups = [...this.groups.values()];
    this.groups.clear();
    let unchanged = 0;
    for (const group of groups) {
      const gone = without(group.before, group.after);
      unchanged += new Set(group.before).size - gone.length;
      group.after = without(group.after, group.before);
      group.before = gone;
    }
    return {
      added: unpaired(groups, 'after'),
      removed: unpaired(groups, 'before'),
      changed: changesIn(groups),
      unchanged,
    };
  }

  result(): RecordsDifference {
    const { added, removed, changed, unchanged } = this.finish();
    return { added: [...added], removed: [...removed], changed: [...changed], unchanged };
  }
}

function* unpaired(groups: readonly Group[], side: 'before' | 'after'): Generator<ScoreKey & ScoredVector> {
  for (const group of groups)
    if (!isChange(group)) for (const score of group[side]) yield { ...keyOf(group), ...score };
}

function* changesIn(groups: readonly Group[]): Generator<Changed> {
  for (const group of groups) {
    if (!isChange(group)) continue;
    const from = { ...group.before[0]! };
    const to = { ...group.after[0]! };
    const { delta, changes } = diff(from.vector, to.vector);
    yield { ...keyOf(group), from, to, delta, changes };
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
  const read = (side: 'before' | 'after', records: Records) =>
    forEachRecord(records, (record) => {
      differ.add(side, record);
    });
  const readSecond = (): RecordsDifference | Promise<RecordsDifference> =>
    read('after', b)?.then(() => differ.result()) ?? differ.result();
  return read('before', a)?.then(readSecond) ?? readSecond();
}
