import { memoize } from '../core/memoize.js';
import type { Choices, Metric, MetricGroup, System, Value } from '../systems/system.js';
import { documentScore, scoreChoices } from '../vector/scores.js';
import type { Vector } from '../vector/vector.js';
import { isWritten, type DocumentOptions } from './written-groups.js';

/** How a format spells the groups of a document. They hold only names from the metric table, which need no escaping. */
export interface Spelling {
  open(group: MetricGroup): string;
  metric(metric: Metric, value: Value): string;
  close(system: System, group: MetricGroup, score: number): string;
}

const MAX_CASES_A_RUN = 128;

/** Neighbouring metrics, and their text for each combination of values that has come up. */
interface Run {
  readonly metrics: Metric[];
  readonly lead: string;
  readonly texts: (string | undefined)[];
}

function runsOf(group: MetricGroup, lead: string): Run[] {
  const runs: Run[] = [];
  let cases = Infinity;
  for (const metric of group.metrics) {
    cases *= metric.values.length;
    if (cases > MAX_CASES_A_RUN) {
      runs.push({ metrics: [], lead: runs.length === 0 ? lead : '', texts: new Array<undefined>(MAX_CASES_A_RUN) });
      cases = metric.values.length;
    }
    runs.at(-1)!.metrics.push(metric);
  }
  return runs;
}

/** `+` builds a tree of strings that each document would have to walk again; `join` builds one flat string. */
export const flatten = (text: string): string => [text.slice(0, 1), text.slice(1)].join('');

/** A writer of a vector's groups that joins a handful of fragments, each made once. */
export function groupWriter(spelling: Spelling): (vector: Vector, options: DocumentOptions | undefined) => string {
  const fragmentsOf = memoize(({ groups }: System) =>
    groups.map((group) => ({
      group,
      runs: runsOf(group, spelling.open(group)),
      endings: new Array<string | undefined>(101),
    })),
  );

  function textOf({ metrics, lead, texts }: Run, choices: Choices): string {
    let key = 0;
    for (const { index, values } of metrics) key = key * values.length + choices[index]!;
    return (texts[key] ??= flatten(
      lead + metrics.map((metric) => spelling.metric(metric, metric.values[choices[metric.index]!]!)).join(''),
    ));
  }

  return (vector, options) => {
    const { catalogue: system, choices } = vector;
    const scores = scoreChoices(system, choices);
    let text = '';
    for (const { group, runs, endings } of fragmentsOf(system)) {
      if (!isWritten(group, vector, options)) continue;
      for (const run of runs) text += textOf(run, choices);
      const score = documentScore(system, scores, group.name);
      text += endings[Math.round(score * 10)] ??= flatten(spelling.close(system, group, score));
    }
    return text;
  };
}
