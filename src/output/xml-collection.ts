import type { DocumentOptions } from '../formats/group-writer.js';
import { toXml, XML_DECLARATION } from '../formats/xml/write.js';
import { LABELS, type Component, type Label } from '../model/labels.js';
import { COLLECTION_NAMESPACE } from '../model/own-formats.js';
import type { ScoreRecord } from '../model/record.js';
import { writtenLabels, xmlText, type Layout } from './layout.js';

const attribute = (name: string, value: string | number | boolean | null | undefined): string =>
  value === null || value === undefined ? '' : ` ${name}="${xmlText(value)}"`;

function listItem([element, name]: NonNullable<Label['xml']>, item: string | Component): string {
  const { name: text, version, purl, file } = typeof item === 'string' ? ({ name: item } as Component) : item;
  return `<${element}${attribute(name, text)}${attribute('version', version)}${attribute('purl', purl)}${attribute('file', file)}/>\n`;
}

function recordElement(record: ScoreRecord, { allGroups }: DocumentOptions): string {
  let attributes = '';
  let children = '';
  const labels = writtenLabels(record);
  for (const { key, xml } of LABELS) {
    const value = labels[key];
    if (typeof value !== 'object' || value === null) attributes += attribute(key, value);
    else for (const item of value) children += listItem(xml!, item);
  }
  const score = record.vector === null ? '' : toXml(record.vector, { allGroups, declaration: false });
  return `<record${attributes}${attribute('statedScore', labels.statedScore)}>\n${children}${score}</record>\n`;
}

export const xmlCollectionLayout = (options: DocumentOptions): Layout => ({
  head: `${XML_DECLARATION}<collection xmlns="${COLLECTION_NAMESPACE}">\n`,
  tail: () => ['</collection>\n'],
  item: (record) => recordElement(record, options),
});
