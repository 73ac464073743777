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

export function unknownValue(
  metric: Metric,
  value: unknown,
  details?: IssueDetails,
  expected = valueCodes(metric),
): Issue {
  return error(
    'unknown-value',
    `${metricLabel(metric)} cannot be ${quote(value)}; expected one of ${expected.join(', ')}`,
    {
      metric: metric.code,
      value: typeof value === 'string' ? value : quote(value),
      expected,
      ...details,
    },
  );
}

export function missingMetric(metric: Metric, details?: IssueDetails, expected = valueCodes(metric)): Issue {
  return error(
    'missing-metric',
    `the base metric ${metricLabel(metric)} is missing; expected one of ${expected.join(', ')}`,
    { metric: metric.code, expected, ...details },
  );
}

export function duplicateMetric(metric: Metric, first: unknown, second: unknown, details?: IssueDetails): Issue {
  return error(
    'duplicate-metric',
    `${metricLabel(metric)} is given twice: as ${quote(first)} and as ${quote(second)}`,
    {
      metric: metric.code,
      value: typeof second === 'string' ? second : quote(second),
      ...details,
    },
  );
}
