import { error, warning, type Issue } from '../../core/issue.js';
import { isObject, pointer, type JsonObject } from '../../core/json.js';
import { memoize, memoizeText } from '../../core/memoize.js';
import { internalized, quote } from '../../core/text.js';
import { CVSS_3_1, findSystem, systems } from '../../systems/registry.js';
import { choiceNamed, metricNamed, type System } from '../../systems/system.js';
import { shownValue, unknownSystem } from '../../vector/metric-issues.js';
import { readVector } from '../../vector/read.js';
import { CLAIMS, state, type Stated } from '../../vector/stated.js';
import { CHOICES, type Vector } from '../../vector/vector.js';
import { fieldIssues, vectorFromFields, type Field } from '../fields.js';
import type { Reading } from '../reading.js';

export const CLAIM_KEYS = new Map<string, keyof Stated>(
  CLAIMS.flatMap(({ group, score, severity }) => [
    [group ? `${group}Score` : 'score', score],
    [severity, severity],
  ]),
);
const CLAIM_ENTRIES = [...CLAIM_KEYS].map(([key, claim]) => [internalized(key), claim] as const);
export const KEY_OF_CLAIM = new Map([...CLAIM_KEYS].map(([key, claim]) => [claim, key]));

/** A user's system may have a metric called Score or Severity; elsewhere those keys are claims. */
export const isClaimKey = (key: string, system: System | undefined): boolean =>
  CLAIM_KEYS.has(key) && !(system && (key === 'score' || key === 'severity') && metricNamed(system, key));

export const isFieldKey = (key: string, system: System): boolean =>
  key !== 'version' && key !== 'vectorString' && key !== 'system' && !isClaimKey(key, system);

/** Some writers give the version as a number, which loses its `.0`. */
const versionOf = ({ version }: JsonObject): unknown =>
  typeof version === 'number' ? (Number.isInteger(version) ? version.toFixed(1) : String(version)) : version;

/** Of two systems with one version, the first. */
const byVersion = memoize(
  (all: readonly System[]) => new Map(all.toReversed().map((system) => [system.version, system])),
);

/** The system that an object says it is in. */
export function declaredSystem(object: JsonObject): System | undefined {
  const named = typeof object.system === 'string' ? findSystem(object.system) : undefined;
  const version = versionOf(object);
  if (named || typeof version !== 'string') return named;
  return byVersion(systems()).get(version) ?? findSystem(version);
}

/** How many of an object's keys and values are metrics of a system. */
function fieldCount(object: JsonObject, system: System): number {
  return Object.entries(object).filter(([key, value]) => {
    const metric = typeof value === 'string' && metricNamed(system, key);
    return metric && choiceNamed(metric, value) >= 0;
  }).length;
}

const FIRST_METRIC = /^@?(cvss[\s_-]{0,9}v?[\d._]{0,9}[\s_-]{0,9})?(av|(attack|access)[\s_-]?vector)(\s*\(\w+\))?$/i;

const isFirstKey = (key: string): boolean =>
  key === 'version' ||
  key === 'system' ||
  key === 'vectorString' ||
  (CLAIM_KEYS.has(key) && key !== 'score' && key !== 'severity') ||
  systems().some((system) => metricNamed(system, key));

/** Only FIRST's own object is held to FIRST's schema, not a look-alike with a `vectorString`. */
export function isFirstObject(object: JsonObject, isRoot: boolean): boolean {
  if (!isRoot && !('version' in object)) return false;
  const keys = Object.keys(object);
  const declared = declaredSystem(object);
  const fields = declared ? fieldCount(object, declared) : 0;
  if (typeof object.vectorString === 'string' || (declared && 'baseScore' in object)) {
    if (keys.every(isFirstKey)) return true;
    if (!('vectorString' in object) && keys.some((key) => /vector$|^cvss/i.test(key) && !FIRST_METRIC.test(key)))
      return false;
    return declared !== undefined && (fields > 0 || 'baseSeverity' in object || (isRoot && 'baseScore' in object));
  }
  if (keys.some((key) => /^vector|^cvss/i.test(key) && typeof object[key] === 'string')) return false;
  if (declared) return fields >= Math.min(4, declared.groups[0]!.metrics.length);
  return isRoot && keys.length > 5 && systems().some((system) => fieldCount(object, system) > 5);
}

function versionIssues(object: JsonObject, { catalogue: system }: Vector, path: string): Issue[] {
  const version = versionOf(object);
  if (version === undefined || version === null || version === system.version) return [];
  const value = shownValue(version);
  const message = `"version" is ${quote(version)}, but the vector is ${system.id}`;
  return [warning('metric-mismatch', message, { value, expected: system.version, path: `${path}/version` })];
}

const fieldFinder = memoize((system: System) =>
  memoizeText((key) => {
    const metric = isFieldKey(key, system) ? metricNamed(system, key) : undefined;
    return metric ? { index: metric.index, names: metric.values.map(({ json }) => json) } : null;
  }),
);

/** The metric fields that are not, to the letter, what the vector has. */
function doubtfulFields(object: JsonObject, { catalogue: system, [CHOICES]: choices }: Vector, path: string): Field[] {
  const fields: Field[] = [];
  const fieldNamed = fieldFinder(system);
  for (const name in object) {
    const field = fieldNamed(name);
    const value = object[name];
    if (field && value !== field.names[choices[field.index]!] && value !== undefined && value !== null)
      fields.push({ name, value, place: { path: pointer(path, name) } });
  }
  return fields;
}

function fromVectorString(object: JsonObject, path: string, hint: System | undefined): Omit<Reading, 'stated'> {
  const text = object.vectorString;
  const { vector, system, issues: found } = readVector(text, { hint });
  const issues = found.map((issue): Issue => ({ ...issue, path: `${path}/vectorString` }));
  if (!vector) return { system, issues };
  // The hint stood in for the prefix, which FIRST's JSON requires.
  if (issues.length === 0 && vector.catalogue.writesPrefix && !(text as string).startsWith(vector.system)) {
    const place = { position: 0, path: `${path}/vectorString` };
    issues.push(warning('repaired', `added the prefix ${vector.system}, which the document points to`, place));
  }
  issues.push(...versionIssues(object, vector, path));
  const fields = doubtfulFields(object, vector, path);
  if (fields.length === 0) return { vector, system, issues };
  const { issues: mismatches, remarks } = fieldIssues(vector, fields);
  return { vector, system, issues: [...issues, ...mismatches], remarks };
}

function fromFields(
  object: JsonObject,
  path: string,
  hint: System | undefined,
  lone: boolean,
): Omit<Reading, 'stated'> {
  const system =
    hint ??
    systems().reduce((best, next) => (fieldCount(object, next) > fieldCount(object, best) ? next : best), CVSS_3_1);
  const missingVector = (detail: string): Issue =>
    (lone ? error : warning)('missing-vector', `there is a score but no "vectorString"${detail}`, { path });
  if (fieldCount(object, system) === 0) return { system: hint, issues: [missingVector(' and no metrics')] };
  if (!hint && (object.version ?? object.system) !== undefined)
    return { issues: [unknownSystem(object.system ?? object.version, { path })] };

  const fields = Object.entries(object)
    .filter(([name, value]) => isFieldKey(name, system) && value !== undefined)
    .map(([name, value]) => ({ name, value, place: { path: pointer(path, name) } }));
  const { vector, issues } = vectorFromFields(system, fields, 'json', { path });
  if (!lone && !vector && issues.every(({ code }) => code === 'missing-metric')) {
    return {
      system,
      issues: [missingVector(`, and the metrics lack ${issues.map(({ metric }) => metric).join(', ')}`)],
    };
  }
  if (!hint)
    issues.unshift(warning('version-assumed', `the object does not say its version; assumed ${system.id}`, { path }));
  return { vector, system, issues };
}

interface JsonContext {
  readonly path: string;
  /** The system that the surrounding document gives. */
  readonly hint?: System | undefined;
  /** Whether the object is a document of its own, rather than part of an advisory. */
  readonly lone?: boolean | undefined;
}

/** Reads FIRST's JSON object: from its vector string where it has one, else from its metric fields. */
export function readJsonObject(object: unknown, { path, hint, lone = false }: JsonContext): Reading {
  const stated: Stated = {};
  if (!isObject(object))
    return {
      stated,
      system: hint,
      issues: [error('malformed-document', `expected a CVSS object but found ${quote(object)}`, { path })],
    };
  const given = declaredSystem(object) ?? hint;
  const hasVector = (object.vectorString ?? '') !== '';
  const { vector, system, issues, remarks } = hasVector
    ? fromVectorString(object, path, given)
    : fromFields(object, path, given, lone);
  for (const [key, claim] of CLAIM_ENTRIES)
    if (object[key] !== undefined && isClaimKey(key, system)) state(stated, claim, object[key]);
  return {
    vector,
    system,
    issues,
    remarks,
    stated,
    placeOf: (claim) => ({ path: `${path}/${KEY_OF_CLAIM.get(claim)!}` }),
  };
}

/** Reads NVD's wrapper around FIRST's object. For 2.0 the severity stands beside that object. */
export function readJsonWrapper(wrapper: JsonObject, key: string, { path, hint, lone }: JsonContext): Reading {
  const reading = readJsonObject(wrapper[key], { path: `${path}/${key}`, hint, lone });
  const besideKey = wrapper.baseSeverity === undefined ? 'severity' : 'baseSeverity';
  if (reading.stated.baseSeverity !== undefined || wrapper[besideKey] === undefined) return reading;
  state(reading.stated, 'baseSeverity', wrapper[besideKey]);
  const { placeOf } = reading;
  reading.placeOf = (claim) => (claim === 'baseSeverity' ? { path: `${path}/${besideKey}` } : placeOf?.(claim));
  return reading;
}
