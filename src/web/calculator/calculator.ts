import { CVSS_3_1, systems } from '../../systems/registry.js';
import type { System } from '../../systems/system.js';
import { safeParse } from '../../vector/parse.js';
import { blankVector, type Vector } from '../../vector/vector.js';
import { byId, element } from '../dom.js';
import { createComparison } from './comparison.js';
import { createMetricForm } from './metric-form.js';
import { createOutputs } from './outputs.js';
import { showScores } from './score-panel.js';

/** Half a 2.0 vector could be any version's, so it gets a prefix. */
const fragmentOf = (vector: Vector): string => vector.toString({ prefix: vector.complete ? 'canonical' : 'versioned' });

function readFragment(): string {
  try {
    return decodeURIComponent(location.hash.slice(1));
  } catch {
    return location.hash.slice(1);
  }
}

/** Starts the calculator, whose state is the address. Returns the function that loads a vector into it. */
export function startCalculator(): (vector: Vector) => void {
  let current = blankVector(CVSS_3_1);
  // Nothing converts between versions, so each keeps its own choices.
  const latest = new Map<System, Vector>();

  const updateForm = createMetricForm((metric, value) => {
    go(current.with({ [metric]: value }));
  });
  const updateOutputs = createOutputs();
  const updateComparison = createComparison();
  const field = byId('vector') as HTMLTextAreaElement;
  const tabs = systems().map((system) => {
    const input = element('input', { type: 'radio', name: 'system', value: system.id });
    input.addEventListener('change', () => {
      go(latest.get(system) ?? blankVector(system));
    });
    byId('systems').append(element('label', { class: 'choice' }, input, `${system.name} ${system.version}`));
    return input;
  });

  function show(vector: Vector, message: string, text = String(vector)): void {
    current = vector;
    latest.set(vector.catalogue, vector);
    for (const tab of tabs) tab.checked = tab.value === vector.system;
    if (field.value !== text) Object.assign(field, { value: text, ariaInvalid: null });
    byId('vector-message').textContent = message;
    byId('vector-message').hidden = message === '';
    updateForm(vector);
    showScores(vector);
    updateOutputs(vector);
    updateComparison(vector);
  }

  /** Text that cannot be read shows no score, rather than that of the vector before it. */
  function followField(isDone: boolean): void {
    const text = field.value;
    const { vector, issues } = safeParse(text.trim() || current.system, { allowMissing: true });
    const messages = issues.map(({ message }) => message).join('; ');
    field.ariaInvalid = vector ? null : 'true';
    if (vector && isDone) go(vector);
    else if (vector) show(vector, messages && `Read with changes: ${messages}.`, text);
    else show(blankVector(current.catalogue), `The vector cannot be read: ${messages}.`, text);
  }

  function go(vector: Vector): void {
    show(vector, '');
    if (readFragment() !== fragmentOf(vector)) history.pushState(null, '', `#${fragmentOf(vector)}`);
  }

  function followAddress(): void {
    const text = readFragment();
    const { vector, issues } = safeParse(text || CVSS_3_1.id, { allowMissing: true });
    const messages = issues.map(({ message }) => message).join('; ');
    if (!vector) show(blankVector(current.catalogue), `The vector in the address cannot be read: ${messages}.`);
    else
      show(
        vector,
        messages && text !== fragmentOf(vector) ? `The vector in the address was read with changes: ${messages}.` : '',
      );
  }

  byId('reset').addEventListener('click', () => {
    go(blankVector(current.catalogue));
  });
  field.addEventListener('input', () => {
    followField(false);
  });
  field.addEventListener('change', () => {
    followField(true);
  });
  field.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    followField(true);
  });
  addEventListener('hashchange', followAddress);
  followAddress();
  return go;
}
