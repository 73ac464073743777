import { isObject } from '../../core/json.js';
import { unescapeText } from '../../core/text.js';
import { isScoreElement } from '../../formats/xml/read.js';
import { loneFinding } from '../../model/finding.js';
import { COMPONENT_PARTS } from '../../model/labels.js';
import { COLLECTION_FORMAT, COLLECTION_NAMESPACE } from '../../model/own-formats.js';
import type { XmlElement } from '../../syntax/xml/element.js';
import { scoreIn } from '../../vector/stated.js';
import type { JsonKind, XmlKind } from '../kind.js';
import { brokenScore, elementScore, objectScore } from '../shared/first.js';
import { labelsInJson, readLabels, writtenWith } from './read-labels.js';

/** What `--to json` writes for several scores. */
export const jsonCollection: JsonKind = {
  name: 'collection',
  tells: ({ object }) => object.format === COLLECTION_FORMAT,
  items: ['records'],
  read(entry) {
    const { json, object, place } = entry;
    if (!isObject(json)) return [loneFinding(brokenScore(entry))];
    const scores = object.cvss === null ? [] : [objectScore(entry.member('cvss'), { lone: true })];
    return [
      {
        ...labelsInJson(object),
        place,
        scores,
        statedScore: scoreIn(object.statedScore),
        written: writtenWith(object.formatVersion),
      },
    ];
  },
};

/** What `--to xml` writes for several scores. */
export const xmlCollection: XmlKind = {
  name: 'collection',
  roots: ['collection'],
  tells: ({ namespace }) => namespace === COLLECTION_NAMESPACE,
  items: ['record'],
  read(record) {
    const textAt = ({ attributes }: XmlElement, name: string): string | undefined => {
      const attribute = attributes.get(name);
      return attribute && unescapeText(attribute.untrimmed);
    };
    const labels = readLabels(({ key, shape, xml }) => {
      if (!xml) return textAt(record, key);
      const [element, attribute] = xml;
      return record.elements
        .filter(({ name }) => name === element)
        .map((item) => {
          const name = textAt(item, attribute);
          const parts = COMPONENT_PARTS.map((part) => [part, textAt(item, part)] as const);
          return shape === 'texts' ? name : { name, ...Object.fromEntries(parts) };
        });
    });
    const scores = record.elements.filter(isScoreElement).map(elementScore);
    const statedScore = scoreIn(textAt(record, 'statedScore'));
    return [
      { ...labels, place: record.place, scores, statedScore, written: writtenWith(textAt(record, 'formatVersion')) },
    ];
  },
};
