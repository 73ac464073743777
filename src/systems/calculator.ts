import type { Formula, FormulaInput, StepRecorder } from './definition.js';
import { NOT_DEFINED, type Choices, type Metric, type System } from './system.js';

interface Condition {
  /** The metric whose weight changes, and for which of its slots. */
  readonly metric: number;
  readonly slot: number;
  /** The metric that decides, and its deciding slots. */
  readonly decider: number;
  readonly when: readonly boolean[];
  readonly weight: number;
}

/**
 * Binds a formula to a metric table. Every value of the table has a slot in flat arrays, and a formula
 * reads `weights.AV` through a getter on reused storage, so that scoring allocates nothing per metric.
 */
export function bindFormula(metrics: readonly Metric[], formula: Formula): Pick<System, 'calculate' | 'weigh'> {
  const rows = metrics.flatMap((metric) => metric.values.map((value) => ({ metric, value })));
  const indexOf = (code: string | undefined): number => metrics.findIndex((metric) => metric.code === code);
  const slotCodes = rows.map(({ value }) => value.code);
  const slotWeights = Float64Array.from(rows, ({ value }) => value.weight ?? NaN);
  const firstSlots = Int32Array.from(metrics, (metric) => rows.findIndex((row) => row.metric === metric));
  const fallbacks = Int32Array.from(metrics, (metric) => indexOf(metric.modifies));

  const conditions = metrics.flatMap((metric) =>
    rows.flatMap(({ metric: owner, value: { weightIf } }, slot): Condition[] => {
      if (!weightIf || (owner !== metric && owner.code !== metric.modifies)) return [];
      // A modified metric follows the modified form of the metric that decides.
      const override = metric.modifies ? metrics.find(({ modifies }) => modifies === weightIf.metric) : undefined;
      const decider = override?.index ?? indexOf(weightIf.metric);
      const when = slotCodes.map((code) => code === weightIf.value);
      return [{ metric: metric.index, slot, decider, when, weight: weightIf.weight }];
    }),
  );

  const count = metrics.length;
  const slots = new Int32Array(count);
  const weights = new Float64Array(count);

  function load(choices: Choices): void {
    for (let i = 0; i < count; i++) {
      const choice = choices[i]!;
      const fallback = fallbacks[i]!;
      const slot = fallback >= 0 && choice === NOT_DEFINED ? slots[fallback]! : firstSlots[i]! + choice;
      slots[i] = slot;
      weights[i] = slotWeights[slot]!;
    }
    for (const { metric, slot, decider, when, weight } of conditions) {
      if (slots[metric] === slot && when[slots[decider]!]) weights[metric] = weight;
    }
  }

  const view = <T>(getter: (index: number) => () => T): Record<string, T> =>
    Object.create(
      Object.defineProperties({}, Object.fromEntries(metrics.map(({ code, index }) => [code, { get: getter(index) }]))),
    ) as Record<string, T>;
  const input: FormulaInput = {
    weights: view((index) => () => weights[index]!),
    values: view((index) => () => slotCodes[slots[index]!]!),
    step: undefined,
  };

  return {
    calculate(choices: Choices, step?: StepRecorder) {
      load(choices);
      return formula(step ? { ...input, step } : input);
    },
    weigh(choices: Choices) {
      load(choices);
      return [...weights];
    },
  };
}
