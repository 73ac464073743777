import { issuesOf, type Issue } from '../../core/issue.js';
import { memoize, memoizeText } from '../../core/memoize.js';
import type { Node } from '../../syntax/node.js';
import { choiceNamed, metricNamed } from '../../systems/lookup.js';
import { systems } from '../../systems/registry.js';
import { NOT_DEFINED, type System } from '../../systems/system.js';
import { duplicateMetric } from '../../vector/metric-issues.js';
import type { VectorReading } from '../../vector/read.js';
import { pairsIn } from '../../vector/recognize.js';
import { CHOICES, Vector } from '../../vector/vector.js';

/** Reports have few distinct fragments, and those that are sound need reading only once. */
const soundFragments = memoize((system: System) =>
  memoizeText((text) => {
    const pairs = pairsIn(text);
    const settings = pairs.flatMap(([code = '', value = '', more]) => {
      const metric = more === undefined ? metricNamed(system, code) : undefined;
      return metric && !metric.required ? { index: metric.index, choice: choiceNamed(metric, value) } : [];
    });
    const isSound =
      new Set(settings.map(({ index }) => index)).size === pairs.length && settings.every(({ choice }) => choice >= 0);
    return isSound ? settings : null;
  }),
);

function joinedAtOnce({ catalogue, [CHOICES]: base }: Vector, fragment: string): Vector | undefined {
  const settings = soundFragments(catalogue)(fragment);
  if (!settings?.every(({ index }) => base[index] === NOT_DEFINED)) return undefined;
  const choices = base.slice();
  for (const { index, choice } of settings) choices[index] = choice;
  return new Vector(catalogue, choices, true);
}

/** Whether the fragment is written for another version of CVSS than this major one, by its prefix or by its values. */
export function isForOtherVersion(fragment: string, major: string): boolean {
  const [, said] = /^\(?CVSS[: ]?v?(\d)/i.exec(fragment) ?? [];
  if (said) return said !== major;
  const fitting = systems().filter((system) => system.name === 'CVSS' && soundFragments(system)(fragment));
  return fitting.length > 0 && !fitting.some(({ version }) => version.startsWith(major));
}

/** Joins a vector and the optional metrics that stand apart from it. */
export function withFragment(reading: VectorReading, fragment: Node): VectorReading {
  const { vector, system, issues } = reading;
  if (!vector) return reading;
  const sound = joinedAtOnce(vector, fragment.text);
  if (sound) return { vector: sound, system, issues };

  const fail = (faults: readonly Issue[]): VectorReading => ({
    system,
    issues: [...issues, ...faults.map((fault) => ({ ...fault, ...fragment.place }))],
  });
  let joined: Vector = vector;
  for (const [name = '', ...value] of pairsIn(fragment.text)) {
    let next: Vector;
    try {
      next = joined.with({ [name]: value.join(':') });
    } catch (thrown) {
      return fail(issuesOf(thrown));
    }
    const metric = metricNamed(vector.catalogue, name)!;
    const before = joined.get(metric.code);
    const after = next.get(metric.code);
    if (before !== after && before !== vector.catalogue.notDefined)
      return fail([duplicateMetric(metric, before, after)]);
    joined = next;
  }
  return { vector: joined, system, issues };
}
