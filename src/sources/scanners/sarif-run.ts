import { memoize } from '../../core/memoize.js';
import { bandOf, ratingOf, worstScore } from '../../model/ratings.js';
import { throughChildren, type Node } from '../../syntax/node.js';
import type { Severity } from '../../systems/definition.js';
import type { Document } from '../kind.js';

// A SARIF result names its rule, and the rule has the severity or the vector. Either may come first in a run, so what
// each says of the other is noted here.

export interface RuleNotes {
  readonly hasScores: boolean;
  readonly statedScore: number | undefined;
  readonly rating: Severity | undefined;
}

interface Run {
  readonly rules: Map<string, RuleNotes>;
  /** The ids of the driver's rules, for results that give only an index. */
  readonly ruleIds: Map<string, string>;
  /** By rule: where its results were found, and whether any is live there. */
  readonly results: Map<string, Map<string, boolean>>;
}

const runsOf = memoize<Document, Map<string, Run>>(() => new Map());

export function runAround({ place }: Node, document: Document): Run {
  const runs = runsOf(document);
  const key = /\/runs\/\d+/.exec(place.path ?? '')?.[0] ?? '';
  if (!runs.has(key)) runs.set(key, { rules: new Map(), ruleIds: new Map(), results: new Map() });
  return runs.get(key)!;
}

export const ruleIdOf = (result: Node, { ruleIds }: Run): string =>
  result.textAt('ruleId|rule/id') ?? ruleIds.get(result.textAt('ruleIndex|rule/index') ?? '') ?? '';

export const isSuppressed = (result: Node): boolean =>
  result.textAt('baselineState') === 'absent' ||
  result
    .named('suppressions')
    .some((one) => one.value !== null && !/^(rejected|underReview)$/.test(one.textAt('status|state') ?? ''));

export const isPassed = (result: Node): boolean =>
  /^(pass|notApplicable|informational)$/.test(result.textAt('kind') ?? '');

export const fileOf = (result: Node): string => result.textAt('locations/physicalLocation/artifactLocation/uri') ?? '';

/** What a rule's or result's properties say of its severity, apart from any vector. */
export function severityIn(item: Node): Omit<RuleNotes, 'hasScores'> {
  const statedScore = worstScore([item.textAt('properties/security-severity')]);
  const inWords = ratingOf(item.textAt('properties/severity|properties/security-severity'));
  return { statedScore, rating: statedScore === undefined ? inWords : bandOf(statedScore) };
}

const TOWARDS_ITEMS = ['runs', 'tool', 'driver', 'extensions', 'rules', 'results'];

export function noteRun(part: Node, document: Document, hasScores: (item: Node) => boolean): void {
  const items = [...throughChildren(part, TOWARDS_ITEMS)];
  for (const rule of items.filter(({ name }) => name === 'rules')) {
    const { rules, ruleIds } = runAround(rule, document);
    const id = rule.textAt('id') ?? '';
    rules.set(id, { hasScores: hasScores(rule), ...severityIn(rule) });
    if (rule.parent?.name === 'driver') ruleIds.set(rule.place.path!.split('/').at(-1)!, id);
  }
  for (const result of items.filter(({ name }) => name === 'results')) {
    if (isPassed(result) || hasScores(result)) continue;
    const run = runAround(result, document);
    const id = ruleIdOf(result, run);
    // Only a rule with scores asks for its results, and the others may have millions.
    if (run.rules.get(id)?.hasScores === false) continue;
    const files = run.results.get(id) ?? new Map<string, boolean>();
    run.results.set(id, files.set(fileOf(result), files.get(fileOf(result)) === true || !isSuppressed(result)));
  }
}
