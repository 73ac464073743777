// Usage: [RELEASE=BUILT_CHECKOUT] npm run bench [-- SECTION...]
import { execSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';

const SECTIONS = {
  'score-3.1': ['score.js', '3.1'],
  'score-2.0': ['score.js', '2.0'],
  'score-4.0': ['score.js', '4.0'],
  write: ['write.js'],
  validate: ['validate.js'],
  start: ['start.js'],
  feed: ['feed.js'],
  folder: ['folder.js'],
  xml: ['xml.js'],
  scale: ['scale.js'],
  findings: ['findings.js'],
  shapes: ['shapes.js'],
  jobs: ['jobs.js'],
  leaks: ['leaks.js'],
  ...(process.env.RELEASE && { release: ['release.js'] }),
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
const unknown = names.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`No section "${unknown}". Sections: ${Object.keys(SECTIONS).join(' ')}`);
  process.exit(2);
}
const cwd = import.meta.dirname;
if (!existsSync(`${cwd}/node_modules`)) execSync('npm ci', { cwd, stdio: 'inherit' });

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of names) {
  const [file, ...args] = SECTIONS[name];
  console.log(`\n== ${name}`);
  // A process each, so that no section warms up or litters the next.
  const { status } = spawnSync(process.execPath, ['--expose-gc', `sections/${file}`, ...args], {
    cwd,
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
