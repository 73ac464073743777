import { isList, type JsonObject } from '../../core/json.js';
import { informational } from '../../model/finding.js';
import { labelled } from '../../model/found-score.js';
import { suppressedAs } from '../../model/labels.js';
import { bandOf, ratingOf, toolRating, worstScore } from '../../model/ratings.js';
import type { Node } from '../../syntax/node.js';
import type { Severity } from '../../systems/definition.js';
import type { JsonKind } from '../kind.js';
import { declaredScores, type ScorePlace } from '../shared/declared.js';
import { isPageToken, nextPage } from '../walk/unknown-document.js';

/** A clean scan says nothing but that its list is empty. */
const isEmptyList = (object: JsonObject, key: string): boolean =>
  isList(object[key]) &&
  object[key].length === 0 &&
  Object.keys(object).every((other) => other === key || /^nextToken$/i.test(other));

/** A page without findings may still have a next one. */
const close: NonNullable<JsonKind['close']> = ({ root }) =>
  root.children.filter((node) => isPageToken(node) && node.text !== '').map(nextPage);

const INSPECTOR_SCORES: ScorePlace[] = [
  {
    in: 'packageVulnerabilityDetails/cvss',
    vector: 'scoringVector',
    versionAt: 'version',
    claims: { score: 'baseScore' },
    source: 'source',
  },
  // An adjusted score is that of the whole vector.
  {
    in: 'inspectorScoreDetails/adjustedCvss',
    vector: 'scoringVector',
    versionAt: 'version',
    claims: { score: 'score' },
    source: 'scoreSource',
    isOverall: true,
  },
];

export const awsInspector: JsonKind = {
  name: 'inspector',
  tells: ({ object }) => 'findingArn' in object || isEmptyList(object, 'findings'),

  isItem: ({ object }) => 'findingArn' in object,
  close,
  read: (finding) => [
    {
      id: finding.textAt('packageVulnerabilityDetails/vulnerabilityId|codeVulnerabilityDetails/detectorId|title'),
      products: finding.textsAt('resources/id').slice(0, 1),
      title: finding.textAt('title'),
      ...(finding.object.status === 'SUPPRESSED' && suppressedAs('SUPPRESSED')),
      // Inspector closes a finding when it has been remediated.
      ...(finding.object.status === 'CLOSED' && suppressedAs('remediated', 'CLOSED')),
      ...toolRating(finding.textAt('severity')),
      statedScore: worstScore([finding.textAt('inspectorScore')]),
      place: finding.place,
      scores: declaredScores(finding, INSPECTOR_SCORES),
    },
  ],
};

const HUB_SCORES: ScorePlace[] = [
  { in: 'Cvss', vector: 'BaseVector', versionAt: 'Version', claims: { score: 'BaseScore' }, source: 'Source' },
];
const TRIVY_SCORES = Object.entries({ V3: '3', V2: '2.0' }).map(([key, version]): ScorePlace => ({
  vector: `NvdCvssVector${key}`,
  version,
  claims: { score: `NvdCvssScore${key}` },
}));

/** Older findings have only a number from 0 to 100, whose bands are those of CVSS times ten. */
function hubRating(finding: Node): Severity | undefined {
  const normalized = finding.textAt('Severity/Normalized');
  return (
    ratingOf(finding.textAt('Severity/Label')) ?? (normalized === null ? undefined : bandOf(Number(normalized) / 10))
  );
}

export const awsSecurityHub: JsonKind = {
  name: 'security-hub',
  tells: ({ object }) => 'ProductArn' in object || isEmptyList(object, 'Findings'),
  isItem: ({ object }) => 'ProductArn' in object,
  close,
  read(finding) {
    const rating = hubRating(finding);
    const status = finding
      .textsAt('Workflow/Status|RecordState')
      .find((state) => /^(SUPPRESSED|RESOLVED|ARCHIVED)$/.test(state));
    const shared = {
      title: finding.textAt('Title'),
      products: finding.textsAt('Resources/Id').slice(0, 1),
      ...(status && suppressedAs(status, finding.textAt('Note/Text') ?? undefined)),
      // Security Hub has no word for unknown, so a vulnerability that nobody has rated is "informational".
      rating: rating === 'NONE' ? undefined : rating,
      unjudged: rating === undefined && toolRating(finding.textAt('Severity/Label')).unjudged,
    };
    const vulnerabilities = [
      ...finding.named('Vulnerabilities').map((entry) => ({
        ...shared,
        id: entry.textAt('Id'),
        place: entry.place,
        scores: declaredScores(entry, HUB_SCORES),
      })),
      ...finding.all('Resources/Details/Other').flatMap((other) => {
        const scores = labelled(declaredScores(other, TRIVY_SCORES), { source: 'NVD' });
        const id = other.textAt('CVE ID');
        return id === null && scores.length === 0 ? [] : { ...shared, id, place: other.place, scores };
      }),
    ];
    if (vulnerabilities.length > 0) return vulnerabilities;
    if (finding.textAt('Compliance/Status') === 'PASSED') return [informational(finding.place)];
    const id = finding.textAt('Compliance/SecurityControlId|GeneratorId|Title');
    return [{ ...shared, id, rating, place: finding.place, scores: [] }];
  },
};
