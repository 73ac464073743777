import { getOrAdd } from '../core/collections.js';
import { memoize } from '../core/memoize.js';
import { affectedOrNone, namesOfAffected, type Affected } from '../model/affected.js';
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
  readonly affected: Affected[];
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

export const fitsSource = (rule: Rule, { source }: ScoreRecord): boolean =>
  !rule.source || (source !== null && rule.source(source));

export const fitsProduct = ({ product }: Rule, affected: Affected | undefined): boolean =>
  !product || (affected !== undefined && namesOfAffected(affected).some(product));

export const idsOf = ({ id, aliases }: ScoreRecord): string[] => [id ?? [], aliases ?? []].flat();

export const fitsIds = ({ idTests }: Rule, ids: readonly string[]): boolean => idTests.every((test) => ids.some(test));

/** Gives one outcome for each group of products that come out alike, and counts what each rule did. */
export type Rescorer = (vector: Vector, record: ScoreRecord, tally: Tally) => RescoredVector[];

export function createRescorer(rules: readonly Rule[], set: Overrides | undefined): Rescorer | undefined {
  if (set === undefined && rules.length === 0) return undefined;
  const overrides = set === undefined ? undefined : readOverrides(set);
  return (original, record, tally) => {
    const ids = idsOf(record);
    const fitting = rules.filter((rule) => !rule.isExpired && fitsSource(rule, record) && fitsIds(rule, ids));
    const settings = overrides?.settingsFor(original.catalogue) ?? [];
    if (settings.length < (overrides?.count ?? 0)) count(tally, 'unset');
    const all = fitting.some(({ product }) => product) ? affectedOrNone(record) : [undefined];
    const outcomes = new Map<string, RescoredVector>();
    const events = new Set<`${'matched' | 'changed'} ${string}`>();
    for (const affected of all) {
      let vector = original;
      for (const rule of fitting.filter((one) => fitsProduct(one, affected))) {
        const before = vector;
        vector = applyRule(rule, vector);
        events.add(`matched ${rule.label}`);
        if (vector !== before) events.add(`changed ${rule.label}`);
      }
      vector = withSettings(vector, settings);
      const outcome = getOrAdd(outcomes, String(vector), () => ({ vector, affected: [] }));
      if (affected) outcome.affected.push(affected);
    }
    for (const event of events) count(tally, event);
    return [...outcomes.values()];
  };
}
