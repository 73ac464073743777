import { distinct } from '../../core/collections.js';
import { failure, warning, type Issue, type Place } from '../../core/issue.js';
import { quote } from '../../core/text.js';
import { withAssumed } from '../../formats/reading.js';
import { isScoreElement } from '../../formats/xml/read.js';
import type { FoundScore } from '../../model/found-score.js';
import type { Node } from '../../syntax/node.js';
import { XmlElement } from '../../syntax/xml/element.js';
import type { Vector } from '../../vector/vector.js';
import { readProse } from './prose.js';
import { findCandidate } from './rules.js';

// What a message holds beside the one score that it is meant to carry. A receiver that reads the message in another way
// than we do might take any of that for the score.

/** A start tag in text, also one that was escaped more than once. */
const START_TAG = /(?:<|&(?:amp;){0,9}(?:lt|#0{0,9}60|#x0{0,9}3c);)(?:[\w.-]+:)?([\w.-]+)/gi;

function refuseScoreAsText(text: string, place: Place): void {
  const tags = text.includes('base_metrics') ? [...text.matchAll(START_TAG)] : [];
  const [, name] = tags.find(([, tag]) => isScoreElement({ name: tag! })) ?? [];
  if (name === undefined) return;
  const message = `<${name}> was sent as text, escaped or in CDATA; it has to be an element of the message`;
  throw failure('unknown-format', message, place);
}

/** The scores at a node, by the rules for any tool's report, and else those in its running text. */
function scoresAt(node: Node, text: string): { scores: FoundScore[]; isWhole: boolean } {
  const candidate = findCandidate(node);
  const inProse = candidate && text === node.text ? [] : [...readProse(text)].flatMap(({ scores }) => scores);
  return { scores: [...(candidate?.read() ?? []), ...inProse], isWhole: candidate?.isWhole === true };
}

/** Throws for a second set of metrics or a score that was sent as text, and warns of each other vector. */
export function checkEnvelope(root: Node, score: Node | undefined, vector: Vector | undefined): Issue[] {
  const issues: Issue[] = [];

  function report(node: Node, scores: readonly FoundScore[]): void {
    if (scores.some(({ isAssembled, system }) => isAssembled && system))
      throw failure('unknown-format', `${quote(node.name)} holds a second set of CVSS metrics`, node.place);
    const others = scores.map((found) => withAssumed(found, vector?.catalogue).vector ?? found.site?.().vector?.text);
    for (const value of vector ? distinct(others.map(String)) : []) {
      const message = `the message also holds the vector ${quote(value, 200)}, which is not that of its CVSS score`;
      if (value !== String(vector)) issues.push(warning('unread-vector', message, { value, ...node.place }));
    }
  }

  function visit(node: Node): void {
    const isOwn = node.identity === score?.identity;
    // The schema of FIRST's element allows nothing else in it, but that of its object allows further keys.
    if (isOwn && node instanceof XmlElement) return;
    const text = node instanceof XmlElement ? node.allText : node.text;
    refuseScoreAsText(text, node.place);
    const isWrapper = score?.name === 'cvssData' && node.identity === score.parent?.identity;
    if (score && !isOwn && !isWrapper) {
      const { scores, isWhole } = scoresAt(node, text);
      report(node, scores);
      if (isWhole) return;
    }
    for (const child of node.children) if (!isOwn || child.name !== 'vectorString') visit(child);
  }

  visit(root);
  return issues;
}
