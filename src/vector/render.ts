import { toVector, type VectorLike } from './parse.js';
import type { RenderOptions } from './spelling.js';

/** A vector in the form that another tool expects. */
export const render = (vector: VectorLike, options?: RenderOptions): string => toVector(vector).toString(options);
