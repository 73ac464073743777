import { CvssError, failure } from '../core/issue.js';
import { isObject, type JsonObject } from '../core/json.js';
import { quote } from '../core/text.js';
import { metricNamed } from '../systems/lookup.js';
import { findSystem } from '../systems/registry.js';
import { chosenValue, isDefined, type System } from '../systems/system.js';
import { changedChoices } from '../vector/changes.js';
import { unknownSystem } from '../vector/metric-issues.js';
import { toVector, type VectorLike } from '../vector/parse.js';
import { CHOICES, assertComplete, Vector } from '../vector/vector.js';
import type {
  BuiltInSystem,
  Metrics,
  MetricsAtRunTime,
  MetricsLiteral,
  PartialMetricsLiteral,
  TypedSystem,
} from './metric-types.js';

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
