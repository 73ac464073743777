import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UsageError } from '../../src/index.js';
import { fixture, inChunks, outcomes, readOut, records, V2, V31, V31_MEDIUM, V4 } from '../support/samples.js';

const [A, B, C] = [1, 2, 3].map((n) => `CVE-2099-000${n}`);

test('valid RFC 4180 is never taken for a stray quote', { tags: 'slow' }, async () => {
  const note = fc.string({ unit: fc.constantFrom(...'a ",;\n', '\r\n', '""', ',"') });
  await fc.assert(
    fc.asyncProperty(
      fc.array(note, { minLength: 1, maxLength: 5 }),
      fc.integer({ min: 1, max: 99 }),
      async (notes, size) => {
        const rows = notes.map((text, i) => [`CVE-2099-100${i}`, text, V31]);
        const csv = stringify([['id', 'note', 'vector'], ...rows], { quoted_match: /\r/ });
        expect(await readOut(inChunks(csv, size))).toEqual({ scores: rows.map(([id]) => [id, V31]), issues: [] });
      },
    ),
  );
});

test.each([
  [
    'one that is never closed',
    `${A},"5 inch,${V31}\n${B},disk,${V2}\n${C},tape,${V4}\n`,
    [
      [B, V2],
      [C, V4],
    ],
  ],
  ['one that the next quoted cell seems to close', `${A},"5 inch,${V31}\n${B},"disk",${V2}\n`, [[B, V2]]],
  [
    'two that pair up',
    `${A},"5 inch,${V31}\n${B},disk,${V2}\n${C},8 inch",${V4}\n`,
    [
      [B, V2],
      [C, V4],
    ],
  ],
])("a stray quote moves no vector to another row's id: %s", async (_, rows, scores) => {
  expect(await readOut(`id,note,vector\n${rows}`)).toEqual({ scores, issues: ['malformed-document'] });
});

test.each([
  [
    'Markdown',
    fixture('findings.md'),
    [
      [A, V31],
      [B, V31_MEDIUM],
    ],
  ],
  [
    'Markdown among prose',
    `# Report\n\nSome words.\n\nCVE | Vector\n--- | ---\n${A} | ${V31}\n\nThe end.\n`,
    [[A, V31]],
  ],
  ['pipes', `CVE|Vector\n${A}|${V31}\n`, [[A, V31]]],
  ['a column a metric', `CVE,Version,AV,AC,PR,UI,S,C,I,A\n${A},3.1,N,L,N,N,U,H,H,H\n`, [[A, V31]]],
  [
    'the same with long names',
    `CVE;Access Vector;Access Complexity;Authentication;Confidentiality Impact;Integrity Impact;Availability Impact\n${A};Network;Low;None;Partial;Partial;Partial\n`,
    [[A, V2]],
  ],
  [
    'several vectors in a cell',
    `CVE,Vector\n${A},"${V31}\n${V2}; ${V4}"\n`,
    [
      [A, V31],
      [A, V2],
      [A, V4],
    ],
  ],
  ['a calculator link', `CVE,CVSS\n${A},https://example.org/cvss/calculator/3.1#${V31}\n`, [[A, V31]]],
])('a table gives its scores with %s', async (_, text, scores) => {
  expect(await readOut(text)).toEqual({ scores, issues: [] });
});

test('encoding names a code page, and the error points to it', async () => {
  const bytes = Buffer.from(`id,vector\n\xc4\xe0,${V31}\n`, 'latin1');
  expect(await readOut(bytes, { encoding: 'windows-1251' })).toEqual({ scores: [['Да', V31]], issues: [] });
  expect((await records(bytes))[0].issues[0].message).toContain('--encoding');
  await expect(records(bytes, { encoding: 'klingon' })).rejects.toThrow(UsageError);
});

test.each([
  [`Rated ${V31}/E: U/RL: O today.`, [`${V31}/E:U/RL:O`]],
  [`Rated ${V31}/\n> E:U today.`, [`${V31}/E:U`]],
  [`Rated ${V31}/E:Q today.`, ['unknown-value']],
  [`Rated ${V31}/RL: and more.`, ['unknown-value']],
  [`Rated ${V31}/MAV today.`, ['malformed-vector']],
  [`Rated ${V31} / ${V2}.`, [V31, V2]],
])('prose never shortens a vector in silence: %j', async (text, expected) => {
  expect(await outcomes(text, { from: 'text' })).toEqual(expected);
});

test('a vector in the text around a Markdown table is reported', async () => {
  expect(await readOut(`|id|vector|\n|-|-|\n|${A}|${V31}|\n\nAlso ${V2}.\n`)).toEqual({
    scores: [[A, V31]],
    issues: ['unread-vector'],
  });
});

test('an escaped bar in a Markdown cell does not shift the columns', async () => {
  expect(await readOut(`|id|vector|\n|-|-|\n|a\\|b|${V31}|\n`)).toEqual({ scores: [['a|b', V31]], issues: [] });
});
