import { advisoryRating } from '../../model/ratings.js';
import { elementsBelow } from '../../syntax/xml/element.js';
import type { XmlKind } from '../kind.js';
import { declaredScores, type ScorePlace } from '../shared/declared.js';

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
  read(definition) {
    const findings = elementsBelow(definition, ({ name }) => name === 'cve').map((cve) => {
      // SUSE writes `CVE-… at NVD`, and an element for each source.
      const [id, source] = cve.text.split(/\sat\s+/).map((part) => part.trim());
      const rating = advisoryRating([cve.textAt('@impact|@priority|../severity') ?? '']);
      return { id, source, rating, place: cve.place, scores: declaredScores(cve, SCORES) };
    });
    const scored = new Set(findings.flatMap(({ id, scores }) => (scores.length > 0 ? id : [])));
    return findings.filter(({ id, scores }) => scores.length > 0 || !scored.has(id));
  },
};
