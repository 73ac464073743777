import { warning, type Issue, type Place } from '../../core/issue.js';
import { quote } from '../../core/text.js';
import { withIssues, type FoundScore, type Site } from '../../model/found-score.js';
import type { Node } from '../../syntax/node.js';
import type { System } from '../../systems/system.js';
import type { Scores } from '../../vector/group-scores.js';
import { score } from '../../vector/score.js';
import { scoreIn } from '../../vector/stated.js';
import { scoreFromNodes } from '../shared/from-nodes.js';

const COMPUTED = ['base', 'temporal', 'environmental', 'overall', 'severity'] as const;

function staleIssues(scores: Scores, [name, node]: readonly [keyof Scores, Node]): Issue[] {
  const value = scoreIn(node.value) ?? node.text.toUpperCase();
  const expected = scores[name];
  if (expected === undefined || value === expected) return [];
  const code = name === 'severity' ? 'severity-mismatch' : 'score-mismatch';
  const subject = name === 'severity' ? name : `${name} score`;
  return [
    warning(code, `the stated ${subject} is ${quote(value)}, but the vector gives ${expected}`, { value, expected }),
  ];
}

/** Scores that this package once computed are claims too: the file may have been edited since. */
export function computedScore(
  place: Place,
  site: Site,
  nodeOf: (name: keyof Scores) => Node | undefined,
  hint?: System,
): FoundScore {
  const computed = COMPUTED.flatMap((name) => {
    const node = nodeOf(name);
    return node?.text ? [[name, node] as const] : [];
  });
  const found = { ...scoreFromNodes(place, { ...site, computed }, undefined, hint), statesScore: computed.length > 0 };
  const scores = found.vector && score(found.vector);
  return withIssues(found, scores ? computed.flatMap((claim) => staleIssues(scores, claim)) : []);
}
