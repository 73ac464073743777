import { warning, type Issue } from '../core/issue.js';
import { dig, isObject } from '../core/json.js';
import { quote } from '../core/text.js';
import { findSystem } from '../systems/registry.js';
import { scoreChoices, type Scores } from '../vector/scores.js';
import { CLAIMS } from '../vector/stated.js';
import type { Vector } from '../vector/vector.js';
import { labelsOf } from './collection.js';
import { vectorFinding, withIssues, type Finding, type JsonSource } from './finding.js';

/** Scores that this package once computed are claims too: the file may have been edited since. */
export function withComputedClaims(finding: Finding, given: (name: keyof Scores) => unknown): Finding {
  const { vector } = finding.reading;
  return vector ? withIssues(finding, staleScores(vector, given)) : finding;
}

function staleScores({ catalogue, choices }: Vector, given: (name: keyof Scores) => unknown): Issue[] {
  const scores = scoreChoices(catalogue, choices);
  return (['base', 'temporal', 'environmental', 'overall', 'severity'] as const).flatMap((name) => {
    const [value, expected] = [given(name), scores[name]];
    if (value === undefined || value === null || expected === undefined || value === expected) return [];
    const [code, subject] =
      name === 'severity' ? (['severity-mismatch', name] as const) : (['score-mismatch', `${name} score`] as const);
    return warning(code, `the stated ${subject} is ${quote(value)}, but the vector gives ${expected}`, {
      value: typeof value === 'number' ? value : quote(value),
      expected,
    });
  });
}

/** One line of what `--to jsonl` writes. */
export const recordLine: JsonSource = {
  kind: 'records',
  matches: (document) => 'vector' in document && 'scores' in document && isObject(document.stated),
  read(record, path) {
    const claims = Object.fromEntries(
      CLAIMS.flatMap(({ score, severity }) => [score, severity]).map((key) => [key, dig(record.stated, key)]),
    );
    const hint = record.vector === null && typeof record.system === 'string' ? findSystem(record.system) : undefined;
    return [
      withComputedClaims(vectorFinding(labelsOf(record), { path }, record.vector, { claims, hint }), (name) =>
        dig(record.scores, name),
      ),
    ];
  },
};
