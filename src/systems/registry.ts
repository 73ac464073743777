import { orUsageError, UsageError } from '../core/issue.js';
import { isObject } from '../core/json.js';
import { memoizeText } from '../core/memoize.js';
import { quote } from '../core/text.js';
import { compileMetrics, compileSystem, extendDefinition } from './compile.js';
import { cvss20 } from './cvss2/index.js';
import { cvss30, cvss31 } from './cvss3/index.js';
import { cvss40 } from './cvss4/index.js';
import type { Conventions, Formula, MetricDefinition, SystemDefinition, Table } from './definition.js';
import { guarded, shapeFaults, systemFaults, tableFaults } from './faults.js';
import { rvss10 } from './rvss/index.js';
import type { System } from './system.js';

/** A system, or its name in any usual spelling: `CVSS:3.1`, `cvss-3.1`, `3.1`, `4`, `rvss`. */
export type SystemName = string | System;

type CvssTable = typeof cvss20 | typeof cvss30 | typeof cvss31 | typeof cvss40;
type Merged<Parent extends MetricDefinition, Own extends MetricDefinition> =
  Exclude<Parent, { code: Own['code'] }> | Own;
type RvssTable = Table<typeof rvss10.prefix, Merged<(typeof cvss30.metrics)[number], (typeof rvss10.metrics)[number]>>;
export type BuiltInTable = CvssTable | RvssTable;

type Inherited<Parent> =
  Parent extends System<infer T>
    ? T['metrics'][number]
    : Parent extends BuiltInTable['prefix']
      ? Extract<BuiltInTable, { prefix: Parent }>['metrics'][number]
      : Parent extends string
        ? MetricDefinition
        : never;

/** The definition that {@link defineSystem} takes. */
export interface SystemOptions<Id extends string, Own extends MetricDefinition, Parent> {
  /** `NAME:VERSION`, as vectors begin. */
  readonly prefix: Id;
  /** A system to take metrics, formula and conventions from. */
  readonly extends?: Parent | undefined;
  readonly metrics?: readonly Own[] | undefined;
  readonly formula?: Formula<NoInfer<Own['code'] | Inherited<Parent>['code']>> | undefined;
  readonly conventions?: Partial<Conventions> | undefined;
  readonly xmlNamespace?: string | undefined;
}

// A plugin may import another copy of this package than the command runs; users' systems reach both.
const SHARED = Symbol.for('cvss-interchange.systems.1');
const userSystems = ((globalThis as Record<symbol, System[] | undefined>)[SHARED] ??= []);
const builtInSystems: System[] = [];
let registering = builtInSystems;
let all: readonly System[] = [];
let finder = memoizeText(systemSpelled);

/** Every registered system, the built-in ones first. */
export function systems(): readonly System[] {
  if (all.length !== builtInSystems.length + userSystems.length) {
    all = Object.freeze([...builtInSystems, ...userSystems]);
    finder = memoizeText(systemSpelled);
  }
  return all;
}

export function findSystem(name: string): System | undefined {
  return (systems().length > 0 && finder(name)) || undefined;
}

function systemSpelled(name: string): System | null {
  const exact = systems().find(({ id }) => id === name);
  if (exact) return exact;
  const spelled = name.trim().toLowerCase();
  const versionOf = (system: System): string | undefined => {
    const family = system.name.toLowerCase();
    if (spelled.startsWith(family)) return spelled.slice(family.length).replace(/^[\s:_-]*v?/, '');
    return family === 'cvss' && spelled ? spelled.replace(/^v/, '') : undefined;
  };
  const matches = systems().filter((system) => {
    const version = versionOf(system);
    return version === '' || version === system.version || (version && system.version.startsWith(`${version}.`));
  });
  return matches.length === 1 ? matches[0]! : null;
}

export const systemIds = (): string[] => systems().map(({ id }) => id);

/** The catalogue of one system: its groups, metrics and values. */
export function getSystem(name: SystemName): System {
  const system = typeof name === 'string' ? findSystem(name) : systems().find((known) => known === name);
  if (system) return system;
  throw new UsageError(`unknown system ${quote(name)}; expected one of ${systemIds().join(', ')}`);
}

function build(
  options: Omit<SystemDefinition, 'metrics'> &
    Pick<SystemOptions<string, MetricDefinition, SystemName>, 'metrics' | 'extends'>,
): System {
  const refuse = (faults: Iterable<string>): void => {
    const reasons = [...faults].join('; ');
    if (reasons) throw new Error(reasons);
  };
  const isBuiltIn = registering === builtInSystems;
  const own = { ...options, metrics: options.metrics ?? [] };
  refuse(shapeFaults(own.prefix, own.metrics));
  if (systems().some(({ id }) => id.toLowerCase() === own.prefix.toLowerCase())) refuse(['it is already defined']);
  if (own.conventions?.writesPrefix === false && !isBuiltIn) refuse(['its vectors need their prefix']);

  const definition = own.extends === undefined ? own : extendDefinition(getSystem(own.extends).table, own);
  const misplaced = own.metrics.find(({ after }) => after && !definition.metrics.some(({ code }) => code === after));
  if (misplaced) refuse([`${misplaced.code} is to follow ${quote(misplaced.after)}, which does not exist`]);
  const metrics = compileMetrics(definition);
  // The built-in tables are put through this by the tests, not at each start.
  if (!isBuiltIn) refuse(tableFaults(metrics));

  const { formula } = definition;
  if (typeof formula !== 'function') throw new Error('it needs a "formula", or a system that it extends');
  const system = compileSystem({ ...definition, formula: isBuiltIn ? formula : guarded(formula, own.prefix) }, metrics);
  refuse(systemFaults(system));
  return system;
}

/**
 * Registers a scoring system. From then on every function and command handles it.
 *
 * @example
 * defineSystem({ prefix: 'ACME:1.0', extends: 'CVSS:3.1' });
 */
export function defineSystem<
  const Id extends string,
  const Own extends MetricDefinition = never,
  const Parent extends SystemName = never,
>(options: SystemOptions<Id, Own, Parent>): System<Table<Id, Merged<Inherited<Parent>, Own>>> {
  if (!isObject(options)) throw new UsageError('defineSystem takes an object with a prefix, metrics and a formula');
  const prefix = typeof options.prefix === 'string' ? options.prefix.replace(/\/$/, '') : options.prefix;
  const system = orUsageError(`cannot define ${quote(options.prefix)}`, () =>
    build({ ...options, prefix, formula: options.formula }),
  );
  registering.push(system);
  return system as System<Table<Id, Merged<Inherited<Parent>, Own>>>;
}

export const CVSS_2_0: System = defineSystem(cvss20);
export const CVSS_3_0: System = defineSystem(cvss30);
export const CVSS_3_1: System = defineSystem(cvss31);
export const CVSS_4_0: System = defineSystem(cvss40);
defineSystem(rvss10);
registering = userSystems;

/** `3` stands for 3.0 and 3.1. */
export function systemsNamed(name: SystemName): System[] {
  const [, major] = typeof name === 'string' ? (/^(?:cvss[:-]?)?v?(\d)(?:\.x)?$/i.exec(name) ?? []) : [];
  const family = systems().filter(({ id }) => major && id.startsWith(`CVSS:${major}.`));
  return family.length > 0 ? family : [getSystem(name)];
}

export const idsOfSystems = (names: SystemName | readonly SystemName[] | undefined): string[] | undefined =>
  names === undefined
    ? undefined
    : [names]
        .flat()
        .flatMap(systemsNamed)
        .map(({ id }) => id);
