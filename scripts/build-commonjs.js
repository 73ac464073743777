import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transform } from 'esbuild';

const SCRIPT = 'cvss-interchange.browser';
const SCRIPT_TYPES = `import type * as library from './sync.js';

declare global {
  var CvssInterchange: typeof library;
  var CVSS31: typeof library.CVSS31;
}
`;

/**
 * A copy of the library for hosts that cannot require an ES module, such as Jest, and its types for TypeScript's
 * CommonJS mode. Node itself and bundlers take the ES modules either way: see `exports` in package.json.
 */
export async function buildCommonJs() {
  writeFileSync(`dist/${SCRIPT}.d.ts`, SCRIPT_TYPES);
  for (const file of readdirSync('dist', { recursive: true }).filter((name) => /\.(js|d\.ts)$/.test(name))) {
    const [source, target] = [join('dist', file), join('dist/cjs', file)];
    mkdirSync(dirname(target), { recursive: true });
    if (file.endsWith('.d.ts') || file.startsWith(SCRIPT)) copyFileSync(source, target);
    else {
      // Jest has no import() either. The platform makes esbuild list the exports in a way that Node can see.
      const options = { format: 'cjs', platform: 'node', supported: { 'dynamic-import': false } };
      // The package's `imports` do not reach past the package.json of this folder.
      const text = readFileSync(source, 'utf8').replace("'#csv-stringify'", "'csv-stringify/sync'");
      writeFileSync(target, (await transform(text, options)).code);
    }
  }
  writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
}
