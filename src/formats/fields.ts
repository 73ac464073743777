import { isError, warning, type Issue, type Place } from '../core/issue.js';
import { quote } from '../core/text.js';
import { choiceNamed, metricNamed } from '../systems/lookup.js';
import { metricLabel, NOT_DEFINED, type Metric, type System } from '../systems/system.js';
import { duplicateMetric, missingMetric, unknownMetric, unknownValue } from '../vector/metric-issues.js';
import { Vector } from '../vector/vector.js';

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

/** Builds a vector from separate fields. `spelling` says which long names the format expects. */
export function vectorFromFields(
  system: System,
  fields: Iterable<Field>,
  spelling: 'json' | 'xml',
  place: Place,
): { vector?: Vector; issues: Issue[] } {
  const choices = [...system.blank];
  const given = new Map<Metric, unknown>();
  const issues: Issue[] = [];
  const allowed = (metric: Metric): string[] => metric.values.map((value) => value[spelling]);

  for (const { name, value, place: at } of fields) {
    const metric = metricNamed(system, name);
    if (!metric) {
      // To skip a misspelled metric would change the score.
      if (isValueName(system, value)) issues.push(unknownMetric(system, name, at));
      else if (spelling === 'xml')
        issues.push(warning('repaired', `skipped the element ${quote(name)}, which ${system.id} does not have`, at));
      continue;
    }
    const unset = !metric.required && (value === '' || value === null);
    const choice = unset ? NOT_DEFINED : typeof value === 'string' ? choiceNamed(metric, value) : -1;
    const expected = metric.values[choice]?.[spelling];
    if (given.has(metric)) issues.push(duplicateMetric(metric, given.get(metric), value, at));
    else if (expected === undefined) issues.push(unknownValue(metric, value, at, allowed(metric)));
    else if (value !== expected && (spelling === 'xml' || value !== metric.values[choice]?.code)) {
      issues.push(
        warning('repaired', `read ${quote(value)} in ${metricLabel(metric)} as ${expected}`, {
          metric: metric.code,
          expected,
          ...at,
        }),
      );
    }
    if (spelling === 'xml' && name !== metric.xml)
      issues.push(warning('repaired', `read the element ${quote(name)} as ${metric.xml}`, at));
    given.set(metric, value);
    choices[metric.index] = choice;
  }
  for (const metric of system.metrics) {
    if (metric.required && !given.has(metric)) issues.push(missingMetric(metric, place, allowed(metric)));
  }
  return issues.some(isError) ? { issues } : { vector: new Vector(system, choices), issues };
}
