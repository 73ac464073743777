import { getOrAdd } from '../core/collections.js';
import type { Affected } from '../model/affected.js';
import type { Component } from '../model/labels.js';
import type { ScoreRecord } from '../model/record.js';
import { findingSeverity, ownSeverity } from '../model/severity.js';
import type { Severity } from '../systems/definition.js';
import { diff, type MetricChange } from '../vector/compare.js';
import { forEachRecord, type Records } from './collect.js';
import { Matcher, opinionOf, type Copy, type Pair, type Side } from './matching.js';

/** Whose score an entry of a diff is, and of what. */
export interface ScoreKey {
  readonly id: string | null;
  readonly source: string | null;
  /** Null for a finding without a vector. */
  readonly system: string | null;
  readonly product: string | null;
  /** Present where there is more to say than `product` does. */
  readonly component?: Component;
}

/** What one side says of a finding: a vector and its overall score, or without one a stated score, a rating or nothing. */
export interface ScoredVector {
  readonly vector: string | null;
  readonly score: number | null;
  /** The finding's severity if it has no vector, and else its tool's rating if that is higher. */
  readonly rating?: Severity;
  /** Present where the document sets the finding aside. */
  readonly suppressed?: true;
}

/** `known` marks a score of a finding that both sides have. */
type Unpaired = ScoreKey & ScoredVector & { readonly known?: true };
type Changed = ScoreKey & { from: ScoredVector; to: ScoredVector; delta: number | null; changes: MetricChange[] };

/** What {@link diffRecords} found. */
export interface RecordsDifference {
  readonly added: Unpaired[];
  readonly removed: Unpaired[];
  readonly changed: Changed[];
  readonly unchanged: number;
}

/** What is kept of a record. */
interface Score extends Pick<ScoreKey, 'id' | 'source' | 'system'> {
  readonly state: ScoredVector;
  readonly order: number;
}

/** A score that differs in one product. Entries are made of these one at a time, so that not all are in memory. */
interface Mismatch {
  readonly score: Score;
  readonly affected: Affected | undefined;
  /** The score that it was before. Else whether both sides have its finding. */
  readonly other: Score | boolean;
}

function keyOf({ score: { id, source, system }, affected }: Mismatch): ScoreKey {
  const { product, component } = affected ?? {};
  const name = product ?? component?.name ?? null;
  const saysMore = component && (component.name !== name || Object.keys(component).length > 1);
  return { id, source, system, product: name, ...(saysMore && { component: { ...component } }) };
}

/** The usual case, in which each side has one and the same score. */
const isUnchanged = ([a, moreBefore]: readonly Score[], [b, moreAfter]: readonly Score[]): boolean =>
  !moreBefore && !moreAfter && a?.state === b?.state && a?.source === b?.source && a?.system === b?.system;

/** The scores of a copy by source and version, each state once. */
function statesIn(copy: Copy<Score> | undefined): Map<string, Map<ScoredVector, Score>> {
  const states = new Map<string, Map<ScoredVector, Score>>();
  for (const score of copy?.values ?? []) getOrAdd(states, opinionOf(score), () => new Map()).set(score.state, score);
  return states;
}

/** Collects the records of two sides, those before first. Within a finding, scores are compared by source and version. */
export class Differ {
  private readonly matcher = new Matcher<Score>();
  /** One object for each state, which saves memory and lets them be compared by identity. */
  private readonly states = new Map<string, ScoredVector>();
  private readonly mismatches: Record<'added' | 'removed' | 'changed', Mismatch[]> = {
    added: [],
    removed: [],
    changed: [],
  };
  private count = 0;
  unchanged = 0;

  add(side: Side, record: ScoreRecord): void {
    const { id, source, vector, suppressed } = record;
    const own = ownSeverity(record);
    // A higher score beside the vector is another record's, or shows as this one's mismatch.
    const rating = vector === null ? findingSeverity(record)?.severity : record.rating;
    const given = { vector, score: own?.score ?? null, ...(rating && { rating }), ...(suppressed && { suppressed }) };
    const state = getOrAdd(this.states, JSON.stringify(given), () => given);
    const system = vector === null ? null : record.system;
    this.matcher.add(side, record, { id, source, system, state, order: this.count++ });
  }

  private compare({ before, after }: Pair<Score>): void {
    if (isUnchanged(before?.values ?? [], after?.values ?? [])) {
      this.unchanged++;
      return;
    }
    const { added, removed, changed } = this.mismatches;
    const isKnown = before !== undefined && after !== undefined;
    const [earlier, later] = [statesIn(before), statesIn(after)];
    for (const opinion of new Set([...earlier.keys(), ...later.keys()])) {
      const [old = new Map<ScoredVector, Score>(), now = new Map<ScoredVector, Score>()] = [
        earlier.get(opinion),
        later.get(opinion),
      ];
      const gone = [...old.values()].filter(({ state }) => !now.has(state));
      const come = [...now.values()].filter(({ state }) => !old.has(state));
      this.unchanged += now.size - come.length;
      // Among several, nothing says which score has become which.
      if (gone.length === 1 && come.length === 1)
        changed.push({ score: come[0]!, affected: after!.affected, other: gone[0]! });
      else {
        for (const score of gone) removed.push({ score, affected: before!.affected, other: isKnown });
        for (const score of come) added.push({ score, affected: after!.affected, other: isKnown });
      }
    }
  }

  /** Ends the collecting. */
  finish(): this {
    for (const pair of this.matcher.pairs()) this.compare(pair);
    for (const list of Object.values(this.mismatches)) list.sort((a, b) => a.score.order - b.score.order);
    return this;
  }

  *unpaired(list: 'added' | 'removed'): Generator<Unpaired> {
    for (const mismatch of this.mismatches[list])
      yield { ...keyOf(mismatch), ...mismatch.score.state, ...(mismatch.other === true && { known: true }) };
  }

  *changed(): Generator<Changed> {
    for (const mismatch of this.mismatches.changed) {
      const [from, to] = [(mismatch.other as Score).state, mismatch.score.state];
      const { delta = null, changes = [] } =
        from.vector !== null && to.vector !== null ? diff(from.vector, to.vector) : {};
      yield { ...keyOf(mismatch), from: { ...from }, to: { ...to }, delta, changes };
    }
  }

  result(): RecordsDifference {
    const { unchanged } = this.finish();
    return {
      added: [...this.unpaired('added')],
      removed: [...this.unpaired('removed')],
      changed: [...this.changed()],
      unchanged,
    };
  }
}

/**
 * The scores and findings added, removed and changed from one set of records to another.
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
