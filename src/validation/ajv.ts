import latest from 'ajv/dist/2020.js';
import draft2019 from 'ajv/dist/2019.js';
import draft7, { type Options, type ValidateFunction } from 'ajv';
import draft4 from 'ajv-draft-04';
import type { JsonObject } from '../core/json.js';

const OPTIONS: Options = {
  allErrors: true,
  verbose: true,
  strict: false,
  validateFormats: false,
  logger: false,
  // Without it, `multipleOf: 0.1` refuses 5.3.
  multipleOfPrecision: 9,
};

/** Bundlers differ on whether a default import is the module or its class. Both have the class as `default`. */
const DIALECTS = [
  [/\/draft-04\//, draft4.default],
  [/\/draft-0/, draft7.default],
  [/\/2019-09\//, draft2019.default],
] as const;

/** FIRST's schemas name a dialect of their own too, which is read as the latest. */
export function createAjv(dialect: unknown, options?: Options) {
  const [, Ajv = latest.default] = DIALECTS.find(([name]) => typeof dialect === 'string' && name.test(dialect)) ?? [];
  return new Ajv({ ...OPTIONS, ...options });
}

/** Keywords that ajv knows, but by which it refuses no document. */
const REMARKS = ['$comment', 'format', 'nullable'];

/** No `$ref` is ever fetched. Throws for a faulty schema, and for one that every document would fit. */
export function compileSchema({ $schema: dialect, id, $async, ...rules }: JsonObject): ValidateFunction {
  const ajv = createAjv(dialect);
  if (!Object.keys(rules).some((key) => Object.hasOwn(ajv.RULES.all, key) && !REMARKS.includes(key)))
    throw new Error('it has no keyword that validates, such as "type" or "properties", so it would check nothing');
  return ajv.compile(rules);
}
