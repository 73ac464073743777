import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fix, fromJson } from '../../src/index.js';
import { inChunks, records, V2, V31 } from '../support/samples.js';

const latin = (text) => Buffer.from(text, 'latin1');

test('UTF-8 reads as it was written, wherever its chunks end', async () => {
  const name = fc.string({ unit: fc.constantFrom('a', 'é', '€', '😀'), minLength: 1, maxLength: 300 });
  await fc.assert(
    fc.asyncProperty(name, fc.integer({ min: 1, max: 9 }), async (id, size) => {
      expect(await records(inChunks(Buffer.from(`id,vector\n${id},${V31}\n`), size))).toMatchObject([{ id }]);
    }),
    { numRuns: 20 },
  );
});

test('a byte that is not UTF-8 ends the file with its line and the way out, and is never guessed at', async () => {
  const bytes = latin(`id,vector\na,${V2}\nM\xfcller,${V31}\n`);
  const message = expect.stringMatching(/not valid UTF-8, after "M"; save it as UTF-8.* --encoding.* windows-1252/);
  expect(await records(bytes)).toMatchObject([
    { id: 'a' },
    { id: null, issues: [{ level: 'error', line: 3, message }] },
  ]);
  expect(await records(bytes, { encoding: 'windows-1252' })).toMatchObject([{ id: 'a' }, { id: 'Müller' }]);
  await expect(fix(bytes)).rejects.toThrow('not valid UTF-8');
  expect(() => fromJson(latin(`{"vectorString":"${V31}","by":"\xfc"}`))).toThrow('not valid UTF-8');
});

test('a file that ends inside a character is not whole', async () => {
  const found = await records(Buffer.from(`${V31}\n# é`).subarray(0, -1));
  expect(found).toMatchObject([{ vector: V31 }, { issues: [{ code: 'malformed-document' }] }]);
});

test('Windows-1252 is not Latin-1', async () => {
  expect(await records(latin(`id,vector\n\x80\x93,${V31}\n`), { encoding: 'windows-1252' })).toMatchObject([
    { id: '€“' },
  ]);
});

test.each([
  ['a byte-order mark', Buffer.from(`\ufeffid,vector\né,${V31}\n`)],
  ["XML's declaration", latin(`<?xml version="1.0" encoding="ISO-8859-1"?><a id="\xe9" vector="${V31}"/>`)],
])('%s outranks the named encoding', async (_, bytes) => {
  expect(await records(bytes, { encoding: 'windows-1251' })).toMatchObject([{ id: 'é' }]);
});

test('a page that a report quotes says nothing of its encoding', async () => {
  const bytes = Buffer.from(JSON.stringify({ a: '<meta charset=koi8-r>', id: 'é', vector: V31 }));
  expect(await records(bytes)).toMatchObject([{ id: 'é' }]);
});

test('UTF-16 without a mark needs its name', async () => {
  const bytes = Buffer.from(`${V31}\n`, 'utf16le');
  expect((await records(bytes))[0].issues[0].message).toContain('--encoding, such as utf-16le');
  expect(await records(bytes, { encoding: 'utf-16le' })).toMatchObject([{ vector: V31 }]);
});
