import assert from 'node:assert/strict';
import { join } from 'node:path';
import { writeCveRecords } from '../support/json-documents.js';
import { compareCommands, cvssx, reportRuns, scratchFolder, verdict } from '../support/measure.js';

const folder = scratchFolder();
const records = join(folder, 'records');
writeCveRecords(records, 44_130);
console.log('44,130 CVE records');

const commands = {
  cvssx: cvssx('convert', records),
  'cvssx --jobs 2': cvssx('convert', records, '--jobs', '2'),
  script: [process.execPath, 'peers/read-folder.js', records],
};
const [ours, threaded, script] = reportRuns(compareCommands(commands, folder, 7, { peak: true }));
for (const { name, output } of [threaded, script]) assert.ok(output === ours.output, `${name} gives other vectors`);
const ratio = ours.seconds / script.seconds;
verdict("of the script's time", `${ratio.toFixed(2)}×`, 'at most 1.25×', ratio <= 1.25);
