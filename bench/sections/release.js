// This build in turns with another, whose built checkout is named by RELEASE. ROWS is a pattern for the rows to run.
import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { scoreOf, writeDocument } from '../support/filler.js';
import { cycloneDxBom, nvdFeed, trivyReport, writeCveRecords } from '../support/json-documents.js';
import { compareCommands, count, cvssx, lineCount, report, scratchFolder } from '../support/measure.js';
import { componentsBom, nessus, nvdXml, unknownReport } from '../support/xml-documents.js';

const folder = scratchFolder();
const input = join(folder, 'input');
const document = (megabytes, layout) => () => writeDocument(input, megabytes, layout);

/** Each row writes its input, and has the command's arguments and its exit status. */
const ROWS = {
  start: [() => writeFileSync(input, scoreOf(3, 0).vectorString), ['convert', '--to', 'xml']],
  feed: [document(100, nvdFeed()), ['convert']],
  fix: [document(100, nvdFeed(75)), ['fix', '--check'], 1],
  folder: [() => writeCveRecords(input, 20_000), ['convert']],
  'NVD XML': [document(50, nvdXml), ['convert']],
  Nessus: [document(100, nessus), ['convert']],
  'gate on Nessus': [document(100, nessus), ['convert', '--fail-on', 'high'], 3],
  'unknown XML': [document(25, unknownReport), ['convert']],
  BOM: [document(100, cycloneDxBom), ['convert']],
  components: [document(100, componentsBom), ['convert']],
  Trivy: [() => writeFileSync(input, trivyReport(50_000)), ['convert']],
  'SARIF export': [() => writeFileSync(input, trivyReport(50_000)), ['convert', '--to', 'sarif']],
  'CycloneDX export': [() => writeFileSync(input, trivyReport(50_000)), ['convert', '--to', 'cyclonedx']],
};

const TURNS = 21;

const other = resolve(process.env.INIT_CWD ?? '.', process.env.RELEASE, 'dist/cli/cvssx.cjs');
for (const [name, [write, args, status]] of Object.entries(ROWS)) {
  if (!new RegExp(process.env.ROWS ?? '').test(name)) continue;
  rmSync(input, { recursive: true, force: true });
  write();
  const commands = { ours: cvssx(...args, input), theirs: [process.execPath, other, ...args, input] };
  const [ours, theirs] = compareCommands(commands, folder, name === 'start' ? TURNS * 3 : TURNS, {
    peak: true,
    status,
  });
  // Releases lay an export out in different ways.
  if (!name.endsWith('export')) assert.equal(lineCount(ours.output), lineCount(theirs.output));
  const figures = [ours, theirs].map(({ seconds, peak }) => `${seconds.toFixed(2)} s, ${count(peak)} MiB`);
  // The machine's speed drifts, so each run is compared only with the one beside it.
  const ratios = ours.times.map((seconds, turn) => seconds / theirs.times[turn]).sort((a, b) => a - b);
  const [low, middle, high] = [0.25, 0.5, 0.75].map((share) => ratios[Math.floor(ratios.length * share)].toFixed(2));
  report(name, `${middle}× its time, half of the turns from ${low} to ${high} (${figures.join(' against ')})`);
}
