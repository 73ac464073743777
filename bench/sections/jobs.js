import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { writeDocument } from '../support/filler.js';
import { nvdFeed } from '../support/json-documents.js';
import { compareCommands, cvssx, reportRuns, scratchFolder, report } from '../support/measure.js';

const folder = scratchFolder();
const feeds = join(folder, 'feeds');
mkdirSync(feeds);
for (let year = 0; year < 24; year++)
  writeDocument(join(feeds, `${2002 + year}.json`), 15 + year * 3, nvdFeed(), year * 100_000);

console.log('24 yearly feeds of 15 to 84 MB');
const commands = Object.fromEntries(
  ['1', '2'].map((jobs) => [`--jobs ${jobs}`, cvssx('convert', feeds, '--jobs', jobs)]),
);
const [one, two] = reportRuns(compareCommands(commands, folder, 3, { peak: true }));
assert.ok(one.output.length > 0 && one.output === two.output, 'the outputs differ');
report('two threads against one', `${(one.seconds / two.seconds).toFixed(2)}×`);
