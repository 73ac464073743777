// Installs the package into empty projects, from `npm pack` and from the committed git tree, and uses it there.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const VECTOR = 'CVSS:3.1/AV:N/AC:L/PR:N/UI:N/S:U/C:H/I:H/A:H';
/** Installed only where they are tried, since they would double what every contributor downloads. */
const HOSTS = [
  'jest@30',
  'jest-environment-jsdom@30',
  '@vercel/ncc@0.38',
  'webpack@5',
  'vite@8',
  'publint@0.3',
  '@arethetypeswrong/cli@0.18',
];
/** What `tsc --init` turns on besides `strict`, and our own declarations checked too. */
const STRICTEST = [
  '--exactOptionalPropertyTypes',
  '--noUncheckedIndexedAccess',
  '--isolatedModules',
  '--declaration',
  '--skipLibCheck',
  'false',
];
const root = join(import.meta.dirname, '..');
const scratch = mkdtempSync(join(tmpdir(), 'cvssx-package-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const runIn =
  (cwd) =>
  (program, ...args) => {
    try {
      return execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();
    } catch (cause) {
      throw new Error(`${program} ${args.join(' ')} failed:\n${cause.stdout}${cause.stderr}`, { cause });
    }
  };

function install(name, ...packages) {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true }');
  runIn(cwd)('npm', 'install', '--no-audit', '--no-fund', ...packages);
  cpSync(join(root, 'test/consumer'), cwd, { recursive: true });
  writeFileSync(join(cwd, 'gzipped.json'), JSON.stringify([...gzipSync(VECTOR)]));
  const print = 'use(library).then((result) => console.log(JSON.stringify(result)));';
  writeFileSync(
    join(cwd, 'main.mjs'),
    `import * as library from 'cvss-interchange'; import use from './use.cjs'; ${print}`,
  );
  writeFileSync(
    join(cwd, 'main.cjs'),
    `const library = require('cvss-interchange'), use = require('./use.cjs'); ${print}`,
  );
  return cwd;
}

function assertWorks(cwd, file, project = cwd) {
  const { expected } = createRequire(join(project, 'use.cjs'))('./use.cjs');
  assert.deepEqual(JSON.parse(runIn(cwd)('node', file) || '"no output"'), expected, file);
}

function checkInstall(cwd) {
  const run = runIn(cwd);
  const cvssx = (...args) => run(join(cwd, 'node_modules/.bin/cvssx'), ...args);
  cvssx('convert', VECTOR, '--to', 'xml', '-o', 'score.xml');
  assert.match(cvssx('validate', 'score.xml'), /: valid/);
  assert.equal(cvssx('convert', 'score.xml', 'score.xml', '--jobs', '2'), `${VECTOR}\n${VECTOR}`);
  assert.ok(existsSync(fileURLToPath(cvssx('web', '--no-open'))));
  for (const file of ['main.mjs', 'main.cjs']) assertWorks(cwd, file);
  writeFileSync(join(cwd, 'sent.xml'), run('node', 'node_modules/cvss-interchange/examples/send.js', 'A-1', VECTOR));
  assert.match(cvssx('validate', 'sent.xml', '--embedded'), /: valid/);
  for (const [entry, name] of [
    ['cvss-interchange', 'Vector'],
    ['cvss-interchange/node', 'extractFiles'],
  ])
    assert.equal(
      run('node', '-e', `import('${entry}').then((esm) => console.log(esm.${name} === require('${entry}').${name}))`),
      'true',
    );
  for (const file of ['schemas/cvss-v3.1.xsd', 'schemas/profile.json', 'browser.js'])
    assert.ok(existsSync(run('node', '-p', `require.resolve('cvss-interchange/${file}')`)));
  const tsc = (...args) => run('node', join(root, 'node_modules/typescript/bin/tsc'), '--noEmit', '--strict', ...args);
  tsc('--module', 'node16', 'types.mts', 'types.cts');
  tsc('--module', 'nodenext', ...STRICTEST, 'types.mts', 'types.cts');
}

/** Each bundle runs in a folder with no node_modules above it. */
function checkBundles(cwd) {
  const apart = join(scratch, 'bundles');
  const banner = { js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);" };
  const variants = {
    'plain.cjs': { format: 'cjs' },
    'plain.mjs': { format: 'esm' },
    'banner.mjs': { format: 'esm', banner },
  };
  for (const entry of ['main.mjs', 'main.cjs']) {
    for (const [name, options] of Object.entries(variants)) {
      const { warnings } = buildSync({
        entryPoints: [join(cwd, entry)],
        bundle: true,
        platform: 'node',
        outfile: join(apart, name),
        ...options,
      });
      assert.deepEqual(warnings, []);
      assertWorks(apart, name, cwd);
    }
  }
  // This is how GitHub Actions are built.
  runIn(cwd)('npx', '--no-install', 'ncc', 'build', 'main.mjs', '--out', join(apart, 'ncc'));
  assertWorks(apart, 'ncc/index.mjs', cwd);
  // Their bundles are for browsers, and use nothing that Node lacks.
  const webpack = {
    mode: 'production',
    entry: './main.mjs',
    performance: false,
    optimization: { minimize: false },
    output: { path: apart, filename: 'webpack.cjs', asyncChunks: false, publicPath: '' },
  };
  const report = '(fault, stats) => console.log(fault ?? stats.toString("errors-warnings"))';
  assert.equal(
    runIn(cwd)('node', '-e', `require('webpack')(${JSON.stringify(webpack)}, ${report})`),
    'webpack compiled successfully',
  );
  assertWorks(apart, 'webpack.cjs', cwd);
  const vite = {
    logLevel: 'error',
    build: { outDir: join(apart, 'vite'), lib: { entry: 'main.mjs', formats: ['es'], fileName: 'main' } },
  };
  runIn(cwd)('node', '-e', `import('vite').then(({ build }) => build(${JSON.stringify(vite)}))`);
  assertWorks(apart, 'vite/main.mjs', cwd);
}

execFileSync('npm', ['pack', '--silent', '--pack-destination', scratch], { cwd: root, stdio: 'inherit' });
const tarball = join(scratch, readdirSync(scratch)[0]);
const project = install('pack', tarball, ...HOSTS);
const npx = (...args) => runIn(project)('npx', '--no-install', ...args);
const steps = {
  'from npm pack: cvssx, import, require and types': () => checkInstall(project),
  'Jest in CommonJS mode': () => npx('jest', '--testMatch', '**/*.jest.cjs'),
  "Jest's jsdom": () => npx('jest', '--env', 'jsdom', '--testMatch', '**/*.jest.cjs'),
  'esbuild for Node, ncc, webpack and Vite': () => checkBundles(project),
  publint: () => npx('publint', 'run', '--strict', tarball),
  'are the types wrong': () => npx('attw', tarball),
  'from git: cvssx, import, require and types': () => checkInstall(install('git', `git+${pathToFileURL(root)}`)),
};
for (const [name, step] of Object.entries(steps)) {
  step();
  console.log(`ok: ${name}`);
}
