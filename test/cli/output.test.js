import { spawnSync } from 'node:child_process';
import { chmodSync, chownSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cvssx, CVSSX, folderWith } from '../support/command.js';
import { fixture, V2, V31 } from '../support/samples.js';

const shell = (cwd, script) =>
  spawnSync('bash', ['-c', `set -o pipefail; cvssx() { "$0" "${CVSSX}" "$@"; }; ${script}`, process.execPath], {
    cwd,
    encoding: 'utf8',
  });
const textOf = (...path) => readFileSync(join(...path), 'utf8');

describe.skipIf(process.platform === 'win32')('no failure looks like success', () => {
  test.each(['convert list', 'convert list --to xml', 'fix list', 'schema 4.0'])(
    'a short write of %s exits 2',
    { tags: 'slow' },
    (command) => {
      const { status, stderr } = shell(
        folderWith({ list: `${V31}\n`.repeat(100) }),
        `trap "" XFSZ; ulimit -f 1; cvssx ${command} > out`,
      );
      expect([status, stderr]).toEqual([2, expect.stringContaining('cannot write to standard output')]);
    },
  );

  test('validate does not exit 0 when a closed pipe cut it short', () => {
    expect(shell(folderWith({ a: V31 }), 'cvssx validate $(printf "a %.0s" {1..5000}) | head -1').status).toBe(2);
  });

  test.each(['/dev/stdout', '/dev/fd/1', 'log'])('-o %s appends to what the shell opened', (path) => {
    const cwd = folderWith({ log: 'old\n' });
    expect([shell(cwd, `cvssx convert ${V2} -o ${path} >> log`).status, textOf(cwd, 'log')]).toEqual([
      0,
      `old\n${V2}\n`,
    ]);
  });

  test('-o respects a read-only file', async () => {
    const cwd = folderWith({ out: 'old' });
    chmodSync(join(cwd, 'out'), 0o444);
    expect([(await cvssx(['convert', V2, '-o', 'out'], { cwd })).status, textOf(cwd, 'out')]).toEqual([2, 'old']);
  });

  test('-o keeps the mode and owner, and takes a name of 250 bytes', async () => {
    const name = 'n'.repeat(250);
    const cwd = folderWith({ [name]: 'old' });
    chmodSync(join(cwd, name), 0o640);
    if (process.getuid() === 0) chownSync(join(cwd, name), 1234, 1234);
    const { mode, uid, gid } = statSync(join(cwd, name));
    expect((await cvssx(['convert', V2, '-o', name], { cwd })).status).toBe(0);
    expect([textOf(cwd, name), statSync(join(cwd, name))]).toMatchObject([`${V2}\n`, { mode, uid, gid }]);
  });

  test.each(['-o in/z.txt', '> in/z.txt'])('a run never reads its own output from a folder: %s', (output) => {
    const cwd = folderWith({ 'in/a.txt': V31 });
    expect(shell(cwd, `cvssx convert in ${output} && cvssx convert in ${output}`)).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(textOf(cwd, 'in/z.txt')).toBe(`${V31}\n`);
  });
});

describe('fix', () => {
  const [sound, spoiled] = [fixture('csaf.json'), fixture('csaf.json').replace('9.8', '1.0')];

  test('writes to standard output, and lists each change', async () => {
    const { status, stdout, stderr } = await cvssx(['fix'], { input: spoiled });
    expect([status, stdout, stderr]).toEqual([
      0,
      sound,
      expect.stringMatching(/^<stdin>:23: baseScore: 1.0 -> 9.8 \(CVE-2099-0001, /),
    ]);
  });

  test('--check writes nothing; --in-place replaces only what changed, and leaves what it refuses', async () => {
    const cut = spoiled.slice(0, -9);
    const cwd = folderWith({ 'in/a.json': spoiled, 'in/b.json': sound, 'in/README.md': 'Hello.', 'cut.json': cut });
    const { ino } = statSync(join(cwd, 'in/b.json'));
    const run = (...args) => cvssx(['fix', ...args], { cwd });
    expect([await run('in', '--check'), textOf(cwd, 'in/a.json')]).toMatchObject([{ status: 1, stdout: '' }, spoiled]);
    expect([
      (await run('in', '--in-place')).status,
      (await run('in', '--check')).status,
      (await run('in')).status,
    ]).toEqual([0, 0, 2]);
    expect([
      textOf(cwd, 'in/a.json'),
      statSync(join(cwd, 'in/b.json')).ino,
      readdirSync(join(cwd, 'in')).length,
    ]).toEqual([sound, ino, 3]);
    expect([(await run('cut.json', '--in-place')).status, textOf(cwd, 'cut.json')]).toEqual([1, cut]);
  });

  test('exits 1 for what it could not mend, and mends the rest', async () => {
    const input = `vector,score\n${V31},1.0\n${V31}/E:Q,1.0\n`;
    expect(await cvssx(['fix'], { input })).toMatchObject({ status: 1, stdout: input.replace('1.0', '9.8') });
  });
});
