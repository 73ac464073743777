import { memoize } from '../../core/memoize.js';
import type { Group, Severity } from '../../systems/definition.js';
import { hotLists, type MetricGroup, type System } from '../../systems/system.js';
import { documentScore, scoreChoices, severityOf } from '../../vector/group-scores.js';
import { toCompleteVector, type VectorLike } from '../../vector/parse.js';
import { CHOICES } from '../../vector/vector.js';
import { groupWriter, isWritten, type DocumentOptions } from '../group-writer.js';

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
  /** Every key in order, and each metric's first value. Copying it is several times faster than adding keys one by one. */
  readonly template: Readonly<Record<string, string | number>>;
  /** Plain copies, since the catalogue's frozen lists are slow to read. */
  readonly metrics: readonly { index: number; key: string; names: readonly string[] }[];
  readonly scores: readonly { group: Group; scoreKey: string; severityKey: string }[];
}

function shapeOf(system: System, groups: readonly MetricGroup[]): Shape {
  const entries = groups.flatMap(({ name, metrics, scored }): [string, string][] => [
    ...metrics.map(({ json, values }): [string, string] => [json, values[0]!.json]),
    ...(scored ? [[`${name}Score`, ''] as [string, string]] : []),
    ...(scored && system.writesSeverity ? [[`${name}Severity`, ''] as [string, string]] : []),
  ]);
  const head = { ...(namesItsSystem(system) && { system: system.id }), version: system.version, vectorString: '' };
  return {
    template: Object.fromEntries([...Object.entries(head), ...entries]),
    metrics: groups
      .flatMap(({ metrics }) => metrics)
      .map(({ index, json, values }) => ({ index, key: json, names: values.map((value) => value.json) })),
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
  let written = 0;
  for (const group of hotLists(system).groups) written = written * 2 + Number(isWritten(group, vector, options));
  const shape = (shapesOf(system)[written] ??= shapeOf(
    system,
    system.groups.filter((group) => isWritten(group, vector, options)),
  ));
  const scores = scoreChoices(system, choices);

  const json = { ...shape.template };
  json.vectorString = vector.toString();
  for (const { index, key, names } of shape.metrics) if (choices[index] !== 0) json[key] = names[choices[index]!]!;
  for (const { group, scoreKey, severityKey } of shape.scores) {
    const score = documentScore(system, scores, group);
    json[scoreKey] = score;
    if (system.writesSeverity) json[severityKey] = severityOf(system, score);
  }
  return json as CvssJson;
}

const writeGroups = groupWriter({
  open: () => '',
  metric: (metric, value) => `,"${metric.json}":"${value.json}"`,
  close: (system, { name, scored }, score) =>
    (scored ? `,"${name}Score":${score}` : '') +
    (scored && system.writesSeverity ? `,"${name}Severity":"${severityOf(system, score)}"` : ''),
});

/** The text of `JSON.stringify(toJson(vector))`, several times faster. */
export function toJsonText(input: VectorLike, options?: DocumentOptions): string {
  const vector = toCompleteVector(input);
  const { catalogue: system } = vector;
  const name = namesItsSystem(system) ? `"system":"${system.id}",` : '';
  return writeGroups(
    `{${name}"version":"${system.version}","vectorString":"${vector.toString()}"`,
    vector,
    options,
    '}',
  );
}
