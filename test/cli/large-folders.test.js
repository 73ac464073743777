import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { folderWith, spawnCvssx } from '../support/command.js';
import { parseLines, V31 } from '../support/samples.js';

// From 5,000 files on, a second thread reads them into a few buffers that it uses again and again.

const IDS = Array.from({ length: 5200 }, (_, n) => `CVE-2099-${10_000 + n}`);

function contentOf(id, n) {
  const text = JSON.stringify({ id, vector: V31 }) + ' '.repeat(n === 3000 ? 300_000 : 2000);
  return n === 4000 ? gzipSync(text) : text;
}

const IN_THREAD = "const { isMainThread } = require('node:worker_threads'); if (!isMainThread)";
const PRELOADS = {
  'works.cjs': '',
  'fails.cjs': `${IN_THREAD} throw new Error('no');`,
  'ends.cjs': `${IN_THREAD} process.exit();`,
};

test('a large folder gives every file in order, even if its reading thread fails', { tags: 'slow' }, () => {
  const files = Object.fromEntries(IDS.map((id, n) => [`in/${id}.json`, contentOf(id, n)]));
  const cwd = folderWith({ ...files, ...PRELOADS });
  for (const preload of Object.keys(PRELOADS)) {
    const env = { NODE_OPTIONS: `--require ${join(cwd, preload)}` };
    const { status, stdout, stderr } = spawnCvssx(['convert', 'in', '--to', 'jsonl'], { cwd, env });
    expect([preload, status, stderr]).toEqual([preload, 0, '']);
    expect(parseLines(stdout).map(({ id, location }) => [id, location.file])).toEqual(
      IDS.map((id) => [id, join('in', `${id}.json`)]),
    );
  }
});
