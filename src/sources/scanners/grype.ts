import { isList, isObject } from '../../core/json.js';
import { labelled, mergeCopies, type FoundScore } from '../../model/found-score.js';
import { componentsAt, holdsVersion, suppressedAs, withPart, type Component } from '../../model/labels.js';
import { ratingOf, toolRating, worstRating } from '../../model/ratings.js';
import type { Node } from '../../syntax/node.js';
import type { JsonKind } from '../kind.js';
import { placedScores, type ScorePlace } from '../shared/declared.js';

const SCORES: ScorePlace[] = [
  {
    in: 'cvss',
    vector: 'vector',
    versionAt: 'version',
    claims: { score: 'metrics/baseScore' },
    source: 'source',
    type: 'type',
  },
  { in: 'cvssV2', vector: 'vector', version: '2.0', claims: { base: 'baseScore' } },
  { in: 'cvssV3', vector: 'vector', version: '3', claims: { base: 'baseScore' } },
];

const isIgnored = ({ name }: Node): boolean => name === 'ignoredMatches';

/** Paths begin at what was scanned. One with the version in it, such as a jar's, is the package and no lock file. */
function componentsOfMatch(match: Node): Component[] {
  const components = componentsAt(match, 'artifact/name', 'artifact/version', 'artifact/purl');
  const path = match.textAt('artifact/locations/path')?.replace(/^\//, '');
  const version = components[0]?.version;
  return withPart(components, 'file', holdsVersion(path ?? '', version ?? '') ? null : path);
}

export const grype: JsonKind = {
  name: 'grype',
  tells: (root) =>
    'matches' in root.object &&
    (root.textAt('descriptor/name') === 'grype' ||
      (root.at('matches/vulnerability') && root.at('matches/artifact')) !== undefined),
  resembles: ({ object }) =>
    (isList(object.matches) && object.matches.length === 0) ||
    (isObject(object.vulnerability) && isObject(object.artifact)),
  isItem: ({ name, object }) => name === 'matches' || name === 'ignoredMatches' || 'artifact' in object,
  withholdsScores: isIgnored,
  read(match) {
    const advisories = match.all('vulnerability|relatedVulnerabilities');
    const ownId = match.textsAt('vulnerability/id');
    const suppressed = isIgnored(match);
    // Two related advisories are each other's neighbours, not each other's aliases.
    const scoresOf = (advisory: Node): FoundScore[] =>
      labelled(placedScores(advisory, SCORES), {
        id: advisory.textAt('id'),
        aliases: advisory.name === 'vulnerability' ? undefined : ownId,
      });
    return [
      {
        id: ownId[0],
        aliases: advisories.flatMap((advisory) => advisory.textsAt('id')),
        components: componentsOfMatch(match),
        ...(suppressed &&
          suppressedAs(
            match.textAt('appliedIgnoreRules/vex-status'),
            match.textAt('appliedIgnoreRules/reason') ?? undefined,
          )),
        ...toolRating(match.textAt('vulnerability/severity')),
        ratingBeside: () => ({ rating: worstRating(match.textsAt('relatedVulnerabilities/severity').map(ratingOf)) }),
        place: match.place,
        // An ignored match is counted, but its scores stay out of the output, as the user told Grype.
        scores: suppressed ? [] : mergeCopies(advisories.flatMap(scoresOf)),
      },
    ];
  },
};
