import type { ErrorObject, ValidateFunction } from 'ajv';
import { error, orUsageError, type Issue } from '../core/issue.js';
import { dig, isList, pointer, textOf, type JsonObject } from '../core/json.js';
import { printable, quote } from '../core/text.js';
import { buildJsonSchema } from '../formats/json/schema.js';
import type { System } from '../systems/system.js';

export type JsonValidator = (value: unknown, path: string) => Issue[];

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

const validatorOf =
  (isValid: ValidateFunction): JsonValidator =>
  (value, path) =>
    isValid(value)
      ? []
      : (isValid.errors ?? []).filter(({ keyword }) => keyword !== 'if').map((fault) => toIssue(fault, path));

export async function usersValidator(schema: JsonObject): Promise<JsonValidator> {
  const { compileSchema } = await import('./ajv.js');
  return validatorOf(orUsageError('the JSON Schema cannot be used', () => compileSchema(schema)));
}

/** Only the schema of a user's own system has to be compiled at run time. */
export async function systemValidator(system: System): Promise<JsonValidator> {
  const compiled = (await import('./compiled-schemas.js')).COMPILED_SCHEMAS[system.id];
  return compiled ? validatorOf(compiled) : usersValidator(buildJsonSchema(system));
}
