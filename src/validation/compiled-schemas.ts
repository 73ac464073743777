import type { ValidateFunction } from 'ajv';

/** By system. The build fills this with the built-in schemas, so that they need no `eval`: see `scripts/build-schemas.js`. */
export const COMPILED_SCHEMAS: Readonly<Record<string, ValidateFunction>> = {};
