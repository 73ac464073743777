import { isError, type Issue } from '../core/issue.js';
import type { SchemaOptions } from '../validation/schemas.js';
import { createAuditor } from './audit.js';
import { readEntries, type Input } from './entries.js';
import { contextOf, type NamedInputOptions } from './extract.js';

export interface ValidateOptions extends NamedInputOptions, SchemaOptions {}

export interface Validation {
  readonly valid: boolean;
  readonly issues: Issue[];
}

/** Checks well-formedness, the schema, and each claim against its vector. Bad input is reported, never thrown. */
export async function validate(input: Input, options: ValidateOptions = {}): Promise<Validation> {
  const context = contextOf(options);
  const audit = await createAuditor(context.settings, options);
  const issues: Issue[] = [];
  for await (const entries of readEntries(input, context))
    for (const issue of (await audit(entries)).issues) issues.push(issue);
  return { valid: !issues.some(isError), issues };
}
