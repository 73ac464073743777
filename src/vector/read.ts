import { error, isError, messageOf, warning, type Issue } from '../core/issue.js';
import { MAX_VECTOR_LENGTH } from '../core/limits.js';
import { quote } from '../core/text.js';
import { blankChoices, indexOfCode, type System } from '../systems/system.js';
import { inferSystem, readPrefix, type Pair } from './identify.js';
import { duplicateMetric, missingMetric, unknownMetric, unknownValue } from './metric-issues.js';
import { scanVector } from './scan.js';
import { claimIssues, type Stated } from './stated.js';
import { tidy, type TidiedText } from './tidy.js';
import { Vector } from './vector.js';

export interface ReadOptions {
  readonly hint?: System | undefined;
  /** Skip metrics that the system does not have, with a warning. */
  readonly ignoreUnknown?: boolean | undefined;
  /** Accept a vector that lacks base metrics. It cannot be scored until `with` completes it. */
  readonly allowMissing?: boolean | undefined;
  /** The caller's own rule, run on each metric that the text gives. Return `false` or a message to refuse the value. */
  readonly check?: ((metric: string, value: string) => unknown) | undefined;
}

export interface VectorReading {
  readonly vector?: Vector | undefined;
  /** Known even where the vector is not. */
  readonly system?: System | undefined;
  readonly issues: Issue[];
}

function splitPairs(tidied: TidiedText, start: number): Pair[] {
  const pairs: Pair[] = [];
  let index = start;
  for (const part of start < tidied.text.length ? tidied.text.slice(start).split('/') : []) {
    const position = tidied.positionOf(index);
    const [, metric, value] = /^([\p{L}\d]+):([\p{L}\d_-]*)$/u.exec(part) ?? [];
    if (metric !== undefined && value !== undefined) pairs.push({ metric, value, position });
    else {
      const cause = /:\w+:/.test(part) ? '; metrics are separated by "/"' : '';
      tidied.issues.push(
        error('malformed-vector', `expected METRIC:VALUE but found ${quote(part)}${cause}`, { value: part, position }),
      );
    }
    index += part.length + 1;
  }
  return pairs;
}

function callersVerdict(check: NonNullable<ReadOptions['check']>, metric: string, value: string): string | undefined {
  try {
    const verdict = check(metric, value);
    if (verdict === false) return `${metric}:${value} is refused by the caller's check`;
    return typeof verdict === 'string' ? verdict : undefined;
  } catch (thrown) {
    return messageOf(thrown);
  }
}

function choose(system: System, pairs: readonly Pair[], tidied: TidiedText, options: ReadOptions): number[] {
  const { issues } = tidied;
  const choices = blankChoices(system);
  const given = new Map<number, string>();
  let previous = -1;
  let wrongCase: number | undefined;
  let wrongOrder: number | undefined;
  for (const { metric: code, value, position } of pairs) {
    const metric = system.metrics[indexOfCode(system.metrics, code)];
    if (!metric) {
      const skipped = `skipped ${quote(code)}, which is not a metric of ${system.id}`;
      issues.push(
        options.ignoreUnknown
          ? warning('unknown-metric', skipped, { metric: code, value, position })
          : unknownMetric(system, code, { value, position }),
      );
      continue;
    }
    const choice = indexOfCode(metric.values, value);
    const chosen = metric.values[choice];
    if (given.has(metric.index)) issues.push(duplicateMetric(metric, given.get(metric.index), value, { position }));
    else if (!chosen) issues.push(unknownValue(metric, value, { position }));
    else {
      const refusal = options.check && callersVerdict(options.check, metric.code, chosen.code);
      if (refusal) issues.push(error('unknown-value', refusal, { metric: metric.code, value: chosen.code, position }));
      if (code !== metric.code || value !== chosen.code) wrongCase ??= position;
      if (metric.index < previous && system.fixedOrder) wrongOrder ??= position;
      choices[metric.index] = choice;
    }
    given.set(metric.index, value);
    previous = metric.index;
  }
  if (wrongCase !== undefined) issues.push(warning('repaired', 'corrected the letter case', { position: wrongCase }));
  if (wrongOrder !== undefined)
    issues.push(
      warning('repaired', `put the metrics in the order that ${system.id} requires`, { position: wrongOrder }),
    );
  for (const metric of options.allowMissing ? [] : system.metrics) {
    if (metric.required && !given.has(metric.index))
      issues.push(missingMetric(metric, { position: tidied.positionOf(tidied.text.length) }));
  }
  return choices;
}

function readWithRepairs(text: string, options: ReadOptions): VectorReading {
  const tidied = tidy(text);
  const { issues, score, severity } = tidied;
  const prefix = readPrefix(tidied);
  if (!prefix) return { issues };
  const pairs = splitPairs(tidied, prefix.length);
  if (issues.some(isError)) return { system: prefix.system, issues };
  if (pairs.length === 0 && !(options.allowMissing && (prefix.system ?? options.hint))) {
    const message = `expected a vector but found no metrics in ${quote(text)}`;
    return { system: prefix.system, issues: [error('malformed-vector', message, { position: 0 })] };
  }
  const system = prefix.system ?? inferSystem(tidied, pairs, prefix.candidates, prefix.linked ?? options.hint);
  const choices = choose(system, pairs, tidied, options);
  if (issues.some(isError)) return { system, issues };

  const vector = new Vector(system, choices);
  if (score && vector.complete) {
    const stated: Stated = { score: Number(score.replace(',', '.')), ...(severity && { severity }) };
    issues.push(...claimIssues(vector, stated));
  }
  return { vector, system, issues };
}

/** Reads a vector string, collecting every issue. */
export function readVector(text: unknown, options: ReadOptions = {}): VectorReading {
  if (typeof text !== 'string')
    return { issues: [error('malformed-vector', `expected a vector string but found ${quote(text)}`)] };
  if (text.length > MAX_VECTOR_LENGTH) {
    const message = `a vector has at most ${MAX_VECTOR_LENGTH} characters; this text has ${text.length}`;
    return { issues: [error('limit-exceeded', message)] };
  }
  // An extension of CVSS 2.0 shares its prefixless metrics, so a hint needs the full reader.
  const vector = options.check ? undefined : scanVector(text);
  const settled = vector && (vector.catalogue.writesPrefix || !options.hint || options.hint === vector.catalogue);
  return settled ? { vector, system: vector.catalogue, issues: [] } : readWithRepairs(text, options);
}
