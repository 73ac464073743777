import { writeFileSync } from 'node:fs';
import { schemaText, systems } from '../dist/index.js';

for (const system of systems()) {
  for (const kind of ['xsd', 'json']) {
    writeFileSync(`schemas/${system.name.toLowerCase()}-v${system.version}.${kind}`, await schemaText(system, kind));
  }
}
