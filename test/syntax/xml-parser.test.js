import fc from 'fast-check';
import { XmlDocument } from 'libxml2-wasm';
import { expect, test } from 'vitest';
import { parseAnyXml, parseXml } from '../../src/formats/xml/parse.js';
import { parsePlainXml } from '../../src/formats/xml/plain.js';
import { toXml } from '../../src/index.js';
import { anyVector, mutationsOf, V2 } from '../support/samples.js';

const NOISE = [
  ...'<>/&"\'=: \n-!?\x01é',
  '<a>',
  '</a>',
  '<a/>',
  '&amp;',
  '&#0;',
  '&nbsp;',
  '<!--',
  '-->',
  ']]>',
  '<![CDATA[',
  ' b="1"',
  'p:',
];

function succeeds(action) {
  try {
    return action();
  } catch {
    return false;
  }
}

test('well-formedness agrees with libxml2', () => {
  const sample = `<r xmlns:p="urn:p" a='1' b="&lt;">\n<!-- note --><p:c>x &amp; y<![CDATA[<z>]]></p:c><?go on?><d/>\n</r>`;
  // Namespace names are not checked for being URIs, so those stay out of the comparison.
  const texts = mutationsOf(sample, NOISE).filter((text) =>
    [...text.matchAll(/xmlns.*?=\s*"([^"]*)"/gs)].every(([, uri]) => /^[\w:]+$/.test(uri) && /^[a-z]/.test(uri)),
  );
  fc.assert(
    fc.property(texts, (text) => {
      const ours = succeeds(() => parseXml(text).issues.length === 0);
      expect(ours).toBe(succeeds(() => XmlDocument.fromString(text).dispose() ?? true));
    }),
    { numRuns: 10_000 },
  );
});

test("the fast path gives the general parser's tree, or nothing", () => {
  fc.assert(
    fc.property(anyVector, (vector) => {
      expect(parsePlainXml(toXml(vector), 1)).toEqual(parseAnyXml(toXml(vector), 1).root);
    }),
  );
  fc.assert(
    fc.property(mutationsOf(toXml(V2), NOISE), (text) => {
      const root = parsePlainXml(text, 1);
      if (root) expect({ root, issues: [] }).toEqual(parseAnyXml(text, 1));
    }),
    { numRuns: 5000 },
  );
});
