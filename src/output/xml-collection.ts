import { escapeText } from '../core/text.js';
import type { DocumentOptions } from '../formats/written-groups.js';
import { toXmlElement, XML_DECLARATION } from '../formats/xml/write.js';
import { COLLECTION_NAMESPACE } from '../sources/own/collection.js';
import type { Layout } from './layout.js';

import { xmlText } from './xml-text.js';

const attribute = (name: string, text: string | null): string =>
  text === null ? '' : ` ${name}="${xmlText(escapeText(text))}"`;

export const xmlCollectionLayout = (options: DocumentOptions): Layout => ({
  head: `${XML_DECLARATION}<collection xmlns="${COLLECTION_NAMESPACE}">\n`,
  separator: '',
  tail: () => '</collection>\n',
  item: ({ id, aliases = [], source, type, products = [], vector }) =>
    `<record${attribute('id', id)}${attribute('source', source)}${attribute('type', type)}>\n` +
    aliases.map((alias) => `<alias${attribute('id', alias)}/>\n`).join('') +
    products.map((product) => `<product${attribute('name', product)}/>\n`).join('') +
    `${toXmlElement(vector!, options)}</record>\n`,
});
