import { isAssumption, warning, type Place } from '../../core/issue.js';
import { quote } from '../../core/text.js';
import { fieldIssues, vectorFromFields, type Field } from '../../formats/fields.js';
import type { Reading } from '../../formats/reading.js';
import { foundScore, withIssues, type ClaimAt, type FoundScore, type Site } from '../../model/found-score.js';
import type { Node } from '../../syntax/node.js';
import { CVSS_3_1, findSystem } from '../../systems/registry.js';
import type { Metric, System } from '../../systems/system.js';
import { severityOf } from '../../vector/group-scores.js';
import { readVector, type VectorReading } from '../../vector/read.js';
import { score } from '../../vector/score.js';
import { acceptedScores, claimOf, matchedScore, scoreIn, state, type Stated } from '../../vector/stated.js';
import type { Vector } from '../../vector/vector.js';
import { plainValue } from './field-values.js';
import { withFragment } from './fragment.js';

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

export interface Scored extends Site {
  readonly place: Place;
  readonly label?: VersionLabel | undefined;
  /** The system of a vector without a prefix, or of fields, where no label says it. */
  readonly hint?: System | undefined;
  /** For a kind that never says 3.0 or 3.1, so that assuming one is no fault of the document. */
  readonly omitsVersion?: boolean | undefined;
  readonly isIncomplete?: boolean;
  /** A severity that may be on its source's own scale, beside the claim `score`. */
  readonly opinion?: Node | undefined;
}

const asField = ([metric, { text, place }]: readonly [Metric, Node]): Field => ({
  name: metric.code,
  value: plainValue(metric, text),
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
  const temporal = fragment?.text ? withFragment(base, fragment) : base;
  const reading = scored.environmentalFragment ? withFragment(temporal, scored.environmentalFragment) : temporal;
  if (!reading.vector || fields.length === 0) return reading;
  const { issues, remarks } = fieldIssues(
    reading.vector,
    fields.map(asField).filter((field) => field.value !== ''),
  );
  return { ...reading, issues: [...reading.issues, ...issues], remarks };
}

/** A source's own severity counts as a claim only where it goes with the stated score, be that right or wrong. */
function isClaimed(opinion: Node, claims: readonly ClaimAt[], vector: Vector | undefined): boolean {
  if (!vector) return true;
  const stated = scoreIn(claims[0]?.[1].value);
  const fits = (one: number, system = vector.catalogue): boolean =>
    severityOf(system, one) === opinion.text.toUpperCase();
  if (stated !== undefined && fits(stated)) return true;
  const accepted = acceptedScores(vector, score(vector), claimOf('score'));
  if (stated === undefined) return accepted.some((one) => fits(one));
  // Tools rate a 2.0 score on the scale of 3.x too, which has Critical.
  return matchedScore(vector, accepted, claimOf('score'), stated) < 0 && fits(stated, CVSS_3_1);
}

/** Reads a score from the nodes that hold its parts. */
export function scoreFromNodes(given: Scored): FoundScore {
  const { vector, system, issues, remarks } = readScored(given);
  const { opinion } = given;
  const scored: Scored =
    opinion && isClaimed(opinion, given.claims, vector)
      ? { ...given, claims: [...given.claims, ['severity', opinion]] }
      : given;
  const { claims, place, omitsVersion } = scored;
  const stated: Stated = {};
  const repeats: ClaimAt[] = [];
  for (const claim of claims) {
    if (claims.find(([key]) => key === claim[0]) === claim) state(stated, claim[0], claim[1].value);
    else repeats.push(claim);
  }

  const isExcused = omitsVersion && issues.some(isAssumption);
  const reading: Reading = {
    vector,
    system,
    stated,
    issues: isExcused ? issues.filter((issue) => !isAssumption(issue)) : issues,
    remarks: isExcused ? [...issues.filter(isAssumption), ...(remarks ?? [])] : remarks,
    placeOf: (key) => claims.find(([other]) => other === key)?.[1].place,
  };
  // A claim that is made twice is checked twice; the site has both, so only checking needs the copy.
  const copies = (vector ? repeats : []).map(([key, node]): FoundScore => {
    const again: Stated = {};
    state(again, key, node.value);
    return { place: node.place, vector, system, stated: again, issues: [] };
  });
  const { isIncomplete, label } = scored;
  const isAssembled = !scored.vector?.text;
  return underLabel(foundScore(reading, { place, site: () => scored, copies, isAssembled, isIncomplete }), label);
}
