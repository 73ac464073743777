import { plural, titleCase } from '../../core/text.js';
import { macrovectorInWords } from '../../systems/cvss4/wording.js';
import { metricLabel } from '../../systems/system.js';
import { explain, type Explanation, type ScoreLine } from '../../vector/explain.js';
import { missingMetrics, type Vector } from '../../vector/vector.js';
import { bar, type Bar } from '../bars.js';
import { byId, element } from '../dom.js';

function tile({ name, score, severity, overall, isSet }: ScoreLine): HTMLElement {
  const title = element('span', {}, `${name} `);
  if (!isSet)
    return element(
      'div',
      { class: 'score unset' },
      title,
      element('strong', { 'aria-hidden': 'true' }, '– '),
      element('b', {}, 'not set'),
    );
  return element(
    'div',
    { class: overall ? 'score overall' : 'score', 'data-severity': severity },
    title,
    element('strong', {}, `${score.toFixed(1)} `),
    element('b', {}, `${severity} `),
    element('span', {}, overall ? 'overall' : ''),
  );
}

const scoreBar = (label: string, score: number, more?: Partial<Bar>): HTMLElement[] =>
  bar({ label, figure: score.toFixed(1).replace('-', '−'), length: Math.abs(score) / 10, ...more });

const stepOf = ({ steps }: Explanation, name: string): unknown => steps.find((step) => step.name === name)?.value;

function macrovectorTerms(explanation: Explanation): HTMLElement[] {
  const macrovector = stepOf(explanation, 'macrovector');
  return (typeof macrovector === 'string' ? macrovectorInWords(macrovector) : []).flatMap(
    ({ digit, subject, meaning }) => [
      element('dt', {}, element('b', {}, digit), ` ${subject}`),
      element('dd', {}, meaning),
    ],
  );
}

/** The parts of the overall score on a scale of 10, then that score. */
function bars(explanation: Explanation): HTMLElement[] {
  const { subScores, summary, scores } = explanation;
  const top = stepOf(explanation, 'macrovectorScore');
  const isModified = summary.some(({ name, overall }) => overall && name === 'Environmental');
  const parts = Object.entries(subScores)
    .filter(([name]) => isModified || !name.startsWith('modified'))
    .flatMap(([name, value]) => scoreBar(titleCase(name.replace(/[A-Z]/, ' $&')), value));
  if (typeof top === 'number') {
    parts.push(
      ...scoreBar(`Macrovector ${String(stepOf(explanation, 'macrovector'))}`, top),
      ...scoreBar('Distance from its top', scores.overall - top, { from: scores.overall / 10 }),
    );
  }
  return [...parts, ...scoreBar('Overall', scores.overall, { severity: scores.severity })];
}

/** Without a vector, says that the text cannot be read. */
export function showScores(vector: Vector | undefined): void {
  const explanation = vector?.complete ? explain(vector) : undefined;
  const missing = vector ? missingMetrics(vector) : [];
  const whyNone = vector
    ? `No score yet. Still missing: ${missing.map(metricLabel).join(', ')}.`
    : 'No score until the vector is mended.';
  byId('missing').textContent = explanation ? '' : whyNone;
  byId('scores').replaceChildren(...(explanation?.summary.map(tile) ?? []));
  byId('chart').hidden = !explanation;
  byId('bars').replaceChildren(...(explanation ? bars(explanation) : []));

  byId('macrovector').replaceChildren(...(explanation ? macrovectorTerms(explanation) : []));
  // On a narrow screen the panel is out of sight while one chooses, so a strip repeats the result.
  const { scores } = explanation ?? {};
  byId('glance').textContent = scores
    ? `${scores.overall.toFixed(1)} ${scores.severity}`
    : vector
      ? `${plural(missing.length, 'base metric')} to go`
      : 'The vector cannot be read';
  byId('glance').dataset.severity = scores?.severity ?? '';
}
