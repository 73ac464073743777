import { memoize } from '../core/memoize.js';
import { flatten } from '../core/text.js';
import {
  definesGroup,
  type Choices,
  type Metric,
  type MetricGroup,
  type System,
  type Value,
} from '../systems/system.js';
import { documentScore, scoreChoices } from '../vector/group-scores.js';
import { CHOICES, type Vector } from '../vector/vector.js';

/** How a format spells the groups of a document. They hold only names from the metric table, which need no escaping. */
export interface Spelling {
  open(group: MetricGroup): string;
  metric(metric: Metric, value: Value): string;
  close(system: System, group: MetricGroup, score: number): string;
}

const MAX_CASES_A_STRETCH = 128;

/** Neighbouring metrics, and their text for each combination of values that has come up. */
interface Stretch {
  readonly metrics: Metric[];
  /** The first metric's index, and how many values each has: copies, as reading `metrics` is a tenth slower. */
  readonly first: number;
  readonly sizes: number[];
  readonly lead: string;
  readonly texts: (string | undefined)[];
}

function stretchesOf(group: MetricGroup, lead: string): Stretch[] {
  const stretches: Stretch[] = [];
  let cases = Infinity;
  for (const metric of group.metrics) {
    cases *= metric.values.length;
    if (cases > MAX_CASES_A_STRETCH) {
      stretches.push({
        metrics: [],
        first: metric.index,
        sizes: [],
        lead: stretches.length === 0 ? lead : '',
        texts: new Array<undefined>(MAX_CASES_A_STRETCH),
      });
      cases = metric.values.length;
    }
    stretches.at(-1)!.metrics.push(metric);
    stretches.at(-1)!.sizes.push(metric.values.length);
  }
  return stretches;
}

type GroupWriter = (head: string, vector: Vector, options: DocumentOptions | undefined, tail: string) => string;

/** A writer of a vector's groups, between a head and a tail, that joins a handful of pieces, each made once. */
export function groupWriter(spelling: Spelling): GroupWriter {
  const piecesOf = memoize(({ groups }: System) =>
    groups.map((group) => ({
      group,
      stretches: stretchesOf(group, spelling.open(group)),
      endings: new Array<string | undefined>(101),
    })),
  );

  const spell = ({ metrics, lead }: Stretch, choices: Choices): string =>
    flatten(lead + metrics.map((metric) => spelling.metric(metric, metric.values[choices[metric.index]!]!)).join(''));

  function textOf(stretch: Stretch, choices: Choices): string {
    const { first, sizes, texts } = stretch;
    let key = 0;
    for (let i = 0; i < sizes.length; i++) key = key * sizes[i]! + choices[first + i]!;
    return (texts[key] ??= spell(stretch, choices));
  }

  return (head, vector, options, tail) => {
    const { catalogue: system, [CHOICES]: choices } = vector;
    const scores = scoreChoices(system, choices);
    const parts = [head];
    for (const { group, stretches, endings } of piecesOf(system)) {
      if (!isWritten(group, vector, options)) continue;
      for (const stretch of stretches) parts.push(textOf(stretch, choices));
      const score = documentScore(system, scores, group.name);
      parts.push((endings[Math.round(score * 10)] ??= flatten(spelling.close(system, group, score))));
    }
    parts.push(tail);
    return parts.join('');
  };
}

/** The options of the JSON and XML writers. */
export interface DocumentOptions {
  /** Write every group, not only those in which the vector defines a metric. */
  readonly allGroups?: boolean | undefined;
}

export const isWritten = (
  group: MetricGroup,
  { [CHOICES]: choices }: Vector,
  options: DocumentOptions | undefined,
): boolean => options?.allGroups === true || definesGroup(group, choices);
