// What one would write without a library: no checks, no scores.
import { readdirSync, readFileSync } from 'node:fs';

const lines = [];
function walk(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) walk(path);
    else {
      const { cna, adp = [] } = JSON.parse(readFileSync(path, 'utf8')).containers;
      for (const { metrics = [] } of [cna, ...adp])
        for (const metric of metrics)
          for (const value of Object.values(metric)) if (value.vectorString) lines.push(value.vectorString);
    }
  }
}
walk(process.argv[2]);
console.log(lines.join('\n'));
