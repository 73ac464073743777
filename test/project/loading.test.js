// @module-tag slow
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { CVSSX, folderWith, spawnCvssx } from '../support/command.js';
import { fixture, ROOT, V31 } from '../support/samples.js';

const DEPENDENCIES = Object.keys(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).dependencies);

/** V8's coverage report names every file that a process loaded, by `import` or by `require`. */
function filesLoadedBy(args, input = '') {
  const folder = folderWith();
  execFileSync(process.execPath, args, { cwd: ROOT, input, env: { ...process.env, NODE_V8_COVERAGE: folder } });
  return readdirSync(folder)
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .join();
}

const dependenciesIn = (files) => DEPENDENCIES.filter((name) => files.includes(`/node_modules/${name}/`));

test('the library scores, and writes and reads plain documents, without loading a dependency or a kind', () => {
  const program = `import * as cvss from 'cvss-interchange';
    cvss.score(cvss.fromXml(cvss.toXml(cvss.fromJson(cvss.toJson('${V31}')))));`;
  const files = filesLoadedBy(['--input-type=module', '-e', program]);
  expect([dependenciesIn(files), files.match(/sources\/(scanners|advisories)\/[\w-]+/g)]).toEqual([[], null]);
});

test('checking one received score loads no reader of reports or feeds', () => {
  const program = `import { toJson, toXml, validate } from 'cvss-interchange';
    const results = [
      await validate(toXml('${V31}'), { single: true }),
      await validate(toJson('${V31}'), { single: true }),
      await validate('<a>' + toXml('${V31}', { declaration: false }) + '</a>', { embedded: true }),
    ];
    if (!results.every(({ valid }) => valid) || (await validate('<a/>', { single: true })).valid) process.exit(1);`;
  expect(
    filesLoadedBy(['--input-type=module', '-e', program]).match(/dist\/sources\/(scanners|advisories|walk)\/[\w-]+/g),
  ).toBeNull();
});

test.each([
  ['a vector to XML', ['convert', V31, '--to', 'xml'], []],
  ['a JSON feed', ['convert', 'fixtures/nvd-response.json'], []],
  ['an XML feed', ['convert', 'fixtures/nvd-feed.xml'], []],
  ['a table', ['convert', 'fixtures/findings.csv'], []],
  ['a gzipped feed', ['convert'], ['pako'], gzipSync(fixture('nvd-response.json'))],
  ['YAML', ['convert'], ['yaml'], `vector: ${V31}\n`],
  ['validating JSON', ['validate', 'fixtures/score.json'], []],
])('the command loads only what it needs for %s', (_, args, needed, input) => {
  expect(dependenciesIn(filesLoadedBy([CVSSX, ...args], input))).toEqual(['commander', ...needed].sort());
});

test('the command is pure ASCII, and its patterns still know dashes and curly quotes', () => {
  expect(readFileSync(CVSSX, 'utf8')).not.toMatch(/[\x80-\uffff]/);
  const input = `“${V31}”\n9.8 – ${V31}\n`;
  expect(spawnCvssx(['convert', '--from', 'vector'], { input }).lines).toEqual([V31, V31]);
});

const validIn = (flag, document) =>
  execFileSync(
    process.execPath,
    [
      flag,
      '-e',
      `const cvss = require('cvss-interchange'); cvss.validate(cvss.${document}('${V31}')).then(({ valid }) => console.log(valid), (thrown) => console.log(String(thrown)));`,
    ],
    { cwd: ROOT, encoding: 'utf8', stdio: 'pipe' },
  );

test.each(['toJson', 'toXml'])('what %s gives is validated where eval is refused', (document) => {
  expect(validIn('--disallow-code-generation-from-strings', document)).toBe('true\n');
});

test('a host without WebAssembly is told so', () => {
  expect(validIn('--jitless', 'toXml')).toMatch(/^UsageError: .*WebAssembly/);
});
