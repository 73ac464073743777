import { memoize } from '../../core/memoize.js';
import type { Group, Severity } from '../../systems/definition.js';
import { chosenValue, type Metric, type MetricGroup, type System } from '../../systems/system.js';
import { toCompleteVector, type VectorLike } from '../../vector/parse.js';
import { documentScore, scoreChoices, severityOf } from '../../vector/group-scores.js';
import { isWritten, type DocumentOptions } from '../written-groups.js';
import { CHOICES } from '../../vector/vector.js';

/** FIRST's JSON object. */
export interface CvssJson {
  version: string;
  vectorString: string;
  baseScore: number;
  baseSeverity?: Severity;
  temporalScore?: number;
  temporalSeverity?: Severity;
  environmentalScore?: number;
  environmentalSeverity?: Severity;
  [metric: string]: string | number | undefined;
}

/** A version alone names only CVSS; the documents of other systems say `system` too. */
export const namesItsSystem = (system: System): boolean => system.name !== 'CVSS';

interface Shape {
  /** An object with every key, in order. Copying it is several times faster than adding keys one by one. */
  readonly template: Readonly<Record<string, string | number>>;
  readonly metrics: readonly Metric[];
  readonly scores: readonly { group: Group; scoreKey: string; severityKey: string }[];
}

function shapeOf(system: System, groups: readonly MetricGroup[]): Shape {
  const keys = groups.flatMap(({ name, metrics, scored }) => [
    ...metrics.map(({ json }) => json),
    ...(scored ? [`${name}Score`] : []),
    ...(scored && system.writesSeverity ? [`${name}Severity`] : []),
  ]);
  const head = { ...(namesItsSystem(system) && { system: system.id }), version: system.version, vectorString: '' };
  return {
    template: Object.fromEntries([...Object.entries(head), ...keys.map((key) => [key, ''] as const)]),
    metrics: groups.flatMap(({ metrics }) => metrics),
    scores: groups
      .filter(({ scored }) => scored)
      .map(({ name }) => ({ group: name, scoreKey: `${name}Score`, severityKey: `${name}Severity` })),
  };
}

/** By the set of groups written, one bit each. */
const shapesOf = memoize<System, Shape[]>(() => []);

/**
 * FIRST's JSON object, with the scores computed.
 *
 * @example
 * toJson('AV:N/AC:L/Au:N/C:P/I:P/A:P').baseScore; // 7.5
 */
export function toJson(input: VectorLike, options?: DocumentOptions): CvssJson {
  const vector = toCompleteVector(input);
  const { catalogue: system, [CHOICES]: choices } = vector;
  const written = system.groups.reduce((bits, group) => bits * 2 + Number(isWritten(group, vector, options)), 0);
  const shape = (shapesOf(system)[written] ??= shapeOf(
    system,
    system.groups.filter((group) => isWritten(group, vector, options)),
  ));
  const scores = scoreChoices(system, choices);

  const json = { ...shape.template };
  json.vectorString = vector.toString();
  for (const metric of shape.metrics) json[metric.json] = chosenValue(metric, choices)!.json;
  for (const { group, scoreKey, severityKey } of shape.scores) {
    const score = documentScore(system, scores, group);
    json[scoreKey] = score;
    if (system.writesSeverity) json[severityKey] = severityOf(system, score);
  }
  return json as CvssJson;
}
