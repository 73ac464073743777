import { componentsAt, suppressedAs, withPart } from '../../model/labels.js';
import { toolRating } from '../../model/ratings.js';
import type { Node } from '../../syntax/node.js';
import type { JsonKind } from '../kind.js';
import { declaredScores, type ScorePlace } from '../shared/declared.js';

const source = 'assigner';
const OTHERS: ScorePlace[] = [
  { in: 'cvssSources', vector: 'vector', versionAt: 'cvssVersion', claims: { score: 'baseScore' }, source },
  { in: 'cvssDetails', vector: 'cvssV3Vector', version: '3', claims: { base: 'cvssV3BaseScore' }, source },
];
const OWN: ScorePlace = { vector: 'CVSSv3', claims: { score: 'cvssScore' } };

/** Where Snyk's primary score is of 4.0, `cvssScore` is that one, although it stands beside `CVSSv3`. */
function placesIn(item: Node): ScorePlace[] {
  const primary = item.named('cvssSources').find((entry) => entry.textAt('type') === 'primary');
  const isOf4 =
    primary?.textAt('vector')?.startsWith('CVSS:4') && primary.textAt('baseScore') === item.textAt('cvssScore');
  const isOf3 = item
    .named('cvssSources')
    .some(
      (entry) =>
        entry.textAt('vector') === item.textAt('CVSSv3') && entry.textAt('baseScore') === item.textAt('cvssScore'),
    );
  return [isOf4 && !isOf3 ? { vector: OWN.vector } : OWN, ...OTHERS];
}

const RATED_LISTS = ['vulnerabilities', 'infrastructureAsCodeIssues', 'ignore'];

const isFiltered = ({ parent }: Node): boolean => parent?.name === 'filtered';

export const snyk: JsonKind = {
  name: 'snyk',
  tells: (root) => {
    const { object } = root;
    if ('CVSSv3' in object && 'packageName' in object) return true;
    return (
      'vulnerabilities' in object &&
      (('ok' in object && ('dependencyCount' in object || 'packageManager' in object)) ||
        root.at('vulnerabilities/CVSSv3/../packageName') !== undefined)
    );
  },
  // Licence and configuration issues have a rating and no vector.
  isItem: ({ name, object }) => 'CVSSv3' in object || (RATED_LISTS.includes(name) && 'severity' in object),
  withholdsScores: isFiltered,
  // A project's file is named after its vulnerabilities.
  streams: ({ object }) => 'displayTargetFile' in object,
  read(item) {
    return [
      {
        id: item.textAt('id'),
        aliases: item.textsAt('identifiers/CVE|identifiers/GHSA|alternativeIds'),
        source: 'Snyk',
        title: item.textAt('title'),
        components: withPart(
          componentsAt(item, 'packageName|../targetFile', 'version'),
          'file',
          item.textAt('../displayTargetFile'),
        ),
        ...((isFiltered(item) || item.object.isIgnored === true) &&
          suppressedAs(
            item.textAt('filtered/ignored/reasonType'),
            item.textAt('filtered/ignored/reason') ?? undefined,
          )),
        ...toolRating(item.textAt('severityWithCritical|severity')),
        isRepeat: item.name === 'unresolved',
        place: item.place,
        // What a policy filtered is counted, but its scores stay out of the output, as the user told Snyk.
        scores: isFiltered(item) ? [] : declaredScores(item, placesIn(item), 'Snyk'),
      },
    ];
  },
};
