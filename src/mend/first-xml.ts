import { isUncomparedNamespace } from '../formats/xml/read.js';
import type { XmlElement } from '../syntax/xml/element.js';
import { chosenValue, type MetricGroup } from '../systems/system.js';
import { severityOf } from '../vector/group-scores.js';
import { claimOf, type Stated } from '../vector/stated.js';
import { CHOICES } from '../vector/vector.js';
import { gapOf, markupLike, type Editor } from './editor.js';
import { changesGroup, defines, scoreFor, type Task } from './targets.js';

/** One child of a group, in the schema's order. */
interface Leaf {
  readonly name: string;
  readonly text: string;
  readonly element: XmlElement | undefined;
}

function leavesOf(task: Task, { name, metrics, scored }: MetricGroup): Leaf[] {
  const { site, after, attach } = task;
  const { catalogue: system } = after;
  const leaves = metrics.map((metric): Leaf => {
    const element = site.fields?.find(([own]) => own === metric)?.[1] as XmlElement | undefined;
    return { name: metric.xml, text: chosenValue(metric, after[CHOICES])!.xml, element };
  });
  if (!scored) return leaves;
  const claim = claimOf(name as keyof Stated);
  const score = scoreFor(task, claim);
  const stated = (key: keyof Stated, part: string, text: string | undefined): Leaf => {
    const element = site.claims.find(([own]) => own === key)?.[1] as XmlElement | undefined;
    // What cannot be recomputed keeps its text, even if it has to move.
    return { name: `${name}-${part}`, text: text ?? element?.written().raw ?? '', element };
  };
  const claims = [stated(claim.score, 'score', score?.toFixed(1))];
  const rating = score === undefined ? undefined : severityOf(system, score);
  if (system.writesSeverity) claims.push(stated(claim.severity, 'severity', rating));
  const isWanted = score !== undefined && (attach || changesGroup(task, name));
  return [...leaves, ...claims.filter(({ element }) => element !== undefined || isWanted)];
}

/** Takes back the edits inside an element that is about to be rewritten. */
function rewrite(editor: Editor, element: XmlElement, markup: string): void {
  const kept = editor.edits.filter(({ start }) => start <= element.start || start >= element.end);
  editor.edits.splice(0, editor.edits.length, ...kept);
  editor.put(element.markup, markup);
}

function completeGroup(editor: Editor, group: XmlElement, leaves: readonly Leaf[]): void {
  const present = leaves.filter(({ element }) => element?.parent === group);
  const places = present.map(({ element }) => element!).sort((a, b) => a.start - b.start);
  for (const [index, { name, text, element }] of present.entries()) {
    const place = places[index]!;
    if (place !== element) editor.note(place, 'element', place.name, name);
    else if (place.name !== name && place.contentStart === place.end) editor.note(place, 'name', place.name, name);
    else {
      if (place.name !== name) editor.rename(place, name);
      continue;
    }
    rewrite(editor, place, markupLike(place, name, text));
  }
  let previous: XmlElement | undefined;
  for (const leaf of leaves) {
    if (present.includes(leaf)) previous = places[present.indexOf(leaf)];
    else if (!leaf.element) editor.insert(previous ?? places[0]!, previous ? 'after' : 'before', leaf.name, leaf);
  }
}

function groupMarkup(editor: Editor, model: XmlElement, name: string, leaves: readonly Leaf[]): string {
  const inner = model.elements[0] ? gapOf(model.elements[0]) : '';
  for (const leaf of leaves) editor.note(model, leaf.name, null, leaf.text);
  return markupLike(
    model,
    name,
    leaves.map((leaf) => inner + markupLike(model, leaf.name, leaf.text)).join('') + (inner && gapOf(model)),
  );
}

function mendNamespace(editor: Editor, root: XmlElement, { after: { catalogue: system } }: Task): void {
  if (root.namespace === system.xmlNamespace || isUncomparedNamespace(system, root.namespace)) return;
  const name = root.tag === root.name ? 'xmlns' : `xmlns:${root.tag.slice(0, root.tag.indexOf(':'))}`;
  const own = root.attributes.get(name);
  if (own) editor.put(own.written(), system.xmlNamespace);
  else editor.insertAt(root.start + `<${root.tag}`.length, ` ${name}="${system.xmlNamespace}"`);
  editor.note(root, name, root.namespace || null, system.xmlNamespace);
}

/** Gives FIRST's element the namespace, names, order and children that its schema requires, and the groups that are set. */
export function completeElement(editor: Editor, task: Task, root: XmlElement): void {
  mendNamespace(editor, root, task);
  const base = root.elements.find(({ name }) => name === 'base_metrics');
  let previous = base;
  for (const group of base ? task.after.catalogue.groups : []) {
    const name = `${group.name}_metrics`;
    const element = root.elements.find((child) => child.name === name);
    const leaves = leavesOf(task, group);
    const isElsewhere = leaves.some((leaf) => leaf.element && leaf.element.parent !== element);
    if (element && leaves.some((leaf) => leaf.element?.parent === element)) completeGroup(editor, element, leaves);
    else if (element?.elements.length === 0 && !isElsewhere)
      editor.put(element.markup, groupMarkup(editor, base!, name, leaves));
    else if (!element && !isElsewhere && defines(task.after, group.name))
      editor.insertAt(previous!.end, gapOf(base!) + groupMarkup(editor, base!, name, leaves));
    previous = element ?? previous;
  }
}
