import { countBelow, distinct, getOrAdd } from '../core/collections.js';
import { affectedBy, withAffected } from '../model/affected.js';
import { evidenceOf, gateSeverity, vulnerabilityOf, type Threshold } from '../model/evidence.js';
import type { Component } from '../model/labels.js';
import type { ScoreRecord } from '../model/record.js';
import { SEVERITIES } from '../systems/definition.js';

/** The names under which a vulnerability is known. Its other aliases may be shared, as a vendor's bulletin is. */
function namesOf(record: ScoreRecord): string[] {
  const { id, vector, rating } = record;
  return id === null ? [`no id ${vector ?? rating ?? ''}`] : distinct([id, vulnerabilityOf(record)!]);
}

/** The names of a package or host that stay the same from one of its versions to the next. */
const lastingNames = ({ name, purl }: Component): string[] =>
  purl === undefined ? [name] : [name, purl.split(/[?#]/, 1)[0]!.replace(/(?<!\/)@[^/@]*$/, '')];

// A place is a component in a lock file. A baseline that names no file covers any, and any file covers a finding that
// names none.
const ANY_FILE = '';
const SOME_FILE = '\0';

const LEVELS = SEVERITIES.length;
const levelOf = (record: ScoreRecord): number => SEVERITIES.indexOf(gateSeverity(evidenceOf(record)!));

/** Counts findings without a product: for each name and severity, how many are at least that severe. */
class Counts {
  private readonly byOpinion = new Map<string, number[]>();

  /** One finding may have a score from each source and in each version, so those are counted apart. */
  add(name: string, { source, system }: ScoreRecord, level: number): number[] {
    const key = JSON.stringify([name, source?.toLowerCase(), system]);
    const counts = (this.byOpinion.get(key) ?? SEVERITIES.map(() => 0)).map((count, at) => count + Number(at <= level));
    this.byOpinion.set(key, counts);
    return counts;
  }
}

/** The live findings of an earlier report that already reached the threshold, and how severe they were. */
export class Baseline {
  /** By file, then by a component's name: a number for each place, since an advisory may have thousands. */
  private readonly places = new Map<string, Map<string, number>>();
  private placeCount = 0;
  /** By name: each place that it was found in, times `LEVELS`, plus its level there. Sorted before the first look. */
  private readonly found = new Map<string, number[]>();
  private isSorted = false;
  private readonly counts = { before: new Counts(), now: new Counts() };
  private readonly withoutProduct = new Map<string, number[]>();

  constructor(private readonly reaches: Threshold) {}

  add(record: ScoreRecord): void {
    if (record.suppressed || !this.reaches(evidenceOf(record))) return;
    const level = levelOf(record);
    const affected = affectedBy(record);
    for (const name of namesOf(record)) {
      if (affected.length === 0) {
        const counts = this.counts.before.add(name, record, level);
        const most = this.withoutProduct.get(name) ?? counts;
        this.withoutProduct.set(
          name,
          counts.map((count, at) => Math.max(count, most[at]!)),
        );
      }
      const found = getOrAdd(this.found, name, () => []);
      for (const { component } of affected)
        for (const file of component.file === undefined ? [ANY_FILE] : [component.file, SOME_FILE])
          for (const place of lastingNames(component)) found.push(this.numberOf(file, place) * LEVELS + level);
    }
  }

  private numberOf(file: string, place: string): number {
    const numbers = getOrAdd(this.places, file, () => new Map());
    return getOrAdd(numbers, place, () => this.placeCount++);
  }

  /** Whether the baseline has one of the names in this component, at this level or a higher one. */
  private has(names: readonly string[], component: Component, level: number): boolean {
    const isAt = (place: number | undefined): boolean =>
      place !== undefined &&
      names.some((name) => {
        const found = this.found.get(name) ?? [];
        return countBelow(found, (place + 1) * LEVELS) > countBelow(found, place * LEVELS + level);
      });
    return [ANY_FILE, component.file ?? SOME_FILE].some((file) =>
      lastingNames(component).some((place) => isAt(this.places.get(file)?.get(place))),
    );
  }

  /** Where the baseline knows no product, it covers as many findings of a name as it has. */
  private hasRoomFor(names: readonly string[], record: ScoreRecord, level: number): boolean {
    const name = names.find((one) => this.withoutProduct.has(one));
    if (name === undefined) return false;
    const before = this.withoutProduct.get(name)!;
    return this.counts.now.add(name, record, level).every((count, at) => at > level || count <= before[at]!);
  }

  /** The record with only those of its products in which it is new or worse. Undefined if it is known in all. */
  newPartOf(record: ScoreRecord): ScoreRecord | undefined {
    if (!this.isSorted) for (const found of this.found.values()) found.sort((a, b) => a - b);
    this.isSorted = true;
    // A GHSA advisory may have been given its CVE since the baseline was made.
    const names = [...namesOf(record), ...(record.aliases ?? []).filter((alias) => alias.startsWith('GHSA-'))];
    const level = levelOf(record);
    const all = affectedBy(record);
    const fresh = all.filter(({ component }) => !this.has(names, component, level));
    if (
      (all.length > 0 && fresh.length === 0) ||
      (fresh.length === all.length && this.hasRoomFor(names, record, level))
    )
      return undefined;
    return withAffected(record, fresh);
  }
}
