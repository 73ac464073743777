import { UsageError } from '../core/issue.js';
import { memoize } from '../core/memoize.js';
import { quote } from '../core/text.js';
import type { ScoreRecord } from './record.js';
import { choiceNamed, metricNamed } from '../systems/lookup.js';
import { systems } from '../systems/registry.js';
import { valueCodes, type Metric, type System } from '../systems/system.js';
import { parse } from '../vector/parse.js';
import { score } from '../vector/score.js';

/** `CR:H/MAV:A`, or `{ CR: 'H', MAV: 'A' }`. */
export type Overrides = string | Readonly<Record<string, string>>;

type Override = readonly [name: string, value: string];

function metricFor(system: System, [name]: Override): Metric | undefined {
  const metric = metricNamed(system, name);
  // Au of 2.0 and AU of 4.0 are different metrics.
  const meansAnother =
    metric?.code !== name && systems().some(({ metrics }) => metrics.some(({ code }) => code === name));
  return meansAnother ? undefined : metric;
}

function valueFor(system: System, override: Override): string | undefined {
  const metric = metricFor(system, override);
  const value = /^(X|ND)$/i.test(override[1]) && metric?.required === false ? system.notDefined : override[1];
  return metric?.values[choiceNamed(metric, value)]?.code;
}

function readOverrides(overrides: Overrides): Override[] {
  const pairs =
    typeof overrides === 'string'
      ? overrides
          .split('/')
          .filter(Boolean)
          .map((pair) => pair.trim().split(':'))
      : Object.entries(overrides);
  if (pairs.length === 0) throw new UsageError('there are no metrics to set; expected pairs such as CR:H/MAV:A');
  return pairs.map(([name = '', value, ...rest], index) => {
    if (value === undefined || rest.length > 0)
      throw new UsageError(`cannot set ${quote(name)}: expected METRIC:VALUE pairs such as CR:H/MAV:A`);
    if (pairs.findIndex(([other]) => other?.toUpperCase() === name.toUpperCase()) < index)
      throw new UsageError(`cannot set ${quote(name)} twice`);
    const override = [name, value] as const;
    if (systems().some((system) => valueFor(system, override))) return override;
    const values = new Set(
      systems()
        .flatMap((system) => metricFor(system, override) ?? [])
        .flatMap(valueCodes),
    );
    throw new UsageError(
      `cannot set ${quote(`${name}:${value}`)}: ${values.size > 0 ? `expected one of ${[...values].join(', ')}` : 'no system has this metric'}`,
    );
  });
}

/** Re-scores records in place with the metrics that their system has. The function tells whether a record took them all. */
export function createOverrider(overrides: Overrides): (record: ScoreRecord) => boolean {
  const wanted = readOverrides(overrides);
  const changesFor = memoize((system: System) =>
    Object.fromEntries(
      wanted.flatMap((override) => {
        const value = valueFor(system, override);
        return value === undefined ? [] : [[override[0], value]];
      }),
    ),
  );
  return (record) => {
    if (record.vector === null) return true;
    const original = parse(record.vector);
    const changes = changesFor(original.catalogue);
    const changed = original.with(changes);
    // What the document stated was about the vector as it was.
    if (String(changed) !== record.vector)
      Object.assign(record, { vector: String(changed), scores: score(changed), stated: {} });
    return Object.keys(changes).length === wanted.length;
  };
}
