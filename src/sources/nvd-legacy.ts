import { dig, isObject, textOf } from '../core/json.js';
import { CVSS_2_0 } from '../systems/registry.js';
import { brokenFinding, itemsOf, wrapperFinding, type Finding, type JsonSource } from './finding.js';

/** The older feeds hold NVD's own scores only; this is how NVD 2.0 labels those. */
export const NVD_LABELS = { source: 'nvd@nist.gov', type: 'Primary' };

function* readItem(item: unknown, path: string): Generator<Finding> {
  if (!isObject(item)) {
    yield brokenFinding({}, item, path);
    return;
  }
  const labels = { id: textOf(dig(item, 'cve', 'CVE_data_meta', 'ID')), ...NVD_LABELS };
  for (const [key, wrapper] of Object.entries(isObject(item.impact) ? item.impact : {})) {
    const context = { path: `${path}/impact/${key}` };
    if (key === 'baseMetricV2' && wrapper !== null)
      yield wrapperFinding(labels, wrapper, 'cvssV2', { ...context, hint: CVSS_2_0 });
    if (key === 'baseMetricV3' && wrapper !== null) yield wrapperFinding(labels, wrapper, 'cvssV3', context);
  }
}

/** NVD's feeds 1.0 and 1.1, and its API 1.0. */
export const nvdLegacy: JsonSource = {
  kind: 'nvd',
  feed: { lists: ['/CVE_Items', '/result/CVE_Items'], read: readItem },
  matches: (document) =>
    'CVE_Items' in document ||
    dig(document, 'result', 'CVE_Items') !== undefined ||
    isObject(dig(document, 'cve', 'CVE_data_meta')),
  *read(document, path) {
    if (isObject(document.cve)) {
      yield* readItem(document, path);
      return;
    }
    const items =
      'CVE_Items' in document
        ? itemsOf(document.CVE_Items, `${path}/CVE_Items`)
        : itemsOf(dig(document, 'result', 'CVE_Items'), `${path}/result/CVE_Items`);
    for (const [item, at] of items) yield* readItem(item, at);
  },
};
