import { element } from './dom.js';

export interface Bar {
  readonly label: string;
  readonly figure: string;
  /** Where it begins and how long it is, as shares of the track. */
  readonly from?: number;
  readonly length: number;
  readonly severity?: string;
}

/** The three cells of one row of a chart. */
export function bar({ label, figure, from = 0, length, severity }: Bar): HTMLElement[] {
  const fill = element('div', severity ? { 'data-severity': severity } : {});
  fill.style.width = `${Math.min(length, 1) * 100}%`;
  fill.style.marginLeft = `${from * 100}%`;
  return [element('span', {}, label), element('div', { class: 'track' }, fill), element('b', {}, figure)];
}
