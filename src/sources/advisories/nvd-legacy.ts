import { dig, isObject, textOf } from '../../core/json.js';
import { loneFinding } from '../../model/finding.js';
import type { JsonKind } from '../kind.js';
import { brokenScore, versionKeys, wrapperScore } from '../shared/first.js';
import { closePage } from './nvd.js';

/** The older feeds hold NVD's own scores only; this is how NVD 2.0 labels those. */
export const NVD_LABELS = { source: 'nvd@nist.gov', type: 'Primary' };
const METRIC_KEYS = versionKeys({ baseMetricV2: '2.0', baseMetricV3: '3' });

/** NVD's feeds 1.0 and 1.1, and its API 1.0. */
export const nvdLegacy: JsonKind = {
  name: 'nvd',
  tells: ({ object }) =>
    'CVE_Items' in object ||
    dig(object.result, 'CVE_Items') !== undefined ||
    isObject(dig(object.cve, 'CVE_data_meta')),
  isItem: (node, root) => node.name === 'CVE_Items' || (node === root && isObject(root.object.cve)),
  read(item) {
    if (!isObject(item.json)) return [loneFinding(brokenScore(item))];
    const id = textOf(dig(item.json, 'cve', 'CVE_data_meta', 'ID'));
    const impact = item.member('impact');
    const scores = Object.keys(impact.object)
      .filter((key) => METRIC_KEYS.has(key) && impact.object[key] !== null)
      .map((key) =>
        wrapperScore(impact.member(key), key.replace('baseMetric', 'cvss'), { label: METRIC_KEYS.get(key) }),
      );
    return [{ id, source: NVD_LABELS.source, type: NVD_LABELS.type, rating: 'NONE', place: item.place, scores }];
  },
  close: closePage,
};
