import { decodeWhole } from '../../core/decode.js';
import type { Issue } from '../../core/issue.js';
import { isObject } from '../../core/json.js';
import { checkLength } from '../../core/limits.js';
import { parseJson } from '../../syntax/json/parse.js';
import { wholePiece } from '../../syntax/json/piece.js';
import { endOfValue, skipSpace } from '../../syntax/json/scan.js';
import type { Vector } from '../../vector/vector.js';
import { acceptReading, type ReadDocumentOptions } from '../accept.js';
import { readJsonObject, readJsonWrapper } from './read.js';

function load(input: unknown): { value: unknown; issues: Issue[] } {
  if (typeof input !== 'string' && !(input instanceof Uint8Array)) return { value: input, issues: [] };
  checkLength(input.length);
  const { text, issues } = decodeWhole(input);
  // Holds the text to the limits before it becomes a tree.
  endOfValue(text, skipSpace(text, 0));
  return { value: parseJson(text), issues: [...issues, ...wholePiece(text).repeatedKeys('')] };
}

/**
 * Reads FIRST's JSON, as an object, text or bytes, bare or in NVD's `cvssData` wrapper. Throws `CvssError`.
 *
 * @example
 * const vector = fromJson(cve.metrics.cvssMetricV31[0]);
 */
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
