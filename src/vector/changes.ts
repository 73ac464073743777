import { CvssError, type Issue } from '../core/issue.js';
import { choiceNamed, metricNamed, NOT_DEFINED, type Choices, type Metric, type System } from '../systems/system.js';
import { duplicateMetric, unknownMetric, unknownValue } from './metric-issues.js';

/** Metrics and values by short or long name: `{ MAV: 'A' }`, `{ modifiedAttackVector: 'LOCAL' }`. */
export type MetricChanges = Readonly<Record<string, string | null | undefined>>;

function choiceFor(metric: Metric, value: unknown): number {
  if (typeof value === 'string') return choiceNamed(metric, value);
  return (value === undefined || value === null) && !metric.required ? NOT_DEFINED : -1;
}

export function changedChoices(system: System, choices: Choices, changes: Readonly<Record<string, unknown>>): Choices {
  const changed = [...choices];
  const given = new Map<Metric, unknown>();
  const issues: Issue[] = [];
  for (const [name, value] of Object.entries(changes)) {
    const metric = metricNamed(system, name);
    if (!metric) {
      issues.push(unknownMetric(system, name));
      continue;
    }
    const choice = choiceFor(metric, value);
    if (choice < 0) issues.push(unknownValue(metric, value));
    else if (given.has(metric) && choice !== changed[metric.index])
      issues.push(duplicateMetric(metric, given.get(metric), value));
    given.set(metric, value);
    changed[metric.index] = choice;
  }
  if (issues.length > 0) throw new CvssError(issues);
  return changed;
}
