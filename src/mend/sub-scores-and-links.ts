import type { Site } from '../model/found-score.js';
import { canAgree, namingOf, wordsOf } from '../sources/general/naming.js';
import { isLink } from '../sources/general/table-layout.js';
import { valueParts } from '../sources/shared/value-parts.js';
import type { Node } from '../syntax/node.js';
import { subScores, type SubScores } from '../vector/explain.js';
import { readVector } from '../vector/read.js';
import { holdsVector } from '../vector/recognize.js';
import { score } from '../vector/score.js';
import { scoreIn } from '../vector/stated.js';
import { mendClaims, mendRating, mendScore } from './claims.js';
import type { Editor } from './editor.js';
import { mendVector } from './metrics.js';
import { percentDecoded, withoutSurroundings } from './surroundings.js';
import { changedMetrics, type Task } from './targets.js';

// When a vector is re-scored, some things near it that are not checked as claims would still show the old one:
// sub-scores, and links to a calculator.

const SUB_SCORE = /\b(modified |adjusted )?(impact|exploit)\w* (sub ?)?score\b/;
/** Children that only group the figures of the score around them. */
const GROUPS_FIGURES = /^(base_?)?metrics$/i;

/** The values that belong to the same object, element or row as the score. */
function neighboursOf({ first, vector, fields = [] }: Site): Node[] {
  const member = vector?.whole ?? fields[0]?.[1];
  // NVD keeps the sub-scores beside FIRST's object.
  const near = [...(member?.siblings ?? []), ...(first?.siblings ?? [])];
  return near
    .flatMap((node) => (GROUPS_FIGURES.test(node.name) ? node.children : node))
    .filter(({ identity }) => identity !== member?.identity);
}

function subScoreNamed(name: string): keyof SubScores | undefined {
  const [, modified, kind] = SUB_SCORE.exec(wordsOf(name)) ?? [];
  if (kind === undefined) return undefined;
  if (kind === 'impact') return modified ? 'modifiedImpact' : 'impact';
  return modified ? 'modifiedExploitability' : 'exploitability';
}

function mendSubScore(editor: Editor, { site, before, after }: Task, node: Node): void {
  const key = subScoreNamed(node.name);
  const stated = scoreIn(node.value);
  const { version } = namingOf(node.name);
  if (!key || stated === undefined || !canAgree(version, before.catalogue.version)) return;
  const old = subScores(before)[key];
  const due = subScores(after)[key];
  if (old === undefined || due === undefined || due === old) return;
  // Elsewhere a figure that is not the old vector's may be another vector's, or a tool's own.
  if (site.first || Math.abs(stated - old) < 0.11) mendScore(editor, node, due, false);
}

function mendLink(editor: Editor, task: Task, link: Node): void {
  const { before, after } = task;
  const parts = valueParts(link);
  const site = withoutSurroundings({ vector: parts.vector, claims: parts.score ? [['score', parts.score]] : [] });
  const own = readVector(percentDecoded(site.vector!.text), { hint: before.catalogue }).vector;
  if (own?.catalogue !== before.catalogue) return;
  if (changedMetrics({ before, after: own }).some(({ required }) => required)) return;
  const due = own.with(Object.fromEntries(changedMetrics(task).map(({ code }) => [code, after.get(code)])));
  const linked = { site, before: own, after: due };
  mendVector(editor, linked);
  mendClaims(editor, linked);
  mendLinkText(editor, linked, link);
}

/** The parts of a Markdown link that were not read: a rating as its text, or its address where the text is the vector. */
function mendLinkText(editor: Editor, task: Task, value: Node): void {
  const [, title, address] = /^\[([^\]]*)\]\((https?:\S*)\)$/d.exec(value.text)?.indices ?? [];
  if (!title || !address) return;
  const text = value.part(...title);
  if (holdsVector(text.text)) mendLink(editor, task, value.part(...address));
  else if (text.text.toUpperCase() === score(task.before).severity)
    mendRating(editor, text, score(task.after).severity, false);
}

/** Makes the sub-scores and links near a re-scored vector show the new one. */
export function mendSubScoresAndLinks(editor: Editor, task: Task): void {
  if (task.before === task.after) return;
  if (task.site.vector) mendLinkText(editor, task, task.site.vector.whole);
  for (const node of neighboursOf(task.site)) {
    if (isLink(node.text)) mendLink(editor, task, node);
    else mendSubScore(editor, task, node);
  }
}
