// The jobs that must hold every finding of a report in memory.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { trivyReport } from '../support/json-documents.js';
import { count, cvssx, lineCount, runCommand, scratchFolder, report } from '../support/measure.js';

const SIZE = 100_000;
const folder = scratchFolder();
const [small, large, rescored, output, back] = ['small', 'large', 'rescored', 'output', 'back'].map((name) =>
  join(folder, name),
);
writeFileSync(small, trivyReport(SIZE / 4));
writeFileSync(large, trivyReport(SIZE));
writeFileSync(rescored, trivyReport(SIZE, 1));

function measure(what, command) {
  const { seconds, peak } = runCommand(command, output, { peak: true });
  report(`${what}: ${seconds.toFixed(1)} s, peak`, `${count(peak)} MiB`);
  return seconds;
}

for (const format of ['cyclonedx', 'cyclonedx-xml', 'sarif', 'csv-excel']) {
  const quarter = runCommand(cvssx('convert', small, '--to', format), output).seconds;
  const whole = measure(`${count(SIZE)} findings as ${format}`, cvssx('convert', large, '--to', format));
  report('  of the time for a quarter', `${(whole / quarter).toFixed(1)}×`);
  runCommand(cvssx('convert', output), back);
  assert.equal(lineCount(readFileSync(back, 'utf8')), SIZE);
}

measure(`diff --json of ${count(SIZE)} re-scored findings`, cvssx('diff', large, rescored, '--json'));
const { changed, unchanged } = JSON.parse(readFileSync(output, 'utf8'));
assert.ok(changed.length + unchanged === SIZE && changed.length > SIZE * 0.9);
