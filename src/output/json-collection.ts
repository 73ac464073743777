import { printableJson } from '../core/text.js';
import type { DocumentOptions } from '../formats/group-writer.js';
import { toJsonText } from '../formats/json/write.js';
import { COLLECTION_FORMAT } from '../model/own-formats.js';
import { writtenLabels, type Layout } from './layout.js';

export const jsonCollectionLayout = (options: DocumentOptions): Layout => ({
  head: `{\n  "format": "${COLLECTION_FORMAT}",\n  "records": [`,
  separator: ',',
  tail: () => ['\n  ]\n}\n'],
  item(record) {
    const cvss = record.vector === null ? 'null' : toJsonText(record.vector, options);
    return `\n    ${printableJson(writtenLabels(record)).slice(0, -1)},"cvss":${cvss}}`;
  },
});
