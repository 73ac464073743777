import { isList, type JsonObject } from '../../core/json.js';
import type { FoundScore } from '../../model/found-score.js';
import { componentsAt } from '../../model/labels.js';
import { worstScore } from '../../model/ratings.js';
import { osvFinding } from '../advisories/osv.js';
import type { JsonKind } from '../kind.js';

const OWN_KEYS = /^(results|experimental_\w+|image_metadata|license_summary)$/;

/** A clean scan says little more than that its results are empty or null. */
const isCleanScan = (object: JsonObject): boolean =>
  (object.results === null || (isList(object.results) && object.results.length === 0)) &&
  Object.keys(object).every((key) => OWN_KEYS.test(key));

/** osv-scanner's JSON report: OSV advisories under each package. */
export const osvScanner: JsonKind = {
  name: 'osv-scanner',
  tells: (root) =>
    'results' in root.object &&
    (isCleanScan(root.object) || root.at('results/packages/package/ecosystem') !== undefined),
  items: ['vulnerabilities'],
  read(advisory) {
    const { rating, scores, ...finding } = osvFinding(advisory);
    const components = componentsAt(advisory, '../package/name', '../package/version');
    const group = advisory.at('../groups', (one) => one.textsAt('ids').includes(finding.id ?? ''));
    // An advisory may score several packages apart, and only the scanned one is affected here.
    const isForOther = ({ labels }: FoundScore): boolean =>
      labels?.components?.[0]?.name !== components[0]?.name && labels?.components !== undefined;
    const hasOwn = scores.some((score) => !isForOther(score));
    return [
      {
        ...finding,
        components,
        rating: rating === 'NONE' ? undefined : rating,
        statedScore: worstScore([group?.textAt('max_severity')]),
        scores: scores.map((score) =>
          hasOwn && isForOther(score) ? score : { ...score, labels: { source: score.labels?.source } },
        ),
      },
    ];
  },
};
