import { fragment } from 'xmlbuilder2';
import { escapeText } from '../core/text.js';
import type { DocumentOptions } from '../formats/written-groups.js';
import { toXmlElement, XML_DECLARATION } from '../formats/xml/write.js';
import { COLLECTION_NAMESPACE } from '../sources/own/collection.js';
import type { Layout } from './format.js';

function attribute(name: string, text: string | null): string {
  if (text === null) return '';
  // Most labels need no escaping, and the builder is slow.
  if (/^[\w .,:@/()+-]*$/.test(text)) return ` ${name}="${text}"`;
  // The builder leaves what looks like a reference as it is, which would turn the text "&lt;" into "<".
  const element = fragment().ele('e', { [name]: escapeText(text).replaceAll('&', '&amp;') });
  return element.toString().slice('<e'.length, -'/>'.length);
}

export const xmlCollectionLayout = (options: DocumentOptions): Layout => ({
  head: `${XML_DECLARATION}<collection xmlns="${COLLECTION_NAMESPACE}">\n`,
  separator: '',
  tail: '</collection>\n',
  item: ({ id, aliases = [], source, type, products = [], vector }) =>
    `<record${attribute('id', id)}${attribute('source', source)}${attribute('type', type)}>\n` +
    aliases.map((alias) => `<alias${attribute('id', alias)}/>\n`).join('') +
    products.map((product) => `<product${attribute('name', product)}/>\n`).join('') +
    `${toXmlElement(vector!, options)}</record>\n`,
});
