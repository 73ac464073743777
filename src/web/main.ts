import { startCalculator } from './calculator/calculator.js';
import { startIntake } from './document/intake.js';
import { createResults } from './document/results.js';
import { startTooltip } from './tooltip.js';

startTooltip();
startIntake(createResults(startCalculator()));
