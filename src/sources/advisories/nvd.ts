import { warning } from '../../core/issue.js';
import { dig, firstOf, isObject, textOf, type JsonObject } from '../../core/json.js';
import { loneFinding, retracted, type Finding } from '../../model/finding.js';
import type { FoundScore } from '../../model/found-score.js';
import { utcTime } from '../../model/revision.js';
import type { JsonNode } from '../../syntax/json/node.js';
import type { Node } from '../../syntax/node.js';
import { elementsBelow } from '../../syntax/xml/element.js';
import { nistScore } from '../general/nist.js';
import type { JsonKind, XmlKind } from '../kind.js';
import { declaredScores } from '../shared/declared.js';
import { brokenScore, cvssDataScores, versionKeys, wrapperScore } from '../shared/first.js';

const METRIC_KEYS = versionKeys({
  cvssMetricV2: '2.0',
  cvssMetricV30: '3.0',
  cvssMetricV31: '3.1',
  cvssMetricV40: '4.0',
});
/** `cve_items` is the list in the yearly feeds that Fraunhofer FKIE rebuilds. */
const LISTS = ['vulnerabilities', 'cve_items'];

const isCveObject = (value: unknown): boolean =>
  isObject(value) &&
  typeof value.id === 'string' &&
  (('sourceIdentifier' in value && 'descriptions' in value) ||
    (isObject(value.metrics) && Object.keys(value.metrics).some((key) => key.startsWith('cvssMetric'))));

const isLikeCve = (value: unknown): boolean =>
  isObject(value) && typeof value.id === 'string' && ('sourceIdentifier' in value || 'vulnStatus' in value);

const isLikeItem = (value: unknown): boolean =>
  isObject(value) &&
  isObject(value.cve) &&
  (isLikeCve(value.cve) || (typeof value.cve.id === 'string' && Object.keys(value).length === 1));

const isFeed = (document: JsonObject): boolean =>
  document.format === 'NVD_CVE' ||
  'cve_items' in document ||
  isCveObject(dig(firstOf(document.vulnerabilities), 'cve'));

const isLikeFeed = (document: JsonObject): boolean =>
  'resultsPerPage' in document
    ? document.totalResults === 0 || 'vulnerabilities' in document
    : isLikeItem(firstOf(document.vulnerabilities));

function scoresIn(metrics: JsonNode): FoundScore[] {
  if (!isObject(metrics.json ?? {})) return [brokenScore(metrics)];
  const scores: FoundScore[] = [];
  for (const key in metrics.object) {
    if (!key.startsWith('cvssMetric') || metrics.object[key] === null) continue;
    for (const entry of metrics.named(key)) scores.push(...cvssDataScores(entry, { label: METRIC_KEYS.get(key) }));
  }
  return scores;
}

function readCve(cve: JsonNode): Finding[] {
  const { id, lastModified, vulnStatus } = cve.object;
  const finding: Finding = {
    id: textOf(id),
    database: 'NVD',
    modified: utcTime(textOf(lastModified)),
    rating: 'NONE',
    place: cve.place,
    scores: scoresIn(cve.member('metrics')),
  };
  return [vulnStatus === 'Rejected' ? { ...finding, ...retracted('rejected') } : finding];
}

/** NVD's API answers in pages, and one page is easily taken for the whole. */
const closePage: NonNullable<JsonKind['close']> = ({ root, itemCount }) => {
  const { totalResults: total, startIndex: start } = root.object;
  if (typeof total !== 'number' || itemCount >= total) return [];
  const from = typeof start === 'number' ? `, from startIndex ${start}` : '';
  const message = `this NVD page holds ${itemCount} of ${total} results (totalResults)${from}; the rest are on other pages`;
  return [
    warning('incomplete-page', message, {
      value: itemCount,
      expected: total,
      ...(typeof start === 'number' && { start }),
    }),
  ];
};

export const nvdFeed: JsonKind = {
  name: 'nvd',
  tells: ({ object }) => isFeed(object),
  resembles: ({ object }) => isLikeFeed(object),
  items: LISTS,
  read(item) {
    const cve = 'cve' in item.object ? item.member('cve') : item;
    if (isObject(cve.json)) return readCve(cve);
    return typeof cve.json === 'string' && cve !== item ? [] : [loneFinding(brokenScore(cve))];
  },
  close: closePage,
};

/** One entry of a feed, with or without its `cve` wrapper. */
export const nvdEntry: JsonKind = {
  name: 'nvd',
  tells: ({ object }) => isCveObject(object) || isCveObject(object.cve),
  resembles: ({ object }) => isLikeCve(object) || isLikeItem(object),
  read: (item) => readCve(isObject(item.object.cve) ? item.member('cve') : item),
};

/** The older feeds say only in its description that a CVE is rejected. */
const REJECTED = /^(\*\* REJECT \*\*|Rejected reason:)/;

/** They hold NVD's own scores only, which get the labels that NVD 2.0 gives those. */
function olderFinding(item: Node, scores: FoundScore[], id: string, modified: string, description: string): Finding {
  const finding: Finding = {
    id: item.textAt(id),
    source: 'nvd@nist.gov',
    type: 'Primary',
    database: 'NVD',
    modified: utcTime(item.textAt(modified)),
    rating: 'NONE',
    place: item.place,
    scores,
  };
  return REJECTED.test(item.textAt(description) ?? '') ? { ...finding, ...retracted('rejected') } : finding;
}
const LEGACY_KEYS = versionKeys({ baseMetricV2: '2.0', baseMetricV3: '3' });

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
    const impact = item.member('impact');
    const scores = Object.keys(impact.object)
      .filter((key) => LEGACY_KEYS.has(key) && impact.object[key] !== null)
      .map((key) =>
        wrapperScore(impact.member(key), key.replace('baseMetric', 'cvss'), { label: LEGACY_KEYS.get(key) }),
      );
    return [
      olderFinding(item, scores, 'cve/CVE_data_meta/ID', 'lastModifiedDate', 'cve/description/description_data/value'),
    ];
  },
  close: closePage,
};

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
    return [
      olderFinding(entry, scores, '@id|@name|cve-id', 'last-modified-datetime|@modified', 'summary|desc/descript'),
    ];
  },
};
