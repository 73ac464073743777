import { titleCase } from '../core/text.js';
import { anyOrderPattern } from '../formats/json/schema.js';
import { toXml } from '../formats/xml/write.js';
import type { cvss31 } from '../systems/cvss3/index.js';
import { CVSS_3_1 } from '../systems/registry.js';
import { stepValues, valueCodes, type Metric } from '../systems/system.js';
import { severityOf } from '../vector/group-scores.js';
import { CHOICES, Vector } from '../vector/vector.js';

/** What FIRST's functions return for bad input. */
export interface CalculatorFailure {
  success: false;
  errorType: 'MalformedVectorString' | 'MultipleDefinitionsOfMetric' | 'MissingBaseMetric' | 'UnknownMetricValue';
  errorMetrics?: string[];
}

/** What FIRST's scoring functions return. The scores are text. */
export interface CalculatorScores {
  success: true;
  baseMetricScore: string;
  baseSeverity: string;
  baseISS: number;
  baseImpact: number;
  baseExploitability: number;
  temporalMetricScore: string;
  temporalSeverity: string;
  environmentalMetricScore: string;
  environmentalSeverity: string;
  environmentalMISS: number;
  environmentalModifiedImpact: number;
  environmentalModifiedExploitability: number;
  vectorString: string;
}

/** What FIRST's XML functions return. */
export interface CalculatorXml {
  success: true;
  xmlString: string;
}

// Code for FIRST's calculator reads a result without asking for `success` first, and has to compile as it is.
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- with `undefined`, such code would not
type UntypedKeys<Other> = Partial<Record<Exclude<keyof Other, 'success'>, any>>;

/** Once `success` has been tested, each key has its exact type. */
type Result<Success> = (Success & UntypedKeys<CalculatorFailure>) | (CalculatorFailure & UntypedKeys<Success>);

/** The 22 short values in vector order; `undefined` and `''` mean not given. */
type MetricArguments = (string | null | undefined)[];

const { metrics } = CVSS_3_1;

// FIRST's pattern lets PR:U and MPR:U through, and its calculator then calls them unknown values.
const pairPattern = (metric: Metric): string =>
  `${metric.code}:[${valueCodes(metric).join('')}${metric.code.endsWith('PR') ? 'U' : ''}]`;
const WELL_FORMED = new RegExp(`^CVSS:3\\.1/${anyOrderPattern(metrics.map(pairPattern))}$`);

function failed(errorType: CalculatorFailure['errorType'], at: readonly { code: string }[]): CalculatorFailure {
  return { success: false, errorType, errorMetrics: at.map(({ code }) => code) };
}

function fromArguments(values: MetricArguments): Vector | CalculatorFailure {
  const missing = metrics.filter(
    ({ required, index }) => required && (values[index] === undefined || values[index] === ''),
  );
  if (missing.length > 0) return failed('MissingBaseMetric', missing);
  const choices = metrics.map((metric) => valueCodes(metric).indexOf(values[metric.index] || CVSS_3_1.notDefined));
  const unknown = metrics.filter(({ index }) => choices[index] === -1);
  return unknown.length > 0 ? failed('UnknownMetricValue', unknown) : new Vector(CVSS_3_1, choices);
}

function fromString(text: unknown): Vector | CalculatorFailure {
  if (typeof text !== 'string' || !WELL_FORMED.test(text))
    return { success: false, errorType: 'MalformedVectorString' };
  const given = new Map<string, string>();
  const repeated = [...text.matchAll(/\/(\w+):(\w)/g)].flatMap(([, code = '', value = '']) => {
    const isRepeat = given.has(code);
    given.set(code, value);
    return isRepeat ? { code } : [];
  });
  return repeated.length > 0
    ? failed('MultipleDefinitionsOfMetric', repeated)
    : fromArguments(metrics.map(({ code }) => given.get(code)));
}

function calculate(vector: Vector | CalculatorFailure): Result<CalculatorScores> {
  if (!(vector instanceof Vector)) return vector;
  const steps = stepValues(CVSS_3_1, vector[CHOICES]);
  const step = (name: string): number => steps.get(name)!;
  const base = step('base');
  const temporal = step('temporal');
  const environmental = step('environmental');
  const rating = (score: number): string => titleCase(severityOf(CVSS_3_1, score));
  return {
    success: true,
    baseMetricScore: base.toFixed(1),
    baseSeverity: rating(base),
    baseISS: step('ISS'),
    baseImpact: step('impact'),
    baseExploitability: step('exploitability'),
    temporalMetricScore: temporal.toFixed(1),
    temporalSeverity: rating(temporal),
    environmentalMetricScore: environmental.toFixed(1),
    environmentalSeverity: rating(environmental),
    environmentalMISS: step('MISS'),
    environmentalModifiedImpact: step('modifiedImpact'),
    environmentalModifiedExploitability: step('modifiedExploitability'),
    vectorString: String(vector),
  };
}

const generateXml = (vector: Vector | CalculatorFailure): Result<CalculatorXml> =>
  vector instanceof Vector ? { success: true, xmlString: toXml(vector, { allGroups: true }) } : vector;

/** FIRST's function: the scores of up to 22 short values in vector order. */
export const calculateCVSSFromMetrics = (...values: MetricArguments) => calculate(fromArguments(values));
/** FIRST's function: the scores of a faultless 3.1 vector. */
export const calculateCVSSFromVector = (vectorString: string) => calculate(fromString(vectorString));
/** FIRST's function: the XML of up to 22 short values in vector order. */
export const generateXMLFromMetrics = (...values: MetricArguments) => generateXml(fromArguments(values));
/** FIRST's function: the XML of a faultless 3.1 vector. */
export const generateXMLFromVector = (vectorString: string) => generateXml(fromString(vectorString));

/** Rounds up to one decimal, after rounding to five as the 3.1 specification advises. */
export const roundUp1 = (input: number): number => Math.ceil(Math.round(input * 100_000) / 10_000) / 10;

const severityRatings = CVSS_3_1.severities.map(([rating, top], i, bands) => ({
  name: titleCase(rating),
  bottom: i === 0 ? 0 : Math.round(bands[i - 1]![1] * 10 + 1) / 10,
  top,
}));

/** The rating in title case; NaN for what is no number, undefined for a number in no band. */
export function severityRating(score: number | string): string | number | undefined {
  const value = Number(score);
  return Number.isNaN(value) ? value : severityRatings.find(({ bottom, top }) => value >= bottom && value <= top)?.name;
}

type Metric31 = (typeof cvss31.metrics)[number];

/** A metric's own codes are sure to be there, and any other text may be looked up. */
type Weights<Code> = Record<Extract<Metric31, { code: Code }>['values'][number]['code'], number> &
  Record<Code extends 'E' | 'RL' | 'RC' | 'CR' ? 'X' : never, number> &
  Record<string, number>;

function weightsOf<Code extends Metric31['code']>(code: Code, scope = 'U'): Weights<Code> {
  const values = metrics.find((metric) => metric.code === code)?.values ?? [];
  return Object.fromEntries(
    values.map((value) => [value.code, value.weightIf?.value === scope ? value.weightIf.weight : value.weight]),
  ) as Weights<Code>;
}

/** A drop-in for the object of FIRST's `cvsscalc31.js`. The constants are there to read; changing them changes no score. */
export const CVSS31 = {
  calculateCVSSFromMetrics,
  calculateCVSSFromVector,
  generateXMLFromMetrics,
  generateXMLFromVector,
  roundUp1,
  severityRating,
  CVSSVersionIdentifier: CVSS_3_1.id,
  exploitabilityCoefficient: 8.22,
  scopeCoefficient: 1.08,
  vectorStringRegex_31: WELL_FORMED,
  severityRatings,
  Weight: {
    AV: weightsOf('AV'),
    AC: weightsOf('AC'),
    UI: weightsOf('UI'),
    E: weightsOf('E'),
    RL: weightsOf('RL'),
    RC: weightsOf('RC'),
    PR: { U: weightsOf('PR'), C: weightsOf('PR', 'C') },
    S: { U: 6.42, C: 7.52 },
    CIA: weightsOf('C'),
    CIAR: weightsOf('CR'),
  },
};
