import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { writeDocument } from '../support/filler.js';
import { compareCommands, count, cvssx, lineCount, reportRuns, scratchFolder, report } from '../support/measure.js';
import { nessus, nvdXml } from '../support/xml-documents.js';

// A version manager's wrapper would add its own start to Python's time.
const python = execFileSync('python3', ['-c', 'import sys; print(sys.executable)'], { encoding: 'utf8' }).trim();
const folder = scratchFolder();
const file = join(folder, 'input.xml');

for (const [name, document] of Object.entries({ 'NVD XML': nvdXml, Nessus: nessus })) {
  const scores = writeDocument(file, 50, document);
  console.log(`50 MB of ${name}, ${count(scores)} scores`);
  const commands = {
    cvssx: cvssx('convert', file, '--strict'),
    iterparse: [python, 'peers/iterparse.py', file],
  };
  const [ours, peer] = reportRuns(compareCommands(commands, folder, 7, { peak: true }));
  assert.deepEqual([lineCount(ours.output), lineCount(peer.output)], [scores, scores]);
  const ratio = ours.seconds / peer.seconds;
  report("of iterparse's time", `${ratio.toFixed(2)}×`);
}
