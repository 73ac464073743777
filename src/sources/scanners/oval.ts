import { elementsBelow } from '../../syntax/xml/element.js';
import { declaredScores, type ScorePlace } from '../declared.js';
import type { XmlKind } from '../kind.js';

const SCORES: ScorePlace[] = [
  { vector: '@cvss2', version: '2.0' },
  { vector: '@cvss3', version: '3' },
  { vector: '@cvss4', version: '4.0' },
  { vector: '@cvss_vector', claims: { score: '@cvss_score', severity: '@cvss_severity' } },
];

export const oval: XmlKind = {
  name: 'oval',
  roots: ['oval_definitions'],
  tells: () => true,
  items: ['definition'],
  read: (definition) =>
    elementsBelow(definition, ({ name }) => name === 'cve').flatMap((cve) => {
      // SUSE writes `CVE-… at NVD`.
      const [id, source] = cve.text.split(/\s+at\s+/);
      return declaredScores(cve, { id, source }, SCORES);
    }),
};
