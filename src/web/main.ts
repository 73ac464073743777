import { parse } from '../vector/parse.js';
import { startCalculator } from './calculator.js';
import { byId } from './dom.js';
import { startIntake } from './intake.js';
import { createResults } from './results.js';
import { startTooltip } from './tooltip.js';

const load = startCalculator();
startTooltip();
startIntake(
  createResults((vector) => {
    load(parse(vector));
    scrollTo(0, 0);
    byId('score-heading').focus();
  }),
);
byId('go-to-input').addEventListener('click', () => {
  byId('input').focus();
});
