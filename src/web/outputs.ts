import { loneDocument } from '../output/format.js';
import type { Vector } from '../vector/vector.js';
import { button, byId, download, element } from './dom.js';

const OUTPUTS = [
  { id: 'vector', name: 'Vector', extension: 'txt', type: 'text/plain', write: String },
  {
    id: 'xml',
    name: 'FIRST XML',
    extension: 'xml',
    type: 'application/xml',
    write: (vector: Vector) => loneDocument(vector, { to: 'xml' }),
  },
  {
    id: 'json',
    name: 'FIRST JSON',
    extension: 'json',
    type: 'application/json',
    write: (vector: Vector) => loneDocument(vector, { to: 'json' }),
  },
];

async function copy(source: HTMLElement, trigger: HTMLElement): Promise<void> {
  try {
    await navigator.clipboard.writeText(source.textContent);
    trigger.textContent = 'Copied';
  } catch {
    // A page served over plain HTTP has no clipboard API.
    getSelection()?.selectAllChildren(source);
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- the only way there
    trigger.textContent = document.execCommand('copy') ? 'Copied' : 'Press Ctrl+C';
  }
  setTimeout(() => (trigger.textContent = 'Copy'), 1500);
}

export function createOutputs(): (vector: Vector) => void {
  const updates = OUTPUTS.map(({ id, name, extension, type, write }) => {
    const text = element('pre', { id: `output-${id}`, tabindex: '0', role: 'region', 'aria-label': name });
    const copier: HTMLButtonElement = button('Copy', () => void copy(text, copier), { 'aria-label': `Copy ${name}` });
    const saver = button(
      'Download',
      () => {
        download(`score.${extension}`, type, [text.textContent.replace(/\n?$/, '\n')]);
      },
      { 'aria-label': `Download ${name}` },
    );
    byId('outputs').append(
      element(
        'div',
        { class: 'output' },
        element('div', { class: 'toolbar' }, element('h3', {}, name), copier, saver),
        text,
      ),
    );
    return (vector: Vector) => {
      copier.disabled = saver.disabled = !vector.complete;
      text.hidden = !vector.complete && id !== 'vector';
      // A long vector wraps at its slashes.
      const parts = text.hidden ? [] : id === 'vector' ? write(vector).split(/(?<=\/)/) : [write(vector)];
      text.replaceChildren(...parts.flatMap((part) => [part, element('wbr')]));
    };
  });
  return (vector) => {
    for (const update of updates) update(vector);
  };
}
