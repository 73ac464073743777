import { issuesOf, type Issue } from '../core/issue.js';
import { memoize, memoizeText } from '../core/memoize.js';
import type { Node } from '../syntax/node.js';
import { choiceNamed, metricNamed } from '../systems/lookup.js';
import { isTemporal, NOT_DEFINED, type System } from '../systems/system.js';
import { duplicateMetric } from '../vector/metric-issues.js';
import type { VectorReading } from '../vector/read.js';
import { ANY_PREFIX } from '../vector/recognize.js';
import { CHOICES, Vector } from '../vector/vector.js';

/** Reports have few distinct fragments, and those that are sound need reading only once. */
const soundFragments = memoize((system: System) =>
  memoizeText((text) => {
    const pairs = text
      .replace(ANY_PREFIX, '')
      .split('/')
      .map((pair) => pair.split(':'));
    const settings = pairs.flatMap(([code = '', value = '', more]) => {
      const metric = more === undefined ? metricNamed(system, code) : undefined;
      return metric && isTemporal(metric) ? { index: metric.index, choice: choiceNamed(metric, value) } : [];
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

/** Joins a vector and the temporal or threat metrics that stand apart from it. */
export function withFragment(reading: VectorReading, fragment: Node): VectorReading {
  const { vector, system, issues } = reading;
  if (!vector) return reading;
  const sound = joinedAtOnce(vector, fragment.text);
  if (sound) return { vector: sound, system, issues };
  const pairs = fragment.text
    .replace(ANY_PREFIX, '')
    .split('/')
    .filter(Boolean)
    .map((pair) => pair.split(':'));
  const fail = (faults: readonly Issue[]): VectorReading => ({
    system,
    issues: [...issues, ...faults.map((fault) => ({ ...fault, ...fragment.place }))],
  });
  let joined: Vector = vector;
  for (const [name = '', ...value] of pairs) {
    let next: Vector;
    try {
      next = joined.with({ [name.trim()]: value.join(':').trim() });
    } catch (thrown) {
      return fail(issuesOf(thrown));
    }
    const metric = metricNamed(vector.catalogue, name.trim())!;
    const [before, after] = [joined.get(metric.code), next.get(metric.code)];
    if (before !== after && before !== vector.catalogue.notDefined)
      return fail([duplicateMetric(metric, before, after)]);
    joined = next;
  }
  return { vector: joined, system, issues };
}
