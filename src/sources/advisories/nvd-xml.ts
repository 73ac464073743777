import { elementsBelow } from '../../syntax/xml/element.js';
import { nistScore } from '../general/nist.js';
import type { XmlKind } from '../kind.js';
import { declaredScores } from '../shared/declared.js';
import { NVD_LABELS } from './nvd-legacy.js';

const FEED_1_2 = [
  { vector: '@CVSS_vector', version: '2.0', claims: { base: '@CVSS_base_score', score: '@CVSS_score' } },
];

/** NVD's XML feeds: 2.0 has metric elements and no vector, 1.2 has attributes. */
export const nvdXml: XmlKind = {
  name: 'nvd',
  roots: ['nvd'],
  tells: (root) => root.namespace.includes('nist.gov') || root.attributes.has('nvd_xml_version'),
  resembles: () => true,
  items: ['entry'],
  read(entry) {
    const groups = elementsBelow(entry, ({ name }) => name === 'base_metrics');
    const scores = groups.length > 0 ? groups.map(nistScore) : declaredScores(entry, FEED_1_2);
    const id = entry.textAt('@id|@name|cve-id');
    return [{ id, source: NVD_LABELS.source, type: NVD_LABELS.type, rating: 'NONE', place: entry.place, scores }];
  },
};
