import { error, type Issue, type IssueDetails } from '../core/issue.js';
import { quote } from '../core/text.js';
import { systemIds } from '../systems/registry.js';
import { metricLabel, valueCodes, type Metric, type System } from '../systems/system.js';

export function unknownSystem(name: unknown, details?: IssueDetails): Issue {
  const expected = systemIds();
  return error('unknown-system', `unknown scoring system ${quote(name)}; expected one of ${expected.join(', ')}`, {
    ...(typeof name === 'string' && { value: name }),
    expected,
    ...details,
  });
}

export function unknownMetric(system: System, name: string, details?: IssueDetails): Issue {
  const expected = system.metrics.map(({ code }) => code);
  return error('unknown-metric', `${system.id} has no metric ${quote(name)}; its metrics are ${expected.join(', ')}`, {
    metric: name,
    expected,
    ...details,
  });
}

/** For an issue's `value`: text as it is, and anything else described. */
export const shownValue = (value: unknown): string => (typeof value === 'string' ? value : quote(value));

export function unknownValue(metric: Metric, value: unknown, at?: IssueDetails, expected = valueCodes(metric)): Issue {
  const message = `${metricLabel(metric)} cannot be ${quote(value)}; expected one of ${expected.join(', ')}`;
  return error('unknown-value', message, { metric: metric.code, value: shownValue(value), expected, ...at });
}

export function missingMetric(metric: Metric, at?: IssueDetails, expected = valueCodes(metric)): Issue {
  const message = `the base metric ${metricLabel(metric)} is missing; expected one of ${expected.join(', ')}`;
  return error('missing-metric', message, { metric: metric.code, expected, ...at });
}

export function duplicateMetric(metric: Metric, first: unknown, second: unknown, at?: IssueDetails): Issue {
  const message = `${metricLabel(metric)} is given twice: as ${quote(first)} and as ${quote(second)}`;
  return error('duplicate-metric', message, { metric: metric.code, value: shownValue(second), ...at });
}
