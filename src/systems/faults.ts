import { UsageError } from '../core/issue.js';
import { dig, isList, isObject } from '../core/json.js';
import { fold, quote } from '../core/text.js';
import { GROUPS, type Formula, type GroupScores } from './definition.js';
import { roundHalfUp } from './rounding.js';
import type { Metric, System } from './system.js';

const PREFIX = /^[A-Za-z][A-Za-z\d_-]*:\d+(\.\d+)*$/;
const CODE = /^[A-Za-z][A-Za-z\d]*$/;
const VALUE_CODE = /^[A-Za-z\d]+$/;
const NAME = /^[A-Za-z_][\w.-]*$/;
const VALUE_NAME = /^[\w.+-]+$/;
const RESERVED =
  /^(system|version|vector(string)?|cvssdata|constructor|proto|(base|temporal|threat|environmental|supplemental)(score|severity|metrics))$/;

const isNamed = (item: unknown): item is Record<string, unknown> =>
  isObject(item) && typeof item.code === 'string' && typeof item.name === 'string';

/** Faults in the shape of a definition, which may come from untyped JavaScript. */
export function* shapeFaults(prefix: unknown, metrics: unknown): Generator<string> {
  if (typeof prefix !== 'string' || !PREFIX.test(prefix) || /^xml/i.test(prefix)) {
    yield `the prefix must be a name that XML allows, a colon and a version, as in "ACME:1.0"`;
  }
  if (!isList(metrics)) {
    yield '"metrics" must be a list';
    return;
  }
  for (const [i, metric] of metrics.entries()) {
    if (!isNamed(metric)) yield `metric ${i + 1} needs a "code" and a "name"`;
    else if (!isList(metric.values) || metric.values.length === 0 || !metric.values.every(isNamed)) {
      yield `metric ${quote(metric.code)} needs "values": a list in which each has a "code" and a "name"`;
    } else if (!GROUPS.some((group) => group === (metric.group ?? 'base'))) {
      yield `metric ${quote(metric.code)} has the group ${quote(metric.group)}; expected one of ${GROUPS.join(', ')}`;
    }
  }
}

/** Readers ignore case and punctuation, so each spelling must still point to one item. */
function* repeats<T extends { code: string }>(
  what: string,
  items: readonly T[],
  namesOf: (item: T) => string[],
): Generator<string> {
  const owners = new Map<string, T>();
  for (const item of items) {
    for (const name of [item.code, ...namesOf(item)]) {
      const owner = owners.get(fold(name)) ?? item;
      if (owner !== item) {
        yield `${what} ${name === item.code ? 'code' : 'name'} ${quote(name)} is repeated`;
        break;
      }
      owners.set(fold(name), item);
    }
  }
}

function* metricFaults(metric: Metric, all: readonly Metric[]): Generator<string> {
  const { code, modifies } = metric;
  if (!CODE.test(code)) yield `the metric code ${quote(code)} must be letters and digits, a letter first`;
  if (!NAME.test(metric.xml) || /^xml/i.test(metric.xml))
    yield `${code}: ${quote(metric.xml)} is not a name that XML allows`;
  else if (!NAME.test(metric.json)) yield `${code}: ${quote(metric.json)} is unfit for a JSON key`;
  const reserved = [code, metric.json, metric.xml].find((name) => RESERVED.test(fold(name)));
  if (reserved) yield `${code}: the name ${quote(reserved)} is reserved`;
  if (modifies && (metric.required || !all.some((base) => base.code === modifies && base.required))) {
    yield `${code}: only an optional metric can modify another, and ${quote(modifies)} must be a base metric`;
  }
  if (new Set(metric.values.flatMap(({ weightIf }) => weightIf?.metric ?? [])).size > 1) {
    yield `${code}: its weights can depend on one other metric only`;
  }
  yield* repeats(`${code}: the value`, metric.values, ({ json, xml, aliases }) => [json, xml, ...aliases]);
  for (const { code: valueCode, name, json, xml, weight, weightIf } of metric.values) {
    if (!VALUE_CODE.test(valueCode)) yield `${code}: the value code ${quote(valueCode)} must be letters and digits`;
    if (!VALUE_NAME.test(json) || !VALUE_NAME.test(xml))
      yield `${code}: the value name ${quote(name)} is unfit for XML`;
    if (!Number.isFinite(weight ?? 0)) yield `${code}:${valueCode} has a weight that is not a number`;
    if (
      weightIf &&
      !all.find((other) => other.code === weightIf.metric)?.values.some((v) => v.code === weightIf.value)
    ) {
      yield `${code}:${valueCode} depends on ${weightIf.metric}:${weightIf.value}, which does not exist`;
    }
  }
}

export function* tableFaults(metrics: readonly Metric[]): Generator<string> {
  if (!metrics.some(({ required }) => required)) yield 'it needs at least one base metric';
  yield* repeats('the metric', metrics, ({ json, xml, aliases }) => [json, xml, ...aliases]);
  for (const metric of metrics) yield* metricFaults(metric, metrics);
}

/** Tries the formula on one vector. */
export function* systemFaults(system: System): Generator<string> {
  const result: unknown = system.calculate(system.metrics.map(() => 0));
  for (const { name, scored } of system.groups) {
    const score = isObject(result) ? result[name] : result;
    if (scored && !Number.isFinite(score))
      yield `the formula gives ${quote(score)} for the ${name} score; expected a number`;
    if (name === 'threat' && !system.singleScore) yield 'a threat group needs a formula that returns one number';
  }
  if (system.severities.at(-1)?.[1] !== 10) yield 'the last severity band must go up to 10';
  if (!/^[a-z][\w+.-]*:[\w.:/~%#@+-]+$/i.test(system.xmlNamespace)) yield 'the XML namespace must be a plain URI';
}

/** A user's formula may return anything. Only scores from 0 to 10, rounded half up to one decimal, get out. */
export function guarded(formula: Formula, id: string): Formula {
  const checked = (score: unknown, name: string): number => {
    const rounded = typeof score === 'number' ? roundHalfUp(score) : NaN;
    if (rounded >= 0 && rounded <= 10) return rounded;
    throw new UsageError(`the formula of ${id} gave ${quote(score)} for the ${name}; expected a number from 0 to 10`);
  };
  return (input) => {
    const result: unknown = formula(input);
    if (typeof result !== 'object') return checked(result, 'score');
    const given = ['base', 'temporal', 'environmental'].filter(
      (group) => group === 'base' || dig(result, group) !== undefined,
    );
    return Object.fromEntries(
      given.map((group) => [group, checked(dig(result, group), `${group} score`)]),
    ) as unknown as GroupScores;
  };
}
