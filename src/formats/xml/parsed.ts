import { isList, isObject, type JsonObject } from '../../core/json.js';
import { MAX_DEPTH, tooDeep } from '../../core/limits.js';
import { printable } from '../../core/text.js';
import type { XmlElement } from '../../syntax/xml/element.js';
import { parseXml } from '../../syntax/xml/splitter.js';
import { systems } from '../../systems/registry.js';
import type { Reading } from '../reading.js';
import { isScoreElement, readXmlElement } from './read.js';

// fast-xml-parser turns XML into objects, in a shape that depends on its options: attributes may be dropped or have a
// prefix, names may keep their namespace prefix, any element may be in a list, and with `preserveOrder` every element
// is a list of its children. All of these are turned back into XML here, so that one reader checks them.

const localName = (key: string): string => key.slice(key.lastIndexOf(':') + 1);

/** Keys for attributes, comments, instructions and text. Attributes without a prefix are known by their names. */
const isNoElement = (key: string): boolean => /^([^a-z]|(xmlns|xsi)(:|$)|(schemaLocation|attributes?)$)/i.test(key);

/** The members of an element, be it one object or a list of pieces. */
const membersOf = (content: unknown): [string, unknown][] =>
  [content].flat().flatMap((piece) => (isObject(piece) ? Object.entries(piece) : []));

function textIn(content: unknown, depth = 0): string {
  if (typeof content !== 'object')
    return typeof content === 'string' || typeof content === 'number' ? String(content) : '';
  if (depth > 4) return '';
  if (isList(content)) return content.map((piece) => textIn(piece, depth + 1)).join(' ');
  return membersOf(content)
    .map(([key, value]) => (/text|cdata/i.test(key) ? textIn(value, depth + 1) : ''))
    .join(' ');
}

const escaped = (text: string): string =>
  printable(text.replace(/\s+/g, ' ').trim()).replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

function elementsOf(content: unknown, depth = 0): string {
  if (depth >= MAX_DEPTH) throw tooDeep();
  const elements = membersOf(content).filter(([key]) => !isNoElement(key));
  return elements
    .map(([key, value]) => {
      const name = localName(key).replace(/[^\w.-]|^(?![a-z])/gi, '_');
      const hasElements = membersOf(value).some(([inner]) => !isNoElement(inner) && !/text|cdata/i.test(inner));
      if (hasElements) return `<${name}>${elementsOf(value, depth + 1)}</${name}>`;
      // A list of plain values is an element that is given several times.
      const texts = isList(value) && value.length > 0 && !value.some(isObject) ? value : [value];
      return texts.map((text) => `<${name}>${escaped(textIn(text))}</${name}>`).join('');
    })
    .join('');
}

export const hasBaseMetrics = (content: unknown): boolean =>
  membersOf(content).some(([key]) => localName(key) === 'base_metrics');

/** The namespace that attributes declare for a name with this prefix, if the parser kept them. */
function namespaceIn(attributes: unknown, prefix: string): string | undefined {
  const members = membersOf(attributes).flatMap(([key, value]) =>
    isNoElement(key) && isObject(value) ? Object.entries(value) : [[key, value] as const],
  );
  const [, uri] = members.find(([key]) => key.endsWith(prefix ? `xmlns:${prefix}` : 'xmlns')) ?? [];
  return uri === undefined ? undefined : textIn(uri);
}

/** One score as the parser gave it: the object that holds it, its key there, and its content. */
export interface ParsedScore {
  readonly holder: JsonObject;
  readonly key: string;
  readonly content: unknown;
}

/** The scores under one key. A list is either several scores or the children of one, and each score has one base group. */
export function parsedScoresAt(holder: JsonObject, key: string): ParsedScore[] {
  if (!isScoreElement({ name: localName(key) }) || !hasBaseMetrics(holder[key])) return [];
  const contents: unknown[][] = [[]];
  for (const piece of [holder[key]].flat()) {
    if (hasBaseMetrics(piece) && hasBaseMetrics(contents.at(-1))) contents.push([]);
    contents.at(-1)!.push(piece);
  }
  return contents.map((content) => ({ holder, key, content }));
}

/** The score as an element again. Where the parser dropped the namespace, it gets the one that its name calls for. */
export function asElement({ holder, key, content }: ParsedScore): XmlElement {
  const name = localName(key);
  const prefix = key.slice(0, Math.max(0, key.length - name.length - 1));
  const declared = namespaceIn([content, holder[':@']].flat(), prefix);
  const namespace = declared ?? systems().find(({ xmlRoot }) => xmlRoot === name)?.xmlNamespace ?? '';
  return parseXml(`<${name} xmlns="${escaped(namespace)}">${elementsOf(content)}</${name}>`).root;
}

/** An object has no lines, so those of the XML that was made from it are left out. */
export function readParsedElement(element: XmlElement): Reading {
  const { issues, placeOf, ...reading } = readXmlElement(element);
  return { ...reading, issues: issues.map(({ line, ...issue }) => issue) };
}

/** Every score at or below a value. */
export function parsedScoresIn(value: unknown, depth = 0): ParsedScore[] {
  if (depth >= MAX_DEPTH) throw tooDeep();
  if (isList(value)) return value.flatMap((item) => parsedScoresIn(item, depth + 1));
  if (!isObject(value)) return [];
  return Object.keys(value).flatMap((key) => {
    const scores = parsedScoresAt(value, key);
    return scores.length > 0 ? scores : parsedScoresIn(value[key], depth + 1);
  });
}
