import { CvssError, failure } from '../core/issue.js';
import { isObject } from '../core/json.js';
import { quote } from '../core/text.js';
import { findSystem } from '../systems/registry.js';
import { chosenValue, isDefined } from '../systems/system.js';
import { changedChoices } from '../vector/changes.js';
import { unknownSystem } from '../vector/metric-issues.js';
import { toVector, type VectorLike } from '../vector/parse.js';
import { CHOICES, assertComplete, Vector } from '../vector/vector.js';
import type { BuiltInSystem, LongMetrics, Metrics, TypedSystem } from './metric-types.js';

/** `{ system: 'CVSS:3.1', AV: 'N', … }`, with the metrics that the vector defines. */
export function toMetrics<S extends TypedSystem = BuiltInSystem>(input: VectorLike): Metrics<S> {
  const { catalogue, [CHOICES]: choices } = toVector(input);
  const object: Record<string, string> = { system: catalogue.id };
  for (const metric of catalogue.metrics)
    if (isDefined(metric, choices)) object[metric.code] = chosenValue(metric, choices)!.code;
  return object as Metrics<S>;
}

export function readMetrics(object: unknown): Vector {
  if (!isObject(object)) throw failure('malformed-document', `expected a metric object but found ${quote(object)}`);
  const { system: name, ...fields } = object;
  const system = typeof name === 'string' ? findSystem(name) : undefined;
  if (!system) throw new CvssError([unknownSystem(name, { path: '/system' })]);
  const given = Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
  const vector = new Vector(system, changedChoices(system, system.blank, given));
  assertComplete(vector);
  return vector;
}

/** Reads a metric object with short or long names. Any key that is no metric is an error. */
export const fromMetrics = <S extends TypedSystem = BuiltInSystem>(
  metrics: NoInfer<Metrics<S> | LongMetrics<S>>,
): Vector => readMetrics(metrics);
