import { orUsageError, UsageError } from '../core/issue.js';
import { isList, isObject, type JsonObject } from '../core/json.js';
import { quote } from '../core/text.js';
import { systems, systemsNamed } from '../systems/registry.js';
import type { System } from '../systems/system.js';
import { readOverrides, type Setting } from './overrides.js';

/** One rule of a {@link Profile}. It applies to the records that meet all its conditions. */
export interface ProfileRule {
  /** What to call the rule in messages. */
  readonly name?: string | undefined;
  /** Patterns with `*`, whatever the letter case. */
  readonly product?: string | readonly string[] | undefined;
  /** The same, for a record's id or any of its aliases. */
  readonly id?: string | readonly string[] | undefined;
  readonly source?: string | readonly string[] | undefined;
  /** Exact ids, such as those of a catalogue of exploited vulnerabilities. */
  readonly ids?: readonly string[] | undefined;
  /** `CR:H/MAV:A`, or one such string a system: `{ '3': 'E:H', '4': 'E:A' }`. */
  readonly set?: string | Readonly<Record<string, string>> | undefined;
  /** Like `set`, for modified metrics, but only where that is less severe than what counts now. */
  readonly cap?: string | Readonly<Record<string, string>> | undefined;
  /** Suppresses what the rule matches, for this reason. */
  readonly accept?: string | undefined;
  /** With `accept`: the last day on which the rule holds, as YYYY-MM-DD in UTC. */
  readonly until?: string | undefined;
}

/** Rules that re-score or accept records. They apply in order, and a later one wins. */
export interface Profile {
  readonly rules: readonly ProfileRule[];
}

type Test = (text: string) => boolean;

export interface Rule {
  /** `rule 2`, with its name if it has one. */
  readonly label: string;
  readonly product: Test | undefined;
  readonly source: Test | undefined;
  /** Each must be met by the id or one of the aliases. */
  readonly idTests: readonly Test[];
  readonly set: (system: System) => readonly Setting[];
  readonly cap: (system: System) => readonly Setting[];
  readonly accept: string | undefined;
  readonly until: string | undefined;
  readonly isExpired: boolean;
}

const RULE_KEYS = ['name', 'product', 'id', 'source', 'ids', 'idsFrom', 'set', 'cap', 'accept', 'until'];

/** Not a regular expression, which many stars could make slow. */
function matchesPattern(parts: readonly string[], text: string): boolean {
  const first = parts[0] ?? '';
  const last = parts.at(-1) ?? '';
  if (parts.length === 1) return text === first;
  let at = text.startsWith(first) ? first.length : Infinity;
  for (const part of parts.slice(1, -1))
    at = at <= text.length && text.includes(part, at) ? text.indexOf(part, at) + part.length : Infinity;
  return at <= text.length - last.length && text.endsWith(last);
}

function textsAt(rule: JsonObject, key: string): string[] | undefined {
  if (rule[key] === undefined) return undefined;
  const texts: readonly unknown[] = isList(rule[key]) ? rule[key] : [rule[key]];
  if (!texts.every((text) => typeof text === 'string' && text !== ''))
    throw new Error(`"${key}" must be text or a list of texts, none empty`);
  return (texts as string[]).map((text) => text.toLowerCase());
}

function patternTest(rule: JsonObject, key: string): Test | undefined {
  const patterns = textsAt(rule, key)?.map((pattern) => pattern.split('*'));
  return patterns && ((text) => patterns.some((parts) => matchesPattern(parts, text.toLowerCase())));
}

function settingsAt(rule: JsonObject, key: 'set' | 'cap'): Rule['set'] {
  const given = rule[key] ?? {};
  const bySystem =
    typeof given === 'string' ? [[undefined, given] as const] : isObject(given) ? Object.entries(given) : undefined;
  if (
    !bySystem ||
    (bySystem.length === 0 && rule[key] !== undefined) ||
    bySystem.some(([, text]) => typeof text !== 'string')
  )
    throw new Error(
      `"${key}" must be metrics such as "CR:H/MAV:A", or one such text a system: { "3": "E:H", "4": "E:A" }`,
    );
  const parts = bySystem.map(([name, text]) => {
    const among = name === undefined ? systems() : systemsNamed(name);
    const { settingsFor } = readOverrides(text as string, among);
    const unfit =
      key === 'cap'
        ? among.flatMap(settingsFor).find(([metric, value]) => !metric.modifies || value === metric.values[0])
        : undefined;
    if (unfit)
      throw new Error(
        `"cap" takes values of modified metrics, such as MAV:A; use "set" for ${unfit[0].code}:${unfit[1].code}`,
      );
    return (system: System) => (name === undefined || among.includes(system) ? settingsFor(system) : []);
  });
  return (system) => parts.flatMap((part) => part(system));
}

/** Reads each rule. A failure is given the rule's number and name. */
export const mapRules = <Read>(rules: readonly unknown[], read: (rule: unknown, label: string) => Read): Read[] =>
  rules.map((rule, index) => {
    const label = `rule ${index + 1}${isObject(rule) && typeof rule.name === 'string' ? ` (${quote(rule.name)})` : ''}`;
    return orUsageError(`the profile cannot be used: ${label}`, () => read(rule, label));
  });

const dayOf = (date: Date): string | undefined =>
  Number.isNaN(date.getTime()) ? undefined : date.toISOString().slice(0, 10);

function acceptanceOf(rule: JsonObject): Pick<Rule, 'accept' | 'until' | 'isExpired'> {
  const { accept, until, product, id, ids, source } = rule;
  if (accept === undefined && until === undefined) return { accept, until, isExpired: false };
  if (accept === undefined) throw new Error('"until" is the last day of an "accept", which the rule lacks');
  if (typeof accept !== 'string' || accept.trim() === '') throw new Error('"accept" must be the reason, as text');
  const isCondition = (patterns: unknown): boolean =>
    patterns !== undefined &&
    ![patterns].flat().some((pattern) => typeof pattern === 'string' && /^\*+$/.test(pattern));
  if (![product, id, ids, source].some(isCondition))
    throw new Error('"accept" needs a condition other than "*": "id", "ids", "idsFrom", "product" or "source"');
  // A day that no month has, such as 02-30, comes back as another.
  if (until !== undefined && (typeof until !== 'string' || dayOf(new Date(until)) !== until))
    throw new Error(`"until" must be a date as YYYY-MM-DD, not ${quote(until)}`);
  return { accept: accept.trim(), until, isExpired: until !== undefined && until < dayOf(new Date())! };
}

function readRule(rule: unknown, label: string): Rule {
  if (!isObject(rule)) throw new Error(`expected an object but found ${quote(rule)}`);
  const unknown = Object.keys(rule).find((key) => !RULE_KEYS.includes(key));
  if (unknown !== undefined) throw new Error(`unknown key ${quote(unknown)}; expected one of ${RULE_KEYS.join(', ')}`);
  if (rule.name !== undefined && typeof rule.name !== 'string') throw new Error('"name" must be text');
  if (rule.idsFrom !== undefined) throw new Error('only the command reads "idsFrom"; give the ids as a list in "ids"');
  const acceptance = acceptanceOf(rule);
  if ((rule.set ?? rule.cap ?? rule.accept) === undefined) throw new Error('it needs "set", "cap" or "accept"');
  const ids = rule.ids === undefined ? undefined : new Set(textsAt(rule, 'ids'));
  const idTests = [patternTest(rule, 'id'), ids && ((id: string) => ids.has(id.toLowerCase()))];
  return {
    label,
    product: patternTest(rule, 'product'),
    source: patternTest(rule, 'source'),
    idTests: idTests.filter((test) => test !== undefined),
    set: settingsAt(rule, 'set'),
    cap: settingsAt(rule, 'cap'),
    ...acceptance,
  };
}

/** Throws `UsageError` with the rule and the reason. */
export function readProfile(profile: unknown): Rule[] {
  if (profile === undefined) return [];
  const { rules, $schema, ...others } = isObject(profile) ? profile : ({} as JsonObject);
  const [unknown] = Object.keys(others);
  if (!isList(rules) || unknown !== undefined) {
    const cause = unknown === undefined ? '' : `it has the unknown key ${quote(unknown)}; `;
    throw new UsageError(`the profile cannot be used: ${cause}expected { "rules": [ … ] }`);
  }
  return mapRules(rules, readRule);
}

/** `fix` ignores the rules that accept findings, whatever else they do. */
export const rulesForFix = (profile: unknown): Rule[] =>
  readProfile(profile).filter(({ accept }) => accept === undefined);
