import { error, isAssumption, type Issue } from '../core/issue.js';
import { judgeField } from '../formats/fields.js';
import type { Reading } from '../formats/reading.js';
import type { FoundScore, Site } from '../model/found-score.js';
import { plainValue } from '../sources/shared/field-values.js';
import { JsonNode } from '../syntax/json/node.js';
import { XmlElement } from '../syntax/xml/element.js';
import { choiceNamed } from '../systems/lookup.js';
import { CVSS_3_0 } from '../systems/registry.js';
import { readVector } from '../vector/read.js';
import { claimIssues, CLAIMS, type Claim } from '../vector/stated.js';
import type { Vector } from '../vector/vector.js';
import { mendClaims } from './claims.js';
import type { Editor } from './editor.js';
import { completeObject } from './first-json.js';
import { completeElement } from './first-xml.js';
import { hasSchema, mendFields, mendVector, metricsWithoutPlace } from './metrics.js';
import { mendSubScoresAndLinks } from './sub-scores-and-links.js';
import { percentDecoded, withoutSurroundings } from './surroundings.js';
import { isBaseOnly, isUnrecomputable, type Task } from './targets.js';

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

export interface Mending {
  readonly found: FoundScore;
  /** The same, in the version that the user vouches for. */
  readonly reading: Reading;
  readonly site: Site;
  readonly attach: boolean;
}

/** Why a score cannot take the new vector, if it cannot. */
export function obstacleTo({ reading, site }: Mending, after: Vector): Issue | undefined {
  const before = reading.vector!;
  if (vectorOfFields(site, before, reading))
    return error('not-mended', 'not re-scored, since its metric fields contradict its vector');
  const codes = metricsWithoutPlace(site, before, after).map(({ code }) => code);
  return codes.length > 0
    ? error('not-mended', `not re-scored, since the document has no place for ${codes.join(', ')}`)
    : undefined;
}

export interface Mended {
  /** Whether the edits did away with an issue that the score had. */
  readonly isGone: (issue: Issue) => boolean;
  /** Why some stated scores were left as they are. */
  readonly reasons: Issue[];
}

/** The stated scores that stay although they differ from the vector's: the issues that they gave, and the reasons. */
function keptClaims(task: Task, { stated }: Reading): { issues: Issue[]; reasons: Issue[] } {
  const kept = CLAIMS.filter((claim) => (claim.group === 'base' ? isBaseOnly(task) : isUnrecomputable(task, claim)));
  const why = ({ group }: Claim): string =>
    group === 'base'
      ? 'the base score was left: it is right for the base metrics alone, and other scores stand beside it'
      : `the ${group!} score was left: it rests on metrics that the vector lacks, so it cannot be recomputed`;
  return {
    issues: kept.flatMap(({ score, severity }) =>
      claimIssues(task.before, { [score]: stated[score], [severity]: stated[severity] }),
    ),
    reasons: kept.map((claim) => error('not-mended', why(claim))),
  };
}

/** Edits one place so that it says `after` throughout. */
export function mend(editor: Editor, { found, reading, site: given, attach }: Mending, after: Vector): Mended {
  const site = withoutSurroundings(given);
  const before = reading.vector!;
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
  mendFields(editor, { ...task, alternative: byFields });
  mendClaims(editor, task);
  mendSubScoresAndLinks(editor, task);
  if (site.first instanceof JsonNode) completeObject(editor, task, site.first, isAssumed);
  if (site.first instanceof XmlElement) completeElement(editor, task, site.first);

  const wasChanged = (value: unknown): boolean => editor.changes.some(({ from }) => from === value);
  const kept = keptClaims(task, reading);
  const isGone = (issue: Issue): boolean => {
    const { code, metric, value } = issue;
    // The schema has the last word on the spellings in FIRST's documents.
    if (code === 'repaired') return isVectorRepair(issue) || site.first !== undefined || metric !== undefined;
    if (code === 'metric-mismatch') return metric !== undefined && !byFields && (hasSchema(site) || wasChanged(value));
    if (code === 'unchecked-score') return wasChanged(value);
    if (code !== 'score-mismatch' && code !== 'severity-mismatch') return false;
    if (kept.issues.some(({ message }) => message === issue.message)) return false;
    return (
      !task.alternative ||
      editor.changes.some(({ from }) => from === String(value) || Number(from?.replace(',', '.')) === value)
    );
  };
  return { isGone, reasons: kept.reasons };
}
