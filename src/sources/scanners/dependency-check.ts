import type { Issue } from '../../core/issue.js';
import { quote } from '../../core/text.js';
import { incompleteScan, type Finding } from '../../model/finding.js';
import { labelled, type FoundScore } from '../../model/found-score.js';
import { componentsOf, scoreType, suppressedAs } from '../../model/labels.js';
import { toolRating, worstScore } from '../../model/ratings.js';
import { JsonNode } from '../../syntax/json/node.js';
import type { Node } from '../../syntax/node.js';
import { CVSS_2_0, CVSS_3_1, CVSS_4_0, findSystem } from '../../systems/registry.js';
import { scoreIn } from '../../vector/stated.js';
import { metricFor } from '../general/metric-fields.js';
import type { Document, JsonKind, XmlKind } from '../kind.js';
import { claimsAt, metricNodes } from '../shared/first.js';
import { toolScore } from '../shared/from-nodes.js';

const VULNERABILITIES =
  'vulnerabilities/vulnerability|vulnerabilities/suppressedVulnerability|vulnerabilities|suppressedVulnerabilities';
const SYSTEMS = new Map([
  ['cvssv2', CVSS_2_0],
  ['cvssv3', CVSS_3_1],
  ['cvssv4', CVSS_4_0],
]);

function readScore(holder: Node): FoundScore[] {
  const named = SYSTEMS.get(holder.name.toLowerCase());
  const system = named ?? CVSS_2_0;
  const said = findSystem(holder.textAt('version') ?? '');
  const claims = named
    ? [...claimsAt(holder, 'base', 'score|baseScore'), ...claimsAt(holder, 'baseSeverity', 'severity|baseSeverity')]
    : claimsAt(holder, 'base', 'cvssScore');
  const fields = metricNodes(holder.children, system, metricFor).filter(([, { text }]) => text);
  const vector = holder.at('vectorString');
  if (claims.length + fields.length === 0 && !vector) return [];
  const hint = system !== CVSS_3_1 ? system : said?.version.startsWith('3') ? said : undefined;
  const scores = [toolScore(holder.place, { vector, fields, claims }, undefined, hint)];
  // Only a block of CVSS 4.0 says who scored it.
  return system === CVSS_4_0
    ? labelled(scores, { source: holder.textAt('source'), type: scoreType(holder.textAt('type')) })
    : scores;
}

function read(dependency: Node): Finding[] {
  const purl = dependency.textsAt('packages/id|identifiers/package/id').find((id) => id.startsWith('pkg:'));
  const components = componentsOf(dependency.textAt('fileName'), null, purl);
  // In XML, `vulnerabilities` is only the list around them.
  const vulnerabilities = dependency
    .all(VULNERABILITIES)
    .filter((node) => node instanceof JsonNode || node.name !== 'vulnerabilities');
  return vulnerabilities.map((vulnerability) => {
    const severity = vulnerability.textAt('severity');
    const holders = vulnerability.children.filter(({ name }) => SYSTEMS.has(name.toLowerCase()));
    return {
      id: vulnerability.textAt('name'),
      source: vulnerability.textAt('source|@source'),
      components,
      ...(vulnerability.name.startsWith('suppressed') && suppressedAs(null, vulnerability.textAt('notes'))),
      // For what its source has not scored, it writes a number there.
      ...(scoreIn(severity) === undefined ? toolRating(severity) : { statedScore: worstScore([severity]) }),
      place: vulnerability.place,
      scores: (holders.length > 0 ? holders : [vulnerability]).flatMap(readScore),
    };
  });
}

function close({ root }: Document): Issue[] {
  const fault = root.at('scanInfo/analysisExceptions', ({ children }) => children.length > 0);
  const message = quote(fault?.textAt('exception/message|message') ?? '', 200);
  return fault ? [incompleteScan(`it has analysisExceptions, the first ${message}`, fault.place)] : [];
}

export const dependencyCheckXml: XmlKind = {
  name: 'dependency-check',
  roots: ['analysis'],
  tells: ({ namespace }) => /dependency-?check/i.test(namespace),
  resembles: ({ namespace }) => namespace === '',
  items: ['dependency'],
  read,
  close,
};

export const dependencyCheckJson: JsonKind = {
  name: 'dependency-check',
  tells: ({ object }) => 'reportSchema' in object,
  items: ['dependencies'],
  read,
  close,
};
