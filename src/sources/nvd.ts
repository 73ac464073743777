import { isList, isObject, textOf, type JsonObject } from '../core/json.js';
import { CVSS_2_0, CVSS_3_0, CVSS_3_1, CVSS_4_0 } from '../systems/registry.js';
import { brokenFinding, itemsOf, wrapperFinding, type Finding, type JsonSource } from './finding.js';

const METRIC_KEYS = new Map([
  ['cvssMetricV2', CVSS_2_0],
  ['cvssMetricV30', CVSS_3_0],
  ['cvssMetricV31', CVSS_3_1],
  ['cvssMetricV40', CVSS_4_0],
]);

const isCve = (value: unknown): boolean =>
  isObject(value) &&
  typeof value.id === 'string' &&
  ('sourceIdentifier' in value ||
    'vulnStatus' in value ||
    (isObject(value.metrics) && Object.keys(value.metrics).some((key) => key.startsWith('cvssMetric'))));

const isItem = (value: unknown): boolean =>
  isObject(value) &&
  isObject(value.cve) &&
  (isCve(value.cve) || (typeof value.cve.id === 'string' && Object.keys(value).length === 1));

function* readCve(cve: JsonObject, path: string): Generator<Finding> {
  const id = textOf(cve.id);
  const metrics = cve.metrics ?? {};
  if (!isObject(metrics)) {
    yield brokenFinding({ id }, metrics, `${path}/metrics`);
    return;
  }
  for (const key in metrics) {
    if (!key.startsWith('cvssMetric')) continue;
    for (const [entry, at] of itemsOf(metrics[key], `${path}/metrics/${key}`)) {
      const labels = isObject(entry) ? { id, source: textOf(entry.source), type: textOf(entry.type) } : { id };
      yield wrapperFinding(labels, entry, 'cvssData', { path: at, hint: METRIC_KEYS.get(key) });
    }
  }
}

/** One entry of an NVD 2.0 feed, with or without its `cve` wrapper. */
function readNvdItem(item: unknown, path: string): Iterable<Finding> {
  if (!isObject(item)) return [brokenFinding({}, item, path)];
  if (!('cve' in item)) return readCve(item, path);
  return isObject(item.cve) ? readCve(item.cve, `${path}/cve`) : [brokenFinding({}, item.cve, `${path}/cve`)];
}

/** `cve_items` is the list in the yearly feeds that Fraunhofer FKIE rebuilds. */
const NVD_LISTS = ['vulnerabilities', 'cve_items'];

const isNvdFeed = (document: JsonObject): boolean =>
  document.format === 'NVD_CVE' ||
  'cve_items' in document ||
  (document.totalResults === 0 && 'resultsPerPage' in document) ||
  ('vulnerabilities' in document &&
    ('resultsPerPage' in document || (isList(document.vulnerabilities) && isItem(document.vulnerabilities[0]))));

export const nvd: JsonSource = {
  kind: 'nvd',
  feed: { lists: NVD_LISTS.map((key) => `/${key}`), read: readNvdItem },
  matches: (document) => isItem(document) || isCve(document) || isNvdFeed(document),
  *read(document, path) {
    if (!isNvdFeed(document)) {
      yield* readNvdItem(document, path);
      return;
    }
    for (const key of NVD_LISTS)
      for (const [item, at] of itemsOf(document[key], `${path}/${key}`)) yield* readNvdItem(item, at);
  },
};
