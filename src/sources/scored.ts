import { issuesOf, warning, type Issue, type Place } from '../core/issue.js';
import { quote } from '../core/text.js';
import { fieldIssues, vectorFromFields, type Field } from '../formats/fields.js';
import type { Reading } from '../formats/reading.js';
import type { Node } from '../syntax/node.js';
import { metricNamed } from '../systems/lookup.js';
import { CVSS_3_1, findSystem } from '../systems/registry.js';
import type { Metric, System } from '../systems/system.js';
import { duplicateMetric } from '../vector/metric-issues.js';
import { readVector, type VectorReading } from '../vector/read.js';
import { ANY_PREFIX } from '../vector/recognize.js';
import { state, type Stated } from '../vector/stated.js';
import type { Vector } from '../vector/vector.js';
import { withIssues, type ClaimAt, type Finding, type Labels, type Site } from './finding.js';

/** A key, type or method that names a version of CVSS. `3` stands for both 3.0 and 3.1. */
export interface VersionLabel {
  readonly name: string;
  readonly version: string;
  /** The version of a vector without a prefix, where that is narrower than what the label admits. */
  readonly hint?: string | undefined;
}

export const hintOf = (label: VersionLabel | undefined): System | undefined =>
  label && findSystem(label.hint ?? label.version);

/** A vector is read by its prefix, but a label that names another version is a false claim. */
export function underLabel(finding: Finding, label: VersionLabel | undefined): Finding {
  const { system } = finding.reading;
  if (!label || system?.name !== 'CVSS' || system.version.startsWith(label.version)) return finding;
  const message = `${quote(label.name)} names CVSS ${label.version}, but the vector is ${system.id}`;
  return withIssues(finding, [warning('metric-mismatch', message, { value: label.name, expected: system.version })]);
}

export interface Scored extends Site {
  readonly place: Place;
  readonly label?: VersionLabel | undefined;
  /** The system of a vector without a prefix, or of fields, where no label says it. */
  readonly hint?: System | undefined;
  /** For a kind that never says 3.0 or 3.1, so that assuming one is no fault of the document. */
  readonly omitsVersion?: boolean;
  readonly isIncomplete?: boolean;
}

function withFragment(reading: VectorReading, fragment: Node): VectorReading {
  const { vector, system, issues } = reading;
  if (!vector) return reading;
  const pairs = fragment.text
    .replace(ANY_PREFIX, '')
    .split('/')
    .filter(Boolean)
    .map((pair) => pair.split(':'));
  const fail = (faults: readonly Issue[]): VectorReading => ({
    system,
    issues: [...issues, ...faults.map((fault) => ({ ...fault, ...fragment.place }))],
  });
  let joined: Vector = vector;
  for (const [name = '', ...value] of pairs) {
    let next: Vector;
    try {
      next = joined.with({ [name.trim()]: value.join(':').trim() });
    } catch (thrown) {
      return fail(issuesOf(thrown));
    }
    const metric = metricNamed(vector.catalogue, name.trim())!;
    const [before, after] = [joined.get(metric.code), next.get(metric.code)];
    if (before !== after && before !== vector.catalogue.notDefined)
      return fail([duplicateMetric(metric, before, after)]);
    joined = next;
  }
  return { vector: joined, system, issues };
}

/** `Network (N)` is `Network`. */
const asField = ([{ code }, { text, place }]: readonly [Metric, Node]): Field => ({
  name: code,
  value: text.replace(/\s*\(\w+\)$/, ''),
  place,
});

function fromFields({ fields = [], place }: Scored, hint: System | undefined): VectorReading {
  const system = hint ?? CVSS_3_1;
  const { vector, issues } = vectorFromFields(system, fields.map(asField), 'any', place);
  if (vector && !hint)
    issues.push(warning('version-assumed', `the metrics do not say their version; assumed ${system.id}`));
  return { vector, system, issues };
}

function readScored(scored: Scored): Omit<Reading, 'stated'> {
  const { vector: node, fragment, fields = [], label } = scored;
  const hint = scored.hint ?? hintOf(label);
  const value = typeof node?.value === 'string' ? node.text : node?.value;
  if (value === undefined || value === null || value === '') {
    if (fields.some(([, { text }]) => text !== '')) return fromFields(scored, hint);
    const message = 'there is a score but no vector, so it cannot be checked or converted';
    return { system: hint, issues: [warning('missing-vector', message)] };
  }
  const base = readVector(value, { hint });
  const reading = fragment?.text ? withFragment(base, fragment) : base;
  if (!reading.vector || fields.length === 0) return reading;
  const { issues, remarks } = fieldIssues(
    reading.vector,
    fields.map(asField).filter((field) => field.value !== ''),
  );
  return { ...reading, issues: [...reading.issues, ...issues], remarks };
}

const isAssumption = ({ code }: Issue): boolean => code === 'version-assumed';

/** Reads a score from the nodes that hold its parts. */
export function scoredFinding(labels: Labels, scored: Scored): Finding {
  const { claims, place, omitsVersion } = scored;
  const stated: Stated = {};
  const isRepeat = ([key]: ClaimAt, index: number): boolean => claims.findIndex(([other]) => other === key) < index;
  for (const [index, claim] of claims.entries()) if (!isRepeat(claim, index)) state(stated, claim[0], claim[1].value);
  const { vector, system, issues, remarks } = readScored(scored);
  const reading: Reading = {
    vector,
    system,
    stated,
    issues: omitsVersion ? issues.filter((issue) => !isAssumption(issue)) : issues,
    remarks: omitsVersion ? [...issues.filter(isAssumption), ...(remarks ?? [])] : remarks,
    placeOf: (key) => claims.find(([other]) => other === key)?.[1].place,
  };
  // A claim that is made twice is checked twice; the site has both, so only checking needs the copy.
  const repeats = vector && claims.length > 1 ? claims.filter(isRepeat) : [];
  const copies = repeats.map(([key, node]): Finding => {
    const again: Stated = {};
    state(again, key, node.value);
    return { labels, place: node.place, reading: { vector, system, stated: again, issues: [] } };
  });
  const finding = {
    labels,
    place,
    reading,
    site: () => scored,
    copies,
    isAssembled: !scored.vector?.text,
    isIncomplete: scored.isIncomplete,
  };
  return underLabel(finding, scored.label);
}
