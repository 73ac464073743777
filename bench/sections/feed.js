import assert from 'node:assert/strict';
import { join } from 'node:path';
import { writeFeed } from '../support/data.js';
import { compareCommands, count, CVSSX, scratchFolder, verdict } from '../support/measure.js';

const folder = scratchFolder();
const feed = join(folder, 'feed.json');
console.log(`200 MB, ${count(writeFeed(feed, 200))} scores`);

const commands = {
  cvssx: [process.execPath, CVSSX, 'convert', feed, '--to', 'vector'],
  jq: ['jq', '-r', '.vulnerabilities[].cve.metrics[][].cvssData.vectorString', feed],
  'one JSON.parse': [process.execPath, 'support/whole-parse.js', feed],
};
const results = compareCommands(commands, folder, 5, { peak: true });
const [ours, jq, script] = results;
for (const { name, seconds, peak, output } of results) {
  assert.ok(output === ours.output, `${name} gives other vectors`);
  console.log(`  ${name.padEnd(16)}${seconds.toFixed(2)} s ${count(peak).padStart(6)} MiB`);
}
verdict('against jq', `${(jq.seconds / ours.seconds).toFixed(2)}×`, '2.5×', jq.seconds / ours.seconds >= 2.5);
verdict('against the script', `${(script.seconds / ours.seconds).toFixed(2)}×`, '1×', script.seconds >= ours.seconds);
verdict('peak memory', `${count(ours.peak)} MiB`, 'at most 150', ours.peak <= 150);
