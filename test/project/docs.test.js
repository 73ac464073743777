// @module-tag slow
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import * as library from '../../src/index.js';
import { KIND_NAMES } from '../../src/sources/kind-names.js';
import { cvssx, CVSSX, folderWith } from '../support/command.js';
import { ROOT } from '../support/samples.js';

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const pages = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);
const examples = (language) =>
  pages.flatMap((page) => blocks(page, language).map((code, i) => [`${page} ${i + 1}`, code]));

// In a `js` block, `expression; // → value` is an assertion.
test.each(examples('js'))('the code in %s runs, and gives the values that it shows', (_, code) => {
  const checked = code.replace(/^(\s*)(.+); \/\/ → (.+)$/gm, '$1assert.deepEqual($2, $3);');
  const { status, stderr } = spawnSync(process.execPath, ['--input-type=module'], {
    cwd: ROOT,
    input: `import assert from 'node:assert/strict';\n${checked}`,
    encoding: 'utf8',
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});

test('every code example compiles as TypeScript, with the settings of tsc --init', () => {
  // The plugin is a JavaScript file, and is checked where an example imports it.
  const programs = examples('js').filter(([, code]) => code !== read('examples/triage.js'));
  const files = new Map(programs.map(([name, code]) => [join(ROOT, `${name.replace(/\W+/g, '-')}.mts`), code]));
  const options = {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ESNext,
    types: ['node'],
    strict: true,
    allowJs: true,
    noEmit: true,
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
    verbatimModuleSyntax: true,
    skipLibCheck: true,
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => files.get(path) ?? ts.sys.readFile(path);
  const errors = ts.getPreEmitDiagnostics(ts.createProgram([...files.keys()], options, host));
  expect(ts.formatDiagnostics(errors, host)).toBe('');
});

// In a `console` block, the lines after `$ command` are its output, and a line `…` stands for any lines.
describe.skipIf(process.platform === 'win32')('commands', () => {
  test.each(examples('console'))('in %s print what the page shows', (_, session) => {
    const cwd = folderWith({ 'bin/cvssx': `#!/bin/sh\nexec "${process.execPath}" "${CVSSX}" "$@"\n` });
    chmodSync(join(cwd, 'bin/cvssx'), 0o755);
    for (const folder of ['fixtures', 'examples', 'schemas'])
      cpSync(join(ROOT, folder), join(cwd, folder), { recursive: true });
    for (const [command, ...output] of session
      .split(/^\$ /m)
      .slice(1)
      .map((step) => step.trimEnd().split('\n'))) {
      const { stdout } = spawnSync('sh', ['-c', `{ ${command}; } 2>&1`], {
        cwd,
        env: { ...process.env, PATH: `${cwd}/bin:${process.env.PATH}` },
        encoding: 'utf8',
      });
      const pattern = output
        .map((line) =>
          line.trim() === '…'
            ? '(.*\n)*'
            : `${line.replace(/[^\w\s]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`)}\n`,
        )
        .join('');
      expect(stdout, command).toMatch(new RegExp(`^${pattern}$`));
    }
  });
});

test.each([
  ['gate/one-finding.json', 0, 0],
  ['trivy-findings.json', 3, 2],
])('on %s, the CI job writes its summary and SARIF, and ends with %i', async (scan, status, alerts) => {
  const [job] = blocks('docs/recipes.md', 'yaml');
  const steps = parseYaml(job).jobs.gate.steps.filter(({ run }) => run?.startsWith('cvssx '));
  const cwd = folderWith({
    'baseline.jsonl': '',
    'accepted.json': read('examples/accepted.json'),
    'scan.json': read(`fixtures/${scan}`),
  });
  const runs = [];
  for (const { run } of steps) runs.push(await cvssx(run.split(' >> ')[0].split(' ').slice(1), { cwd }));
  expect(runs.map((run) => run.status)).toEqual([0, 0, status]);
  expect(runs[0].stdout).toContain('Only used in tests');
  expect(JSON.parse(readFileSync(join(cwd, 'scan.sarif'), 'utf8')).runs[0].results).toHaveLength(alerts);
});

test('the CI job runs with nothing accepted', async () => {
  const steps = parseYaml(blocks('docs/recipes.md', 'yaml')[0]).jobs.gate.steps.filter(({ run }) =>
    run?.startsWith('cvssx '),
  );
  const cwd = folderWith({
    'baseline.jsonl': '',
    'accepted.json': '{ "rules": [] }',
    'scan.json': read('fixtures/gate/clean.json'),
  });
  for (const { run } of steps)
    expect((await cvssx(run.split(' >> ')[0].split(' ').slice(1), { cwd })).status, run).toBe(0);
});

test('every link between the pages leads to a file and a heading', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.+)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!http)([^)#]*)(?:#([^)]+))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${page} ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test('every export, flag and kind has a place in the docs', async () => {
  const docs = pages
    .filter((page) => page !== 'CHANGELOG.md')
    .map(read)
    .join('\n');
  const flags = [];
  for (const command of ['convert', 'validate', 'fix', 'summary', 'diff', 'score', 'build', 'random', 'schema', 'web'])
    flags.push(...(await cvssx([command, '--help'])).stdout.match(/--[a-z-]+/g));
  expect(
    [...Object.keys(library), ...flags, ...KIND_NAMES.map((name) => `\`${name}\``)].filter(
      (name) => !docs.includes(name),
    ),
  ).toEqual([]);
});

test('the worked examples are the files that the tests load', () => {
  expect(blocks('docs/custom-systems.md', 'js')).toContain(read('examples/triage.js'));
  expect(blocks('docs/profiles.md', 'json')).toContain(read('examples/profile.json'));
});
