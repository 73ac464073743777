import { CvssError } from '../core/issue.js';
import type { Group } from '../systems/definition.js';
import {
  blankChoices,
  chosenValue,
  isDefined,
  metricNamed,
  MISSING,
  type Choices,
  type Metric,
  type System,
} from '../systems/system.js';
import { changedChoices, type MetricChanges } from './changes.js';
import { missingMetric } from './metric-issues.js';
import { renderChoices, type RenderOptions } from './spelling.js';

/** One metric of a vector, with what the catalogue says of its value. */
export interface MetricEntry {
  readonly metric: string;
  readonly name: string;
  readonly group: Group;
  readonly required: boolean;
  /** False for Not Defined, and for a base metric that a partial vector lacks. */
  readonly defined: boolean;
  /** The value's code; null where a partial vector lacks it. */
  readonly value: string | null;
  readonly valueName: string | null;
  readonly description: string | null;
}

/** The key of a vector's own choices. Freezing them would slow scoring, so they are kept from users instead. */
export const CHOICES = Symbol('choices');
// Unlike private fields, symbol keys count in deep comparisons.
const SYSTEM = Symbol('system');

/** An immutable set of metric values in one scoring system. Get one from `parse`. */
export class Vector {
  declare readonly [CHOICES]: Choices;
  declare readonly [SYSTEM]: System;
  readonly #complete: boolean;
  #canonical: string | undefined;

  /** Only the parser passes `complete` and `canonical`, which it already knows. */
  constructor(catalogue: System, choices: Choices, complete?: boolean, canonical?: string) {
    this[CHOICES] = complete === undefined ? [...choices] : choices;
    this[SYSTEM] = catalogue;
    this.#complete = complete ?? !choices.includes(MISSING);
    this.#canonical = canonical;
  }

  /** The catalogue of this vector's system. */
  get catalogue(): System {
    return this[SYSTEM];
  }

  /** For each metric of the catalogue, the index of its value. */
  get choices(): Choices {
    return Object.freeze([...this[CHOICES]]);
  }

  /** False for a partial vector, which cannot be scored. */
  get complete(): boolean {
    return this.#complete;
  }

  /** `CVSS:3.1` */
  get system(): string {
    return this.catalogue.id;
  }

  /** The codes of the base metrics that a partial vector lacks. */
  get missing(): string[] {
    return missingMetrics(this).map(({ code }) => code);
  }

  /** The value code of a metric, by short or long name; undefined if the vector lacks the metric. */
  get(metric: string): string | undefined {
    const found = metricNamed(this.catalogue, metric);
    return found && chosenValue(found, this[CHOICES])?.code;
  }

  /** Every metric of the system, or of one group, in canonical order. */
  metrics(group?: Group): MetricEntry[] {
    return this.catalogue.metrics
      .filter((metric) => !group || metric.group === group)
      .map((metric) => entryOf(metric, this[CHOICES]));
  }

  groups(): Partial<Record<Group, MetricEntry[]>> {
    return Object.fromEntries(this.catalogue.groups.map(({ name }) => [name, this.metrics(name)]));
  }

  /** A new vector with these metrics changed. `undefined` or `null` unsets an optional metric. */
  with(changes: MetricChanges): Vector {
    return new Vector(this.catalogue, changedChoices(this.catalogue, this[CHOICES], changes));
  }

  /** The canonical string, unless options ask for another form. */
  toString(options?: RenderOptions): string {
    if (options) return renderChoices(this.catalogue, this[CHOICES], options);
    return (this.#canonical ??= renderChoices(this.catalogue, this[CHOICES]));
  }

  toJSON(): string {
    return this.toString();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Vector(${this.toString()})`;
  }
}

function entryOf(metric: Metric, choices: Choices): MetricEntry {
  const value = chosenValue(metric, choices);
  return {
    metric: metric.code,
    name: metric.name,
    group: metric.group,
    required: metric.required,
    defined: isDefined(metric, choices),
    value: value?.code ?? null,
    valueName: value?.name ?? null,
    description: value?.description ?? null,
  };
}

/** A partial vector that defines nothing. */
export const blankVector = (system: System): Vector => new Vector(system, blankChoices(system));

export const missingMetrics = ({ catalogue, [CHOICES]: choices }: Vector): Metric[] =>
  catalogue.metrics.filter(({ index }) => choices[index] === MISSING);

export function assertComplete(vector: Vector): void {
  if (!vector.complete) throw new CvssError(missingMetrics(vector).map((metric) => missingMetric(metric)));
}
