import { decodeWhole } from '../core/decode.js';
import type { Issue } from '../core/issue.js';
import { isObject } from '../core/json.js';
import { checkLength } from '../core/limits.js';
import { outlineJson, parseJson } from '../formats/json/outline.js';
import { readJsonObject, readJsonWrapper } from '../formats/json/read.js';
import type { Vector } from '../vector/vector.js';
import { acceptReading, type ReadDocumentOptions } from './accept.js';

function load(input: unknown): { value: unknown; issues: Issue[] } {
  if (typeof input !== 'string' && !(input instanceof Uint8Array)) return { value: input, issues: [] };
  checkLength(input.length);
  const { text, issues } = decodeWhole(input);
  return { value: parseJson(text), issues: [...issues, ...outlineJson(text, '', 1).repeats] };
}

/** Reads FIRST's JSON, as an object, text or bytes, bare or in NVD's `cvssData` wrapper. Throws `CvssError`. */
export function fromJson(input: string | Uint8Array | object, options?: ReadDocumentOptions): Vector {
  const { value, issues } = load(input);
  const context = { path: '', lone: true };
  const wrapped = isObject(value) && 'cvssData' in value;
  return acceptReading(
    wrapped ? readJsonWrapper(value, 'cvssData', context) : readJsonObject(value, context),
    issues,
    options,
  );
}
