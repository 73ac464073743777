import assert from 'node:assert/strict';
import { join } from 'node:path';
import { writeCveRecords } from '../support/json-documents.js';
import { compareCommands, cvssx, reportRuns, scratchFolder, report } from '../support/measure.js';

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
assert.ok(threaded.output === ours.output, 'two threads give other vectors');
assert.ok(script.output.replaceAll('/\n', '\n') === ours.output, 'the script gives other vectors, repairs apart');
const ratio = ours.seconds / script.seconds;
report("of the script's time", `${ratio.toFixed(2)}×`);

const fewer = join(folder, 'fewer');
writeCveRecords(fewer, 20_000);
console.log('20,000 such records');
const checks = { validate: cvssx('validate', fewer), 'fix --check': cvssx('fix', fewer, '--check') };
const [validated, mended] = reportRuns(compareCommands(checks, folder, 5, { peak: true, status: 1 }));
report("of validate's time", `${(mended.seconds / validated.seconds).toFixed(2)}×`);
