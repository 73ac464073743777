import { vectorFromFields } from '../formats/fields.js';
import { childAt, childrenNamed, descendants, textAt, type XmlElement } from '../formats/xml/element.js';
import { metricNamed } from '../systems/lookup.js';
import { CVSS_2_0 } from '../systems/registry.js';
import { state, type Stated } from '../vector/stated.js';
import type { Finding, XmlSource } from './finding.js';
import { NVD_LABELS } from './nvd-legacy.js';

function readBaseMetrics(id: string | null, element: XmlElement): Finding {
  const place = { line: element.line };
  const fields = element.children
    .filter(({ name }) => metricNamed(CVSS_2_0, name))
    .map(({ name, text, line }) => ({ name, value: text, place: { line } }));
  const stated: Stated = {};
  const score = childAt(element, 'score');
  state(stated, 'base', score?.text);
  return {
    labels: { id, ...NVD_LABELS, source: textAt(element, 'source') ?? NVD_LABELS.source },
    place,
    reading: {
      ...vectorFromFields(CVSS_2_0, fields, 'xml', place),
      system: CVSS_2_0,
      stated,
      placeOf: () => ({ line: score?.line }),
    },
  };
}

/** NVD's XML feed 2.0, which has metric elements and no vector. */
export const nvdXml: XmlSource = {
  kind: 'nvd',
  feed: { root: 'nvd', item: 'entry' },
  // Feed 1.2 has the same root, and keeps its vectors in attributes that the general reader finds.
  matches: ({ name, attributes }) => name === 'nvd' && !attributes.get('nvd_xml_version')?.startsWith('1'),
  *read(root) {
    for (const entry of childrenNamed(root, 'entry')) {
      const id = entry.attributes.get('id') ?? textAt(entry, 'cve-id');
      for (const element of descendants(entry, ({ name }) => name === 'base_metrics'))
        if (!element.cut) yield readBaseMetrics(id, element);
    }
  },
};
