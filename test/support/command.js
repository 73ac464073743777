import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ROOT } from './samples.js';

export const CVSSX = join(ROOT, 'dist/cli/cvssx.cjs');

export function cvssx(args, { input = '', cwd = ROOT, env } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CVSSX, ...args], {
    input,
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (/^\s+at .*:\d+:\d+/m.test(stderr)) throw new Error(`a stack trace was printed: ${stderr}`);
  return { status, stdout, stderr, lines: stdout.split('\n').filter(Boolean) };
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
