import { error, isAssumption, type Issue, type IssueCode } from '../core/issue.js';
import { quote } from '../core/text.js';
import { judgeField } from '../formats/fields.js';
import { withAssumed, type Reading } from '../formats/reading.js';
import type { FoundScore, Site } from '../model/found-score.js';
import { plainValue } from '../sources/shared/from-nodes.js';
import { JsonNode } from '../syntax/json/node.js';
import { XmlElement } from '../syntax/xml/element.js';
import { CVSS_3_0 } from '../systems/registry.js';
import { choiceNamed, type System } from '../systems/system.js';
import { judge } from '../validation/judge.js';
import { readVector } from '../vector/read.js';
import { claimIssues, claimOf, CLAIMS, isPlaceholder, scoreIn, type Claim, type Stated } from '../vector/stated.js';
import type { Vector } from '../vector/vector.js';
import { fillMissing, mendClaims } from './claims.js';
import type { Editor } from './editor.js';
import { completeObject } from './first-json.js';
import { completeElement } from './first-xml.js';
import { mendFields, mendVector, metricsWithoutPlace } from './metrics.js';
import { mendSubScoresAndLinks } from './sub-scores-and-links.js';
import { percentDecoded, withoutSurroundings } from './surroundings.js';
import { emptyFieldsOf, isBaseOnly, isUnrecomputable, scoreFor, type Task } from './targets.js';

const isVectorRepair = ({ code, position }: Issue): boolean => code === 'repaired' && position !== undefined;

/** The vector that contradicting metric fields describe, unless a stated score shows that they are the mistake. */
function vectorOfFields({ fields = [], vector: node }: Site, vector: Vector, { stated }: Reading): Vector | undefined {
  const contrary = (node ? fields : [])
    .map(([metric, { text }]) => ({ metric, value: plainValue(metric, text) }))
    .filter(({ metric, value }) => value !== '' && judgeField(vector, metric, value) === 'contradicts');
  if (contrary.length === 0) return undefined;
  const known = contrary.filter(({ metric, value }) => choiceNamed(metric, value) >= 0);
  const alternative = vector.with(Object.fromEntries(known.map(({ metric, value }) => [metric.code, value])));
  const fitting = (candidate: Vector): string[] =>
    CLAIMS.map(({ score }) => score).filter(
      (key) => stated[key] !== undefined && claimIssues(candidate, { [key]: stated[key] }).length === 0,
    );
  const forVector = fitting(vector);
  const forAlternative = fitting(alternative);
  // A value that no metric has describes no other vector, so any fitting score will do.
  const sides = known.length === 0 ? forVector.length > 0 : forVector.some((key) => !forAlternative.includes(key));
  return sides && forAlternative.every((key) => forVector.includes(key)) ? undefined : alternative;
}

/** Why a score cannot take the new vector, if it cannot. */
export function obstacleTo(reading: FoundScore, after: Vector): Issue | undefined {
  const site = reading.site!();
  const before = reading.vector!;
  if (vectorOfFields(site, before, reading))
    return error('not-mended', 'not re-scored, since its metric fields contradict its vector');
  const codes = metricsWithoutPlace(site, before, after).map(({ code }) => code);
  return codes.length > 0
    ? error('not-mended', `not re-scored, since the document has no place for ${codes.join(', ')}`)
    : undefined;
}

/** Why a stated score that differs from the vector's stays, if it is one that we cannot recompute. */
function reasonToKeep(task: Task, claim: Claim): Issue[] {
  if (
    task.site.claims.some(([key, node]) => key === claim.score && isPlaceholder(task.after, claim, scoreIn(node.value)))
  )
    return [];
  const [empty] = emptyFieldsOf(task, claim);
  if (empty) {
    const message = `the ${claim.group ?? 'stated'} score was left: it may rest on ${quote(empty.name)}, which is empty`;
    return [error('not-mended', message, empty.place)];
  }
  if (claim.group === 'base' ? !isBaseOnly(task) : !isUnrecomputable(task, claim)) return [];
  const why =
    claim.group === 'base'
      ? 'it is right for the base metrics alone, and other scores stand beside it'
      : 'it rests on metrics that the vector lacks, so it cannot be recomputed';
  return [error('not-mended', `the ${claim.group!} score was left: ${why}`)];
}

/** The mismatches of those stated scores and severities that `mendClaims` does not bring in line with the vector. */
function mismatchesLeft(task: Task, { stated, placeOf }: Reading): Issue[] {
  const left: Stated = { ...stated };
  for (const claim of CLAIMS) {
    const isLeft = scoreFor(task, claim) === undefined || (claim.group === 'base' && isBaseOnly(task));
    if (!isLeft) Object.assign(left, { [claim.score]: undefined, [claim.severity]: undefined });
  }
  return claimIssues(task.before, left, placeOf);
}

/**
 * Edits one place so that it says `target` throughout, or its own vector if there is none. Gives the issues that are
 * left, and the reasons for leaving any.
 */
export function mend(
  editor: Editor,
  found: FoundScore,
  target: Vector | undefined,
  { assume, attach }: { assume: System | undefined; attach: boolean },
): { issues: Issue[]; reasons: Issue[] } {
  const reading = withAssumed(found, assume);
  const given = found.site!();
  const site = withoutSurroundings(given);
  const before = reading.vector!;
  const after = target ?? before;
  const isAssumed = [...reading.issues, ...(reading.remarks ?? [])].some(isAssumption);
  const byFields = vectorOfFields(site, before, reading);
  // Under an assumed 3.1, a score that 3.0 would give may be right.
  const as30 =
    isAssumed && before === after
      ? readVector(before.toString({ prefix: 'none' }), { hint: CVSS_3_0 }).vector
      : undefined;
  const task: Task = { site, before, after, alternative: byFields ?? as30, attach };
  const gainsPrefix = !isAssumed && found.issues.some(isAssumption);

  const isInside = site.vector !== undefined && site.vector !== site.vector.whole;
  // What was "repaired" may be only the surroundings, which stay.
  const { issues } =
    site === given ? reading : readVector(percentDecoded(site.vector!.text), { hint: before.catalogue });
  mendVector(editor, task, {
    isFaulty: gainsPrefix || issues.some(isVectorRepair),
    staysBare: isAssumed || (isInside && !gainsPrefix),
  });
  const mendedFields = mendFields(editor, { ...task, alternative: byFields });
  mendClaims(editor, task);
  const filledTexts = fillMissing(editor, task);
  mendSubScoresAndLinks(editor, task);
  if (site.first instanceof JsonNode) completeObject(editor, task, site.first, isAssumed);
  if (site.first instanceof XmlElement) completeElement(editor, task, site.first);

  /** For each kind of issue that reading finds, whether the steps above did away with it. */
  const isMended: Partial<Record<IssueCode, (issue: Issue) => boolean>> = {
    // The schema has the last word on the spellings in FIRST's documents.
    repaired: (issue) => isVectorRepair(issue) || site.first !== undefined || issue.metric !== undefined,
    'metric-mismatch': ({ metric }) => !byFields && mendedFields.includes(metric ?? ''),
    'unchecked-score': ({ value }) => filledTexts.includes(String(value)),
    // These are of a score inside the vector's own value, or of one that this package wrote.
    'score-mismatch': () => site.computed !== undefined || scoreFor(task, claimOf('score')) !== undefined,
  };
  const isLeft = (issue: Issue): boolean =>
    !isMended[issue.code === 'severity-mismatch' ? 'score-mismatch' : issue.code]?.(issue);
  // A claim that is made twice has a copy without a site of its own.
  const repeats = (found.copies ?? []).filter((copy) => !copy.site);
  return {
    issues: [
      ...[...reading.issues.filter(isLeft), ...mismatchesLeft(task, reading)].map(judge),
      ...(reading.remarks ?? []),
      ...repeats.flatMap((copy) => mismatchesLeft(task, copy).map((issue) => judge({ ...copy.place, ...issue }))),
    ],
    reasons: CLAIMS.flatMap((claim) => reasonToKeep(task, claim)),
  };
}
