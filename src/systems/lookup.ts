import { memoize, memoizeText } from '../core/memoize.js';
import { fold } from '../core/text.js';
import type { Metric, System } from './system.js';

const folded = memoizeText(fold);

/** Maps each spelling, as it is and folded, to its owner. */
function spellings<T>(items: readonly T[], namesOf: (item: T) => string[]): (name: string) => T | undefined {
  const owners = new Map(
    items.flatMap((item) =>
      namesOf(item).flatMap(
        (name) =>
          [
            [name, item],
            [fold(name), item],
          ] as const,
      ),
    ),
  );
  return (name) => owners.get(name) ?? owners.get(folded(name));
}

const metricFinder = memoize(({ metrics }: System) =>
  spellings(metrics, ({ code, name, json, xml, aliases }) => [code, name, json, xml, ...aliases]),
);

const valueFinder = memoize(({ values }: Metric) =>
  spellings([...values.entries()], ([, { code, json, xml, aliases }]) => [code, json, xml, ...aliases]),
);

/** The metric with this code, long name, JSON key or XML element, whatever its case. */
export const metricNamed = (system: System, name: string): Metric | undefined => metricFinder(system)(name);

/** The index of the value with this code or long name, whatever its case; -1 if there is none. */
export function choiceNamed(metric: Metric, name: string): number {
  return valueFinder(metric)(name)?.[0] ?? -1;
}

interface Coded {
  readonly code: string;
}

const indexesByCode = memoize(
  (items: readonly Coded[]) => new Map(items.map(({ code }, index) => [code.toUpperCase(), index])),
);

/** The index of the item with this code, whatever its case; -1 if there is none. */
export const indexOfCode = (items: readonly Coded[], code: string): number =>
  indexesByCode(items).get(code.toUpperCase()) ?? -1;
