import { isList, isObject, pointer, textOf, type JsonObject } from '../core/json.js';
import { MAX_DEPTH, tooDeep } from '../core/limits.js';
import { fold } from '../core/text.js';
import { declaredSystem, fieldCount } from '../formats/json/read.js';
import { systems } from '../systems/registry.js';
import { jsonCollection } from './collection.js';
import { csaf } from './csaf.js';
import { cve } from './cve.js';
import { cycloneDxJson } from './cyclonedx.js';
import { objectFinding, vectorFinding, wrapperFinding, type Finding, type JsonSource, type Labels } from './finding.js';
import { metricObject } from './metric-object.js';
import { idAmong } from './nearest-id.js';
import { nvdLegacy } from './nvd-legacy.js';
import { nvd } from './nvd.js';
import { osv } from './osv.js';
import { recordLine } from './record-line.js';
import { isVectorLike } from './vector-like.js';

/** The first that matches reads the document. */
export const JSON_SOURCES: readonly JsonSource[] = [
  jsonCollection,
  recordLine,
  cycloneDxJson,
  csaf,
  cve,
  nvdLegacy,
  nvd,
  osv,
  metricObject,
];

function isFirstObject(object: JsonObject): boolean {
  if ('vectorString' in object) return object.vectorString !== null || typeof object.baseScore === 'number';
  if ('version' in object && 'baseScore' in object && declaredSystem(object)) return true;
  const size = Object.keys(object).length;
  const declared = size > 2 ? declaredSystem(object) : undefined;
  if (declared) return fieldCount(object, declared) >= Math.min(4, declared.groups[0]!.metrics.length);
  return size > 5 && systems().some((system) => fieldCount(object, system) > 5);
}

export interface Walk {
  /** Read only documents of this kind. */
  readonly kind?: string | undefined;
  /** Set once a document of a known kind, or any score, has been met. */
  recognized: boolean;
}

function* readKey(object: JsonObject, key: string, path: string, labels: Labels): Generator<Finding> {
  const value = object[key];
  if (typeof value !== 'string' || !(key === 'vector_string' ? value : /vector|cvss/i.test(key) && isVectorLike(value)))
    return;
  // A plain `score` belongs to the vector only under the plain keys that GitHub and others use.
  const claims = /^vector(string)?$/.test(fold(key)) && typeof object.score === 'number' ? { score: object.score } : {};
  yield vectorFinding(labels, { path: pointer(path, key) }, value, { claims });
}

function* visit(value: unknown, path: string, outer: Labels, depth: number, walk: Walk): Generator<Finding> {
  if (typeof value === 'string' && depth <= 1 && !walk.kind && isVectorLike(value))
    yield vectorFinding(outer, { path }, value);
  if (!isList(value) && !isObject(value)) return;
  if (depth >= MAX_DEPTH) throw tooDeep();
  if (isList(value)) {
    for (const [index, item] of value.entries()) yield* visit(item, pointer(path, index), outer, depth + 1, walk);
    return;
  }
  const source = JSON_SOURCES.find((known) => (walk.kind ?? known.kind) === known.kind && known.matches(value));
  if (source) {
    walk.recognized = true;
    yield* source.read(value, path);
    return;
  }
  const labels = { id: idAmong(Object.entries(value)) ?? outer.id };
  const context = { path, lone: depth === 0 };
  if (!walk.kind && isObject(value.cvssData)) {
    yield wrapperFinding(
      { ...labels, source: textOf(value.source), type: textOf(value.type) },
      value,
      'cvssData',
      context,
    );
    return;
  }
  if (!walk.kind && isFirstObject(value)) {
    yield objectFinding(labels, value, context);
    return;
  }
  for (const [key, child] of Object.entries(value)) {
    if (typeof child === 'object') yield* visit(child, pointer(path, key), labels, depth + 1, walk);
    else if (!walk.kind) yield* readKey(value, key, path, labels);
  }
}

/** The scores of any JSON value: documents of a known kind, and FIRST's objects, wherever they stand. */
export function* readAnyJson(value: unknown, path: string, walk: Walk): Generator<Finding> {
  for (const finding of visit(value, path, {}, 0, walk)) {
    walk.recognized = true;
    yield finding;
  }
}
