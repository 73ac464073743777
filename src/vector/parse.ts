import { asError, CvssError, isError, type Issue } from '../core/issue.js';
import { findSystem, type SystemName } from '../systems/registry.js';
import { unknownSystem } from './metric-issues.js';
import { readVector, type ReadOptions } from './read.js';
import { scanVector } from './scan.js';
import type { RenderOptions } from './spelling.js';
import { assertComplete, Vector } from './vector.js';

/** The options of {@link parse}. */
export interface ParseOptions extends Omit<ReadOptions, 'hint'> {
  /** Refuse what needs a repair or an assumption. */
  readonly strict?: boolean | undefined;
  /** The system of a vector that has no prefix. A prefix outranks it. */
  readonly system?: SystemName | undefined;
}

/** What {@link safeParse} gives. */
export type ParseResult =
  | { readonly success: true; readonly vector: Vector; readonly issues: Issue[] }
  | { readonly success: false; readonly vector?: undefined; readonly issues: Issue[] };

/** A vector, or a string to parse as one. */
export type VectorLike = Vector | string;

/** Like `parse`, but never throws, and gives the warnings too. */
export function safeParse(text: unknown, options?: ParseOptions): ParseResult {
  const name = options?.system;
  const hint = typeof name === 'string' ? findSystem(name) : name;
  if (name !== undefined && !hint) return { success: false, issues: [unknownSystem(name)] };
  const { vector, issues: found } = readVector(text instanceof Vector ? String(text) : text, { ...options, hint });
  // Skipping unknown metrics is the caller's own wish, not a repair.
  const issues = options?.strict
    ? found.map((issue) => (issue.code === 'unknown-metric' ? issue : asError(issue)))
    : found;
  return vector && !issues.some(isError) ? { success: true, vector, issues } : { success: false, issues };
}

/**
 * Reads a vector string, repairing unambiguous slips. Throws `CvssError`.
 *
 * @example
 * const vector = parse('CVSS:3.1/AV:N/AC:L/PR:N/UI:N/S:U/C:H/I:H/A:H');
 */
export function parse(text: string, options?: ParseOptions): Vector {
  const clean = typeof text === 'string' && options === undefined ? scanVector(text) : undefined;
  if (clean) return clean;
  const { vector, issues } = safeParse(text, options);
  if (vector) return vector;
  throw new CvssError(issues);
}

/** Whether `parse` would accept the text with these options. */
export const isValid = (text: unknown, options?: ParseOptions): boolean => safeParse(text, options).success;

export const toVector = (input: VectorLike): Vector => (input instanceof Vector ? input : parse(input));

export function toCompleteVector(input: VectorLike): Vector {
  if (!(input instanceof Vector)) return parse(input);
  assertComplete(input);
  return input;
}

/** A vector in the form that another tool expects. */
export const render = (vector: VectorLike, options?: RenderOptions): string => toVector(vector).toString(options);
