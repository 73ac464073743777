import { memoize, memoizeText } from '../core/memoize.js';
import { fold } from '../core/text.js';
import type { Conventions, Group, GroupScores, StepRecorder, Table, ValueDefinition } from './definition.js';

/** A metric's value in a system's catalogue. */
export interface Value {
  readonly code: string;
  readonly name: string;
  readonly description: string;
  /** Null where the value has no weight of its own. */
  readonly weight: number | null;
  readonly weightIf?: ValueDefinition['weightIf'];
  readonly json: string;
  readonly xml: string;
  readonly aliases: readonly string[];
}

/** A metric in a system's catalogue. */
export interface Metric {
  /** Its place in a canonical vector. */
  readonly index: number;
  readonly code: string;
  readonly name: string;
  readonly group: Group;
  readonly required: boolean;
  readonly description: string;
  readonly modifies?: string;
  readonly json: string;
  readonly xml: string;
  readonly aliases: readonly string[];
  /** Not Defined comes first, unless the metric is required. */
  readonly values: readonly Value[];
}

/** A group of metrics in a system's catalogue. */
export interface MetricGroup {
  readonly name: Group;
  readonly description: string;
  readonly metrics: readonly Metric[];
  /** The index of its first metric. */
  readonly first: number;
  /** Whether documents state a score for this group. */
  readonly scored: boolean;
}

/** For each metric of a system, the index of its value; `MISSING` for a required one that has none. */
export type Choices = readonly number[];
export const MISSING = -1;
export const NOT_DEFINED = 0;

const UNFROZEN = Symbol('unfrozen');
type HotLists = Pick<System, 'groups' | 'severities'>;

/** Keeps out of users' sight plain copies of the lists that every score goes through: frozen ones are slower to read. */
export const withHotLists = (system: System): System =>
  Object.defineProperty(system, UNFROZEN, {
    value: { groups: [...system.groups], severities: system.severities.map((band) => [...band]) },
  });

/** A system that another copy of this package defined has only the frozen ones. */
export const hotLists = (system: System & { [UNFROZEN]?: HotLists }): HotLists => system[UNFROZEN] ?? system;

/** A scoring system, ready for use: the catalogue of its metrics and its formula. */
export interface System<T extends Table = Table> extends Conventions {
  /** `CVSS:3.1` */
  readonly id: string;
  readonly name: string;
  readonly version: string;
  readonly metrics: readonly Metric[];
  readonly groups: readonly MetricGroup[];
  readonly xmlRoot: string;
  readonly xmlNamespace: string;
  /** Whether the whole vector has one score, rather than one a group. */
  readonly singleScore: boolean;
  /** The definition, with what it extends merged in. */
  readonly table: T;
  /** The choices of a vector that defines nothing. */
  readonly blank: Choices;
  readonly calculate: (choices: Choices, step?: StepRecorder) => number | GroupScores;
  /** The weights that the formula sees; NaN for a metric without one. */
  readonly weigh: (choices: Choices) => number[];
}

/** Choices to fill in. A copy of the frozen `blank` would not be a list of small integers to V8, and slower to score. */
export function blankChoices({ metrics }: Pick<System, 'metrics'>): number[] {
  const choices: number[] = [];
  for (const { required } of metrics) choices.push(required ? MISSING : NOT_DEFINED);
  return choices;
}

export const isDefined = (metric: Metric, choices: Choices): boolean =>
  choices[metric.index] !== (metric.required ? MISSING : NOT_DEFINED);

/** The base group always counts as defined. */
export function definesGroup({ name, first, metrics }: MetricGroup, choices: Choices): boolean {
  if (name === 'base') return true;
  let any = NOT_DEFINED;
  for (let index = first; index < first + metrics.length; index++) any |= choices[index]!;
  return any !== NOT_DEFINED;
}

export const chosenValue = (metric: Metric, choices: Choices): Value | undefined =>
  metric.values[choices[metric.index] ?? MISSING];

/** Whether the metric is of the group that changes with time, whichever its version calls it. */
export const isTemporal = ({ group }: Metric): boolean => group === 'temporal' || group === 'threat';

export const valueCodes = (metric: Metric): string[] => metric.values.map(({ code }) => code);

/** `AV (Attack Vector)` */
export const metricLabel = (metric: Metric): string => `${metric.code} (${metric.name})`;

const folded = memoizeText(fold);

/** Maps each spelling, as it is and folded, to its owner. */
function spellings<T>(items: readonly T[], namesOf: (item: T) => string[]): (name: string) => T | undefined {
  const owners = new Map(
    items.flatMap((item) =>
      namesOf(item).flatMap(
        (name) =>
          [
            [name, item],
            [fold(name), item],
          ] as const,
      ),
    ),
  );
  return (name) => owners.get(name) ?? owners.get(folded(name));
}

const metricFinder = memoize(({ metrics }: System) =>
  spellings(metrics, ({ code, name, json, xml, aliases }) => [code, name, json, xml, ...aliases]),
);

const valueFinder = memoize(({ values }: Metric) =>
  spellings([...values.entries()], ([, { code, json, xml, aliases }]) => [code, json, xml, ...aliases]),
);

/** The metric with this code, long name, JSON key or XML element, whatever its case. */
export const metricNamed = (system: System, name: string): Metric | undefined => metricFinder(system)(name);

/** The index of the value with this code or long name, whatever its case; -1 if there is none. */
export function choiceNamed(metric: Metric, name: string): number {
  return valueFinder(metric)(name)?.[0] ?? -1;
}

interface Coded {
  readonly code: string;
}

const indexesByCode = memoize(
  (items: readonly Coded[]) => new Map(items.map(({ code }, index) => [code.toUpperCase(), index])),
);

/** The index of the item with this code, whatever its case; -1 if there is none. */
export const indexOfCode = (items: readonly Coded[], code: string): number =>
  indexesByCode(items).get(code.toUpperCase()) ?? -1;

/** The value of each step of a calculation, by its name. */
export function stepValues(system: System, choices: Choices): Map<string, number> {
  const steps = new Map<string, number>();
  system.calculate(choices, (name, value) => steps.set(name, Number(value)));
  return steps;
}
