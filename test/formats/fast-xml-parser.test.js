import fc from 'fast-check';
import { XMLParser } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { convert, fromXml, toXml, validate } from '../../src/index.js';
import { anyVector, codes, issuesThrownBy, readOut, V31 } from '../support/samples.js';

const parserOptions = fc.record(
  {
    ignoreAttributes: fc.constant(false),
    attributeNamePrefix: fc.constantFrom('', '@'),
    attributesGroupName: fc.constant('$'),
    parseTagValue: fc.constant(false),
    removeNSPrefix: fc.constant(true),
    preserveOrder: fc.constant(true),
    alwaysCreateTextNode: fc.constant(true),
    trimValues: fc.constant(false),
    commentPropName: fc.constant('#comment'),
    isArray: fc.constant(() => true),
  },
  { requiredKeys: [] },
);
const withPrefix = (xml) => xml.replace(/<(\/?)(?=[a-z])/g, '<$1c:').replace('xmlns=', 'xmlns:c=');
const spellings = fc.constantFrom(
  (xml) => xml,
  withPrefix,
  (xml) => xml.replace('<base_metrics>', '<!-- note -->$&'),
);

test('all that we write comes through fast-xml-parser whole, whatever its options', { tags: 'slow' }, async () => {
  await fc.assert(
    fc.asyncProperty(anyVector, fc.boolean(), spellings, parserOptions, async (vector, allGroups, spell, options) => {
      const parsed = new XMLParser(options).parse(spell(toXml(vector, { allGroups })));
      expect(String(fromXml(parsed, { strict: true }))).toBe(String(vector));
      expect(await readOut(parsed)).toEqual({ scores: [[null, String(vector)]], issues: [] });
    }),
  );
});

test('a parsed collection reads back, with its ids where attributes are kept', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(anyVector, { minLength: 2, maxLength: 3 }),
      fc.boolean(),
      async (vectors, preserveOrder) => {
        const scores = vectors.map((vector, index) => [`CVE-2099-000${index}`, String(vector)]);
        const xml = await convert(
          scores.map(([id, vector]) => ({ id, vector })),
          { to: 'xml' },
        );
        expect(await readOut(new XMLParser({ ignoreAttributes: false, preserveOrder }).parse(xml))).toEqual({
          scores,
          issues: [],
        });
      },
    ),
    { numRuns: 50 },
  );
});

const parsed = (xml) => new XMLParser({ ignoreAttributes: false }).parse(xml);
const element = toXml(V31).replace(/^<\?.*/, '');

test.each([
  [parsed(element.replace('9.8', '9.7')), 'score-mismatch'],
  [parsed(element.replace('<scope>', '<scope>CHANGED</scope>$&')), 'duplicate-metric'],
  [parsed(element.replace('v3.1.xsd', 'v3.0.xsd')), 'unknown-system'],
  [parsed(`<a>${element}${element}</a>`), 'malformed-document'],
  [parsed(element)['cvssv3.1'], 'malformed-document'],
])('an object is checked as its XML would be: %#', (object, code) => {
  expect(issuesThrownBy(() => fromXml(object, { strict: true }))[0].code).toBe(code);
});

test('a parsed score is checked by the schema', async () => {
  expect(codes(await validate(parsed(element.replace('CRITICAL', 'Critical'))))).toEqual(['schema']);
});
