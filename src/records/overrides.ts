import { UsageError } from '../core/issue.js';
import { isObject } from '../core/json.js';
import { memoize } from '../core/memoize.js';
import { quote } from '../core/text.js';
import { systems } from '../systems/registry.js';
import { choiceNamed, metricNamed, valueCodes, type Metric, type System, type Value } from '../systems/system.js';

/** `CR:H/MAV:A`, or `{ CR: 'H', MAV: 'A' }`. */
export type Overrides = string | Readonly<Record<string, string>>;

type Override = readonly [name: string, value: string];
export type Setting = readonly [Metric, Value];

function metricFor(system: System, [name]: Override): Metric | undefined {
  const metric = metricNamed(system, name);
  // Au of 2.0 and AU of 4.0 are different metrics.
  const meansAnother =
    metric?.code !== name && systems().some(({ metrics }) => metrics.some(({ code }) => code === name));
  return meansAnother ? undefined : metric;
}

function settingFor(system: System, override: Override): Setting[] {
  const metric = metricFor(system, override);
  const name = /^(X|ND)$/i.test(override[1]) && metric?.required === false ? system.notDefined : override[1];
  const value = metric?.values[choiceNamed(metric, name)];
  return metric && value ? [[metric, value]] : [];
}

function pairsOf(overrides: Overrides): unknown[][] {
  if (typeof overrides === 'string')
    return overrides
      .split('/')
      .filter(Boolean)
      .map((pair) => pair.trim().split(':'));
  return isObject(overrides) ? Object.entries(overrides) : [];
}

/** Reads metrics to set, each of which one of these systems must have. Gives those that a system can take. */
export function readOverrides(
  overrides: Overrides,
  among = systems(),
): { count: number; settingsFor: (system: System) => Setting[] } {
  const pairs = pairsOf(overrides);
  if (pairs.length === 0) throw new UsageError('there are no metrics to set; expected pairs such as CR:H/MAV:A');
  const wanted = pairs.map(([name, value, ...rest], index): Override => {
    if (typeof name !== 'string' || typeof value !== 'string' || rest.length > 0)
      throw new UsageError(`cannot set ${quote(name)}: expected METRIC:VALUE pairs such as CR:H/MAV:A`);
    if (pairs.findIndex(([other]) => String(other).toUpperCase() === name.toUpperCase()) < index)
      throw new UsageError(`cannot set ${quote(name)} twice`);
    const override = [name, value] as const;
    if (among.some((system) => settingFor(system, override).length > 0)) return override;
    const values = new Set(among.flatMap((system) => metricFor(system, override) ?? []).flatMap(valueCodes));
    const absent =
      among === systems()
        ? 'no system has this metric'
        : `${among.map(({ id }) => id).join(' and ')} has no such metric`;
    throw new UsageError(
      `cannot set ${quote(`${name}:${value}`)}: ${values.size > 0 ? `expected one of ${[...values].join(', ')}` : absent}`,
    );
  });
  return {
    count: wanted.length,
    settingsFor: memoize((system: System) => wanted.flatMap((override) => settingFor(system, override))),
  };
}
