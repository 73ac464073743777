import { distinct } from '../../core/collections.js';
import { dig, isList, isObject, textOf } from '../../core/json.js';
import type { Grade } from '../../model/finding.js';
import { labelled, type FoundScore } from '../../model/found-score.js';
import type { Labels } from '../../model/labels.js';
import { advisoryRating } from '../../model/ratings.js';
import type { JsonKind } from '../kind.js';
import { keyedScores, versionKeys } from '../shared/first.js';

const METRIC_KEYS = versionKeys({ cvssV2_0: '2.0', cvssV3_0: '3.0', cvssV3_1: '3.1', cvssV4_0: '4.0' });
const CONTAINER_TYPES = new Map([
  ['cna', 'Primary'],
  ['adp', 'Secondary'],
]);

function productsOf(affected: unknown): string[] {
  const names: string[] = [];
  for (const entry of isList(affected) ? affected : [affected]) {
    const name = isObject(entry) ? (textOf(entry.product) ?? textOf(entry.packageName)) : null;
    if (name !== null && name !== 'n/a') names.push(name);
  }
  return distinct(names);
}

/** Where Apache, Red Hat and others put a rating in words. */
const RATINGS = 'cna/metrics/other/content/text|cna/metrics/other/content/value';

/** CVE Record 5. */
export const cve: JsonKind = {
  name: 'cve',
  tells: ({ object }) =>
    isObject(dig(object.containers, 'cna')) ||
    (isObject(object.containers) && (object.dataType === 'CVE_RECORD' || isObject(object.cveMetadata))),
  resembles: ({ object }) => object.dataType === 'CVE_RECORD' || isObject(object.cveMetadata),
  read(record) {
    const id = textOf(dig(record.object.cveMetadata, 'cveId'));
    const containers = record.member('containers');
    const scores: FoundScore[] = [];
    let ofAssigner: Labels | undefined;
    for (const key in containers.object) {
      const type = CONTAINER_TYPES.get(key);
      for (const container of type ? containers.named(key) : []) {
        const { providerMetadata: provider, affected, metrics } = container.object;
        if (!metrics) continue;
        const source = textOf(dig(provider, 'shortName')) ?? textOf(dig(provider, 'orgId'));
        const labels = { source, type, products: productsOf(affected) };
        if (key === 'cna') ofAssigner = labels;
        for (const metric of container.named('metrics'))
          scores.push(...labelled(keyedScores(metric, METRIC_KEYS), labels));
      }
    }
    const ratingInWords = (): Grade => ({ rating: advisoryRating(containers.textsAt(RATINGS)) });
    if (scores.length > 0) return [{ id, place: record.place, scores, gradeBeside: ratingInWords }];
    return [{ ...ofAssigner, id, ...ratingInWords(), place: record.place, scores }];
  },
};
