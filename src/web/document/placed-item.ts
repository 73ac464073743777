import type { Place } from '../../core/issue.js';
import { printable } from '../../core/text.js';
import { element } from '../dom.js';

/** An item of a list: what it is, where in the input, and its text. */
export function placedItem(
  title: HTMLElement,
  { file, sheet, row, line, id, path }: Place & { id?: string },
  text: string,
): HTMLElement {
  const where = [file, sheet, row && `row ${row}`, line && `line ${line}`, id, path].filter(Boolean).join(' · ');
  return element(
    'li',
    {},
    title,
    ' ',
    element('span', { class: 'muted' }, printable(where)),
    element('div', {}, printable(text)),
  );
}
