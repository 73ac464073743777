import fc from 'fast-check';
import { expect, test } from 'vitest';
import { keysOf } from '../../src/core/json.js';
import { OpenJsonNode } from '../../src/syntax/json/node.js';
import { JsonSplitter } from '../../src/syntax/json/splitter.js';
import { START_LENGTH } from '../../src/syntax/tree-listener.js';
import { mutationsOf } from '../support/samples.js';

/** The nodes that a text is cut into. */
function partsOf(chunks) {
  const parts = [];
  const splitter = new JsonSplitter({
    roleOf: ({ path }) => (path === '' || path === '/result' ? 'frame' : 'unknown'),
    wholeLength: () => 0,
    open: (start) => new OpenJsonNode(start),
    close() {},
    part: (node) => parts.push(node),
    fault() {
      throw new Error('a broken item');
    },
  });
  for (const chunk of chunks) splitter.push(chunk);
  splitter.push('', true);
  return parts;
}

/** Each scalar and empty object with its pointer. Empty lists have no nodes. */
function leaves(value, path = []) {
  const isLeaf = typeof value !== 'object' || value === null || JSON.stringify(value) === '{}';
  return isLeaf
    ? [JSON.stringify([path, value])]
    : Object.entries(value).flatMap(([key, inner]) => leaves(inner, [...path, key]));
}

const leavesOfParts = (chunks) => partsOf(chunks).flatMap(({ json, path }) => leaves(json, keysOf(path)));

const tricky = fc.string({ unit: fc.constantFrom(...'"\\{}[],:\n é😀~/') });
const item = fc.oneof(
  fc.jsonValue({ maxDepth: 3 }),
  tricky,
  fc.dictionary(tricky, fc.array(tricky, { maxLength: 2 }), { maxKeys: 2 }),
);
const list = fc.array(item, { maxLength: 4 });
const indents = fc.constantFrom(0, 1, '\t');

test('equals JSON.parse, over every chunk boundary', { tags: 'slow' }, () => {
  const documents = fc.oneof(list, fc.record({ before: tricky, items: list, result: fc.record({ more: list }) }));
  fc.assert(
    fc.property(documents, indents, (document, indent) => {
      const text = JSON.stringify(document, null, indent);
      const expected = leaves(JSON.parse(text));
      for (let at = 0; at <= text.length; at++)
        expect(leavesOfParts([text.slice(0, at), text.slice(at)])).toEqual(expected);
      expect(leavesOfParts(text.split(''))).toEqual(expected);
    }),
  );
});

test('a long object comes member by member, and its lists item by item', { tags: 'slow' }, () => {
  const padding = 'x'.repeat(START_LENGTH);
  fc.assert(
    fc.property(fc.array(item, { maxLength: 3 }), indents, (items, indent) => {
      const text = JSON.stringify({ result: { items: [{ a: 1 }, padding, ...items] }, after: 1 }, null, indent);
      expect(
        partsOf([text])
          .map(({ path }) => path)
          .slice(0, 2),
      ).toEqual(['/result/items/0', '/result/items/1']);
      expect(leavesOfParts(text.match(/[^]{1,9000}/g))).toEqual(leaves(JSON.parse(text)));
    }),
    { numRuns: 30 },
  );
});

test('items that begin alike are cut in the right places, whatever their text and children imitate', () => {
  const imitation = fc.constantFrom('},{"id":', '},\n {\n  "id": ', '{"id":', '"}', '\\');
  const { record } = fc.letrec((tie) => ({
    record: fc.record({
      id: fc.oneof(imitation, fc.nat()),
      parts: fc.array(fc.oneof({ maxDepth: 2 }, imitation, tie('record')), { maxLength: 3 }),
    }),
  }));
  fc.assert(
    fc.property(
      fc.array(record, { minLength: 4, maxLength: 12 }),
      indents,
      fc.integer({ min: 20, max: 2000 }),
      (items, indent, size) => {
        const text = JSON.stringify(items, null, indent);
        const parts = partsOf(text.match(new RegExp(`[^]{1,${size}}`, 'g')));
        expect(parts.map(({ json }) => json)).toEqual(JSON.parse(text));
        expect(
          parts.map((node) => node.written()).map(({ start, raw }) => JSON.parse(text.substr(start, raw.length))),
        ).toEqual(JSON.parse(text));
      },
    ),
  );
});

test('long items among short ones are cut in the right places too', { tags: 'slow' }, () => {
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(1, 1, 5000, 100_000, 400_000, 2_200_000), { minLength: 3, maxLength: 8 }),
      indents,
      (lengths, indent) => {
        const text = JSON.stringify(
          { items: lengths.map((length, id) => ({ id, text: 'x'.repeat(length) })), after: 1 },
          null,
          indent,
        );
        expect(leavesOfParts(text.match(/[^]{1,40000}/g)).join() === leaves(JSON.parse(text)).join()).toBe(true);
      },
    ),
    { numRuns: 30 },
  );
});

test('refuses what JSON.parse refuses', { tags: 'slow' }, () => {
  const attempt = (read) => {
    try {
      return read();
    } catch {
      return 'refused';
    }
  };
  fc.assert(
    fc.property(mutationsOf('[{"a":[1,"]"],"b":{}}, "x\\"", [], 2]', [...'"\\{}[],: ']), (text) => {
      // Several documents in a row are read too.
      fc.pre(/^\s*\[/.test(text) && !/[\]}]\s*[[{]/.test(text));
      expect(attempt(() => leavesOfParts([text]))).toEqual(attempt(() => leaves(JSON.parse(text))));
    }),
    { numRuns: 5000 },
  );
});
