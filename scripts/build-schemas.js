import { writeFileSync } from 'node:fs';
import standalone from 'ajv/dist/standalone/index.js';

/** Compiles the built-in JSON Schemas to plain functions. It runs after tsc, whose output it reads and adds to. */
export async function buildSchemas() {
  const { buildJsonSchema } = await import('../dist/formats/json/schema.js');
  const { systems } = await import('../dist/systems/registry.js');
  const { createAjv } = await import('../dist/validation/ajv.js');
  const schemas = systems().map(buildJsonSchema);
  const ajv = createAjv(schemas[0].$schema, { code: { source: true, esm: true }, loopEnum: Infinity });
  const names = schemas.map((_, index) => `system${index}`);
  for (const [index, schema] of schemas.entries()) ajv.addSchema(schema, names[index]);
  const code = standalone(ajv, Object.fromEntries(names.map((name) => [name, name])));
  if (code.includes('require(')) throw new Error('a compiled schema needs a helper from ajv');
  const table = systems().map(({ id }, index) => `'${id}': ${names[index]}`);
  writeFileSync('dist/validation/compiled-schemas.js', `${code}\nexport const COMPILED_SCHEMAS = { ${table} };\n`);
}
