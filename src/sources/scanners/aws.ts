import { isList, type JsonObject } from '../../core/json.js';
import { declaredScores, textAt, type ScorePlace } from '../declared.js';
import type { JsonKind } from '../kind.js';

/** A clean scan says nothing but that its list is empty. */
const isEmptyList = (object: JsonObject, key: string): boolean =>
  isList(object[key]) &&
  object[key].length === 0 &&
  Object.keys(object).every((other) => other === key || /^nextToken$/i.test(other));

const INSPECTOR_SCORES: ScorePlace[] = [
  {
    in: 'packageVulnerabilityDetails/cvss',
    vector: 'scoringVector',
    versionAt: 'version',
    claims: { score: 'baseScore' },
    source: textAt('source'),
  },
  // An adjusted score is that of the whole vector.
  {
    in: 'inspectorScoreDetails/adjustedCvss',
    vector: 'scoringVector',
    versionAt: 'version',
    claims: { score: 'score' },
    source: textAt('scoreSource'),
    isOverall: true,
  },
];

export const awsInspector: JsonKind = {
  name: 'inspector',
  tells: ({ object }) => 'findingArn' in object || isEmptyList(object, 'findings'),
  isItem: ({ object }) => 'findingArn' in object,
  read(finding) {
    const id = finding.textAt('packageVulnerabilityDetails/vulnerabilityId');
    return declaredScores(finding, { id, products: finding.textsAt('resources/id').slice(0, 1) }, INSPECTOR_SCORES);
  },
};

const HUB_SCORES: ScorePlace[] = [
  { in: 'Cvss', vector: 'BaseVector', versionAt: 'Version', claims: { score: 'BaseScore' }, source: textAt('Source') },
];
const TRIVY_SCORES = Object.entries({ V3: '3', V2: '2.0' }).map(([key, version]): ScorePlace => ({
  vector: `NvdCvssVector${key}`,
  version,
  claims: { score: `NvdCvssScore${key}` },
}));

export const awsSecurityHub: JsonKind = {
  name: 'security-hub',
  tells: ({ object }) => 'ProductArn' in object || isEmptyList(object, 'Findings'),
  isItem: ({ object }) => 'ProductArn' in object,
  read(finding) {
    const products = finding.textsAt('Resources/Id').slice(0, 1);
    return [
      ...finding
        .named('Vulnerabilities')
        .flatMap((entry) => declaredScores(entry, { id: entry.textAt('Id'), products }, HUB_SCORES)),
      ...finding
        .all('Resources/Details/Other')
        .flatMap((other) =>
          declaredScores(other, { id: other.textAt('CVE ID'), source: 'NVD', products }, TRIVY_SCORES),
        ),
    ];
  },
};
