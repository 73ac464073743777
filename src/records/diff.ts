import { getOrAdd } from '../core/collections.js';
import { evidenceOf } from '../model/evidence.js';
import type { ScoreRecord } from '../model/record.js';
import type { Severity } from '../systems/definition.js';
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
  /** Present where the document sets the finding aside. */
  readonly suppressed?: true;
}

/** What {@link diffRecords} found. */
export interface RecordsDifference {
  readonly added: (ScoreKey & ScoredVector)[];
  readonly removed: (ScoreKey & ScoredVector)[];
  readonly changed: (ScoreKey & { from: ScoredVector; to: ScoredVector; delta: number; changes: MetricChange[] })[];
  readonly unchanged: number;
}

/** What one side says of a finding: a vector, or without one a stated score, a rating or nothing. */
export interface State {
  readonly vector: string | null;
  readonly score: number | null;
  readonly rating?: Severity;
  readonly suppressed?: true;
}

export type StateKey = Omit<ScoreKey, 'system'> & { readonly system: string | null };

/** A {@link RecordsDifference} whose entries are worked out one at a time, so that they need not all be in memory. */
export interface LazyDifference {
  readonly added: Iterable<StateKey & State>;
  readonly removed: Iterable<StateKey & State>;
  readonly changed: Iterable<StateKey & { from: State; to: State; delta: number | null; changes: MetricChange[] }>;
  readonly unchanged: number;
}

type Side = 'before' | 'after';

/** What is kept of a record. Its products are numbers, since a score of an advisory may have thousands. */
interface Kept {
  readonly side: Side;
  readonly state: State;
  readonly products: readonly number[];
  /** Of its first product, among those of all records. */
  readonly order: number;
}

interface Subject extends Omit<StateKey, 'product'> {
  records: Kept[];
}

/** The states that only one side has, for some products that follow each other. */
interface Mismatch extends Record<Side, readonly State[]> {
  readonly subject: Subject;
  readonly products: number[];
  readonly order: number;
}

/** Without an id, or among several, nothing says that two scores are of the same thing. */
const isChange = ({ subject, before, after }: Mismatch): boolean =>
  subject.id !== null && before.length === 1 && after.length === 1;

function onlyIn(own: ReadonlyMap<unknown, State>, other: ReadonlyMap<unknown, State>): State[] {
  const states = [];
  for (const [key, state] of own) if (!other.has(key)) states.push(state);
  return states;
}

const areSame = (a: readonly State[], b: readonly State[]): boolean =>
  a.length === b.length && a.every((state, at) => state === b[at]);

/** Collects the records of two sides by what they are compared by. */
export class Differ {
  private readonly subjects = new Map<string, Subject>();
  /** One object for each state, which saves memory and lets them be compared by identity. */
  private readonly states = new Map<string, State>();
  private readonly products = new Map<string | null, number>();
  private count = 0;

  /** `seesFindings` adds the findings without a vector, and makes a suppression that comes or goes a change. */
  constructor(private readonly seesFindings = false) {}

  add(side: Side, record: ScoreRecord): void {
    const { id, source, vector, suppressed } = record;
    if (vector === null && !this.seesFindings) return;
    const system = vector === null ? null : record.system;
    const evidence = evidenceOf(record);
    const rating = vector === null ? evidence?.severity : undefined;
    const state = {
      vector,
      score: evidence?.score ?? null,
      ...(rating && { rating }),
      ...(suppressed && { suppressed }),
    };
    const products = (record.products ?? [null]).map((name) => getOrAdd(this.products, name, () => this.products.size));
    const kept = {
      side,
      state: getOrAdd(this.states, JSON.stringify(state), () => state),
      products,
      order: this.count,
    };
    this.count += products.length;
    // Tools differ in how they spell `NVD`.
    const key = JSON.stringify([id, source?.toLowerCase(), system]);
    const subject = this.subjects.get(key);
    // A list that grows by `push` takes room for seventeen, and most subjects have two records.
    if (!subject) this.subjects.set(key, { id, source, system, records: [kept] });
    else if (subject.records.length === 1) subject.records = [subject.records[0]!, kept];
    else subject.records.push(kept);
  }

  /** Adds the mismatches of one subject, and gives the number of its unchanged states. */
  private compare(subject: Subject, mismatches: Mismatch[]): number {
    const byProduct = new Map<number, Record<Side, Map<unknown, State>> & { order: number }>();
    for (const { side, state, products, order } of subject.records.splice(0)) {
      const key = this.seesFindings ? state : state.vector;
      for (const [index, product] of products.entries()) {
        const own = getOrAdd(byProduct, product, () => ({ before: new Map(), after: new Map(), order: order + index }));
        if (!own[side].has(key)) own[side].set(key, state);
      }
    }
    let unchanged = 0;
    for (const [product, sides] of byProduct) {
      const before = onlyIn(sides.before, sides.after);
      const after = onlyIn(sides.after, sides.before);
      unchanged += sides.before.size - before.length;
      if (before.length + after.length === 0) continue;
      const last = mismatches.at(-1);
      const isNext = last?.subject === subject && last.order + last.products.length === sides.order;
      if (isNext && areSame(last.before, before) && areSame(last.after, after)) last.products.push(product);
      else mismatches.push({ subject, before, after, products: [product], order: sides.order });
    }
    return unchanged;
  }

  /** Ends the collecting. */
  finish(): LazyDifference {
    const mismatches: Mismatch[] = [];
    let unchanged = 0;
    for (const subject of this.subjects.values()) unchanged += this.compare(subject, mismatches);
    this.subjects.clear();
    mismatches.sort((a, b) => a.order - b.order);
    const names = [...this.products.keys()];
    const keysOf = ({ subject: { id, source, system }, products }: Mismatch): StateKey[] =>
      products.map((product) => ({ id, source, system, product: names[product] ?? null }));

    function* unpaired(side: Side): Generator<StateKey & State> {
      for (const mismatch of mismatches)
        for (const key of isChange(mismatch) ? [] : keysOf(mismatch))
          for (const state of mismatch[side]) yield { ...key, ...state };
    }
    function* changed() {
      for (const mismatch of mismatches.filter(isChange)) {
        const [from, to] = [mismatch.before[0]!, mismatch.after[0]!];
        const { delta = null, changes = [] } =
          from.vector !== null && to.vector !== null ? diff(from.vector, to.vector) : {};
        for (const key of keysOf(mismatch))
          yield { ...key, from: { ...from }, to: { ...to }, delta, changes: [...changes] };
      }
    }
    return { added: unpaired('after'), removed: unpaired('before'), changed: changed(), unchanged };
  }

  /** Only for a differ that does not see findings, all of whose states are vectors. */
  result(): RecordsDifference {
    const { added, removed, changed, unchanged } = this.finish();
    return { added: [...added], removed: [...removed], changed: [...changed], unchanged } as RecordsDifference;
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
