import { getOrAdd, groupBy } from '../../core/collections.js';
import type { Issue } from '../../core/issue.js';
import { isList } from '../../core/json.js';
import { memoize } from '../../core/memoize.js';
import { incompleteScan, type ToolRating } from '../../model/finding.js';
import { bandOf, ratingOf, worstRating, worstScore } from '../../model/ratings.js';
import { JsonNode } from '../../syntax/json/node.js';
import { throughChildren, type Node } from '../../syntax/node.js';
import type { Severity } from '../../systems/definition.js';
import type { Document } from '../kind.js';

// A SARIF result names its rule, and the rule has the severity or the vector. Either may come first in a run, so what
// each says of the other is noted here.

export interface RuleNotes extends ToolRating {
  readonly id: string;
  readonly hasScores: boolean;
  readonly title: string | null;
  /** By its default level. */
  readonly level: Severity | undefined;
}

/** How a result names its rule. */
interface RuleName {
  readonly id: string | null;
  readonly index: string;
}

/** The results of a rule that has a vector: their files, each with whether any is live there, and their worst rating. */
export interface RuleResults {
  readonly files: Map<string, boolean>;
  rating?: Severity | undefined;
}

interface Run {
  readonly rules: Map<string, RuleNotes>;
  /** By their index, which for an extension's rules follows that of the extension: `0/12`. */
  readonly indexed: Map<string, RuleNotes>;
  readonly results: Map<string, RuleResults & RuleName>;
  /** The same by rule, worked out once all have come. */
  byRule?: Map<string | undefined, RuleResults[]>;
  fault?: Issue;
}

export const runsOf = memoize<Document, Map<string, Run>>(() => new Map());

export function runAround({ place }: Node, document: Document): Run {
  const key = /\/runs\/\d+/.exec(place.path ?? '')?.[0] ?? '';
  return getOrAdd(runsOf(document), key, () => ({ rules: new Map(), indexed: new Map(), results: new Map() }));
}

export const ruleNameOf = (result: Node): RuleName => ({
  id: result.textAt('ruleId|rule/id'),
  index: result
    .textsAt('rule/toolComponent/index')
    .concat(result.textAt('ruleIndex|rule/index') ?? [])
    .join('/'),
});

/** A result's `ruleId` may be longer than its rule's id, as in `R1/variant`. */
export function ruleNamed({ id, index }: RuleName, { rules, indexed }: Run): RuleNotes | undefined {
  const atIndex = indexed.get(index);
  if (id === null) return atIndex;
  return (
    rules.get(id) ??
    (atIndex && id.startsWith(atIndex.id) ? atIndex : rules.get(id.slice(0, Math.max(0, id.lastIndexOf('/')))))
  );
}

export function resultsOf(ruleId: string, run: Run): RuleResults[] {
  run.byRule ??= groupBy(run.results.values(), (results) => ruleNamed(results, run)?.id);
  return run.byRule.get(ruleId) ?? [];
}

export const isSuppressed = (result: Node): boolean =>
  result.textAt('baselineState') === 'absent' ||
  result
    .named('suppressions')
    .some((one) => one.value !== null && !/^(rejected|underReview)$/.test(one.textAt('status|state') ?? ''));

export const isPassed = (result: Node): boolean =>
  /^(pass|notApplicable|informational)$/.test(result.textAt('kind') ?? '');

export const fileOf = (result: Node): string => result.textAt('locations/physicalLocation/artifactLocation/uri') ?? '';

const LEVELS = new Map<string | null, Severity>([
  ['error', 'HIGH'],
  ['warning', 'MEDIUM'],
  ['note', 'LOW'],
  ['none', 'NONE'],
]);

export const levelOf = (result: Node): Severity | undefined => LEVELS.get(result.textAt('level'));

/** What a rule's or result's properties say of its severity, apart from any vector. */
export function severityIn(item: Node): ToolRating {
  const properties = item.all('properties/*');
  const textsNamed = (name: RegExp): string[] => properties.flatMap((one) => (name.test(one.name) ? one.text : []));
  const statedScore =
    worstScore(textsNamed(/^security-severity$/)) ?? worstScore(textsNamed(/^cvss(?!.*(exploit|impact))\w*score$/i));
  const inWords = worstRating(textsNamed(/severity$/i).map(ratingOf));
  return { statedScore, rating: statedScore === undefined ? inWords : bandOf(statedScore) };
}

export const titleOf = (rule: Node): string | null => rule.textAt('shortDescription/text|name');

function noteRule(rule: Node, run: Run, hasScores: boolean): void {
  const level = LEVELS.get(rule.textAt('defaultConfiguration/level'));
  const notes = { id: rule.textAt('id') ?? '', title: titleOf(rule), hasScores, level, ...severityIn(rule) };
  run.rules.set(notes.id, notes);
  const [, extension = '', index = ''] = /(?:extensions\/(\d+\/)|driver\/)rules\/(\d+)$/.exec(rule.place.path!) ?? [];
  if (index !== '') run.indexed.set(extension + index, notes);
}

function noteResult(result: Node, run: Run): void {
  const name = ruleNameOf(result);
  // Only a rule with scores asks for its results, and the others may have millions.
  if (run.rules.get(name.id ?? '')?.hasScores === false) return;
  const results = getOrAdd(run.results, `${name.index} ${name.id ?? ''}`, () => ({ ...name, files: new Map() }));
  const file = fileOf(result);
  const isLive = !isSuppressed(result);
  results.files.set(file, results.files.get(file) === true || isLive);
  if (isLive) results.rating = worstRating([results.rating, severityIn(result).rating ?? levelOf(result)]);
}

function faultOf(item: Node): Issue | undefined {
  if (item.name === 'invocations' && item.at('executionSuccessful')?.value === false)
    return incompleteScan('an invocation has "executionSuccessful": false', item.place);
  const lacksResults = item.name === 'runs' && item instanceof JsonNode && !isList(item.object.results);
  return lacksResults ? incompleteScan('a run has no list of "results", not even an empty one', item.place) : undefined;
}

const TOWARDS_ITEMS = ['runs', 'tool', 'driver', 'extensions', 'rules', 'results', 'invocations'];

export function noteRun(part: Node, document: Document, hasScores: (item: Node) => boolean): void {
  for (const item of throughChildren(part, TOWARDS_ITEMS)) {
    if (!TOWARDS_ITEMS.includes(item.name)) continue;
    const run = runAround(item, document);
    if (item.name === 'rules') noteRule(item, run, hasScores(item));
    else if (item.name === 'results' && !isPassed(item) && !hasScores(item)) noteResult(item, run);
    const fault = faultOf(item);
    if (fault) run.fault ??= fault;
  }
}
