import type { Formula, FormulaInput, StepRecorder } from './definition.js';
import { NOT_DEFINED, type Choices, type Metric, type System } from './system.js';

/** The metric on which another's weights depend, if any. A modified metric follows the modified form of it. */
function deciderOf(metric: Metric, metrics: readonly Metric[]): Metric | undefined {
  const code = metric.values.find(({ weightIf }) => weightIf)?.weightIf?.metric;
  if (code === undefined) return undefined;
  const override = metric.modifies ? metrics.find(({ modifies }) => modifies === code) : undefined;
  return override ?? metrics.find((other) => other.code === code);
}

// These two close over parameters only, which spares V8 its checks and lets it inline thirty readers into a formula.
const slotLoader =
  (slots: Int32Array, firstSlots: Int32Array, counting: Int32Array, modifiers: number[]) =>
  (choices: Choices): void => {
    for (let i = 0; i < choices.length; i++) slots[i] = firstSlots[i]! + choices[i]!;
    for (let i = 0; i < modifiers.length; i++) slots[modifiers[i]!] = slots[counting[slots[modifiers[i]!]!]!]!;
  };
const weightReader = (weights: Float64Array, slots: Int32Array, index: number) => (): number => weights[slots[index]!]!;

/**
 * Binds a formula to a metric table. Every value of the table has a slot in flat arrays, and `weights.AV` is a
 * getter that looks its slot up. So scoring allocates nothing per metric, and takes no branch that depends on one.
 */
export function bindFormula(metrics: readonly Metric[], formula: Formula): Pick<System, 'calculate' | 'weigh'> {
  const rows = metrics.flatMap((metric) => metric.values.map((value, choice) => ({ metric, value, choice })));
  const slotCodes = rows.map(({ value }) => value.code);
  const slotWeights = Float64Array.from(rows, ({ value }) => value.weight ?? NaN);
  const firstSlots = Int32Array.from(metrics, (metric) => rows.findIndex((row) => row.metric === metric));
  /** For each slot, the metric whose value counts: its own, or for an undefined modified metric the base one. */
  const counting = Int32Array.from(rows, ({ metric, choice }) =>
    metric.modifies && choice === NOT_DEFINED
      ? metrics.findIndex(({ code }) => code === metric.modifies)
      : metric.index,
  );
  /** For each metric, the slot that counts in the vector being scored. */
  const slots = new Int32Array(metrics.length);

  const modifiers = metrics.filter(({ modifies }) => modifies).map(({ index }) => index);
  const load = slotLoader(slots, firstSlots, counting, modifiers);

  function weightGetter(metric: Metric): () => number {
    const { index } = metric;
    const decider = deciderOf(metric, metrics)?.index;
    if (decider === undefined) return weightReader(slotWeights, slots, index);
    const weightsWhen = (code: string): Float64Array =>
      Float64Array.from(rows, ({ value }, slot) =>
        value.weightIf?.value === code ? value.weightIf.weight : slotWeights[slot]!,
      );
    const byCode = new Map(metrics[decider]!.values.map(({ code }) => [code, weightsWhen(code)]));
    const byDecider = slotCodes.map((code) => byCode.get(code) ?? slotWeights);
    return () => byDecider[slots[decider]!]![slots[index]!]!;
  }

  // On a prototype, V8 treats the getters as constants and inlines them into the formula.
  const view = <T>(getter: (metric: Metric) => () => T): Record<string, T> =>
    Object.create(
      Object.defineProperties({}, Object.fromEntries(metrics.map((metric) => [metric.code, { get: getter(metric) }]))),
    ) as Record<string, T>;
  const input: FormulaInput = {
    weights: view(weightGetter),
    values: view(
      ({ index }) =>
        () =>
          slotCodes[slots[index]!]!,
    ),
    step: undefined,
  };

  return {
    calculate(choices: Choices, step?: StepRecorder) {
      load(choices);
      return formula(step ? { ...input, step } : input);
    },
    weigh(choices: Choices) {
      load(choices);
      return metrics.map(({ code }) => input.weights[code]!);
    },
  };
}
