import type { Fixed } from '../../api/fix.js';
import { isError } from '../../core/issue.js';
import { plural, printable } from '../../core/text.js';
import type { Change } from '../../mend/editor.js';
import { button, byId, download, element } from '../dom.js';
import { createPager } from './pager.js';
import { placedItem } from './placed-item.js';
import type { MendedFile, Source } from './reading.js';
import { inPageWords } from './wording.js';

/** More text than this in one element would stall the page. */
export const MAX_SHOWN_LENGTH = 200_000;

const changeItem = (change: Change): HTMLElement =>
  placedItem(
    element('b', {}, printable(change.field)),
    change,
    `${change.from ?? '(none)'} → ${change.to || '(none)'}`,
  );

function fileNameOf(source: Source): string {
  if (typeof source !== 'string') return source.name.replace(/(\.[a-z]+)?(\.gz)?$/i, '.mended$&');
  return `mended.${/^\s*</.test(source) ? 'xml' : /^\s*[[{]/.test(source) ? 'json' : 'txt'}`;
}

/** Empty for what is long, packed or not UTF-8. */
function previewOf(output: Fixed['output']): string {
  if (output.length > MAX_SHOWN_LENGTH) return '';
  const text = typeof output === 'string' ? output : new TextDecoder().decode(output);
  return text.includes('\ufffd') ? '' : text;
}

function saver(source: Source, { output }: Fixed): HTMLElement {
  const name = fileNameOf(source);
  return button(`Download ${printable(name)}`, () => {
    download(name, [output as BlobPart]);
  });
}

/** Returns the function that shows what mending changed, and offers the result. */
export function createMending(): (all: readonly MendedFile[]) => void {
  const showChanges = createPager(byId('change-list'), byId('change-pages'), changeItem);
  return (all) => {
    const mended = all.flatMap(({ source, result }) => (typeof result === 'string' ? [] : { source, fixed: result }));
    const remarks = all.flatMap(({ result }) =>
      typeof result === 'string' ? `Not mended: ${printable(inPageWords(result))}.` : [],
    );
    const results = mended.map(({ fixed }) => fixed);
    const changes = results.flatMap((one) => one.changes);
    const left = results.flatMap(({ issues }) => issues);
    const errors = left.filter(isError).length;
    if (changes.length > 0)
      remarks.unshift(
        `${plural(changes.length, 'change')}; ${errors > 0 ? `${plural(errors, 'error')} could not be mended` : 'no error is left'}.`,
      );
    for (const { code, level, message } of left)
      if (code === 'not-mended' && level === 'warning') remarks.push(`Note that ${message}.`);
    const preview = results.length === 1 ? previewOf(results[0]!.output) : '';
    byId('mend-status').textContent = remarks.join(' ');
    byId('mended-files').replaceChildren(...mended.map(({ source, fixed }) => saver(source, fixed)));
    byId('mended-text').textContent = preview;
    byId('mended-preview').hidden = preview === '';
    byId('change-list').hidden = changes.length === 0;
    byId('mended').hidden = all.length === 0;
    showChanges(changes);
  };
}
