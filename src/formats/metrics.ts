import { CvssError, failure } from '../core/issue.js';
import { isObject, type JsonObject } from '../core/json.js';
import { quote } from '../core/text.js';
import type { MetricDefinition, Table } from '../systems/definition.js';
import { findSystem, type BuiltInTable } from '../systems/registry.js';
import { chosenValue, isDefined, metricNamed, type System } from '../systems/system.js';
import { changedChoices } from '../vector/changes.js';
import { unknownSystem } from '../vector/metric-issues.js';
import { toVector, type VectorLike } from '../vector/parse.js';
import { assertComplete, CHOICES, Vector } from '../vector/vector.js';

type Replace<Text extends string, From extends string, To extends string> = Text extends `${infer A}${From}${infer B}`
  ? `${A}${To}${Replace<B, From, To>}`
  : Text;

type LongKey<M extends MetricDefinition> = M extends { json: infer Key extends string }
  ? Key
  : Uncapitalize<Replace<M['name'], ' ', ''>>;
type LongValue<M extends MetricDefinition> = Uppercase<
  Replace<Replace<M['values'][number]['name'], ' ', '_'>, '-', '_'>
>;
type ShortValue<M extends MetricDefinition> = M['values'][number]['code'];

type Optional = { group: 'temporal' | 'threat' | 'environmental' | 'supplemental' };
type BaseOf<T extends Table> = Exclude<T['metrics'][number], Optional>;
type OptionalOf<T extends Table> = Extract<T['metrics'][number], Optional>;
type NotDefined<T> = T extends { conventions: { notDefined: infer Code } } ? Code : 'X';

type Short<T extends Table, Unset = never> = { [M in BaseOf<T> as M['code']]: ShortValue<M> } & {
  [M in OptionalOf<T> as M['code']]?: ShortValue<M> | NotDefined<T> | Unset;
};

type Long<T extends Table, Unset = never> = { [M in BaseOf<T> as LongKey<M>]: LongValue<M> } & {
  [M in OptionalOf<T> as LongKey<M>]?: LongValue<M> | 'NOT_DEFINED' | Unset;
};

type WithShortNames<T> = T extends Table ? { system: T['prefix'] } & Short<T> : never;
type WithLongNames<T> = T extends Table ? { system: T['prefix'] } & Long<T> : never;

type TableOf<S> = S extends System<infer T> ? T : Extract<BuiltInTable, { prefix: S }>;

/** A built-in system by its id, or what `defineSystem` returned. */
type TypedSystem = BuiltInTable['prefix'] | System;
type BuiltInSystem = BuiltInTable['prefix'];

/** A metric object: `Metrics<'CVSS:3.1'>`, `Metrics<typeof mySystem>`, or any built-in system's. */
export type Metrics<S extends TypedSystem = BuiltInSystem> = WithShortNames<TableOf<S>>;

/** The same with long names: `attackVector: 'NETWORK'`. */
export type LongMetrics<S extends TypedSystem = BuiltInSystem> = WithLongNames<TableOf<S>>;

/** How forms and databases say that a metric is not set. */
type Unset = '' | null | undefined;

type VersionOf<Prefix> = Prefix extends `CVSS:${infer Version}`
  ? Version | (Version extends `${infer Major}.0` ? Major : never)
  : never;

type SystemKey<Prefix> =
  | { system: Prefix | VersionOf<Prefix>; version?: VersionOf<Prefix> | Unset }
  | { system?: Unset; version: VersionOf<Prefix> };

type Complete<T> = T extends Table ? SystemKey<T['prefix']> & (Short<T, Unset> | Long<T, Unset>) : never;

type Loosened<Values> = { [Key in keyof Values]?: Values[Key] | Unset };
type Incomplete<T> = T extends Table ? SystemKey<T['prefix']> & Loosened<Short<T> | Long<T>> : never;

/** A metric object that is written out in code, so that the compiler can check it. */
type MetricsLiteral<S extends TypedSystem> = Complete<TableOf<S>>;
type PartialMetricsLiteral<S extends TypedSystem> = Incomplete<TableOf<S>>;

type ValuesOf<Objects, Key> = Objects extends unknown ? (Key extends keyof Objects ? Objects[Key] : never) : never;
type NamingKey = 'system' | 'version';

/**
 * A metric object with values that are known only at run time, as from a form or a database. Any literal in it must
 * still be a value of its metric. An object of literals alone is left to `MetricsLiteral`, which checks more.
 */
type MetricsAtRunTime<Given> = (keyof Given extends NamingKey ? string : Given[keyof Given]) extends infer Values
  ? string extends Values
    ? {
        [Key in keyof Given]: Key extends NamingKey
          ? string | null | undefined
          : (string extends Given[Key] ? string : ValuesOf<Metrics | LongMetrics, Key>) | Unset;
      }
    : never
  : never;

/** `{ system: 'CVSS:3.1', AV: 'N', … }`, with the metrics that the vector defines. */
export function toMetrics<S extends TypedSystem = BuiltInSystem>(input: VectorLike): Metrics<S> {
  const { catalogue, [CHOICES]: choices } = toVector(input);
  const object: Record<string, string> = { system: catalogue.id };
  for (const metric of catalogue.metrics)
    if (isDefined(metric, choices)) object[metric.code] = chosenValue(metric, choices)!.code;
  return object as Metrics<S>;
}

/** The options of {@link fromMetrics}. */
export interface FromMetricsOptions {
  /** Accept an object that lacks base metrics. Its vector cannot be scored until `with` completes it. */
  readonly allowMissing?: boolean | undefined;
}

function systemAt(given: JsonObject, key: 'system' | 'version'): System {
  const name = given[key];
  const system = typeof name === 'string' || typeof name === 'number' ? findSystem(String(name)) : undefined;
  if (system) return system;
  if (name !== undefined) throw new CvssError([unknownSystem(name, { path: `/${key}` })]);
  throw failure('unknown-system', 'the object has neither "system" nor "version"; add one, such as "version": "3.1"', {
    path: '/system',
  });
}

export function readMetrics(object: unknown, options?: FromMetricsOptions): Vector {
  if (!isObject(object)) throw failure('malformed-document', `expected a metric object but found ${quote(object)}`);
  const given = Object.fromEntries(Object.entries(object).filter(([, value]) => (value ?? '') !== ''));
  const system = systemAt(given, 'system' in given ? 'system' : 'version');
  // A user's system may have a metric of that name.
  if ('version' in given && !metricNamed(system, 'version')) {
    if (given.version !== system.version && systemAt(given, 'version') !== system)
      throw failure('unknown-system', `"version" is ${quote(given.version)}, but "system" is ${system.id}`, {
        path: '/version',
      });
    delete given.version;
  }
  delete given.system;
  const vector = new Vector(system, changedChoices(system, system.blank, given));
  if (!options?.allowMissing) assertComplete(vector);
  return vector;
}

/**
 * Reads a metric object with short or long names, and a `system` or `version`. `null` and `''` mean not set, and any
 * other key that is no metric is an error.
 */
export function fromMetrics<const Given extends object>(
  metrics: Given & NoInfer<MetricsAtRunTime<Given>>,
  options?: FromMetricsOptions,
): Vector;
export function fromMetrics<S extends TypedSystem = BuiltInSystem>(
  metrics: NoInfer<PartialMetricsLiteral<S>>,
  options: FromMetricsOptions | undefined,
): Vector;
export function fromMetrics<S extends TypedSystem = BuiltInSystem>(metrics: NoInfer<MetricsLiteral<S>>): Vector;
export function fromMetrics(metrics: unknown, options?: FromMetricsOptions): Vector {
  return readMetrics(metrics, options);
}
