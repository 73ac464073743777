import type { Site } from '../model/found-score.js';
import type { Node } from '../syntax/node.js';
import { definesGroup, isDefined, isTemporal, type Metric } from '../systems/system.js';
import { severityOf } from '../vector/group-scores.js';
import { score } from '../vector/score.js';
import { acceptedScores, claimOf, matchedScore, scoreIn, type Claim, type Stated } from '../vector/stated.js';
import { CHOICES, type Vector } from '../vector/vector.js';

/** What is to be done about one score. */
export interface Task {
  readonly site: Site;
  /** The vector as the document has it, and as it is to be. */
  readonly before: Vector;
  readonly after: Vector;
  /** Another vector that the author may have meant. What would differ under it is left alone. */
  readonly alternative?: Vector | undefined;
  readonly attach?: boolean;
}

export const defines = ({ catalogue, [CHOICES]: choices }: Vector, name: string): boolean =>
  catalogue.groups.some((group) => group.name === name && definesGroup(group, choices));

export const changedMetrics = ({ before, after }: Pick<Task, 'before' | 'after'>): Metric[] =>
  before.catalogue.metrics.filter(({ code }) => before.get(code) !== after.get(code));

export const changesGroup = (task: Task, name: string): boolean =>
  changedMetrics(task).some(({ group }) => group === name);

/** Whether a score that the document leaves out is to be added: on request, or because its metrics are being set. */
export const wantsScore = (task: Task, { group }: Claim): boolean =>
  group === undefined ? !!task.attach : defines(task.after, group) && (!!task.attach || changesGroup(task, group));

const accepted = (vector: Vector, claim: Claim): number[] => acceptedScores(vector, score(vector), claim);

const nodesOf = ({ site }: Task, key: keyof Stated): Node[] =>
  site.claims.flatMap(([other, node]) => (other === key ? node : []));

/** Which of the accepted scores a node states; -1 if it is wrong. */
const matchOf = ({ before }: Task, claim: Claim, node: Node | undefined): number =>
  matchedScore(before, accepted(before, claim), claim, scoreIn(node?.value));

/** The places of the two scores that `acceptedScores` gives for a score that does not say which it is. */
const OVERALL = 0;
const BASE = 1;

/** A score that does not say which it is stays what it was: the overall or the base score. */
function roleOf(task: Task, claim: Claim): number {
  if (claim.group) return OVERALL;
  const { site, before, after } = task;
  const [node] = nodesOf(task, 'score');
  const rating = nodesOf(task, 'severity')[0]?.text.toUpperCase();
  const scores = accepted(before, claim);
  const matched = scores[matchOf(task, claim, node)];
  const byScore = scores.flatMap((one, role) => (one === matched ? role : []));
  const byRating = scores.flatMap((one, role) => (severityOf(before.catalogue, one) === rating ? role : []));
  const [role, other] = byScore.length > 0 ? byScore : byRating;
  if (role !== undefined && other === undefined) return role;
  if (site.isSplit || site.fragment || (!node && nodesOf(task, 'base').length > 0)) return BASE;
  if (before.catalogue.singleScore) return OVERALL;
  const leansToBase = site.leansToBase === true && role === undefined && before === after;
  return leansToBase || /base/i.test(node?.name ?? '') ? BASE : OVERALL;
}

/** Whether the document states another score for the claim than its vector gives, or without one another severity. */
function differs(task: Task, claim: Claim): boolean {
  const scores = nodesOf(task, claim.score).filter(({ text }) => text !== '');
  if (scores.length > 0) return scores.some((node) => matchOf(task, claim, node) < 0);
  const rating = severityOf(task.before.catalogue, accepted(task.before, claim)[0]!);
  return nodesOf(task, claim.severity).some(({ text }) => text !== '' && text.toUpperCase() !== rating);
}

const hasMetricsFor = (vector: Vector, { group }: Claim): boolean =>
  group === 'environmental' ? defines(vector, group) : defines(vector, 'temporal') || defines(vector, 'threat');

/** The metric fields that are empty, and on which a score that differs from ours may rest. */
export function emptyFieldsOf(task: Task, claim: Claim): Node[] {
  const { site, before, after } = task;
  const counts = (metric: Metric): boolean => {
    if (metric.group === 'supplemental' || before.get(metric.code) !== after.get(metric.code)) return false;
    if (claim.group === 'base') return before.catalogue.singleScore;
    return isTemporal(metric) || (claim.group ?? 'environmental') === 'environmental';
  };
  const empty = (site.fields ?? []).filter(
    ([metric, { text }]) => text === '' && !isDefined(metric, before[CHOICES]) && counts(metric),
  );
  return empty.length > 0 && differs(task, claim) ? empty.map(([, node]) => node) : [];
}

/** Whether the author scored with metrics that the document lacks, so that the score cannot be recomputed. */
export function isUnrecomputable(task: Task, claim: Claim): boolean {
  if (emptyFieldsOf(task, claim).length > 0) return true;
  if (claim.group === undefined || claim.group === 'base' || !differs(task, claim)) return false;
  if (!hasMetricsFor(task.after, claim)) return true;
  // The environmental score depends on the temporal metrics too.
  return (
    claim.group === 'environmental' &&
    task.before === task.after &&
    (['temporal', 'threat'] as const).some((key) => isUnrecomputable(task, claimOf(key)))
  );
}

/** In CVSS 4.0: whether `baseScore` is that of the base metrics alone, with the other scores in fields of their own. */
export function isBaseOnly(task: Task): boolean {
  const [node] = nodesOf(task, 'base');
  const hasOthers = (['threat', 'temporal', 'environmental'] as const).some((key) => nodesOf(task, key).length > 0);
  return (
    task.before.catalogue.singleScore &&
    hasOthers &&
    matchOf(task, claimOf('base'), node) < 0 &&
    matchOf(task, claimOf('score'), node) === BASE
  );
}

/** The score that a claim is to state. Undefined if it cannot be recomputed, or depends on what the author meant. */
export function scoreFor(task: Task, given: Claim): number | undefined {
  if (isUnrecomputable(task, given)) return undefined;
  const [node] = nodesOf(task, given.score);
  const isBase = given.group === 'base' && isBaseOnly(task);
  const claim = isBase ? claimOf('score') : given;
  const role = isBase ? BASE : roleOf(task, claim);
  const due = accepted(task.after, claim)[role]!;
  const old = accepted(task.before, claim);
  // A score that is rounded as by FIRST's calculator is right too, and stays unless the vector changes it.
  if (due === old[role] && due === old[matchOf(task, claim, node)]) return scoreIn(node!.value);
  return task.alternative && accepted(task.alternative, claim)[role] !== due ? undefined : due;
}

/** What a column headed only "Score" holds: what the row already states so, or else the overall score. */
export const plainScore = (task: Task): number =>
  (nodesOf(task, 'score').length > 0 ? scoreFor(task, claimOf('score')) : undefined) ?? score(task.after).overall;
