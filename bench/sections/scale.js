import assert from 'node:assert/strict';
import { createReadStream, createWriteStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { writeFeed } from '../support/data.js';
import { count, CVSSX, runCommand, scratchFolder, verdict } from '../support/measure.js';

const folder = scratchFolder();
const [plain, packed, output] = ['feed.json', 'feed.json.gz', 'output'].map((name) => join(folder, name));

for (const megabytes of [200, 2000]) {
  const scores = writeFeed(plain, megabytes);
  await pipeline(createReadStream(plain), createGzip(), createWriteStream(packed));
  for (const [kind, file] of Object.entries({ plain, gzipped: packed })) {
    const { seconds, peak } = runCommand([process.execPath, CVSSX, 'convert', file, '--to', 'vector'], output, {
      peak: true,
    });
    assert.equal(readFileSync(output, 'utf8').split('\n').length - 1, scores);
    verdict(
      `${megabytes} MB ${kind}: ${seconds.toFixed(1)} s, ${count(megabytes / seconds)} MB/s, peak`,
      `${count(peak)} MiB`,
      'at most 150',
      peak <= 150,
    );
  }
}
