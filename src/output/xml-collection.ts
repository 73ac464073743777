import type { DocumentOptions } from '../formats/group-writer.js';
import { toXml, XML_DECLARATION } from '../formats/xml/write.js';
import { COMPONENT_PARTS, LABELS, type Component, type Label } from '../model/labels.js';
import { COLLECTION_NAMESPACE } from '../model/own-formats.js';
import type { ScoreRecord } from '../model/record.js';
import { writtenLabels, xmlText, type Layout } from './layout.js';

const attribute = (name: string, value: string | number | boolean | null | undefined): string =>
  value === null || value === undefined ? '' : ` ${name}="${xmlText(value)}"`;

function listItem([element, name]: NonNullable<Label['xml']>, item: string | Component): string {
  const component: Component = typeof item === 'string' ? { name: item } : item;
  const parts = COMPONENT_PARTS.map((part) => attribute(part, component[part]));
  return `<${element}${attribute(name, component.name)}${parts.join('')}/>\n`;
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
  attributes += attribute('statedScore', labels.statedScore) + attribute('formatVersion', labels.formatVersion);
  return `<record${attributes}>\n${children}${score}</record>\n`;
}

export const xmlCollectionLayout = (options: DocumentOptions): Layout => ({
  head: `${XML_DECLARATION}<collection xmlns="${COLLECTION_NAMESPACE}">\n`,
  tail: () => ['</collection>\n'],
  item: (record) => recordElement(record, options),
});
