import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JsonSplitter } from '../../src/input/json-splitter.js';
import { mutationsOf } from '../support/samples.js';

/** Splits every list that can be split, then puts the document together again. */
function rebuild(chunks) {
  const splitter = new JsonSplitter(() => true);
  const pieces = [...chunks.flatMap((chunk) => [...splitter.push(chunk)]), ...splitter.end()];
  const [whole, ...more] = pieces.filter(({ list }) => list === undefined);
  if (more.length > 0) throw new Error('several documents');
  const document = JSON.parse(whole.text);
  for (const { list, text } of pieces.slice(0, -1))
    list
      .split('/')
      .slice(1)
      .reduce((parent, key) => parent[key], document)
      .push(JSON.parse(text));
  return document;
}

const tricky = fc.string({ unit: fc.constantFrom(...'"\\{}[],:\n é😀') });
const item = fc.oneof(
  fc.jsonValue({ maxDepth: 3 }),
  tricky,
  fc.dictionary(tricky, fc.array(tricky, { maxLength: 2 }), { maxKeys: 2 }),
);
const list = fc.array(item, { maxLength: 4 });
const documents = fc.oneof(
  list,
  fc.record({ before: tricky, items: list, result: fc.record({ more: list }), after: tricky }),
);

test('equals JSON.parse, over every chunk boundary', () => {
  fc.assert(
    fc.property(documents, fc.constantFrom(0, 1), (document, indent) => {
      const text = JSON.stringify(document, null, indent);
      const expected = JSON.stringify(JSON.parse(text));
      for (let at = 0; at <= text.length; at++)
        expect(JSON.stringify(rebuild([text.slice(0, at), text.slice(at)]))).toBe(expected);
      expect(JSON.stringify(rebuild(text.split('')))).toBe(expected);
    }),
  );
});

test('refuses what JSON.parse refuses', () => {
  const attempt = (read) => {
    try {
      return read();
    } catch {
      return 'refused';
    }
  };
  fc.assert(
    fc.property(mutationsOf('[{"a":[1,"]"],"b":{}}, "x\\"", [], 2]', [...'"\\{}[],: ']), (text) => {
      fc.pre(/^\s*[[{]/.test(text));
      expect(attempt(() => rebuild([text]))).toEqual(attempt(() => JSON.parse(text)));
    }),
    { numRuns: 5000 },
  );
});
