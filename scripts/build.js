import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { buildCommonJs } from './build-commonjs.js';
import { buildSchemas } from './build-schemas.js';
import { buildBundled, buildEngine, buildWeb, GENERATED } from './build-web.js';

rmSync('dist', { recursive: true, force: true });

// The library stays a file a module, so that bundlers can drop what a program does not use.
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--project', 'tsconfig.build.json'], { stdio: 'inherit' });

await buildBundled();

const engineLicences = await buildEngine();

await buildSchemas();

// The command shares the library's copy of what the build generates.
const generated = {
  name: 'generated',
  setup(bundler) {
    const inLibrary =
      (folder) =>
      ({ path }) => ({ path: `../cjs/${folder}/${basename(path)}`, external: true });
    bundler.onResolve({ filter: GENERATED }, inLibrary('validation'));
    bundler.onResolve({ filter: /\/bundled\// }, inLibrary('bundled'));
  },
};

// The command is one CommonJS file: it starts sooner, and `require` still loads each dependency on first use.
await build({
  entryPoints: ['src/cli/cvssx.ts', 'src/cli/worker.ts'],
  outdir: 'dist/cli',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'cjs',
  target: 'node20.19',
  // Less to parse at each start. The command prints no stack trace, so only a profile needs the names.
  minifyWhitespace: true,
  minifySyntax: true,
  minifyIdentifiers: !process.env.KEEP_NAMES,
  define: { 'import.meta.dirname': '__dirname' },
  plugins: [generated],
});

// esbuild leaves dashes and quotes in patterns as they are. One such character makes V8 hold the whole file in two bytes
// a character, which slows each start.
const escape = (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
writeFileSync('dist/cli/cvssx.cjs', readFileSync('dist/cli/cvssx.cjs', 'utf8').replace(/[\x80-\uffff]/g, escape));
chmodSync('dist/cli/cvssx.cjs', 0o755);

await buildWeb(engineLicences);
await buildCommonJs();
