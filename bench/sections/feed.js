import assert from 'node:assert/strict';
import { join } from 'node:path';
import { writeDocument } from '../support/filler.js';
import { nvdFeed } from '../support/json-documents.js';
import { compareCommands, count, cvssx, reportRuns, scratchFolder, report } from '../support/measure.js';

const folder = scratchFolder();
const [feed, spoiled] = ['feed.json', 'spoiled.json'].map((name) => join(folder, name));
console.log(`200 MB, ${count(writeDocument(feed, 200, nvdFeed()))} scores`);

const readers = {
  cvssx: cvssx('convert', feed),
  jq: ['jq', '-r', '.vulnerabilities[].cve.metrics[][].cvssData.vectorString', feed],
  'one JSON.parse': [process.execPath, 'peers/whole-parse.js', feed],
};
const [ours, jq, script] = reportRuns(compareCommands(readers, folder, 7, { peak: true }));
for (const { name, output } of [jq, script]) assert.ok(output === ours.output, `${name} gives other vectors`);
report('against jq', `${(jq.seconds / ours.seconds).toFixed(2)}×`);
report('against the script', `${(script.seconds / ours.seconds).toFixed(2)}×`);

console.log('the same with one score in a hundred wrong');
writeDocument(spoiled, 200, nvdFeed(75));
const menders = { convert: cvssx('convert', spoiled), fix: cvssx('fix', spoiled) };
const [convert, fix] = reportRuns(compareCommands(menders, folder, 5, { peak: true }));
assert.ok(fix.output.length > 199e6 && !fix.output.includes('"baseScore": 0.1,'), 'fix left a wrong score');
report('fix against convert', `${(fix.seconds / convert.seconds).toFixed(2)}×`);
