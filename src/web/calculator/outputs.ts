import { loneDocument } from '../../output/format.js';
import { CVSS_4_0 } from '../../systems/registry.js';
import { score } from '../../vector/score.js';
import type { Vector } from '../../vector/vector.js';
import { button, byId, download, element } from '../dom.js';

async function copy(text: string, source: HTMLElement, trigger: HTMLElement): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    trigger.textContent = 'Copied';
  } catch {
    // A page served over plain HTTP has no clipboard API. What is selected there may be typed text, and not its canonical form.
    const supply = (event: ClipboardEvent): void => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    document.addEventListener('copy', supply, { once: true, signal: AbortSignal.timeout(5000) });
    if (source instanceof HTMLTextAreaElement) source.select();
    else getSelection()?.selectAllChildren(source);
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- the only way there
    trigger.textContent = document.execCommand('copy') ? 'Copied' : 'Press Ctrl+C';
  }
  setTimeout(() => (trigger.textContent = 'Copy'), 1500);
}

/** A heading with buttons to copy and download. Its text is undefined while there is nothing to give. */
function outputBar(
  name: string,
  file: string,
  source: HTMLElement,
): { toolbar: HTMLElement; set: (title: string, text: string | undefined) => void } {
  let current = '';
  const heading = element('h3');
  const copier: HTMLButtonElement = button('Copy', () => void copy(current, source, copier), {
    'aria-label': `Copy ${name}`,
  });
  const saver = button(
    'Download',
    () => {
      download(file, [current.replace(/\n?$/, '\n')]);
    },
    { 'aria-label': `Download ${name}` },
  );
  return {
    toolbar: element('div', { class: 'toolbar' }, heading, copier, saver),
    set(title, text) {
      heading.textContent = title;
      current = text ?? '';
      copier.disabled = saver.disabled = text === undefined;
    },
  };
}

/** FIRST has a JSON Schema for every version of CVSS, but the XML is in its namespace only for 3.x. */
function titleOf({ catalogue }: Vector, to: 'xml' | 'json'): string {
  const isFirsts = to === 'xml' ? catalogue.xmlNamespace.includes('first.org') : catalogue.name === 'CVSS';
  return isFirsts ? `FIRST ${to.toUpperCase()}` : `${to.toUpperCase()}, by this project's schema`;
}

function baseScoreNote(vector: Vector): string {
  const scores = vector.complete && vector.catalogue === CVSS_4_0 ? score(vector) : undefined;
  if (!scores || scores.base === scores.overall) return '';
  return `In a 4.0 document, baseScore is the score of the whole vector, ${scores.overall.toFixed(1)}. The base metrics alone give ${scores.base.toFixed(1)}.`;
}

export function createOutputs(): (vector: Vector) => void {
  const vectorBar = outputBar('vector', 'score.txt', byId('vector'));
  byId('vector-output').prepend(vectorBar.toolbar);
  const updates = (['xml', 'json'] as const).map((to) => {
    const preview = element('pre', {
      id: `output-${to}`,
      tabindex: '0',
      role: 'region',
      'aria-label': to.toUpperCase(),
    });
    const { toolbar, set } = outputBar(to.toUpperCase(), `score.${to}`, preview);
    byId('outputs').append(element('div', { class: 'output' }, toolbar, preview));
    return (vector: Vector) => {
      const text = vector.complete ? loneDocument(vector, { to }) : undefined;
      set(titleOf(vector, to), text);
      preview.hidden = text === undefined;
      preview.textContent = text ?? '';
    };
  });
  return (vector) => {
    vectorBar.set('Vector', vector.complete ? String(vector) : undefined);
    byId('output-note').textContent = baseScoreNote(vector);
    for (const update of updates) update(vector);
  };
}
