import assert from 'node:assert/strict';
import { createReadStream, createWriteStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { writeDocument } from '../support/filler.js';
import { csafOfManyProducts, cycloneDxBom, nvdFeed, sarifRulesLast } from '../support/json-documents.js';
import { count, cvssx, lineCount, runCommand, scratchFolder, report } from '../support/measure.js';
import { componentsBom, nessus, unknownReport } from '../support/xml-documents.js';

const folder = scratchFolder();
const [plain, packed, mended, output] = ['input', 'input.gz', 'mended', 'output'].map((name) => join(folder, name));

function measure(what, command, status = 0) {
  const { seconds, peak } = runCommand(command, output, { peak: true, status });
  report(`${what}: ${seconds.toFixed(1)} s, peak`, `${count(peak)} MiB`);
}

function convert(what, file, scores) {
  measure(what, cvssx('convert', file));
  assert.equal(lineCount(readFileSync(output, 'utf8')), scores);
}

const GATE_FAILED = 3;

convert('500 MB Nessus report', plain, writeDocument(plain, 500, nessus));
measure('a gate on the same', cvssx('convert', plain, '--fail-on', 'high'), GATE_FAILED);
for (const [name, document] of Object.entries({ 'XML of no known kind': unknownReport, 'CycloneDX BOM': cycloneDxBom }))
  convert(`500 MB ${name}`, plain, writeDocument(plain, 500, document));

convert('100 MB CycloneDX XML of many components', plain, writeDocument(plain, 100, componentsBom));

writeDocument(plain, 100, sarifRulesLast);
measure(
  'a gate on 100 MB of SARIF whose rules come last',
  cvssx('summary', plain, '--fail-on', 'critical'),
  GATE_FAILED,
);

writeDocument(plain, 42, csafOfManyProducts());
measure('diff on 42 MB of CSAF with 5,000 products to a score', cvssx('diff', plain, plain, '--fail-on', 'high'));

const scores = writeDocument(plain, 2000, nvdFeed(75));
await pipeline(createReadStream(plain), createGzip({ level: 1 }), createWriteStream(packed));
convert('2 GB NVD feed', plain, scores);
convert('the same, gzipped', packed, scores);
measure('fix on the same', cvssx('fix', plain, '-o', mended));
runCommand(cvssx('fix', mended, '--check'), output);
