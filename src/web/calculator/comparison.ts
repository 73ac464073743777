import { metricRows, scoreRows, type ComparisonRow } from '../../output/comparison.js';
import type { Vector } from '../../vector/vector.js';
import { byId, element } from '../dom.js';

const row = ([subject, from, to, delta]: ComparisonRow): HTMLElement =>
  element(
    'tr',
    {},
    element('th', { scope: 'row' }, subject),
    element('td', {}, from),
    element('td', {}, delta ? `${to} (${delta})` : to),
  );

function compare(pinned: Vector, current: Vector): { note: string; rows: ComparisonRow[] } {
  if (!current.complete) return { note: 'Choose every base metric to compare.', rows: [] };
  if (current.system !== pinned.system)
    return { note: 'The metrics of different versions do not correspond.', rows: scoreRows(pinned, current) };
  const metrics = metricRows(pinned, current);
  return metrics.length > 0
    ? { note: '', rows: [...metrics, ...scoreRows(pinned, current)] }
    : { note: 'The same so far. Change a metric.', rows: [] };
}

/** Returns the function that sets the vector to compare with the pinned one. */
export function createComparison(): (vector: Vector) => void {
  const pin = byId('pin') as HTMLButtonElement;
  let pinned: Vector | undefined;
  let current: Vector;

  function update(vector: Vector): void {
    current = vector;
    pin.disabled = !vector.complete;
    byId('comparison').hidden = !pinned;
    pin.textContent = pinned ? 'Pinned. Pin again' : 'Pin to compare';
    if (!pinned) return;
    const { note, rows } = compare(pinned, vector);
    byId('pinned').textContent = String(pinned);
    byId('comparison-note').textContent = note;
    byId('differences').hidden = rows.length === 0;
    byId('difference-rows').replaceChildren(...rows.map(row));
  }

  pin.addEventListener('click', () => {
    update((pinned = current));
    byId('comparison').scrollIntoView({ block: 'nearest' });
  });
  byId('unpin').addEventListener('click', () => {
    pinned = undefined;
    update(current);
    byId('score-heading').focus();
  });
  return update;
}
