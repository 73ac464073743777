import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cveRecord, writeFeed } from '../support/data.js';
import { compareCommands, CVSSX, scratchFolder, verdict } from '../support/measure.js';

const folder = scratchFolder();

function speedUp(input) {
  const command = (jobs) => [process.execPath, CVSSX, 'convert', join(folder, input), '--to', 'vector', '--jobs', jobs];
  const [one, two] = compareCommands({ one: command('1'), two: command('2') }, folder, 5);
  assert.ok(one.output.length > 0 && one.output === two.output, 'the outputs differ');
  return {
    ratio: one.seconds / two.seconds,
    times: `${one.seconds.toFixed(2)} s with one job, ${two.seconds.toFixed(2)} s with two`,
  };
}

mkdirSync(join(folder, 'feeds'));
for (let year = 0; year < 24; year++)
  writeFeed(join(folder, 'feeds', `${2002 + year}.json`), 15 + year * 3, year * 100_000);
const feeds = speedUp('feeds');
verdict(`24 yearly feeds of 15 to 84 MB: ${feeds.times}`, `${feeds.ratio.toFixed(2)}×`, '1.5×', feeds.ratio >= 1.5);

for (let n = 0; n < 50_000; n++) {
  const thousand = join(folder, 'records', `${Math.floor(n / 1000)}xxx`);
  if (n % 1000 === 0) mkdirSync(thousand, { recursive: true });
  writeFileSync(join(thousand, `${n}.json`), JSON.stringify(cveRecord(n), null, 2));
}
const records = speedUp('records');
console.log(`50,000 CVE records: ${records.times}: ${records.ratio.toFixed(2)}×`);
