import { quote } from '../../core/text.js';
import { failureByStatus, incompleteScan } from '../../model/finding.js';
import { mergeCopies, type FoundScore } from '../../model/found-score.js';
import { checkLabels, cvesIn } from '../../model/ids.js';
import { suppressedAs } from '../../model/labels.js';
import { ratingOf, toolRating, worstScore } from '../../model/ratings.js';
import type { XmlElement } from '../../syntax/xml/element.js';
import { scoreIn } from '../../vector/stated.js';
import type { XmlKind } from '../kind.js';
import { placedScores } from '../shared/declared.js';
import { claimsAt } from '../shared/first.js';
import { toolScore } from '../shared/from-nodes.js';

const SCORES = [{ in: 'nvt/severities/severity', vector: 'value', claims: { base: 'score' }, source: 'origin' }];
const TAG = /(?:^|\|)cvss_base_vector=([^|]+)/d;

/** Older reports have the vector only among the tags; newer ones repeat it there. */
function taggedScore(result: XmlElement): FoundScore[] {
  const tags = result.at('nvt/tags');
  const bounds = tags && TAG.exec(tags.text)?.indices?.[1];
  if (!tags || !bounds) return [];
  const claims = claimsAt(result, 'base', 'nvt/cvss_base');
  return [toolScore(tags.place, { vector: tags.part(...bounds), claims })];
}

export const openVas: XmlKind = {
  name: 'openvas',
  roots: ['report', 'results', 'result', 'get_reports_response', 'get_results_response'],
  tells(root) {
    if (root.name === 'report') return root.attributes.has('format_id');
    if (root.name === 'results') return root.attributes.has('start') && root.attributes.has('max');
    return root.name !== 'result' || root.at('nvt') !== undefined;
  },
  items: ['result'],
  read(result) {
    const refs = result.all('nvt/refs/ref').filter((ref) => ref.textAt('@type')?.toLowerCase() === 'cve');
    const cves = cvesIn([...refs.map((ref) => ref.textAt('@id')), ...result.textsAt('nvt/cve')].join());
    const listed = placedScores(result, SCORES);
    const tagged = taggedScore(result);
    const merged = mergeCopies([...listed, ...tagged]);
    const threat = result.textAt('threat');
    // A lean report has only the number: -1 for a false positive, 0 for a log entry, and less for the scanner's own messages.
    const severity = scoreIn(result.textAt('severity'));
    const suppressed = threat === 'False Positive' || severity === -1;
    const isMessage = threat === 'Error' || (threat === null && !suppressed && severity !== undefined && severity <= 0);
    return [
      {
        ...checkLabels(result.textAt('nvt/@oid'), cves),
        products: result.textsAt('host'),
        title: result.textAt('nvt/name|name'),
        ...(suppressed && suppressedAs('False Positive', result.textAt('overrides/override/text') ?? undefined)),
        // A result without a check only tells how another was detected.
        rating:
          isMessage || !(result.at('nvt') ?? threat ?? severity)
            ? 'NONE'
            : ratingOf(suppressed ? result.textAt('original_threat') : threat),
        unjudged: severity === undefined && !suppressed && !isMessage && toolRating(threat).unjudged,
        statedScore: worstScore([
          result.textAt(suppressed ? 'original_severity|nvt/cvss_base' : 'severity|nvt/cvss_base'),
        ]),
        place: result.place,
        // Where the two differ, the list counts, and the tag is reported as unread.
        scores: listed.length > 0 ? merged.filter((score) => score !== tagged[0]) : merged,
      },
    ];
  },
  close({ root }) {
    const status = root.name.endsWith('_response') ? root.textAt('@status') : null;
    const why =
      status === null || status.startsWith('2')
        ? failureByStatus(root.textsAt('scan_run_status|report/scan_run_status|report/report/scan_run_status'))
        : `the response has the status ${quote(status)}, ${quote(root.textAt('@status_text') ?? '')}`;
    return why ? [incompleteScan(why, root.place)] : [];
  },
};
