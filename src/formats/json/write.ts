import type { Severity } from '../../systems/definition.js';
import { chosenValue, type System } from '../../systems/system.js';
import { toCompleteVector, type VectorLike } from '../../vector/parse.js';
import { documentScore, scoreChoices, severityOf } from '../../vector/scores.js';
import { isWritten, type DocumentOptions } from '../written-groups.js';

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

export function toJson(input: VectorLike, options?: DocumentOptions): CvssJson {
  const vector = toCompleteVector(input);
  const { catalogue: system, choices } = vector;
  const scores = scoreChoices(system, choices);
  const json: Record<string, string | number> = namesItsSystem(system) ? { system: system.id } : {};
  json.version = system.version;
  json.vectorString = String(vector);
  for (const group of system.groups) {
    if (!isWritten(group, vector, options)) continue;
    for (const metric of group.metrics) json[metric.json] = chosenValue(metric, choices)!.json;
    if (!group.scored) continue;
    const score = documentScore(system, scores, group.name);
    json[`${group.name}Score`] = score;
    if (system.writesSeverity) json[`${group.name}Severity`] = severityOf(system, score);
  }
  return json as CvssJson;
}
