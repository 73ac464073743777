import { plural, titleCase } from '../core/text.js';
import { metricLabel } from '../systems/system.js';
import { explain, type Explanation, type ScoreLine } from '../vector/explain.js';
import { missingMetrics, type Vector } from '../vector/vector.js';
import { byId, element } from './dom.js';

const tile = (line: ScoreLine): HTMLElement =>
  element(
    'div',
    { class: line.overall ? 'score overall' : 'score', 'data-severity': line.severity },
    element('span', {}, `${line.name} `),
    element('strong', {}, `${line.score.toFixed(1)} `),
    element('b', {}, `${line.severity} `),
    element('span', {}, line.overall ? 'overall' : ''),
  );

function bar(label: string, value: number, attributes: Record<string, string> = {}, from = 0): HTMLElement[] {
  const fill = element('div', attributes);
  fill.style.width = `${Math.min(Math.abs(value), 10) * 10}%`;
  fill.style.marginLeft = `${from * 10}%`;
  return [
    element('span', {}, label),
    element('div', { class: 'track' }, fill),
    element('b', {}, value.toFixed(1).replace('-', '−')),
  ];
}

/** The parts of the overall score on a scale of 10, then that score. */
function bars({ subScores, steps, summary, scores }: Explanation): HTMLElement[] {
  const step = (name: string): unknown => steps.find((found) => found.name === name)?.value;
  const [top, reduction] = [step('macrovectorScore'), step('meanReduction')];
  const isModified = summary.some(({ name, overall }) => overall && name === 'Environmental');
  const parts = Object.entries(subScores)
    .filter(([name]) => isModified || !name.startsWith('modified'))
    .flatMap(([name, value]) => bar(titleCase(name.replace(/[A-Z]/, ' $&')), value));
  if (typeof top === 'number' && typeof reduction === 'number') {
    parts.push(
      ...bar(`Macrovector ${String(step('macrovector'))}`, top),
      ...bar('Distance from its top', scores.overall - top, {}, scores.overall),
    );
  }
  return [...parts, ...bar('Overall', scores.overall, { 'data-severity': scores.severity })];
}

export function showScores(vector: Vector): void {
  const explanation = vector.complete ? explain(vector) : undefined;
  const missing = missingMetrics(vector);
  byId('missing').textContent = explanation
    ? ''
    : `No score yet. Still missing: ${missing.map(metricLabel).join(', ')}.`;
  byId('scores').replaceChildren(...(explanation?.summary.map(tile) ?? []));
  byId('chart').hidden = !explanation;
  byId('bars').replaceChildren(...(explanation ? bars(explanation) : []));

  // On a narrow screen the panel is out of sight while one chooses, so a strip repeats the result.
  const { scores } = explanation ?? {};
  byId('glance').textContent = scores
    ? `${scores.overall.toFixed(1)} ${scores.severity}`
    : `${plural(missing.length, 'base metric')} to go`;
  byId('glance').dataset.severity = scores?.severity ?? '';
}
