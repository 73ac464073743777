import { incompleteScan, informational } from '../../model/finding.js';
import { checkLabels } from '../../model/ids.js';
import { toolRating } from '../../model/ratings.js';
import type { XmlKind } from '../kind.js';
import { declaredScores, type ScorePlace } from '../shared/declared.js';

const temporal = (key: string, version: string): ScorePlace => ({
  vector: `${key}_vector`,
  fragment: `${key}_temporal_vector`,
  version,
  claims: { base: `${key}_base_score`, temporal: `${key}_temporal_score` },
});

const SCORES: ScorePlace[] = [
  temporal('cvss3', '3'),
  {
    vector: 'cvss4_vector',
    fragment: 'cvss4_threat_vector|cvss4_temporal_vector',
    version: '4.0',
    // FIRST's base score of 4.0 is that of the whole vector; Tenable's is without the threat metrics.
    claims: { score: 'cvss4_base_score', threat: 'cvss4_threat_score|cvss4_temporal_score' },
  },
  temporal('cvss', '2.0'),
];

export const nessus: XmlKind = {
  name: 'nessus',
  roots: ['NessusClientData_v2'],
  tells: () => true,
  items: ['ReportItem'],
  read(item) {
    const { id, aliases } = checkLabels(
      item.textAt('@pluginID'),
      item.textsAt('cve'),
      item.textAt('cvss_score_source'),
    );
    const own = toolRating(item.textAt('@severity'), 0);
    const { rating, unjudged } = own.rating || !item.at('risk_factor') ? own : toolRating(item.textAt('risk_factor'));
    const scores = declaredScores(item, SCORES);
    // A compliance check that passed has the severity 1.
    if (scores.length === 0 && (rating === 'NONE' || item.textAt('compliance-result') === 'PASSED'))
      return [informational(item.place)];
    const title = item.textAt('@pluginName|plugin_name');
    return [
      {
        id,
        aliases,
        title,
        source: 'Tenable',
        products: item.textsAt('../@name'),
        rating,
        unjudged,
        place: item.place,
        scores,
      },
    ];
  },
  close: ({ root, itemCount }) =>
    itemCount > 0 || root.at('Report') ? [] : [incompleteScan('the file has no <Report>', root.place)],
};
