import type { JsonNode } from '../../syntax/json/node.js';
import { declaredScores } from '../declared.js';
import { isAdvisoryId } from '../ids.js';
import { note, type JsonKind } from '../kind.js';

const typeOf = (element: JsonNode): string => element.textAt('type|@type') ?? '';
const versionOf = (element: JsonNode): string | undefined =>
  /^security_CvssV(\d)VulnAssessmentRelationship$/.exec(typeOf(element))?.[1];

/** The CVE first. */
function idsOf(vulnerability: JsonNode): string[] {
  const identifiers = vulnerability.named('externalIdentifier');
  const cves = identifiers
    .filter((entry) => entry.textAt('externalIdentifierType') === 'cve')
    .flatMap((entry) => entry.textsAt('identifier'));
  return [...cves, ...vulnerability.textsAt('externalIdentifier/identifier|name').filter(isAdvisoryId)];
}

/** SPDX 3, whose assessments point to the vulnerability, which may stand before or after them. */
export const spdx: JsonKind = {
  name: 'spdx',
  tells: (root) => '@graph' in root.object && /spdx/i.test(root.textsAt('@context|@context/*').join()),
  resembles: (root) =>
    '@graph' in root.object &&
    root.named('@graph').some((element) => 'spdxId' in element.object || typeOf(element) === 'CreationInfo'),
  items: ['@graph'],
  isReady: (element, { notes }) => !versionOf(element) || notes.has(element.textAt('from') ?? ''),
  read(element, document) {
    const version = versionOf(element);
    if (typeOf(element) === 'security_Vulnerability')
      for (const id of idsOf(element)) note(document, element.textAt('spdxId|@id') ?? '', id);
    if (!version) return [];
    const ids = [...(document.notes.get(element.textAt('from') ?? '') ?? [])];
    const claims = { score: 'security_score', severity: 'security_severity' };
    const labels = { id: ids[0], aliases: ids, source: element.textAt('suppliedBy'), products: element.textsAt('to') };
    return declaredScores(element, labels, [{ vector: 'security_vectorString', version, claims }]);
  },
};
