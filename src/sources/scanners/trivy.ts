import { firstOf, textOf } from '../../core/json.js';
import { quote } from '../../core/text.js';
import { incompleteScan } from '../../model/finding.js';
import { componentsAt, suppressedAs, withPart, type Component } from '../../model/labels.js';
import { toolRating } from '../../model/ratings.js';
import type { JsonNode } from '../../syntax/json/node.js';
import type { JsonKind } from '../kind.js';
import { declaredScores, type ScorePlace } from '../shared/declared.js';

const SCORES = Object.entries({ V2: '2.0', V3: '3', V40: '4.0' }).map(([key, version]): ScorePlace => ({
  in: 'CVSS/*',
  vector: `${key}Vector`,
  version,
  claims: { score: `${key}Score` },
  source: ({ name }) => name,
}));

/** What Trivy rates besides vulnerabilities. `Finding` holds one that the user had it set aside. */
const OTHER_FINDINGS = ['Secrets', 'Misconfigurations', 'Licenses', 'Finding'];

/** Other tools have `Target` and `Vulnerabilities` too, but no `VulnerabilityID` in them. */
function isResult(result: JsonNode): boolean {
  const { Target: target, Vulnerabilities: list } = result.object;
  return (
    typeof target === 'string' &&
    list !== undefined &&
    (!firstOf(list) || result.at('Vulnerabilities/VulnerabilityID') !== undefined)
  );
}

/** Trivy writes a result's labels before its lists, so in its own order of keys, one that has not come is absent. */
const isInOwnOrder = ({ object, parent }: JsonNode): boolean =>
  Object.keys(object)[0] === 'Target' && Object.keys(parent?.object ?? {})[0] === 'SchemaVersion';

function componentsOfItem(item: JsonNode): Component[] {
  const name = 'VulnerabilityID' in item.object ? 'PkgName' : 'PkgName|../Target|../../Target';
  const { Class: kind, Target: target } = (item.name === 'Finding' ? item.parent?.parent : item.parent)?.object ?? {};
  // The target of another class is an image's name, which changes with each tag.
  const own = componentsAt(item, name, 'InstalledVersion', 'PkgIdentifier/PURL');
  // In the report on a cluster, the results stand in the resource that was scanned.
  const resource = item.parent?.parent?.object.Kind ? item.textsAt('../../Namespace|../../Kind|../../Name') : [];
  return withPart(withPart(own, 'file', kind === 'lang-pkgs' ? textOf(target) : null), 'host', resource.join('/'));
}

export const trivy: JsonKind = {
  name: 'trivy',
  tells(root) {
    const { object } = root;
    return (
      ('VulnerabilityID' in object && 'PkgName' in object) ||
      ('SchemaVersion' in object && ('ArtifactName' in object || 'ArtifactType' in object || 'Results' in object)) ||
      isResult(root)
    );
  },
  resembles: ({ object }) =>
    'VulnerabilityID' in object || 'ClusterName' in object || ('Target' in object && 'Type' in object),
  isItem: ({ name, object }, root) =>
    'VulnerabilityID' in object ||
    (name === 'Vulnerabilities' && ('PkgName' in object || 'SchemaVersion' in root.object)) ||
    (OTHER_FINDINGS.includes(name) && 'Severity' in object),
  streams: (start) =>
    'SchemaVersion' in start.object || ('Target' in start.object && 'Class' in start.object) || isInOwnOrder(start),
  // In the report on a cluster, a resource that could not be scanned has an error in place of its results.
  note(part, document) {
    const resources = part === document.root ? part.children : part.parent === document.root ? [part] : [];
    for (const resource of resources) {
      const error = resource.textAt('Error');
      if (error) document.gap ??= incompleteScan(`a resource has the error ${quote(error, 200)}`, resource.place);
    }
  },
  read: (item) => [
    {
      id: item.textAt('VulnerabilityID|RuleID|ID|AVDID|Name'),
      aliases: item.textsAt('VendorIDs'),
      title: item.textAt('Title'),
      components: componentsOfItem(item),
      ...(item.name === 'Finding' && suppressedAs(item.textAt('../Status'), item.textAt('../Statement') ?? undefined)),
      ...(item.object.Status === 'EXCEPTION' && suppressedAs('exception')),
      ...toolRating(item.object.Status === 'PASS' ? 'none' : item.textAt('Severity')),
      place: item.place,
      scores: declaredScores(item, SCORES),
    },
  ],
};
