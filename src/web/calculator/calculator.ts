// The form, the scores and the address show exactly what the Vector field says. Each version also keeps its own vector,
// to come back to. Typed text replaces that only once it is entered: by Enter, by leaving the field, or by a click.
import { attempt } from '../../core/issue.js';
import { CVSS_3_1, systems } from '../../systems/registry.js';
import type { System } from '../../systems/system.js';
import { parse } from '../../vector/parse.js';
import { blankVector, type Vector } from '../../vector/vector.js';
import { byId, element } from '../dom.js';
import { createComparison } from './comparison.js';
import { readDraft, type Draft } from './draft.js';
import { createMetricForm } from './metric-form.js';
import { createOutputs } from './outputs.js';
import { showScores } from './score-panel.js';

export interface Calculator {
  /** Shows a vector of the document. */
  load(vector: string): void;
  /** Takes the document's vectors out again, unless the user has changed them, and puts back what they replaced. */
  unload(): void;
  goTo(): void;
}

const isBlank = (vector: Vector): boolean => String(vector) === String(blankVector(vector.catalogue));

/** Half a 2.0 vector could be any version's, so it gets a prefix. */
const fragmentOf = (vector: Vector): string => vector.toString({ prefix: vector.complete ? 'canonical' : 'versioned' });

const readFragment = (): string => attempt(() => decodeURIComponent(location.hash.slice(1))) ?? location.hash.slice(1);

export function startCalculator(): Calculator {
  // Nothing converts between versions, so each keeps its own choices.
  const own = new Map<System, Vector>();
  const loaded = new Map<System, Vector>();
  const keptFor = (system: System): Vector => loaded.get(system) ?? own.get(system) ?? blankVector(system);
  let chosen: System = CVSS_3_1;
  let inForm = blankVector(chosen);
  let isTyping = false;

  const updateForm = createMetricForm((changes) => {
    choose(inForm.with(changes));
  });
  const updateOutputs = createOutputs();
  const updateComparison = createComparison();
  const field = byId('vector') as HTMLTextAreaElement;
  const message = byId('vector-message');
  const tabs = systems().map((system) => {
    const input = element('input', { type: 'radio', name: 'system', value: system.id });
    input.addEventListener('change', () => {
      showKept(system);
    });
    byId('systems').append(element('label', { class: 'choice' }, input, `${system.name} ${system.version}`));
    return input;
  });

  /** Text that cannot be read shows no score, rather than that of the vector before it. */
  function show({ vector, isReadable, messages }: Draft, text = isBlank(vector) ? '' : String(vector)): void {
    const { catalogue } = vector;
    inForm = vector;
    for (const tab of tabs) tab.checked = tab.value === vector.system;
    if (field.value !== text) field.value = text;
    field.placeholder = `${catalogue.writesPrefix ? `${catalogue.id}/` : ''}AV:…`;
    field.ariaInvalid = isReadable ? null : 'true';
    message.hidden = messages.length === 0;
    message.textContent = message.hidden
      ? ''
      : `${isReadable ? 'Read with notes' : 'The vector cannot be read'}: ${messages.join('; ')}.`;
    updateForm(inForm);
    showScores(isReadable ? vector : undefined);
    updateOutputs(isReadable ? vector : blankVector(catalogue));
    updateComparison(isReadable ? vector : blankVector(catalogue));
  }

  /** All the keystrokes of one draft share one step of the history. */
  function setAddress(fragment: string, isDraft = false): void {
    if (readFragment() !== fragment) {
      history[isTyping && isDraft ? 'replaceState' : 'pushState'](
        null,
        '',
        `#${encodeURI(fragment.replace(/\p{Cs}/gu, '?'))}`,
      );
      isTyping = isDraft;
    }
  }

  function keep(vector: Vector): void {
    chosen = vector.catalogue;
    if (String(vector) === String(keptFor(chosen))) return;
    loaded.delete(chosen);
    own.set(chosen, vector);
  }

  function showKept(system: System, messages: Draft['messages'] = []): void {
    chosen = system;
    show({ vector: keptFor(system), isReadable: true, messages });
    setAddress(fragmentOf(keptFor(system)));
    isTyping = false;
  }

  function choose(vector: Vector, messages?: Draft['messages']): void {
    keep(vector);
    showKept(vector.catalogue, messages);
  }

  function followAddress(): void {
    const text = readFragment();
    // A link means the same to everyone, whichever version they had chosen.
    const draft = readDraft(text, CVSS_3_1);
    isTyping = false;
    if (draft.isReadable) {
      keep(draft.vector);
      show(text === fragmentOf(draft.vector) ? { ...draft, messages: [] } : draft);
    } else {
      chosen = draft.vector.catalogue;
      if (isBlank(keptFor(chosen))) keep(draft.vector);
      show(draft, text);
      message.scrollIntoView({ block: 'nearest' });
    }
  }

  byId('reset').addEventListener('click', () => {
    choose(blankVector(inForm.catalogue));
  });
  field.addEventListener('input', () => {
    const draft = readDraft(field.value, chosen);
    show(draft, field.value);
    setAddress(draft.isReadable ? fragmentOf(draft.vector) : field.value, true);
  });
  field.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    const { vector, isReadable, messages } = readDraft(field.value, chosen);
    if (isReadable) choose(vector, messages);
  });
  // Nothing is drawn anew here, or the click that took the focus would miss its button.
  field.addEventListener('blur', () => {
    const { vector, isReadable } = readDraft(field.value, chosen);
    if (!isReadable || !vector.complete) return;
    keep(vector);
    isTyping = false;
  });
  byId('glance').addEventListener('click', () => {
    byId('score-heading').scrollIntoView();
  });
  addEventListener('hashchange', followAddress);
  followAddress();

  return {
    load(text) {
      const vector = parse(text);
      loaded.set(vector.catalogue, vector);
      showKept(vector.catalogue);
    },
    unload() {
      const isShown = loaded.has(chosen) && field.value === String(keptFor(chosen));
      loaded.clear();
      if (isShown) showKept(chosen);
    },
    goTo() {
      byId('calculator').scrollIntoView();
      byId('score-heading').focus();
    },
  };
}
