import type { MetricDefinition, Table } from '../systems/definition.js';
import type { BuiltInTable } from '../systems/registry.js';
import type { System } from '../systems/system.js';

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

type Short<T extends Table> = T extends Table
  ? { system: T['prefix'] } & { [M in BaseOf<T> as M['code']]: ShortValue<M> } & {
      [M in OptionalOf<T> as M['code']]?: ShortValue<M> | NotDefined<T>;
    }
  : never;

type Long<T extends Table> = T extends Table
  ? { system: T['prefix'] } & { [M in BaseOf<T> as LongKey<M>]: LongValue<M> } & {
      [M in OptionalOf<T> as LongKey<M>]?: LongValue<M> | 'NOT_DEFINED';
    }
  : never;

type TableOf<S> = S extends System<infer T> ? T : Extract<BuiltInTable, { prefix: S }>;

/** A built-in system by its id, or what `defineSystem` returned. */
export type TypedSystem = BuiltInTable['prefix'] | System;
export type BuiltInSystem = BuiltInTable['prefix'];

/** A metric object: `Metrics<'CVSS:3.1'>`, `Metrics<typeof mySystem>`, or any built-in system's. */
export type Metrics<S extends TypedSystem = BuiltInSystem> = Short<TableOf<S>>;

/** The same with long names: `attackVector: 'NETWORK'`. */
export type LongMetrics<S extends TypedSystem = BuiltInSystem> = Long<TableOf<S>>;
