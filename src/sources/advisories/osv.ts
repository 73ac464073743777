import { dig, firstOf, isList, type JsonObject } from '../../core/json.js';
import { retracted, type Finding } from '../../model/finding.js';
import { labelled, type FoundScore, type Site } from '../../model/found-score.js';
import { componentsAt, type Component } from '../../model/labels.js';
import { advisoryRating } from '../../model/ratings.js';
import { utcTime } from '../../model/revision.js';
import type { JsonNode } from '../../syntax/json/node.js';
import type { Node } from '../../syntax/node.js';
import { hasKnownPrefix } from '../../vector/recognize.js';
import { scoreIn } from '../../vector/stated.js';
import type { JsonKind } from '../kind.js';
import { scoreFromNodes } from '../shared/from-nodes.js';

const OSV_KEY =
  /^(schema_version|id|modified|published|withdrawn|aliases|upstream|related|summary|details|severity|affected|references|credits|database_specific)$/;

function readSeverities(holder: Node): FoundScore[] {
  return holder.named('severity').flatMap((severity) => {
    const type = severity.textAt('type') ?? '';
    const score = severity.at('score');
    if (!score || !(/^cvss/i.test(type) || hasKnownPrefix(score.text))) return [];
    const version = /^CVSS_V(\d)$/i.exec(type)?.[1];
    // Some publishers put a number where the vector belongs.
    const isNumber = scoreIn(score.value) !== undefined;
    const site: Site = isNumber ? { claims: [['score', score]] } : { vector: score, claims: [] };
    const found = scoreFromNodes(score.place, site, version === undefined ? undefined : { name: type, version });
    return labelled([found], { source: severity.textAt('source') });
  });
}

const RATINGS =
  'database_specific/severity|severity/score|affected/ecosystem_specific/severity|affected/database_specific/severity';

const packagesIn = (affected: readonly Node[]): Component[] => [
  ...new Map(
    affected
      .flatMap((entry) => componentsAt(entry, 'package/name', 'package/version', 'package/purl'))
      .map((one) => [one.name, one]),
  ).values(),
];

/** An advisory may have scores of its own, and others for each package that it affects. */
export function osvFinding(record: JsonNode): Finding {
  const affected = record.named('affected');
  const scores = Object.keys(record.object).flatMap((key) => {
    if (key === 'severity') return readSeverities(record);
    if (key !== 'affected') return [];
    return affected.flatMap((entry) => labelled(readSeverities(entry), { components: packagesIn([entry]) }));
  });
  const isWithdrawn = record.textAt('withdrawn') !== null;
  const rating = advisoryRating(record.textsAt(RATINGS));
  return {
    id: record.textAt('id'),
    aliases: record.textsAt('aliases'),
    components: packagesIn(affected),
    ...(isWithdrawn && retracted('withdrawn')),
    rating: isWithdrawn && rating === 'NONE' ? undefined : rating,
    place: record.place,
    scores,
  };
}

const hasOwnKeysOnly = (object: JsonObject): boolean => Object.keys(object).every((key) => OSV_KEY.test(key));
const hasPackage = ({ affected }: JsonObject): boolean => dig(firstOf(affected), 'package', 'ecosystem') !== undefined;
const hasTypedSeverity = ({ severity }: JsonObject): boolean =>
  dig(firstOf(severity), 'score') !== undefined && dig(firstOf(severity), 'type') !== undefined;

export const osv: JsonKind = {
  name: 'osv',
  tells: ({ object }) =>
    (hasPackage(object) && hasOwnKeysOnly(object)) ||
    (typeof object.id === 'string' && 'modified' in object && (hasPackage(object) || hasOwnKeysOnly(object))),
  resembles: ({ object }) =>
    typeof object.id === 'string' &&
    (hasTypedSeverity(object) ||
      ('schema_version' in object && hasOwnKeysOnly(object)) ||
      (isList(object.affected) && ('modified' in object || dig(object.affected[0], 'package') !== undefined))),
  read(record) {
    const finding: Finding = { ...osvFinding(record), database: 'OSV', modified: utcTime(record.textAt('modified')) };
    // In the answer to a query, an advisory affects what was asked about, whether or not it says how badly.
    const isUnratedAnswer = record.name === 'vulns' && finding.rating === 'NONE' && finding.scores.length === 0;
    return [isUnratedAnswer ? { ...finding, rating: undefined, unjudged: true } : finding];
  },
};
