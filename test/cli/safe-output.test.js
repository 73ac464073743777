import { linkSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cvssx, folderWith } from '../support/command.js';
import { A, B } from '../support/reading.js';
import { fixture, V31 } from '../support/samples.js';

const FEED = fixture('nvd-response.json');
const ONE_BAD = `${V31}\nCVSS:3.1/AV:Q\n`;

test.each([
  ['a cut download', FEED.slice(0, FEED.indexOf(B)), [], 'yesterday'],
  ['a bad record under --strict', ONE_BAD, ['--strict'], 'yesterday'],
  ['a bad record', ONE_BAD, [], `${V31}\n`],
])('after %s, -o leaves what is whole', async (_, input, flags, content) => {
  const cwd = folderWith({ out: 'yesterday' });
  const { status } = await cvssx(['convert', '-o', 'out', ...flags], { cwd, input });
  expect([status, readFileSync(join(cwd, 'out'), 'utf8')]).toEqual([1, content]);
});

test.each(['scan.json', './scan.json', 'link.json'])('convert does not replace its input as %s', async (output) => {
  const cwd = folderWith({ 'scan.json': FEED });
  linkSync(join(cwd, 'scan.json'), join(cwd, 'link.json'));
  const { status } = await cvssx(['convert', 'scan.json', '-o', output], { cwd });
  expect([status, readFileSync(join(cwd, 'scan.json'), 'utf8')]).toEqual([2, FEED]);
});

test.each(['jsonl', 'csv', 'json', 'xml', 'table', 'sarif'])(
  '%s lists every finding, unless asked not to',
  async (to) => {
    const run = (...flags) => cvssx(['convert', 'fixtures/trivy-findings.json', '--to', to, ...flags]);
    expect((await run()).stdout).toContain('CVE-2099-0003');
    expect(await run('--no-unscored')).toMatchObject({
      stdout: expect.not.stringContaining('CVE-2099-0003'),
      stderr: '',
    });
  },
);

test.each(['json', 'xml'])("one score is FIRST's bare %s only if it has no label to lose", async (to) => {
  const written = async (input) => (await cvssx(['convert', '--to', to], { input })).stdout;
  expect(await written(V31)).not.toContain('collection');
  expect(await written(`id,vector\n${A},${V31}\n`)).toContain(A);
});
