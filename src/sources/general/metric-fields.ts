import { memoizeText } from '../../core/memoize.js';
import { CVSS_3_1, findSystem, systems } from '../../systems/registry.js';
import { metricNamed, type Metric, type System } from '../../systems/system.js';

/** `CVSS3 Attack Vector (AV)` is `Attack Vector`, and `@scope` is `scope`. */
const plainName = memoizeText((name) =>
  name
    .replace(/^@|\s{0,9}\(\w+\)$/g, '')
    .replace(/^cvss[\s_-]{0,9}v?[\d._]{0,9}[\s_-]{0,9}(?=.)/i, '')
    // Two misspellings that reports have long had.
    .replace(/^(authentication)r$/i, '$1')
    .replace(/^(confidential)(Impact)$/i, '$1ity$2'),
);

/** What stands in front of the first metric of every CVSS: `nvd_v3_` in `nvd_v3_attackVector`. Null for other names. */
export const metricPrefix = memoizeText(
  (name) => /^(.*?)(?:(?:attack|access)[\s_-]?vector|(?<![a-z])av)(?:\s*\(AV\))?$/i.exec(name)?.[1] ?? null,
);

export const metricFor = (system: System, name: string): Metric | undefined =>
  metricNamed(system, plainName(name)) ??
  metricNamed(system, `${plainName(name)} impact`) ??
  // NVD's older names for the impacts of 4.0 lack this word, and others add it to them.
  metricNamed(system, plainName(name).replace(/(?<=system.{1,40})[\s_-]?impact$/i, '')) ??
  // Tools that have one type for all versions give 2.0 the names of 3.x.
  metricNamed(system, plainName(name).replace(/^attack/i, 'access'));

/** Whether the name is that of the first metric of every CVSS, which makes the search for the others worthwhile. */
const opensMetrics = memoizeText((name) => /^(av|(attack|access)[\s_-]?vector)$/i.test(plainName(name)));

/** The system whose base metrics all stand among the names. `version` is what the document says, if anything. */
export function systemOfFields(
  names: readonly string[],
  version = '',
): { system: System; isSaid: boolean } | undefined {
  if (!names.some(opensMetrics)) return undefined;
  const fitting = systems().filter((system) => {
    const given = new Set(names.map((name) => metricFor(system, name)));
    return system.metrics.every((metric) => !metric.required || given.has(metric));
  });
  const said = fitting.find((system) => system === findSystem(version));
  const fullest = fitting.reduce<System | undefined>(
    (best, next) =>
      !best || next === CVSS_3_1 || next.groups[0]!.metrics.length > best.groups[0]!.metrics.length ? next : best,
    undefined,
  );
  const system = said ?? fullest;
  return system && { system, isSaid: said !== undefined || system !== CVSS_3_1 };
}

/** Where the names are most of a system's base metrics but not all: the others. */
export function lackingMetrics(names: readonly string[]): Metric[] {
  if (names.length < 4 || systemOfFields(names)) return [];
  const fits = systems().map((system) => {
    const given = new Set(names.map((name) => metricFor(system, name)));
    const { metrics } = system.groups[0]!;
    const lacking = metrics.filter((metric) => !given.has(metric));
    return { lacking, found: metrics.length - lacking.length };
  });
  const best = fits.reduce((a, b) => (b.found > a.found ? b : a));
  return best.found > best.lacking.length ? best.lacking : [];
}
