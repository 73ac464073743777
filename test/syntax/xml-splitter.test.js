import fc from 'fast-check';
import { XmlDocument } from 'libxml2-wasm';
import { expect, test } from 'vitest';
import { parseXml, XmlSplitter } from '../../src/syntax/xml/splitter.js';
import { mutationsOf } from '../support/samples.js';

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
const SAMPLE = `<r xmlns:p="urn:p" a='1' b="&lt;">\n<!-- note --><p:c>x &amp; y<![CDATA[<z>]]></p:c><?go on?><d/>\n<e>1</e><e>2</e></r>`;

function succeeds(action) {
  try {
    return action();
  } catch {
    return false;
  }
}

const isWellFormed = (text) => succeeds(() => parseXml(text).issues.length === 0);
const suitsLibxml2 = (text) => succeeds(() => XmlDocument.fromString(text).dispose() ?? true);

test('well-formedness agrees with libxml2', { tags: 'slow' }, () => {
  // Namespace names are not checked for being URIs, so those stay out of the comparison.
  const texts = mutationsOf(SAMPLE, NOISE).filter((text) =>
    [...text.matchAll(/xmlns.*?=\s*"([^"]*)"/gs)].every(([, uri]) => /^[\w:]+$/.test(uri) && /^[a-z]/.test(uri)),
  );
  fc.assert(
    fc.property(texts, (text) => {
      expect(isWellFormed(text)).toBe(suitsLibxml2(text));
    }),
    { numRuns: 10_000 },
  );
});

test.each([
  ['<!DOCTYPE r>', true],
  ['<!DOCTYPE r SYSTEM "a>[b.dtd">', true],
  ["<!DOCTYPE r PUBLIC '-//Example//R' 'r.dtd' [ ]>", true],
  ['<!DOCTYPE r [<!-- ] > <!ENTITY a "b"> --><!ELEMENT r (#PCDATA|a)*><!ATTLIST r a CDATA "]>"><?go ]>?>]>', true],
  ['<!DOCTYPE>', false],
  ['<!DOCTYPE r junk>', false],
  ['<!DOCTYPE r [junk]>', false],
  ['<!DOCTYPE r PUBLIC "only">', false],
  ['<!DOCTYPE r><!DOCTYPE r>', false],
  ['<!doctype r>', false],
])('%s is well-formed: %s', (doctype, expected) => {
  expect([isWellFormed(`${doctype}<r/>`), suitsLibxml2(`${doctype}<r/>`)]).toEqual([expected, expected]);
});

const outline = (node) => [node.name, node.namespace, node.place.line, node.text, node.children.map(outline)];

function outcome(chunks) {
  let root;
  const ignore = () => undefined;
  const splitter = new XmlSplitter({
    itemsOf: ignore,
    isWhole: () => true,
    part: (node) => (root = node),
    close: ignore,
    fault: ignore,
  });
  try {
    for (const chunk of chunks) splitter.push(chunk);
    splitter.push('', true);
    return outline(root);
  } catch ({ issues: [{ code }] }) {
    return code;
  }
}

test('chunk boundaries change nothing', { tags: 'slow' }, () => {
  fc.assert(
    fc.property(
      mutationsOf(`<?xml version="1.0"?><!DOCTYPE r [<!-- -->]>${SAMPLE}`, NOISE),
      fc.nat(170),
      (text, at) => {
        const whole = outcome([text]);
        expect([outcome([text.slice(0, at), text.slice(at)]), outcome(text.split(''))]).toEqual([whole, whole]);
      },
    ),
    { numRuns: 3000 },
  );
});

test('a part of a text knows its span, through references and CDATA', () => {
  const text = '<r a=" x&amp;9&#46;8 ">\n  7.5/<![CDATA[AV:N]]>&#47;AC:L <!-- c --></r>';
  const { root } = parseXml(text);
  const spans = [root.part(0, 3), root.part(4, 8), root.part(4, 13), root.at('@a').part(2, 5)].map((node) =>
    node.span(),
  );
  expect(spans.map(({ raw }) => raw)).toEqual(['7.5', 'AV:N', '<![CDATA[AV:N]]>&#47;AC:L', '9&#46;8']);
  for (const { start, raw } of spans) expect(text.substr(start, raw.length)).toBe(raw);
});
