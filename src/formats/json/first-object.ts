import type { JsonObject } from '../../core/json.js';
import { metricNamed } from '../../systems/lookup.js';
import { systems } from '../../systems/registry.js';
import { CLAIM_KEYS, declaredSystem, fieldCount } from './read.js';

const FIRST_METRIC = /^@?(cvss[\s_-]*v?[\d._]*[\s_-]*)?(av|(attack|access)[\s_-]?vector)(\s*\(\w+\))?$/i;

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
