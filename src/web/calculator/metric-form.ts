import { titleCase } from '../../core/text.js';
import { subgroupOf } from '../../systems/cvss4/wording.js';
import { CVSS_4_0 } from '../../systems/registry.js';
import { chosenValue, isDefined, type Metric, type MetricGroup, type System } from '../../systems/system.js';
import { CHOICES, type Vector } from '../../vector/vector.js';
import { button, byId, element } from '../dom.js';
import { help } from '../tooltip.js';

type Update = (vector: Vector) => void;
type OnChoice = (changes: Record<string, string>) => void;

/** Longer names, such as those of RVSS's combined attack vectors, are left to the help. */
const MAX_LABEL_LENGTH = 22;

function metricRow(metric: Metric, onChoice: OnChoice): [HTMLElement, Update] {
  const id = `metric-${metric.code}`;
  const inputs = metric.values.map(({ code, name, description }) =>
    element('input', {
      type: 'radio',
      name: metric.code,
      value: code,
      'aria-label': `${name} (${code})`,
      ...help(description),
    }),
  );
  const labels = metric.values.map(({ name, code }, choice) => {
    const text = name.length > MAX_LABEL_LENGTH ? [code] : [`${name} `, element('span', {}, code)];
    return element(
      'label',
      { class: choice === 0 && !metric.required ? 'choice not-defined' : 'choice' },
      inputs[choice]!,
      ...text,
    );
  });
  const note = element('p', { class: 'metric-note' });
  const row = element(
    'div',
    { class: 'metric' },
    element(
      'button',
      { type: 'button', id, class: 'metric-name', ...help(metric.description) },
      `${metric.name} `,
      element('span', {}, metric.code),
    ),
    element(
      'div',
      { class: 'choices', role: 'radiogroup', 'aria-labelledby': id, 'aria-required': String(metric.required) },
      ...labels,
    ),
    note,
  );
  row.addEventListener('change', ({ target }) => {
    onChoice({ [metric.code]: (target as HTMLInputElement).value });
  });
  // A touch screen has no bubbles, so there the note gives the help.
  row.firstElementChild!.addEventListener('click', () => (note.textContent = metric.description));
  const update: Update = ({ [CHOICES]: choices }) => {
    inputs.forEach((input, choice) => (input.checked = choice === choices[metric.index]));
    note.textContent = isDefined(metric, choices) ? chosenValue(metric, choices)!.description : metric.description;
  };
  return [row, update];
}

function subheading({ id }: System, metric: Metric, previous: Metric | undefined): HTMLElement[] {
  const name = id === CVSS_4_0.id ? subgroupOf(metric) : undefined;
  return name && name !== (previous && subgroupOf(previous)) ? [element('h3', { class: 'subgroup' }, name)] : [];
}

function groupCard(
  system: System,
  { name, description, metrics }: MetricGroup,
  onChoice: OnChoice,
): [HTMLElement, Update] {
  const rows = metrics.map((metric) => metricRow(metric, onChoice));
  const tally = element('span', { class: 'muted' });
  const clear = button(`Clear ${name} metrics`, () => {
    onChoice(Object.fromEntries(metrics.map(({ code, values }) => [code, values[0]!.code])));
    card.querySelector('summary')!.focus();
  });
  const card = element(
    'details',
    { class: 'card' },
    element('summary', help(description), `${titleCase(name)} metrics `, tally),
    element('p', { class: 'metric-note touch-only' }, description),
    ...rows.flatMap(([row], index) => [...subheading(system, metrics[index]!, metrics[index - 1]), row]),
    clear,
  );
  card.open = name === 'base';
  let wasSet = 0;
  const update: Update = (vector) => {
    for (const [, updateRow] of rows) updateRow(vector);
    const set = metrics.filter((metric) => isDefined(metric, vector[CHOICES])).length;
    tally.textContent = name === 'base' || set > 0 ? `${set} of ${metrics.length} set` : 'not set';
    clear.hidden = name === 'base' || set === 0;
    if (set > wasSet) card.open = true;
    wasSet = set;
  };
  return [card, update];
}

/** The form is drawn from the metric table once a system, and then only updated, so that focus stays put. */
export function createMetricForm(onChoice: OnChoice): Update {
  let drawn: System | undefined;
  let cards: [HTMLElement, Update][] = [];
  return (vector) => {
    if (drawn !== vector.catalogue) {
      drawn = vector.catalogue;
      cards = drawn.groups.map((group) => groupCard(vector.catalogue, group, onChoice));
      byId('groups').replaceChildren(...cards.map(([card]) => card));
    }
    for (const [, update] of cards) update(vector);
  };
}
