import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { onTestFinished, vi } from 'vitest';
import { main } from '../../src/cli/main.js';
import { ROOT } from './samples.js';

export const CVSSX = join(ROOT, 'dist/cli/cvssx.cjs');

const outcome = (status, stdout, stderr) => ({ status, stdout, stderr, lines: stdout.split('\n').filter(Boolean) });

/** Worker threads need the built files, and a plugin would leave its system behind for later tests. */
const needsProcess = (args) => args.some((arg) => ['--jobs', '-j', '--plugin', 'web'].includes(arg));

/** Runs the command in this process where it can, which is many times quicker than starting one. */
export async function cvssx(args, options = {}) {
  if (options.env || needsProcess(args)) return spawnCvssx(args, options);
  const { input = '', cwd = ROOT } = options;
  const written = { stdout: [], stderr: [] };
  const spies = Object.entries(written).map(([name, chunks]) =>
    vi.spyOn(process[name], 'write').mockImplementation((data, done) => {
      chunks.push(Buffer.from(data));
      done?.();
      return true;
    }),
  );
  spies.push(
    vi
      .spyOn(process, 'stdin', 'get')
      .mockReturnValue(input instanceof Readable ? input : Readable.from([Buffer.from(input)])),
  );
  process.chdir(cwd);
  try {
    await main(args);
    return outcome(process.exitCode ?? 0, String(Buffer.concat(written.stdout)), String(Buffer.concat(written.stderr)));
  } finally {
    process.exitCode = undefined;
    process.chdir(ROOT);
    for (const spy of spies) spy.mockRestore();
  }
}

/** Runs the built command in a process of its own. */
export function spawnCvssx(args, { input = '', cwd = ROOT, env } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CVSSX, ...args], {
    input,
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (/^\s+at .*:\d+:\d+/m.test(stderr)) throw new Error(`a stack trace was printed: ${stderr}`);
  return outcome(status, stdout, stderr);
}

/** A folder with these files, removed after the test. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'cvssx-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
