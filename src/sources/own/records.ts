import { warning, type Issue, type Place } from '../../core/issue.js';
import { dig, isList, isObject } from '../../core/json.js';
import { quote, unescapeText } from '../../core/text.js';
import { withIssues, type ClaimAt, type FoundScore, type Site } from '../../model/found-score.js';
import type { Label } from '../../model/labels.js';
import { COMPONENT_COLUMNS, TELLING_COLUMNS, unguarded } from '../../model/own-formats.js';
import { tryParse } from '../../syntax/json/scan.js';
import type { Node } from '../../syntax/node.js';
import { findSystem } from '../../systems/registry.js';
import type { System } from '../../systems/system.js';
import type { Scores } from '../../vector/group-scores.js';
import { score } from '../../vector/score.js';
import { CLAIMS, scoreIn } from '../../vector/stated.js';
import { productsIn } from '../general/table-labels.js';
import type { CellFinder, JsonKind, TableKind } from '../kind.js';
import { scoreFromNodes } from '../shared/from-nodes.js';
import { labelsInJson, readLabels, writtenWith } from './read-labels.js';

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
function computedScore(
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

const CLAIM_KEYS = CLAIMS.flatMap(({ score, severity }) => [score, severity]);

/** One line of what `--to jsonl` writes. */
export const recordLine: JsonKind = {
  name: 'records',
  tells: ({ object }) => 'vector' in object && 'scores' in object && isObject(object.stated),
  read(record) {
    const { object, place } = record;
    const labels = {
      ...labelsInJson(object),
      statedScore: scoreIn(object.statedScore),
      written: writtenWith(object.formatVersion),
    };
    // A record whose vector was missing or broken has an issue that says so.
    if (object.vector === null && isList(object.issues) && object.issues.length === 0)
      return [
        { ...labels, place, scores: [], statedScore: labels.statedScore ?? scoreIn(dig(object.stated, 'score')) },
      ];
    const claims = CLAIM_KEYS.flatMap((key) => record.all(`stated/${key}`).map((node): ClaimAt => [key, node]));
    const hint = object.vector === null && typeof object.system === 'string' ? findSystem(object.system) : undefined;
    const site = { vector: record.at('vector'), claims };
    return [{ ...labels, place, scores: [computedScore(place, site, (name) => record.at(`scores/${name}`), hint)] }];
  },
};

function labelIn(cell: CellFinder, { key, shape }: Label): unknown {
  const text = unescapeText(unguarded(cell(key)?.text));
  if (shape === 'text' || shape === 'flag') return text;
  if (!cell(COMPONENT_COLUMNS.version)) return shape === 'texts' ? productsIn(text) : tryParse(text || '[]');
  const listAt = (column: string): string[] => unguarded(cell(column)?.text).split(/; ?/).map(unescapeText);
  if (shape === 'texts') return listAt(key);
  const parts = Object.entries(COMPONENT_COLUMNS).map(([part, column]) => [part, listAt(column)] as const);
  const componentAt = (index: number) => Object.fromEntries(parts.map(([part, list]) => [part, list[index]]));
  return text === '' ? [] : listAt(key).map((_, index) => componentAt(index));
}

export const ownCsv: TableKind = {
  name: 'records',
  tells: (has) => TELLING_COLUMNS.every(has),
  labels: (cell) => readLabels((label) => labelIn(cell, label)),
  read(cell) {
    const vector = cell('vector')!;
    const stated = cell('statedScore');
    const opinions = { statedScore: scoreIn(stated?.text), written: writtenWith(cell('unjudged')) };
    if (vector.text === '' && stated) return { scores: [], ...opinions };
    // In CSV for Excel, the severity is that of the finding, which may be worse than its vector.
    const isComputed = (name: string): boolean =>
      name !== 'severity' || !(cell('unjudged') && cell(COMPONENT_COLUMNS.version));
    const nodeOf = (name: keyof Scores): Node | undefined => (isComputed(name) ? cell(name) : undefined);
    return { scores: [computedScore(vector.place, { vector, claims: [] }, nodeOf)], ...opinions };
  },
};
