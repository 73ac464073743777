import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { print } from '../write/stdout.js';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

export async function run({ open }: { open: boolean }): Promise<void> {
  const address = pathToFileURL(join(import.meta.dirname, '../web/index.html')).href;
  await print(`${address}\n`);
  if (!open) return;
  const opener = process.env.BROWSER || (OPENERS[process.platform] ?? 'xdg-open');
  spawn(opener, [address], { detached: true, stdio: 'ignore' })
    .on('error', () => process.stderr.write('cvssx: no browser could be started; open the address above yourself\n'))
    .unref();
}
