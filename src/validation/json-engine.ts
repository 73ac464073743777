import type { ErrorObject, Options } from 'ajv';
import { error, orUsageError, type Issue } from '../core/issue.js';
import { dig, isList, pointer, textOf, type JsonObject } from '../core/json.js';
import { printable, quote } from '../core/text.js';

export type JsonValidator = (value: unknown, path: string) => Issue[];

const OPTIONS: Options = {
  allErrors: true,
  verbose: true,
  strict: false,
  validateFormats: false,
  logger: false,
  // Without it, `multipleOf: 0.1` refuses 5.3.
  multipleOfPrecision: 9,
};

function toIssue(
  { keyword, instancePath, params, message = 'is not valid', data, parentSchema }: ErrorObject,
  root: string,
): Issue {
  const path = root + instancePath;
  const extraKey = textOf(params.additionalProperty ?? params.unevaluatedProperty);
  if (extraKey)
    return error('schema', `the schema does not allow the key ${quote(extraKey)}`, { path: pointer(path, extraKey) });
  if (keyword === 'required')
    return error('schema', `the required key ${quote(params.missingProperty)} is missing`, { path });

  const subject = instancePath
    ? `${quote(instancePath.split('/').at(-1))} is ${quote(data, 200)}`
    : 'the object is not valid';
  const value = typeof data === 'string' || typeof data === 'number' ? { value: data } : {};
  const allowed: unknown = params.allowedValues;
  if (isList(allowed) && allowed.every((item) => typeof item === 'string')) {
    const wrongCase = typeof data === 'string' && allowed.includes(data.toUpperCase()) ? ' (in upper case)' : '';
    return error('schema', `${subject}; expected one of ${printable(allowed.join(', '))}${wrongCase}`, {
      ...value,
      expected: allowed,
      path,
    });
  }
  const description = typeof data === 'number' ? textOf(dig(parentSchema, 'description')) : null;
  const rule = description
    ? `expected ${description}`
    : keyword === 'pattern'
      ? "it does not match the schema's pattern"
      : `it ${message}`;
  return error('schema', `${subject}; ${printable(rule)}`, { ...value, path });
}

/**
 * Compiles a JSON Schema with ajv. No `$ref` is ever fetched. Only a user's schema is itself checked, since that takes
 * longer than compiling it.
 */
export async function compileJsonSchema(schema: JsonObject, whose: 'own' | 'user'): Promise<JsonValidator> {
  const options = { ...OPTIONS, validateSchema: whose === 'user' };
  // FIRST's schemas name drafts 4 and 7 and a dialect of their own, so the dialect only picks the engine.
  const { $schema: dialect, id, $async, ...rules } = schema;
  const isOlder = typeof dialect === 'string' && dialect.includes('/draft-0');
  const ajv = isOlder
    ? new (await import('ajv')).Ajv(options)
    : new (await import('ajv/dist/2020.js')).Ajv2020(options);
  const isValid = orUsageError('the JSON Schema cannot be used', () => ajv.compile(rules));
  return (value, path) =>
    isValid(value)
      ? []
      : (isValid.errors ?? []).filter(({ keyword }) => keyword !== 'if').map((fault) => toIssue(fault, path));
}
