import { printableJson } from '../core/text.js';
import { toJsonText } from '../formats/json/text.js';
import type { DocumentOptions } from '../formats/written-groups.js';
import { COLLECTION_FORMAT } from '../sources/own/collection.js';
import type { Layout } from './layout.js';

export const jsonCollectionLayout = (options: DocumentOptions): Layout => ({
  head: `{\n  "format": "${COLLECTION_FORMAT}",\n  "records": [`,
  separator: ',',
  tail: () => '\n  ]\n}\n',
  item: ({ id, aliases, source, type, products, vector }) =>
    `\n    ${printableJson({ id, aliases, source, type, products }).slice(0, -1)},"cvss":${toJsonText(vector!, options)}}`,
});
