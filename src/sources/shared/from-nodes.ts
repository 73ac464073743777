import { isAssumption, issuesOf, warning, type Issue, type Place } from '../../core/issue.js';
import { memoize, memoizeText } from '../../core/memoize.js';
import { quote } from '../../core/text.js';
import { fieldIssues, vectorFromFields, type Field } from '../../formats/fields.js';
import { isNoAssumption, type Reading } from '../../formats/reading.js';
import { foundScore, withIssues, type FoundScore, type Site } from '../../model/found-score.js';
import type { Node } from '../../syntax/node.js';
import { CVSS_3_1, findSystem, systems } from '../../systems/registry.js';
import { choiceNamed, metricNamed, NOT_DEFINED, type Metric, type System } from '../../systems/system.js';
import { duplicateMetric } from '../../vector/metric-issues.js';
import { readVector, type VectorReading } from '../../vector/read.js';
import { pairsIn } from '../../vector/recognize.js';
import { state, type Stated } from '../../vector/stated.js';
import { CHOICES, Vector } from '../../vector/vector.js';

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
export function underLabel(found: FoundScore, label: VersionLabel | undefined): FoundScore {
  const { system } = found;
  if (!label || system?.name !== 'CVSS' || system.version.startsWith(label.version)) return found;
  const message = `${quote(label.name)} names CVSS ${label.version}, but the vector is ${system.id}`;
  return withIssues(found, [warning('metric-mismatch', message, { value: label.name, expected: system.version })]);
}

/** The words of a metric's name in front of its value, as in `ATTACK_VECTOR_NETWORK` and `IMPACT_HIGH`. */
const NAME_IN_FRONT =
  /^(?:(?:attack|access|vector|complexity|requirements?|privileges|required|requires|user|interaction|scope|authentication|confidentiality|integrity|availability|impact|exploit|maturity)[ _-])+(?=.)/i;
/** `Network_Accessible`, `Local Access`, `Single_Instance`, `Network (N)` */
const REMARK_BEHIND = /(?:[ _-](?:accessible|access|exploitable|instances?)|\s{0,9}\(\w+\))$/i;

/** A metric field's value without the words that tools put around it. Empty if it says that there is none. */
export function plainValue(metric: Metric, text: string): string {
  if (text === '' || choiceNamed(metric, text) >= 0) return text;
  const plain = text.replace(REMARK_BEHIND, '').replace(NAME_IN_FRONT, '');
  if (/^unspecified$/i.test(plain)) return '';
  // CVSS 2.0 and 3.x call it Adjacent Network, and 4.0 Adjacent. Tools mix the two up.
  return (
    [plain, `${plain} network`, plain.replace(/^poc$/i, 'proof of concept')].find(
      (name) => choiceNamed(metric, name) >= 0,
    ) ?? text
  );
}

const asField = ([metric, { text, place }]: readonly [Metric, Node]): Field => ({
  name: metric.code,
  value: plainValue(metric, text),
  place,
});

/** Reports have few distinct fragments, and those that are sound need reading only once. */
const soundFragments = memoize((system: System) =>
  memoizeText((text) => {
    const pairs = pairsIn(text);
    const settings = pairs.flatMap(([code = '', value = '', more]) => {
      const metric = more === undefined ? metricNamed(system, code) : undefined;
      return metric && !metric.required ? { index: metric.index, choice: choiceNamed(metric, value) } : [];
    });
    const isSound =
      new Set(settings.map(({ index }) => index)).size === pairs.length && settings.every(({ choice }) => choice >= 0);
    return isSound ? settings : null;
  }),
);

function joinedAtOnce({ catalogue, [CHOICES]: base }: Vector, fragment: string): Vector | undefined {
  const settings = soundFragments(catalogue)(fragment);
  if (!settings?.every(({ index }) => base[index] === NOT_DEFINED)) return undefined;
  const choices = base.slice();
  for (const { index, choice } of settings) choices[index] = choice;
  return new Vector(catalogue, choices, true);
}

/** Whether the fragment is written for another version of CVSS than this major one, by its prefix or by its values. */
export function isForOtherVersion(fragment: string, major: string): boolean {
  const [, said] = /^\(?CVSS[: ]?v?(\d)/i.exec(fragment) ?? [];
  if (said) return said !== major;
  const fitting = systems().filter((system) => system.name === 'CVSS' && soundFragments(system)(fragment));
  return fitting.length > 0 && !fitting.some(({ version }) => version.startsWith(major));
}

/** Joins a vector and the optional metrics that stand apart from it. */
function withFragment(reading: VectorReading, fragment: Node): VectorReading {
  const { vector, system, issues } = reading;
  if (!vector) return reading;
  const sound = joinedAtOnce(vector, fragment.text);
  if (sound) return { vector: sound, system, issues };

  const fail = (faults: readonly Issue[]): VectorReading => ({
    system,
    issues: [...issues, ...faults.map((fault) => ({ ...fault, ...fragment.place }))],
  });
  let joined: Vector = vector;
  for (const [name = '', ...value] of pairsIn(fragment.text)) {
    let next: Vector;
    try {
      next = joined.with({ [name]: value.join(':') });
    } catch (thrown) {
      return fail(issuesOf(thrown));
    }
    const metric = metricNamed(vector.catalogue, name)!;
    const before = joined.get(metric.code);
    const after = next.get(metric.code);
    if (before !== after && before !== vector.catalogue.notDefined)
      return fail([duplicateMetric(metric, before, after)]);
    joined = next;
  }
  return { vector: joined, system, issues };
}

function fromFields(place: Place, { fields = [] }: Site, hint: System | undefined): VectorReading {
  const system = hint ?? CVSS_3_1;
  const { vector, issues } = vectorFromFields(system, fields.map(asField), 'any', place);
  if (vector && !hint)
    issues.push(warning('version-assumed', `the metrics do not say their version; assumed ${system.id}`));
  return { vector, system, issues };
}

function readSite(place: Place, site: Site, hint: System | undefined): Omit<Reading, 'stated'> {
  const { vector: node, fragment, environmentalFragment, fields = [] } = site;
  const value = typeof node?.value === 'string' ? node.text : node?.value;
  if (value === undefined || value === null || value === '') {
    if (fields.some(([, { text }]) => text !== '')) return fromFields(place, site, hint);
    const message = 'there is a score but no vector, so it cannot be checked or converted';
    return { system: hint, issues: [warning('missing-vector', message)] };
  }
  const base = readVector(value, { hint });
  const temporal = fragment?.text ? withFragment(base, fragment) : base;
  const reading = environmentalFragment ? withFragment(temporal, environmentalFragment) : temporal;
  if (!reading.vector || fields.length === 0) return reading;
  const { issues, remarks } = fieldIssues(
    reading.vector,
    fields.map(asField).filter((field) => field.value !== ''),
  );
  return { ...reading, issues: [...reading.issues, ...issues], remarks };
}

/** Reads a score from the nodes that hold its parts. `hint` is the system of a vector without a prefix, or of fields. */
export function scoreFromNodes(place: Place, site: Site, label?: VersionLabel, hint = hintOf(label)): FoundScore {
  const { vector, system, issues, remarks } = readSite(place, site, hint);
  const { claims } = site;
  const stated: Stated = {};
  // A claim that is made twice is checked twice; the site has both, so only checking needs the copy.
  const copies: FoundScore[] = [];
  for (const claim of claims) {
    const [key, node] = claim;
    const own = claims.find(([other]) => other === key) === claim ? stated : {};
    state(own, key, node.value);
    if (own !== stated && vector) copies.push({ place: node.place, vector, system, stated: own, issues: [] });
  }
  const placeOf = (key: keyof Stated): Place | undefined => claims.find(([other]) => other === key)?.[1].place;
  const where = { place, site: () => site, copies, isAssembled: !site.vector?.text };
  return underLabel(foundScore({ vector, system, stated, issues, remarks, placeOf }, where), label);
}

/** The same for a tool that never says 3.0 or 3.1, so that assuming one is no fault of its document. */
export const toolScore: typeof scoreFromNodes = (place, site, label, hint) => {
  const found = scoreFromNodes(place, site, label, hint);
  const { issues, remarks = [] } = found;
  if (!issues.some(isAssumption)) return found;
  return { ...found, issues: issues.filter(isNoAssumption), remarks: [...issues.filter(isAssumption), ...remarks] };
};
