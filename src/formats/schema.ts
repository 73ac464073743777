import { UsageError } from '../core/issue.js';
import { quote } from '../core/text.js';
import { getSystem, type SystemName } from '../systems/registry.js';
import { buildJsonSchema } from './json/schema.js';

/** The text of a system's XSD or JSON Schema, derived from its metric table. */
export async function schemaText(name: SystemName, kind: 'xsd' | 'json'): Promise<string> {
  const system = getSystem(name);
  switch (kind) {
    case 'json':
      return `${JSON.stringify(buildJsonSchema(system), null, 2)}\n`;
    case 'xsd':
      return (await import('./xml/schema.js')).buildXsd(system);
    default:
      throw new UsageError(`unknown kind of schema ${quote(kind)}; expected xsd or json`);
  }
}
