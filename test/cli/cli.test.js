import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import { schemaText, toJson, toXml } from '../../src/index.js';
import { cvssx, CVSSX, folderWith } from '../support/command.js';
import { ROOT, V2, V31, V31_TEMPORAL, V4 } from '../support/samples.js';

const FEED = 'fixtures/nvd-response.json';
const PLUGIN = join(ROOT, 'examples/triage.js');
const onPosix = test.skipIf(process.platform === 'win32');

test('--version, and --help with examples for each command', async () => {
  expect((await cvssx(['--version'])).lines).toEqual([JSON.parse(readFileSync(join(ROOT, 'package.json'))).version]);
  for (const command of [
    [],
    ['convert'],
    ['validate'],
    ['fix'],
    ['summary'],
    ['diff'],
    ['score'],
    ['build'],
    ['random'],
    ['schema'],
    ['web'],
  ]) {
    expect(await cvssx([...command, '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Examples:\n  cvssx'),
    });
  }
});

test.each([
  [['convert', `${V31}/`], '', 0, [V31]],
  [['convert', `${V31}/`, V2, '--strict'], '', 1, [V2]],
  [['convert'], `${V31}\njunk\n${V2}`, 1, [V31, V2]],
  [['convert', V4, '-', V2], V31, 0, [V4, V31, V2]],
  [['convert'], '{"format":"NVD_CVE"}', 0, []],
  [['convert', '--to', 'xml'], '', 1, []],
  [['convert', V31, 'absent.json'], '', 2, []],
  [['convert', V31, '--to', 'yaml'], '', 2, []],
  [['convert', V31, '--min-score', 'high'], '', 2, []],
  [['convert', V31, '--system', '9'], '', 2, []],
  [['convert', V2, '--prefix', 'hash'], '', 0, [`CVSS2#${V2}`]],
  [['convert', FEED, '--system', '3.1,4.0', '--source', 'nvd', '--min-score', '7'], '', 0, [V31]],
  [['score', 'CVSS:3.1/AV:N'], '', 1, []],
  [['build', V31], '', 0, [V31]],
  [[], '', 2, []],
])('the command %j gives its status and message with %j on standard input', async (args, input, status, lines) => {
  expect(await cvssx(args, { input })).toMatchObject({ status, lines });
});

describe('standard error', () => {
  test('has file, line, level and code, and sums up repeats', async () => {
    const { stderr } = await cvssx(['convert', 'list.txt', '--stats'], {
      cwd: folderWith({ 'list.txt': `${V31}/\n`.repeat(50) + 'junk' }),
    });
    expect(stderr.split('\n')).toEqual([
      ...[1, 2, 3].map((line) => expect.stringContaining(`list.txt:${line}: warning repaired: `)),
      expect.stringContaining('list.txt:51: error malformed-vector: '),
      expect.stringContaining('47 more'),
      expect.stringMatching(/51 records, 1 failure, .* records\/s/),
      '',
    ]);
  });

  test('carries no terminal escape from an input', async () => {
    const input = JSON.stringify({ id: '\x1b[2J', cvss: { ...toJson(V31), baseSeverity: '\x1b[31m\x9b' } });
    for (const command of ['convert', 'validate']) {
      const { stderr } = await cvssx([command], { input });
      expect(stderr).toContain('\\u001b[2J');
      expect(stderr.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
    }
  });

  test('says how many records could not take --set', async () => {
    expect((await cvssx(['convert', FEED, '--set', 'CR:H/MAV:A'])).stderr).toContain('1 of 4 records');
    expect((await cvssx(['convert', FEED, '--set', 'CR:H/MAV:A', '--system', '3.1'])).stderr).toContain(
      '1 of 4 records',
    );
  });
});

test('validate gives a verdict an input, and counts by code', async () => {
  const inputs = ['fixtures/incoming.xml', FEED];
  const { status, lines, stderr } = await cvssx(['validate', ...inputs]);
  expect([status, lines]).toEqual([1, [`${inputs[0]}: invalid (1 score, 2 errors)`, `${FEED}: valid (4 scores)`]]);
  expect(stderr).toMatch(/Issues by code:\n {2}error schema: 1\n {2}error score-mismatch: 1\n$/);
  expect((await cvssx(['validate', ...inputs, '--json'])).lines.map((line) => JSON.parse(line))).toMatchObject([
    { input: inputs[0], valid: false, issues: [{ line: 17 }, { line: 24 }] },
    { input: FEED, valid: true, issues: [] },
  ]);
  expect((await cvssx(['validate', 'fixtures/score.xml', '--schema', 'schemas/cvss-v3.0.xsd'])).status).toBe(1);
});

describe('folders', () => {
  onPosix('are walked once, without hidden ones; one without a known file fails', async () => {
    const cwd = folderWith({
      'in/b/2.txt': V2,
      'in/a.txt': V31,
      'in/.git/x': V4,
      'in/README.md': '<p>Scores</p>',
      'other/notes': 'hello',
    });
    symlinkSync('..', join(cwd, 'in/b/loop'));
    expect(await cvssx(['convert', 'in'], { cwd })).toMatchObject({
      status: 0,
      lines: [V31, V2],
      stderr: expect.stringContaining('README.md: warning unknown-format'),
    });
    expect((await cvssx(['convert', 'other'], { cwd })).status).toBe(1);
  });

  test.each([
    ['convert', '--to', 'json'],
    ['convert', '--to', 'csv'],
    ['convert', '--best', '--to', 'xml'],
    ['validate', '--json'],
  ])('--jobs changes nothing: %s %s', { tags: 'slow' }, async (...args) => {
    const files = Object.fromEntries(
      Array.from({ length: 150 }, (_, i) => [
        `in/${i}`,
        i % 50 ? `id,vector\n${i % 9},TRIAGE:1.0/EX:I/DA:${'OSQ'[i % 3]}\n` : `${V31}\n`.repeat(i * 40 + 1),
      ]),
    );
    const cwd = folderWith(files);
    const run = (jobs) =>
      cvssx(['--plugin', PLUGIN, ...args, 'in', V2, join(ROOT, 'fixtures'), '--jobs', jobs], { cwd });
    const alone = await run('1');
    expect(alone.stdout).toMatch(/TRIAGE|triage|Data at Risk/);
    expect(await run('3')).toEqual(alone);
  });

  test('--jobs gives each of many files and folders its own verdict, in order', { tags: 'slow' }, async () => {
    const loose = Array.from({ length: 70 }, (_, i) => `loose-${i}`);
    const inFolder = Array.from({ length: 5 }, (_, i) => `folder/${i}`);
    const cwd = folderWith(Object.fromEntries([...loose, ...inFolder].map((name) => [name, `${V31}\n`])));
    mkdirSync(join(cwd, 'empty'));
    const { lines } = await cvssx(['validate', '--jobs', '2', ...loose, 'empty', 'folder'], { cwd });
    expect(lines.map((line) => line.replace(/ scores?\b.*/, ''))).toEqual([
      ...loose.map((name) => `${name}: valid (1`),
      'empty: invalid (0',
      'folder: valid (5',
    ]);
  });
});

describe('--out-dir', () => {
  test.each(['json', 'xml'])('gives each record a %s file of its own, and reads back', async (to) => {
    const ids = ['../x', '/etc/x', 'a', 'a', 'A', 'C:\\x', '\x1b é', '=1+1'];
    const input = ids
      .map((id) => JSON.stringify({ id, source: 'a@b', type: 'Primary', cvssData: toJson(V31) }))
      .join('\n');
    const cwd = folderWith();
    for (let run = 0; run < 2; run++)
      expect((await cvssx(['convert', '--to', to, '--out-dir', 'out'], { cwd, input })).status).toBe(0);
    expect([readdirSync(cwd), readdirSync(join(cwd, 'out')).length]).toEqual([['out'], 16]);
    const back = (await cvssx(['convert', 'out', '--to', 'jsonl'], { cwd })).lines.map((line) => JSON.parse(line));
    expect(back.map(({ id, source, type, vector }) => [id, source, type, vector])).toEqual(
      [...ids, ...ids].map((id) => [id, 'a@b', 'Primary', V31]),
    );
  });
});

describe('-o', () => {
  const contents = (folder) =>
    Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));

  test('replaces a file, but not with nothing', async () => {
    const cwd = folderWith({ out: 'old' });
    expect((await cvssx(['convert', V31, '--to', 'xml', '-o', 'out'], { cwd })).status).toBe(0);
    expect((await cvssx(['convert', '-o', 'out'], { cwd, input: '<html>' })).status).toBe(1);
    expect(contents(cwd)).toEqual({ out: toXml(V31) });
  });

  onPosix.each(['SIGINT', 'SIGTERM'])('%s leaves the old file as it was', async (signal) => {
    const cwd = folderWith({ out: 'old' });
    const child = spawn(process.execPath, [CVSSX, 'convert', '-o', 'out'], { cwd });
    child.stdin.write(`${V31}\n`);
    await vi.waitUntil(() => Object.values(contents(cwd)).includes(`${V31}\n`), { timeout: 60_000 });
    child.kill(signal);
    await once(child, 'exit');
    expect(contents(cwd)).toEqual({ out: 'old' });
  });

  onPosix('so does a write that fails, as on a full disk', () => {
    const cwd = folderWith({ out: 'old' });
    const script = 'trap "" XFSZ; ulimit -f 8; exec "$@" convert -o out';
    const { status, stderr } = spawnSync('sh', ['-c', script, 'sh', process.execPath, CVSSX], {
      cwd,
      input: `${V31}\n`.repeat(1000),
      encoding: 'utf8',
    });
    expect([status, stderr, contents(cwd)]).toEqual([2, expect.stringContaining('cannot write out'), { out: 'old' }]);
  });
});

test('a closed pipe ends it quietly', async () => {
  const child = spawn(process.execPath, [CVSSX, 'random', '--count', '100000000']);
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect([await once(child, 'close'), stderr]).toEqual([[0, null], '']);
});

test('score prints JSON, and tables when verbose', async () => {
  expect(JSON.parse((await cvssx(['score', V31_TEMPORAL, '--json'])).stdout)).toMatchObject({
    base: 6.1,
    overall: 6,
    impact: 2.7,
  });
  expect((await cvssx(['score', V4, '--verbose'])).stdout).toMatch(
    /Privileges Required \(PR\) +Low \(L\) +1\n.*macrovector +101200/s,
  );
});

test('random repeats with a seed', async () => {
  const run = async () =>
    (await cvssx(['random', '--system', 'rvss', '--groups', 'temporal', '--count', '5', '--seed', '7'])).lines;
  expect(await run()).toEqual(await run());
  expect(await run()).toEqual(Array(5).fill(expect.stringMatching(/^RVSS:1.0\/.*\/(E|RL|RC):.$/)));
});

test('build without a terminal names what is missing', async () => {
  expect(await cvssx(['build', V31.replace('/I:H/A:H', '')])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('I (Integrity Impact), A (Availability Impact)'),
  });
});

test('schema prints the schemas, and web an address that exists', async () => {
  expect((await cvssx(['schema', '4.0', '--to', 'json'])).stdout).toBe(await schemaText('4.0', 'json'));
  const { status, lines, stderr } = await cvssx(['web'], { env: { BROWSER: 'no-such-browser' } });
  expect([status, existsSync(fileURLToPath(lines[0])), stderr]).toEqual([
    0,
    true,
    expect.stringContaining('open the address'),
  ]);
});

test('a plugin may call defineSystem itself, or be handed it; a faulty one is named', async () => {
  const library = JSON.stringify(new URL('../../dist/index.js', import.meta.url));
  const cwd = folderWith({
    'own.mjs': `import { defineSystem } from ${library}; defineSystem({ prefix: 'OWN:1', extends: '3.1' });`,
    'handed.cjs': "module.exports = ({ defineSystem }) => defineSystem({ prefix: 'HANDED:1', extends: '3.1' });",
    'faulty.mjs': "export default { prefix: 'FAULTY:1' };",
  });
  const vectors = ['OWN:1', 'HANDED:1'].map((prefix) => V31.replace('CVSS:3.1', prefix));
  expect(
    (await cvssx(['convert', ...vectors, '--plugin', 'own.mjs', '--plugin', 'handed.cjs'], { cwd })).lines,
  ).toEqual(vectors);
  expect(await cvssx(['--plugin', 'faulty.mjs', 'random'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('at least one base metric'),
  });
});

test.each([['convert'], ['convert', '--strict'], ['validate'], ['fix', '--check']])(
  'a warning that belongs to no score has its line: %s %s',
  async (...args) => {
    const input = JSON.stringify(
      { cveMetadata: {}, containers: { cna: { x_old: V31, metrics: [{ cvssV2_0: toJson(V2) }] } } },
      null,
      2,
    );
    expect((await cvssx([...args, '-'], { input })).stderr).toMatch(/^<stdin>:5: \w+ unread-vector/);
  },
);
