import { dig, isObject, textOf, textsOf, type JsonObject } from '../core/json.js';
import { unescapeText } from '../core/text.js';
import { childrenNamed } from '../formats/xml/element.js';
import { isScoreElement } from '../formats/xml/read.js';
import {
  brokenFinding,
  elementFinding,
  itemsOf,
  objectFinding,
  type Finding,
  type JsonSource,
  type Labels,
  type XmlSource,
} from './finding.js';

export const COLLECTION_FORMAT = 'cvss-interchange-collection-1';
export const COLLECTION_NAMESPACE = 'urn:cvss-interchange:collection:1';

/** The labels of a record that this package wrote as JSON. */
export const labelsOf = ({ id, source, type, products }: JsonObject): Labels => ({
  id: textOf(id),
  source: textOf(source),
  type: textOf(type),
  products: textsOf(products),
});

function readEntry(entry: unknown, path: string): Finding[] {
  if (!isObject(entry)) return [brokenFinding({}, entry, path)];
  return [objectFinding(labelsOf(entry), entry.cvss, { path: `${path}/cvss`, lone: true })];
}

/** What `--to json` writes for several scores. */
export const jsonCollection: JsonSource = {
  kind: 'collection',
  feed: { lists: ['/records'], read: readEntry },
  matches: (document) => document.format === COLLECTION_FORMAT,
  read: (document, path) =>
    itemsOf(dig(document, 'records'), `${path}/records`).flatMap(([entry, at]) => readEntry(entry, at)),
};

/** What `--to xml` writes for several scores. */
export const xmlCollection: XmlSource = {
  kind: 'collection',
  feed: { root: 'collection', item: 'record' },
  matches: ({ name, namespace }) => name === 'collection' && namespace === COLLECTION_NAMESPACE,
  *read(root) {
    for (const record of childrenNamed(root, 'record')) {
      const [id, source, type] = ['id', 'source', 'type'].map(
        (name) => unescapeText(record.attributes.get(name) ?? '') || null,
      );
      const products = childrenNamed(record, 'product').map(({ attributes }) =>
        unescapeText(attributes.get('name') ?? ''),
      );
      for (const element of record.children)
        if (isScoreElement(element) && !element.cut) yield elementFinding({ id, source, type, products }, element);
    }
  },
};
