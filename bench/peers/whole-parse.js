// What one would write without a library: no checks, no scores.
import { readFileSync } from 'node:fs';

const lines = [];
for (const { cve } of JSON.parse(readFileSync(process.argv[2], 'utf8')).vulnerabilities) {
  for (const entries of Object.values(cve.metrics))
    for (const { cvssData } of entries) lines.push(cvssData.vectorString);
}
console.log(lines.join('\n'));
