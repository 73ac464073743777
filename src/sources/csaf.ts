import { dig, isObject, textOf, textsOf } from '../core/json.js';
import { CVSS_2_0, CVSS_4_0 } from '../systems/registry.js';
import { itemsOf, keyedFindings, type JsonSource } from './finding.js';

const METRIC_KEYS = new Map([
  ['cvss_v2', CVSS_2_0],
  ['cvss_v3', undefined],
  ['cvss_v4', CVSS_4_0],
]);

/** CSAF 2.0, with `scores[]`, and 2.1, with `metrics[].content`. */
export const csaf: JsonSource = {
  kind: 'csaf',
  matches: ({ document }) => isObject(document) && ('csaf_version' in document || isObject(document.tracking)),
  *read(advisory, path) {
    const trackingId = textOf(dig(advisory, 'document', 'tracking', 'id'));
    const publisher = textOf(dig(advisory, 'document', 'publisher', 'name'));
    for (const [vulnerability, at] of itemsOf(advisory.vulnerabilities, `${path}/vulnerabilities`)) {
      const id = textOf(dig(vulnerability, 'cve')) ?? trackingId;
      for (const [entry, entryPath] of ['scores', 'metrics'].flatMap((key) =>
        itemsOf(dig(vulnerability, key), `${at}/${key}`),
      )) {
        const labels = {
          id,
          source: textOf(dig(entry, 'source')) ?? publisher,
          products: textsOf(dig(entry, 'products')),
        };
        const content = dig(entry, 'content');
        yield* keyedFindings(labels, content ?? entry, content ? `${entryPath}/content` : entryPath, METRIC_KEYS);
      }
    }
  },
};
