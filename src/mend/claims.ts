import { titleCase } from '../core/text.js';
import { JsonNode } from '../syntax/json/node.js';
import type { Node } from '../syntax/node.js';
import { Cell } from '../syntax/table/row.js';
import { XmlElement } from '../syntax/xml/element.js';
import { severityOf } from '../vector/group-scores.js';
import { score as scoresOf } from '../vector/score.js';
import { claimOf, isSeverityKey, NUMERAL, RATING, scoreIn } from '../vector/stated.js';
import type { Editor, Written } from './editor.js';
import { defines, scoreFor, wantsScore, type Task } from './targets.js';

/** A score in the manner of the text that it replaces, and of the table that it goes into. */
export function writeScore(score: number, old = '', into?: Node): Written {
  const hasDecimalCommas = into?.whole instanceof Cell && into.whole.table.hasDecimalCommas;
  const text = /^\d+$/.test(old) ? String(score) : score.toFixed(1);
  return {
    text: old.includes(',') || (hasDecimalCommas && !/^\d+\.\d+$/.test(old)) ? text.replace('.', ',') : text,
    isNumber: true,
  };
}

const inCaseOf = (old: string, rating: string): string =>
  old === old.toUpperCase() ? rating : old === old.toLowerCase() ? rating.toLowerCase() : titleCase(rating);

function partMatching(node: Node, pattern: RegExp): Node | undefined {
  const match = pattern.exec(node.text);
  return match ? node.part(match.index, match.index + match[0].length) : undefined;
}

export function mendRating(editor: Editor, node: Node, rating: string, isStrict: boolean): void {
  const text = isStrict ? rating : inCaseOf(node.text, rating);
  if (isStrict ? node.text !== text : node.text.toUpperCase() !== rating) editor.replace(node, { text });
}

export function mendScore(editor: Editor, node: Node, score: number, isStrict: boolean): void {
  const stated = scoreIn(node.value);
  if (isStrict && node instanceof JsonNode && typeof node.json !== 'number') editor.retype(node, writeScore(score));
  else if (isStrict && (!/^[\d.]+$/.test(node.text) || Number(node.text) !== score))
    editor.replace(node, writeScore(score));
  else if (stated !== score) {
    const numeral = (stated === undefined ? undefined : partMatching(node, NUMERAL)) ?? node;
    editor.replace(numeral, writeScore(score, numeral.span().raw, node));
  }
}

/** Fills the places that are due, and gives the texts that they had. */
export function fillMissing(editor: Editor, task: Task): string[] {
  const replaced: string[] = [];
  const { site, after } = task;
  for (const missing of site.missingFields?.() ?? []) {
    const { key, isRequired } = missing;
    if (key === 'fragment' || !(isRequired || wantsScore(task, claimOf(key)))) continue;
    // A score that a spreadsheet turned into a date is still the only trace of metrics that the vector lacks.
    const { group = 'base' } = claimOf(key);
    const score = group === 'base' || defines(after, group) ? scoreFor(task, claimOf(key)) : undefined;
    if (score === undefined) continue;
    const rating = severityOf(after.catalogue, score);
    const into = 'node' in missing ? missing.node : undefined;
    const value = isSeverityKey(key)
      ? { text: into instanceof Cell ? rating : rating.toLowerCase() }
      : writeScore(score, '', into);
    if ('node' in missing) editor.replace(missing.node, value);
    else editor.insert(missing.before, 'before', missing.name, value);
    if (into) replaced.push(into.text);
  }
  return replaced;
}

/** Corrects every stated score and severity that can be recomputed. */
export function mendClaims(editor: Editor, task: Task): void {
  const { site, after } = task;
  for (const [key, node] of site.claims) {
    const { group: name } = claimOf(key);
    // To fill a score that the XSD does not have, such as the environmental one of 4.0, would keep the element invalid.
    const isAllowed = !site.first || after.catalogue.groups.some((group) => group.name === name && group.scored);
    if (
      node instanceof XmlElement &&
      node.text === '' &&
      (!isAllowed || (isSeverityKey(key) && site.first && !after.catalogue.writesSeverity))
    ) {
      editor.removeElement(node);
      continue;
    }
    const score = scoreFor(task, claimOf(key));
    if (score === undefined) continue;
    // FIRST's schemas leave no freedom of spelling, but NVD's wrapper around them does.
    const isStrict = site.first !== undefined && (!(node instanceof JsonNode) || node.parent === site.first);
    const rating = severityOf(after.catalogue, score);
    if (isSeverityKey(key)) mendRating(editor, node, rating, isStrict && after.catalogue.writesSeverity);
    else mendScore(editor, node, score, isStrict);
    const beside =
      isSeverityKey(key) || isStrict || scoreIn(node.value) === undefined ? undefined : partMatching(node, RATING);
    if (beside) mendRating(editor, beside, rating, false);
  }
  for (const [name, node] of site.computed ?? []) {
    const value = scoresOf(after)[name];
    if (typeof value === 'number') mendScore(editor, node, value, false);
    else if (value !== undefined) mendRating(editor, node, value, false);
  }
}
