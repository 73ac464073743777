import { join } from 'node:path';
import { expect, test } from 'vitest';
import { convert } from '../../src/index.js';
import { extractFiles } from '../../src/node/index.js';
import { folderWith } from '../support/command.js';
import { A } from '../support/reading.js';
import { fixture, outcomes, parseLines, records, V2, V31, V4 } from '../support/samples.js';

const FEED = fixture('nvd-response.json');

test.each([[{ best: true }], [{ best: true, prefer: '2' }], [{ system: '3' }], [{ source: 'nvd', minScore: 7 }]])(
  'with the options %j, extract gives the records that convert writes',
  async (options) => {
    const found = await records(FEED, options);
    expect(found).toEqual(parseLines(await convert(FEED, { ...options, to: 'jsonl' })));
    expect(found.length).toBeLessThan((await records(FEED)).length);
  },
);

test('with best, extract still gives the record of a vector that it could not read', async () => {
  const table = `id,vector\n${A},${V31.replace('AV:N', 'AV:Q')}\n${A},${V2}\n`;
  expect(await outcomes(table, { best: true })).toEqual([V2, 'unknown-value']);
});

test('extractFiles chooses the best record across all its paths', async () => {
  const folder = folderWith({ 'old/a.csv': `id,vector\n${A},${V2}`, 'new.csv': `id,vector\n${A},${V4}` });
  const found = [];
  for await (const { vector } of extractFiles([join(folder, 'old'), join(folder, 'new.csv')], { best: true }))
    found.push(vector);
  expect(found).toEqual([V4]);
});
