import { dig, isList, type JsonObject } from '../core/json.js';
import { XML_DECLARATION } from '../formats/xml/write.js';
import { bomLayout } from './bom.js';
import { xmlText, type Layout } from './layout.js';

/** XML wraps each list, and names its items. */
const ITEM_NAMES = new Map(
  Object.entries({
    components: 'component',
    references: 'reference',
    ratings: 'rating',
    affects: 'target',
    properties: 'property',
    responses: 'response',
  }),
);
const ATTRIBUTES = ['type', 'bom-ref'];

/** The element for a part of the JSON form, whose keys are in the order that the XSD wants. */
function element(name: string, value: unknown, indent: string): string {
  if (value === undefined) return '';
  if (typeof value !== 'object')
    return `${indent}<${name}>${name === 'score' ? (value as number).toFixed(1) : xmlText(value)}</${name}>\n`;
  // The one list whose name differs in XML.
  if (name === 'response') return element('responses', value, indent);
  if (name === 'property')
    return `${indent}<property name="${xmlText(dig(value, 'name'))}">${xmlText(dig(value, 'value'))}</property>\n`;
  const members = isList(value)
    ? value.map((item) => [ITEM_NAMES.get(name)!, item] as const)
    : Object.entries(value as JsonObject);
  const attributes = members.map(([key, text]) => (ATTRIBUTES.includes(key) ? ` ${key}="${xmlText(text)}"` : ''));
  const children = members.map(([key, child]) => (ATTRIBUTES.includes(key) ? '' : element(key, child, `${indent}  `)));
  return `${indent}<${name}${attributes.join('')}>\n${children.join('')}${indent}</${name}>\n`;
}

function* list(name: string, itemName: string, items: Iterable<JsonObject>): Generator<string> {
  yield `<${name}>\n`;
  for (const item of items) yield element(itemName, item, '  ');
  yield `</${name}>\n`;
}

const HEAD = `${XML_DECLARATION}<bom xmlns="http://cyclonedx.org/schema/bom/1.6" version="1">\n`;

/** CycloneDX 1.6 as XML. */
export const cycloneDxXmlLayout = (): Layout =>
  bomLayout(HEAD, function* (bom) {
    yield element('metadata', bom.metadata(), '');
    yield* list('components', 'component', bom.components());
    yield* list('vulnerabilities', 'vulnerability', bom.vulnerabilities());
    yield '</bom>\n';
  });
