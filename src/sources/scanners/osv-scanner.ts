import { isList, type JsonObject } from '../../core/json.js';
import { memoize } from '../../core/memoize.js';
import { labelled } from '../../model/found-score.js';
import { componentsAt, componentsOf, suppressedAs, withPart } from '../../model/labels.js';
import { worstRating, worstScore } from '../../model/ratings.js';
import { throughChildren, type Node } from '../../syntax/node.js';
import { readAdvisory } from '../advisories/osv.js';
import type { Document, JsonKind } from '../kind.js';

const OWN_KEYS = /^(results|experimental_\w+|image_metadata|license_summary)$/;

/** A clean scan says little more than that its results are empty or null. */
const isCleanScan = (object: JsonObject): boolean =>
  (object.results === null || (isList(object.results) && object.results.length === 0)) &&
  Object.keys(object).every((key) => OWN_KEYS.test(key));

interface AdvisoryGroup {
  readonly statedScore: number | undefined;
  /** Why the tool itself lets it pass, if it does. */
  readonly excuse: string | undefined;
}

/** By the place of a package and the id of an advisory. A package's groups follow its advisories. */
const groupsOf = memoize<Document, Map<string, AdvisoryGroup>>(() => new Map());
const groupKey = ({ parent }: Node, id: string | null | undefined): string => `${parent?.place.path ?? ''} ${id ?? ''}`;

/** As the tool has it, a group is harmless if none of its advisories is called, or any is unimportant. */
function noteGroups(part: Node, document: Document): void {
  for (const group of throughChildren(part, ['results', 'packages', 'groups'])) {
    if (group.name !== 'groups') continue;
    const analyses = group.all('experimental_analysis/*|experimentalAnalysis/*');
    const isUncalled = analyses.length > 0 && analyses.every((one) => one.at('called')?.value === false);
    const isUnimportant = analyses.some((one) => one.at('unimportant')?.value === true);
    const excuse = isUncalled ? 'not called' : isUnimportant ? 'unimportant' : undefined;
    const statedScore = worstScore([group.textAt('max_severity')]);
    for (const id of group.textsAt('ids')) groupsOf(document).set(groupKey(group, id), { statedScore, excuse });
  }
}

/** osv-scanner's JSON report: OSV advisories under each package. */
export const osvScanner: JsonKind = {
  name: 'osv-scanner',
  tells: (root) =>
    'results' in root.object &&
    (isCleanScan(root.object) ||
      root.at('results/packages/package/ecosystem|results/packages/vulnerabilities/affected') !== undefined),
  items: ['vulnerabilities'],
  note: noteGroups,
  read(advisory, document) {
    const { finding, packages } = readAdvisory(advisory);
    const own = componentsAt(advisory, '../package/name', '../package/version');
    const components = withPart(own, 'file', advisory.textAt('../../source/path'));
    const group = groupsOf(document).get(groupKey(advisory, finding.id));
    // An advisory may score several packages apart, and only the scanned one is affected here.
    const isScanned = ({ entry }: (typeof packages)[number]): boolean => entry.textAt('package/name') === own[0]?.name;
    const scanned = packages.some(isScanned) ? packages.filter(isScanned) : packages;
    const hasOwn = finding.scores.length > 0 || scanned.some(({ scores }) => scores.length > 0);
    const ofPackages = packages.flatMap((one) =>
      hasOwn && !scanned.includes(one)
        ? labelled(one.scores, { components: componentsOf(one.entry.textAt('package/name')) })
        : one.scores,
    );
    const rating = worstRating([finding.rating, ...scanned.map((one) => one.rating)]);
    return [
      {
        ...finding,
        components,
        rating: rating === 'NONE' ? undefined : rating,
        statedScore: group?.statedScore,
        title: advisory.textAt('summary'),
        ...(group?.excuse && suppressedAs(group.excuse)),
        scores: [...finding.scores, ...ofPackages],
      },
    ];
  },
};
