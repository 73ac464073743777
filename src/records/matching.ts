import { distinct, getOrAdd, increment } from '../core/collections.js';
import { affectedKey, affectedOrNone, type Affected } from '../model/affected.js';
import { cvesOf } from '../model/identity.js';
import { isAdvisoryId, isCve } from '../model/ids.js';
import { COMPONENT_PARTS, unversioned, type Component } from '../model/labels.js';
import type { ScoreRecord } from '../model/record.js';
import { findingSeverity, ownSeverity, rankOf } from '../model/severity.js';

// Tells which findings of two reports are the same, for the list that `diff` prints and for its gate alike.
//
// A finding's identity is its vulnerability, its host, its package and that package's lock file. The version is no part
// of it, so an upgrade is nothing new. But each version is a copy of its own, and each copy before pairs with only one
// after, so a second copy is new. A label that one side lacks fits any value on the other.

export type Side = 'before' | 'after';

/** One vulnerability in one product, with a value for each of its records. */
export interface Copy<Value> {
  readonly affected: Affected | undefined;
  readonly values: Value[];
  /** Of the most severe of those records. */
  rank: number;
}

/** At least one side is there. A copy before that lacks a label may be in several pairs. */
export type Pair<Value> = Partial<Record<Side, Copy<Value>>>;

/** What is kept of a record. Its products are numbers, since a score of an advisory may have thousands. */
interface Kept<Value> {
  readonly side: Side;
  readonly value: Value;
  readonly rank: number;
  readonly products: readonly number[];
  /** Absent where equal records are repeats of one finding. */
  readonly opinion: string | undefined;
}

interface Vulnerability<Value> {
  readonly cves: readonly string[];
  /** The ids of its records before. */
  ids: readonly string[];
  /** Whether one of those records has no aliases, and so may lack some of its CVEs. */
  lacksAliases: boolean;
  records: Kept<Value>[];
}

/** Whose score it is, and of which version. Tools differ in how they spell `NVD`. */
export const opinionOf = ({ source, system }: Pick<ScoreRecord, 'source' | 'system'>): string =>
  `${source?.toLowerCase() ?? ''} ${system ?? ''}`;

/** Stands for any value of a label, and `SOME` for whichever value the other side has. */
const ANY = '';
const SOME = '\n';

/** The keys under which a copy before is listed, or one after looks for it. */
function keysOf({ product, component }: Affected, side: Side): string[] {
  const { name, purl, host, file } = component;
  const spellings = (label: string | undefined): string[] =>
    side === 'before' ? (label === undefined ? [ANY] : [label, SOME]) : [label ?? SOME, ANY];
  const packages = distinct([purl === undefined ? name : unversioned(purl), name, product ?? name]);
  return packages.flatMap((own) =>
    spellings(host).flatMap((onHost) => spellings(file).map((inFile) => `${own}\0${onHost}\0${inFile}`)),
  );
}

function isSameAffected(a: Affected | undefined, b: Affected | undefined): boolean {
  if (!a || !b) return a === b;
  const [one, other] = [a.component, b.component];
  if (a.product !== b.product || one.name !== other.name) return false;
  // Asking for each part by its name would be slow, since most are absent.
  const parts = Object.keys(one) as (keyof Component)[];
  return parts.length === Object.keys(other).length && parts.every((part) => one[part] === other[part]);
}

function isSamePackage(a: Component, b: Component): boolean {
  if (a.purl !== undefined && b.purl !== undefined) return unversioned(a.purl) === unversioned(b.purl);
  return a.group === undefined || b.group === undefined || a.group === b.group;
}

/** The labels that a copy after has and the one before lacks. The one before covers a copy for each value of them. */
const lackingIn = (before: Component, after: Component): string =>
  COMPONENT_PARTS.map((part) => (before[part] === undefined ? after[part] : '')).join('\0');

/** Pairs the copies of one vulnerability that are not the same to the letter, the most severe first. */
function* pairsAmong<Value>(before: Copy<Value>[], after: Copy<Value>[]): Generator<Pair<Value>> {
  for (const copies of [before, after]) copies.sort((a, b) => b.rank - a.rank);
  const listed = new Map<string, Copy<Value>[]>();
  for (const copy of before)
    for (const key of copy.affected ? keysOf(copy.affected, 'before') : []) getOrAdd(listed, key, () => []).push(copy);
  const covered = new Map<Copy<Value>, Set<string>>();

  function take({ affected }: Copy<Value>, needsVersion: boolean): Copy<Value> | undefined {
    for (const key of affected ? keysOf(affected, 'after') : []) {
      for (const copy of listed.get(key) ?? []) {
        const [own, other] = [affected!.component, copy.affected!.component];
        const labels = lackingIn(other, own);
        const isFree = !covered.get(copy)?.has(labels);
        if (!isFree || !isSamePackage(own, other) || (needsVersion && own.version !== other.version)) continue;
        getOrAdd(covered, copy, () => new Set<string>()).add(labels);
        return copy;
      }
    }
    return undefined;
  }

  // A finding before that names no product covers one record after, with all the products of that.
  const withoutProduct = before.filter(({ affected }) => !affected).reverse();
  const byRecord = new Map<Value, Copy<Value> | undefined>();
  const takeAny = ({ values }: Copy<Value>) => getOrAdd(byRecord, values[0]!, () => withoutProduct.pop());

  const ofSameVersion = after.map((copy) => take(copy, true));
  for (const [index, copy] of after.entries()) {
    const match = ofSameVersion[index] ?? take(copy, false) ?? takeAny(copy);
    yield match ? { before: match, after: copy } : { after: copy };
  }
  for (const copy of before) if (copy.affected && !covered.has(copy)) yield { before: copy };
  for (const copy of withoutProduct.reverse()) yield { before: copy };
}

/** Takes all records before, then all records after, and pairs their findings. */
export class Matcher<Value> {
  private readonly byKey = new Map<string, Vulnerability<Value>>();
  private readonly byId = new Map<string, Vulnerability<Value>[]>();
  private readonly numbers = new Map<string, number>();
  /** The number last given to a product of each name. Comparing with that one spares making a key, millions of times. */
  private readonly latest = new Map<string | undefined, number>();
  private readonly affected: (Affected | undefined)[] = [];

  add(side: Side, record: ScoreRecord, value: Value): void {
    const { id, aliases } = record;
    const all = affectedOrNone(record);
    const products = all.map((one) => this.numberOf(one));
    // Without an id or a product, only their number tells equal findings apart.
    const opinion = id === null || !all[0] ? opinionOf(record) : undefined;
    const kept = { side, value, rank: rankOf(findingSeverity(record)), products, opinion };
    const vulnerability = this.vulnerabilityOf(record, side);
    // A list that grows by `push` takes room for seventeen, and most vulnerabilities have two records.
    if (vulnerability.records.length < 2) vulnerability.records = vulnerability.records.concat(kept);
    else vulnerability.records.push(kept);
    if (side === 'after' || id === null) return;
    vulnerability.lacksAliases ||= aliases === undefined;
    if (vulnerability.ids.includes(id)) return;
    vulnerability.ids = vulnerability.ids.concat(id);
    this.byId.set(id, (this.byId.get(id) ?? []).concat(vulnerability));
  }

  private numberOf(one: Affected | undefined): number {
    const name = one?.product ?? one?.component.name;
    const latest = this.latest.get(name);
    if (latest !== undefined && isSameAffected(this.affected[latest], one)) return latest;
    const number = getOrAdd(this.numbers, affectedKey(one), () => this.affected.push(one) - 1);
    this.latest.set(name, number);
    return number;
  }

  /** A check's vulnerability is its CVEs together. One without an id is known only by how severe it is. */
  private vulnerabilityOf(record: ScoreRecord, side: Side): Vulnerability<Value> {
    const { id, vector, aliases = [] } = record;
    const cves = id === null ? [] : cvesOf(record);
    const key = id === null ? `no id ${vector ?? ownSeverity(record)?.severity ?? ''}` : cves.join() || id;
    const same = this.byKey.get(key);
    if (side === 'after' && id !== null && !same?.ids.includes(id)) {
      // An advisory may have been given its CVE since. Its other aliases may be shared, as a vendor's bulletin is.
      const isAdvisory = isAdvisoryId(id) && !isCve(id);
      const covers = (known: Vulnerability<Value>): boolean =>
        isAdvisory || known.lacksAliases || cves.every((cve) => known.cves.includes(cve));
      const names = same?.ids.length ? [id] : [id, ...aliases.filter((alias) => alias.startsWith('GHSA-'))];
      const known = names.flatMap((name) => this.byId.get(name) ?? []).find(covers);
      if (known) return known;
    }
    return getOrAdd(this.byKey, key, () => ({ cves, ids: [], lacksAliases: false, records: [] }));
  }

  private copiesIn(records: readonly Kept<Value>[], side: Side): Map<string | number, Copy<Value>> {
    const copies = new Map<string | number, Copy<Value>>();
    const seen = new Map<string, number>();
    for (const { value, rank, products, opinion } of records.filter((record) => record.side === side)) {
      for (const product of products) {
        const nth = opinion === undefined ? 1 : increment(seen, `${product} ${opinion}`);
        const key = nth === 1 ? product : `${product} ${nth}`;
        const copy = copies.get(key);
        if (!copy) copies.set(key, { affected: this.affected[product], values: [value], rank });
        else {
          copy.values.push(value);
          copy.rank = Math.max(copy.rank, rank);
        }
      }
    }
    return copies;
  }

  /** To be called once. */
  *pairs(): Generator<Pair<Value>> {
    this.byId.clear();
    for (const [key, { records }] of this.byKey) {
      this.byKey.delete(key);
      const before = this.copiesIn(records, 'before');
      const after = this.copiesIn(records, 'after');
      for (const [place, copy] of after) {
        const same = before.get(place);
        if (!same) continue;
        yield { before: same, after: copy };
        before.delete(place);
        after.delete(place);
      }
      if (before.size + after.size > 0) yield* pairsAmong([...before.values()], [...after.values()]);
    }
  }
}
