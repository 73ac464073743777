// Installs the package into empty projects, from `npm pack` and from the committed git tree, and uses it there.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const VECTOR = 'CVSS:3.1/AV:N/AC:L/PR:N/UI:N/S:U/C:H/I:H/A:H';
const root = join(import.meta.dirname, '..');
const scratch = mkdtempSync(join(tmpdir(), 'cvssx-package-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

function checkInstall(name, source) {
  const cwd = join(scratch, name);
  const run = (program, ...args) =>
    execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true }');
  run('npm', 'install', '--no-audit', '--no-fund', source);

  const cvssx = (...args) => run(join(cwd, 'node_modules/.bin/cvssx'), ...args);
  cvssx('convert', VECTOR, '--to', 'xml', '-o', 'score.xml');
  assert.match(cvssx('validate', 'score.xml'), /: valid/);
  assert.equal(cvssx('convert', 'score.xml', 'score.xml', '--jobs', '2'), `${VECTOR}\n${VECTOR}`);
  assert.ok(existsSync(fileURLToPath(cvssx('web', '--no-open'))));

  const use = `lib.validate(lib.toXml('${VECTOR}')).then(({ valid }) => console.log(valid, lib.score('${VECTOR}').base))`;
  assert.equal(run('node', '--input-type=module', '-e', `import * as lib from 'cvss-interchange'; ${use}`), 'true 9.8');
  assert.equal(run('node', '-e', `const lib = require('cvss-interchange'); ${use}`), 'true 9.8');
  for (const file of ['schemas/cvss-v3.1.xsd', 'schemas/cvss-v4.0.json', 'browser.js']) {
    assert.ok(existsSync(run('node', '-p', `require.resolve('cvss-interchange/${file}')`)));
  }

  cpSync(join(root, 'test/consumer'), cwd, { recursive: true });
  run(
    'node',
    join(root, 'node_modules/typescript/bin/tsc'),
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    'types.mts',
    'types.cts',
  );
  console.log(`installed from ${name}: cvssx, import, require and types work`);
}

execFileSync('npm', ['pack', '--silent', '--pack-destination', scratch], { cwd: root, stdio: 'inherit' });
checkInstall('pack', join(scratch, readdirSync(scratch)[0]));
checkInstall('git', `git+${pathToFileURL(root)}`);
