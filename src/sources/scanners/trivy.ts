import { declaredScores, type ScorePlace } from '../declared.js';
import type { JsonKind } from '../kind.js';

const SCORES = Object.entries({ V2: '2.0', V3: '3', V40: '4.0' }).map(([key, version]): ScorePlace => ({
  in: 'CVSS/*',
  vector: `${key}Vector`,
  version,
  claims: { score: `${key}Score` },
  source: ({ name }) => name,
}));

export const trivy: JsonKind = {
  name: 'trivy',
  tells: ({ object }) =>
    ('VulnerabilityID' in object && 'PkgName' in object) ||
    ('SchemaVersion' in object && ('ArtifactName' in object || 'ArtifactType' in object || 'Results' in object)) ||
    ('Target' in object && 'Vulnerabilities' in object),
  resembles: ({ object }) =>
    'VulnerabilityID' in object || 'ClusterName' in object || ('Target' in object && 'Type' in object),
  isItem: ({ object }) => 'VulnerabilityID' in object,
  read: (item) =>
    declaredScores(
      item,
      { id: item.textAt('VulnerabilityID'), aliases: item.textsAt('VendorIDs'), products: item.textsAt('PkgName') },
      SCORES,
    ),
};
