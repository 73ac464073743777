import { dig, isObject, textOf } from '../core/json.js';
import { CVSS_2_0, CVSS_3_0, CVSS_3_1, CVSS_4_0 } from '../systems/registry.js';
import { itemsOf, keyedFindings, type JsonSource } from './finding.js';

const METRIC_KEYS = new Map([
  ['cvssV2_0', CVSS_2_0],
  ['cvssV3_0', CVSS_3_0],
  ['cvssV3_1', CVSS_3_1],
  ['cvssV4_0', CVSS_4_0],
]);
const CONTAINER_TYPES = new Map([
  ['cna', 'Primary'],
  ['adp', 'Secondary'],
]);

function productsOf(container: unknown): string[] {
  const names = itemsOf(dig(container, 'affected'), '').map(
    ([affected]) => textOf(dig(affected, 'product')) ?? textOf(dig(affected, 'packageName')),
  );
  return [...new Set(names.filter((name): name is string => name !== null && name !== 'n/a'))];
}

/** CVE Record 5. */
export const cve: JsonSource = {
  kind: 'cve',
  matches: (document) =>
    document.dataType === 'CVE_RECORD' ||
    isObject(document.cveMetadata) ||
    isObject(dig(document, 'containers', 'cna')),
  *read(document, path) {
    const id = textOf(dig(document, 'cveMetadata', 'cveId'));
    for (const [key, containers] of Object.entries(isObject(document.containers) ? document.containers : {})) {
      const type = CONTAINER_TYPES.get(key);
      for (const [container, at] of type ? itemsOf(containers, `${path}/containers/${key}`) : []) {
        const provider = dig(container, 'providerMetadata');
        const labels = {
          id,
          source: textOf(dig(provider, 'shortName')) ?? textOf(dig(provider, 'orgId')),
          type,
          products: productsOf(container),
        };
        for (const [metric, metricPath] of itemsOf(dig(container, 'metrics'), `${at}/metrics`))
          yield* keyedFindings(labels, metric, metricPath, METRIC_KEYS);
      }
    }
  },
};
