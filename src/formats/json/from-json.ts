import { decodeWhole } from '../../core/decode.js';
import { isBytes } from '../../core/host.js';
import { failure, type Issue } from '../../core/issue.js';
import { isList, isObject, pointer } from '../../core/json.js';
import { checkLength, MAX_DEPTH, tooDeep } from '../../core/limits.js';
import { plural } from '../../core/text.js';
import { JsonPiece } from '../../syntax/json/piece.js';
import { endOfValue, parseJson, skipSpace } from '../../syntax/json/scan.js';
import { isOurVector } from '../../vector/recognize.js';
import { statesScore } from '../../vector/stated.js';
import type { Vector } from '../../vector/vector.js';
import { acceptReading, type ReadDocumentOptions, type Reading } from '../reading.js';
import { declaredSystem, readJsonObject, readJsonWrapper } from './read.js';

/** The keys under which NVD's feeds, new and old, keep FIRST's object. */
const WRAPPER_KEYS = ['cvssData', 'cvssV3', 'cvssV2'];

function load(input: unknown): { value: unknown; issues: Issue[] } {
  if (typeof input !== 'string' && !isBytes(input)) return { value: input, issues: [] };
  checkLength(input.length);
  const text = decodeWhole(input);
  // Holds the text to the limits before it becomes a tree.
  endOfValue(text, skipSpace(text, 0));
  return { value: parseJson(text), issues: new JsonPiece(text).repeatedKeys('') };
}

const isScoreObject = (value: unknown): boolean =>
  isObject(value) && ('vectorString' in value || ('baseScore' in value && declaredSystem(value) !== undefined));

/** A way to read each score at or below a value. A vector outside FIRST's object counts, but is not read. */
function* scoresIn(value: unknown, path: string, depth: number): Generator<(() => Reading) | undefined> {
  if (depth >= MAX_DEPTH) throw tooDeep();
  if (isScoreObject(value)) yield () => readJsonObject(value, { path, lone: true });
  else if (typeof value === 'string' && isOurVector(value)) yield undefined;
  else if (isObject(value) || isList(value)) {
    for (const [key, member] of Object.entries(value)) {
      if (isObject(value) && WRAPPER_KEYS.includes(key) && isScoreObject(member))
        yield () => readJsonWrapper(value, key, { path, lone: true });
      else yield* scoresIn(member, pointer(path, key), depth + 1);
    }
  }
}

function readOnlyScore(value: unknown): Reading {
  const context = { path: '', lone: true };
  if (isObject(value) && 'cvssData' in value) return readJsonWrapper(value, 'cvssData', context);
  const own = readJsonObject(value, context);
  const isAround = isList(value) || (own.issues[0]?.code === 'missing-vector' && !statesScore(own.stated));
  if (!isAround) return own;
  const scores = [...scoresIn(value, '', 0)];
  if (scores.length === 1 && scores[0]) return scores[0]();
  const held = scores.length === 1 ? "1 score, but not in FIRST's JSON" : plural(scores.length, 'score');
  const code = scores.length === 0 && !isList(value) ? 'missing-vector' : 'malformed-document';
  throw failure(code, `the document holds ${held}; fromJson reads exactly one, and extract() any number`, { path: '' });
}

/**
 * Reads FIRST's JSON, as an object, text or bytes: alone, or as the one score in another document, such as NVD's.
 * Throws `CvssError`.
 *
 * @example
 * const vector = fromJson(cve.metrics.cvssMetricV31[0]);
 */
export function fromJson(input: string | Uint8Array | object, options?: ReadDocumentOptions): Vector {
  const { value, issues } = load(input);
  return acceptReading(readOnlyScore(value), issues, options);
}
