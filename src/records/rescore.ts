import { getOrAdd, groupBy } from '../core/collections.js';
import { memoize } from '../core/memoize.js';
import { affectedOrNone, withAffected, type Affected } from '../model/affected.js';
import { isCve } from '../model/ids.js';
import { ACCEPTED_STATE, type Labels } from '../model/labels.js';
import type { ScoreRecord } from '../model/record.js';
import type { Metric, System, Value } from '../systems/system.js';
import { scoreChoices } from '../vector/group-scores.js';
import type { Vector } from '../vector/vector.js';
import { count, type Tally } from './batch.js';
import { readOverrides, type Overrides, type Setting } from './overrides.js';
import type { Profile, Rule } from './profile.js';

export interface RescoreOptions {
  /** Metrics to set in every record whose system has them, after any profile. */
  readonly set?: Overrides | undefined;
  /** Rules that set different metrics for different products, ids and sources. */
  readonly profile?: Profile | undefined;
}

/** A vector, and those of a record's products that it stands for. */
interface RescoredVector {
  readonly vector: Vector;
  readonly products: string[];
}

/** 1 where a higher weight is more severe; -1 in CVSS 4.0, whose weights count steps from the top. */
const direction = memoize((system: System) => {
  const scoreAt = (sign: number): number => {
    const choices = system.metrics.map(({ required, values }) => {
      const weights = values.map(({ weight }) => sign * (weight ?? 0));
      return required ? weights.indexOf(Math.max(...weights)) : 0;
    });
    return scoreChoices(system, choices).base;
  };
  return { sign: scoreAt(1) >= scoreAt(-1) ? 1 : -1 };
});

/** Values without weights, such as those of Scope, are listed from mild to severe. */
const severityOfValue = (system: System, metric: Metric, value: Value): number =>
  value.weight === null ? metric.values.indexOf(value) : direction(system).sign * value.weight;

function isMilder(vector: Vector, [metric, value]: Setting): boolean {
  const own = vector.get(metric.code);
  const code = own === vector.catalogue.notDefined ? vector.get(metric.modifies!) : own;
  const counting = metric.values.find((other) => other.code === code);
  return (
    counting !== undefined &&
    severityOfValue(vector.catalogue, metric, value) < severityOfValue(vector.catalogue, metric, counting)
  );
}

function withSettings(vector: Vector, settings: readonly Setting[]): Vector {
  const changes = settings.filter(([metric, value]) => vector.get(metric.code) !== value.code);
  return changes.length === 0
    ? vector
    : vector.with(Object.fromEntries(changes.map(([metric, value]) => [metric.code, value.code])));
}

function applyRule(rule: Rule, vector: Vector): Vector {
  const set = withSettings(vector, rule.set(vector.catalogue));
  return withSettings(
    set,
    rule.cap(vector.catalogue).filter((setting) => isMilder(set, setting)),
  );
}

function fitsLabels({ source, idTests }: Rule, labels: Labels): boolean {
  const ids = [labels.id ?? [], labels.aliases ?? []].flat();
  return (!source || (!!labels.source && source(labels.source))) && idTests.every((test) => ids.some(test));
}

/** Gives one outcome for each group of products that come out alike, and counts what each rule did. */
export type Rescorer = (vector: Vector, labels: Labels, tally: Tally) => RescoredVector[];

export function createRescorer(rules: readonly Rule[], set: Overrides | undefined): Rescorer | undefined {
  if (set === undefined && rules.length === 0) return undefined;
  const overrides = set === undefined ? undefined : readOverrides(set);
  return (original, labels, tally) => {
    const fitting = rules.filter((rule) => !rule.isExpired && fitsLabels(rule, labels));
    const settings = overrides?.settingsFor(original.catalogue) ?? [];
    if (settings.length < (overrides?.count ?? 0)) count(tally, 'unset');
    const products = labels.products ?? [];
    const groups =
      products.length > 0 && fitting.some(({ product }) => product) ? products.map((product) => [product]) : [products];
    const outcomes = new Map<string, RescoredVector>();
    const events = new Set<`${'matched' | 'changed'} ${string}`>();
    for (const group of groups) {
      let vector = original;
      for (const rule of fitting.filter(({ product }) => !product || group.some(product))) {
        const before = vector;
        vector = applyRule(rule, vector);
        events.add(`matched ${rule.label}`);
        if (vector !== before) events.add(`changed ${rule.label}`);
      }
      vector = withSettings(vector, settings);
      const outcome = getOrAdd(outcomes, String(vector), () => ({ vector, products: [] }));
      for (const product of group) outcome.products.push(product);
    }
    for (const event of events) count(tally, event);
    return [...outcomes.values()];
  };
}

/** A check that covers several CVEs is not accepted for one of its aliases, which would hide the others. */
function fitsIds({ idTests }: Rule, { id, aliases = [] }: ScoreRecord): boolean {
  const cves = [id ?? '', ...aliases].filter(isCve);
  return idTests.every(
    (fits) => (id !== null && fits(id)) || aliases.some((alias) => fits(alias) && (!isCve(alias) || cves.every(fits))),
  );
}

/** Gives a record as it is, suppressed, or split by product, as the rules that accept findings have it. */
export type Accept = <Given extends ScoreRecord>(record: Given, tally: Tally) => Given[];

export function createAccept(all: readonly Rule[]): Accept | undefined {
  const rules = all.filter(({ accept, isExpired }) => accept !== undefined && !isExpired);
  if (rules.length === 0) return undefined;
  return (record, tally) => {
    const { source } = record;
    const fitting = rules.filter(
      (rule) => fitsIds(rule, record) && (!rule.source || (source !== null && rule.source(source))),
    );
    if (fitting.length === 0) return [record];
    const byRule = groupBy(affectedOrNone(record), (affected) => {
      const name = affected?.product ?? affected?.component.name;
      return fitting.findLast(({ product }) => !product || (name !== undefined && product(name)));
    });
    for (const rule of byRule.keys()) if (rule) count(tally, `accepted ${rule.label}`);
    // The document's own word on it stands.
    if (record.suppressed) return [record];
    return [...byRule].map(([rule, affected]) => ({
      ...record,
      ...(byRule.size > 1 && withAffected(record, affected as Affected[])),
      ...(rule && { suppressed: true, vexState: ACCEPTED_STATE, reason: rule.accept! }),
    }));
  };
}
