import { isObject } from '../../core/json.js';
import { isFirstObject } from '../../formats/json/read.js';
import { isScoreElement } from '../../formats/xml/read.js';
import type { FoundScore } from '../../model/found-score.js';
import { JsonNode } from '../../syntax/json/node.js';
import type { Node } from '../../syntax/node.js';
import { XmlElement } from '../../syntax/xml/element.js';
import { cvssDataScores, elementScore, isParsedElement, objectScore, parsedElementScores } from '../shared/first.js';
import { loneGroupsIn } from './metric-groups.js';
import { labelOf } from './naming.js';
import { isNistBase, nistScore } from './nist.js';
import { fieldScores, groupScores } from './tree-scores.js';
import { vectorsIn } from './vector-fields.js';

// The general reader's rules for JSON, XML and YAML. They name no tool. The walker tries `SCORE_RULES` on every node,
// and the first that fits says that a score stands there. Other short lists say what belongs to that score:
//
// - its stated scores: `STATED_RULES` in beside.ts;
// - its id, product and suppression: `labelsAround` in labels-around.ts;
// - and where there is no vector at all, a rating: rated.ts.

/** A score that the general reader has come upon. It is read once all that stands beside it has come. */
export interface Candidate {
  /** True for a container that is one score, with nothing else to find in it. */
  readonly isWhole: boolean;
  read(): FoundScore[];
}

type ScoreRule = (node: Node) => Candidate | undefined;

const whole = (read: () => FoundScore[]): Candidate => ({ isWhole: true, read });

const contextOf = ({ name, parent }: Node) => ({
  lone: !parent,
  label: /cvss/i.test(name) ? labelOf(name) : undefined,
});

const SCORE_RULES: readonly ScoreRule[] = [
  // FIRST's element: <cvssv3.1><base_metrics>…
  (node) => (node instanceof XmlElement && isScoreElement(node) ? whole(() => [elementScore(node)]) : undefined),

  // The same as fast-xml-parser gives it: { "cvssv3.1": { "base_metrics": { … } } }
  (node) => (node instanceof JsonNode && isParsedElement(node) ? whole(() => parsedElementScores(node)) : undefined),

  // NIST's elements for 2.0: <base_metrics><access-vector>NETWORK…
  (node) => (node instanceof XmlElement && isNistBase(node) ? whole(() => [nistScore(node)]) : undefined),

  // NVD's wrapper: { "source": "…", "cvssData": { … } }
  (node) =>
    node instanceof JsonNode && isObject(node.object.cvssData)
      ? whole(() => cvssDataScores(node, contextOf(node)))
      : undefined,

  // FIRST's object: { "version": "3.1", "vectorString": "…", "baseScore": 9.8 }
  (node) =>
    node instanceof JsonNode && isObject(node.json) && isFirstObject(node.json, !node.parent)
      ? whole(() => [objectScore(node, contextOf(node))])
      : undefined,

  // A vector under any name, also in a tool's own spelling: "cvss2": "7.5/(AV:N/…) (E:U/…)"
  (node) => (vectorsIn(node).length > 0 ? { isWhole: false, read: () => fieldScores(node) } : undefined),

  // Metric fields that no vector near them repeats: { "v3_attackVector": "ATTACK_VECTOR_NETWORK", … }
  (node) => (loneGroupsIn(node).length > 0 ? { isWhole: false, read: () => groupScores(node) } : undefined),
];

/** The score at a node, if there is one. */
export function findCandidate(node: Node): Candidate | undefined {
  for (const rule of SCORE_RULES) {
    const candidate = rule(node);
    if (candidate) return candidate;
  }
  return undefined;
}

/** Whether the node is a score that must be read in one piece. */
export const isWholeScore = (node: Node): boolean => findCandidate(node)?.isWhole === true;
