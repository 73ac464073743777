import { error, isError, warning, type Issue, type Place } from '../../core/issue.js';
import { memoize } from '../../core/memoize.js';
import { internalized, quote } from '../../core/text.js';
import type { Node } from '../../syntax/node.js';
import { elementsBelow, type XmlElement } from '../../syntax/xml/element.js';
import { systems } from '../../systems/registry.js';
import { metricNamed, type MetricGroup, type System } from '../../systems/system.js';
import { unknownSystem } from '../../vector/metric-issues.js';
import { CLAIMS, state, type Stated } from '../../vector/stated.js';
import { vectorFromFields, type Field } from '../fields.js';
import type { Reading } from '../reading.js';

export const CLAIM_ELEMENTS = new Map<string, keyof Stated>(
  CLAIMS.flatMap(({ group, score, severity }) =>
    group
      ? [
          [`${group}-score`, score],
          [`${group}-severity`, severity],
        ]
      : [],
  ),
);

export const groupElements = memoize(
  ({ groups }: System) =>
    new Map(
      groups.map((group) => [internalized(`${group.name}_metrics`), { name: group.name, metrics: [...group.metrics] }]),
    ),
);

const systemsByRoot = memoize((all: readonly System[]) => new Map(all.map((system) => [system.xmlRoot, system])));

/** Whether this is the root of FIRST's layout, in a known version or not. */
export const isScoreElement = ({ name }: { name: string }): boolean =>
  /v\d/.test(name) && (/^cvssv\d+\.\d+$/.test(name) || systemsByRoot(systems()).has(name));

/** FIRST has an XSD for 4.0 that ours could not be compared with, so its namespace is read but never written. */
export const isUncomparedNamespace = (system: System, namespace: string): boolean =>
  system.id === 'CVSS:4.0' && namespace === 'https://www.first.org/cvss/cvss-v4.0.xsd';

/** Another vocabulary's element, whose name only happens to be one of ours. */
export const isForeign = (element: XmlElement, root: XmlElement, system: System): boolean =>
  element.namespace !== root.namespace && element.namespace !== '' && element.namespace !== system.xmlNamespace;

function namespaceIssues(system: System, { name, namespace, line }: XmlElement): Issue[] {
  if (namespace === system.xmlNamespace || isUncomparedNamespace(system, namespace)) return [];
  const details = { line, value: namespace, expected: system.xmlNamespace };
  const other = systems().find(({ xmlNamespace }) => xmlNamespace === namespace);
  const unclear = other && `<${name}> is in the namespace of ${other.id}, so its version is unclear`;
  if (unclear) return [error('unknown-system', unclear, details)];
  const found = namespace ? `the namespace ${quote(namespace)}` : 'no namespace';
  return [warning('repaired', `<${name}> is in ${found}; read as ${system.xmlNamespace}`, details)];
}

function absentMetrics(
  system: System,
  group: Pick<MetricGroup, 'name' | 'metrics'>,
  element: XmlElement,
  fields: readonly Field[],
): Issue[] {
  if (group.name === 'base' || group.metrics.every(({ xml }, i) => element.elements[i]?.name === xml)) return [];
  const absent = group.metrics.filter((metric) => !fields.some(({ name }) => metricNamed(system, name) === metric));
  const message = `<${element.name}> lacks ${absent.map(({ xml }) => xml).join(', ')}; read as NOT_DEFINED`;
  return absent.length > 0 ? [warning('repaired', message, { line: element.line })] : [];
}

/** All that stands in an element, by name, so that a metric in a misspelled group is noticed. */
const contentOf = ({ name, text, children }: Node): unknown => [
  { [name.replace(/^@/, '')]: text },
  children.map(contentOf),
];

/** Reads an element in FIRST's layout. */
export function readXmlElement(root: XmlElement): Reading {
  const stated: Stated = {};
  const system = systemsByRoot(systems()).get(root.name);
  if (!system) return { stated, issues: [unknownSystem(root.name, { line: root.line })] };

  const issues = namespaceIssues(system, root);
  const fields: Field[] = [];
  const claimPlaces = new Map<keyof Stated, Place>();
  const groups = groupElements(system);
  const visit = (element: XmlElement): void => {
    const { name, line, elements } = element;
    const claim = CLAIM_ELEMENTS.get(name);
    if (isForeign(element, root, system) && elements.length === 0)
      issues.push(
        warning('repaired', `skipped the element ${quote(element.tag)}, which is in another namespace`, { line }),
      );
    else if (isForeign(element, root, system))
      fields.push({ name: element.tag, value: contentOf(element), place: { line } });
    else if (groups.has(name)) elements.forEach(visit);
    else if (!claim) {
      const isText = elements.length === 0 && (!element.hasAttributes || metricNamed(system, name));
      fields.push({ name, value: isText ? element.text : { content: contentOf(element) }, place: { line } });
    } else if (elements.length > 0) fields.push({ name, value: elements.map(contentOf), place: { line } });
    else if (claimPlaces.has(claim)) issues.push(error('duplicate-metric', `<${name}> is given twice`, { line }));
    else {
      state(stated, claim, element.text);
      claimPlaces.set(claim, { line });
    }
  };
  root.elements.forEach(visit);

  const base = root.elements.find(({ name }) => name === 'base_metrics') ?? root;
  const read = vectorFromFields(system, fields, 'xml', { line: base.line });
  for (const issue of read.issues) issues.push(issue);
  for (const element of root.elements) {
    const group = groups.get(element.name);
    if (group) issues.push(...absentMetrics(system, group, element, fields));
  }
  return {
    vector: issues.some(isError) ? undefined : read.vector,
    system,
    stated,
    issues,
    placeOf: (claim) => claimPlaces.get(claim),
  };
}

/** The outermost of FIRST's elements at or below an element. */
export const scoreElements = (element: XmlElement): XmlElement[] =>
  isScoreElement(element) ? [element] : elementsBelow(element, isScoreElement);
