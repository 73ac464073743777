import { isError, warning, type Issue, type Place } from '../core/issue.js';
import { isList } from '../core/json.js';
import { MAX_DEPTH, tooDeep } from '../core/limits.js';
import { quote } from '../core/text.js';
import {
  blankChoices,
  choiceNamed,
  chosenValue,
  metricLabel,
  metricNamed,
  NOT_DEFINED,
  type Metric,
  type System,
} from '../systems/system.js';
import { duplicateMetric, missingMetric, shownValue, unknownMetric, unknownValue } from '../vector/metric-issues.js';
import { CHOICES, Vector } from '../vector/vector.js';

/** A JSON key or XML element that may name a metric. */
export interface Field {
  readonly name: string;
  readonly value: unknown;
  readonly place: Place;
}

/** Whether the text is the long name of a defined value, as a misspelled metric would hold. */
function isValueName(system: System, text: unknown): boolean {
  if (typeof text !== 'string' || text.length < 2) return false;
  return system.metrics.some((metric) => choiceNamed(metric, text) >= (metric.required ? 0 : 1));
}

/** Whether a field, or anything inside it, is a metric with a defined value or holds the long name of one. */
function holdsMetric(system: System, name: string, value: unknown, depth = 0): boolean {
  if (depth >= MAX_DEPTH) throw tooDeep();
  if (typeof value === 'object' && value !== null)
    return Object.entries(value).some(([key, inner]) =>
      holdsMetric(system, isList(value) ? name : key, inner, depth + 1),
    );
  const metric = typeof value === 'string' ? metricNamed(system, name) : undefined;
  return metric ? choiceNamed(metric, value as string) >= (metric.required ? 0 : 1) : isValueName(system, value);
}

/** Builds a vector from separate fields. `spelling` says which long names the format expects, if any. */
export function vectorFromFields(
  system: System,
  fields: Iterable<Field>,
  spelling: 'json' | 'xml' | 'any',
  place: Place,
): { vector?: Vector; issues: Issue[] } {
  const choices = blankChoices(system);
  const given = new Array<Field | undefined>(choices.length);
  const issues: Issue[] = [];
  const long = spelling === 'xml' ? 'xml' : 'json';
  const allowed = (metric: Metric): string[] => metric.values.map((value) => value[long]);

  for (const field of fields) {
    const { name, value, place: at } = field;

    const metric = metricNamed(system, name);
    if (!metric) {
      // To skip a misspelled metric would change the score.
      if (holdsMetric(system, name, value)) issues.push(unknownMetric(system, name, at));
      else if (spelling === 'xml')
        issues.push(warning('repaired', `skipped the element ${quote(name)}, which ${system.id} does not have`, at));
      continue;
    }
    const unset = !metric.required && (value === '' || value === null);
    const choice = unset ? NOT_DEFINED : typeof value === 'string' ? choiceNamed(metric, value) : -1;
    const expected = metric.values[choice]?.[long];
    const isCode = value === metric.values[choice]?.code;
    if (given[metric.index]) issues.push(duplicateMetric(metric, given[metric.index]!.value, value, at));
    else if (expected === undefined) issues.push(unknownValue(metric, value, at, allowed(metric)));
    else if (value !== expected && (spelling === 'xml' || (spelling === 'json' && !isCode))) {
      const message = `read ${quote(value)} in ${metricLabel(metric)} as ${expected}`;
      issues.push(warning('repaired', message, { metric: metric.code, expected, ...at }));
    }
    if (spelling === 'xml' && name !== metric.xml)
      issues.push(warning('repaired', `read the element ${quote(name)} as ${metric.xml}`, at));
    given[metric.index] = field;
    choices[metric.index] = choice;
  }
  for (const metric of system.metrics)
    if (metric.required && !given[metric.index]) issues.push(missingMetric(metric, place, allowed(metric)));
  return issues.some(isError) ? { issues } : { vector: new Vector(system, choices, true), issues };
}

type FieldVerdict = 'agrees' | 'restates' | 'contradicts';

/** How a field stands to a vector. It restates where it gives an omitted modified metric the base metric's value. */
export function judgeField(vector: Vector, metric: Metric, value: unknown): FieldVerdict {
  const choice = typeof value === 'string' ? choiceNamed(metric, value) : -1;
  const own = vector[CHOICES][metric.index];
  if (choice === own) return 'agrees';
  const restates =
    metric.modifies && own === NOT_DEFINED && metric.values[choice]?.code === vector.get(metric.modifies);
  return restates ? 'restates' : 'contradicts';
}

/** Compares metric fields with the vector that stands beside them. */
export function fieldIssues(vector: Vector, fields: readonly Field[]): { issues: Issue[]; remarks: Issue[] } {
  const issues: Issue[] = [];
  const restating: Field[] = [];
  for (const field of fields) {
    const { name, value, place } = field;
    const metric = metricNamed(vector.catalogue, name);
    const verdict = metric && judgeField(vector, metric, value);
    if (verdict === 'restates') restating.push(field);
    if (!metric || verdict !== 'contradicts') continue;
    const { json: expected, code } = chosenValue(metric, vector[CHOICES])!;
    const message = `${metricLabel(metric)} is stated as ${quote(value)}, but the vector has ${expected} (${metric.code}:${code})`;
    const shown = shownValue(value);
    issues.push(warning('metric-mismatch', message, { metric: metric.code, value: shown, expected, ...place }));
  }
  const names = restating.map(({ name }) => name).join(', ');
  const message = `fields restate the base metrics where the vector has no modified ones, which changes no score: ${names}`;
  return { issues, remarks: restating[0] ? [warning('metric-mismatch', message, restating[0].place)] : [] };
}
