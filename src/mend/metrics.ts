import { judgeField } from '../formats/fields.js';
import type { Site } from '../model/found-score.js';
import { plainValue } from '../sources/shared/from-nodes.js';
import type { Node } from '../syntax/node.js';
import { XmlElement } from '../syntax/xml/element.js';
import { choiceNamed, isDefined, isTemporal, type Metric, type Value } from '../systems/system.js';
import { ANY_PREFIX } from '../vector/recognize.js';
import { CLAIMS } from '../vector/stated.js';
import { CHOICES, type Vector } from '../vector/vector.js';
import type { Editor } from './editor.js';
import { encodedLike, percentDecoded } from './surroundings.js';
import { changedMetrics, emptyFieldsOf, type Task } from './targets.js';

const missingFragment = ({ missingFields }: Site) => missingFields?.().find(({ key }) => key === 'fragment');

/** Whether the temporal metrics stand, or would stand, apart from the vector. */
function isSplit(site: Site, vector: Vector): boolean {
  if (site.fragment) return true;
  const hasOwn = vector.catalogue.metrics.some((metric) => isTemporal(metric) && isDefined(metric, vector[CHOICES]));
  return !hasOwn && (site.isSplit === true || missingFragment(site) !== undefined);
}

/** The changed metrics that the document has no place for. */
export function metricsWithoutPlace(site: Site, before: Vector, after: Vector): Metric[] {
  const hasPlace = (metric: Metric): boolean => {
    if (site.first) return true;
    if (site.environmentalFragment && metric.group === 'environmental') return false;
    if (!site.vector) return site.fields?.some(([own]) => own === metric) ?? false;
    if (!isSplit(site, before) || metric.required) return true;
    return isTemporal(metric) && (site.fragment ?? missingFragment(site)) !== undefined;
  };
  return changedMetrics({ before, after }).filter((metric) => !hasPlace(metric));
}

const prefixOf = ({ text }: Node): string => ANY_PREFIX.exec(text)?.[0] ?? '';

function mendFragment(editor: Editor, { site, before, after }: Task): void {
  const group = after.catalogue.metrics.filter(isTemporal);
  if (!changedMetrics({ before, after }).some(isTemporal)) return;
  const defined = group.filter((metric) => isDefined(metric, after[CHOICES]));
  const pairs = (after.catalogue.wholeGroups || defined.length === 0 ? group : defined)
    .map(({ code }) => `${code}:${after.get(code)!}`)
    .join('/');
  const missing = missingFragment(site);
  const value = { text: prefixOf(site.fragment ?? site.vector!.whole) + pairs };
  if (site.fragment) editor.replace(site.fragment, value);
  else if (missing && 'node' in missing) editor.replace(missing.node, value);
  else if (missing) editor.insert(missing.before, 'before', missing.name, value);
}

/**
 * Rewrites the vector where it is faulty or changes, in the form that it had. It `staysBare`, without a prefix, where its
 * version is only assumed, or the text around it gives the version.
 */
export function mendVector(editor: Editor, task: Task, { isFaulty = false, staysBare = true } = {}): void {
  const { site, before, after } = task;
  const node = site.vector;
  if (!node) return;
  const split = isSplit(site, before);
  const standsApart = (metric: Metric): boolean =>
    isTemporal(metric) ? split : metric.group === 'environmental' && site.environmentalFragment !== undefined;
  const own = (vector: Vector): Vector =>
    vector.with(Object.fromEntries(vector.catalogue.metrics.filter(standsApart).map(({ code }) => [code, null])));
  if (split && before !== after) mendFragment(editor, task);
  if (!isFaulty && (before === after || String(own(before)) === String(own(after)))) return;
  const old = percentDecoded(node.text);
  const isBare = !ANY_PREFIX.test(old) && (staysBare || !isFaulty);
  const spellsAll = old.split('/').length >= after.catalogue.metrics.length;
  const body = own(after).toString({ prefix: 'none', notDefined: spellsAll });
  // `CVSS3#` says less than `CVSS:3.1/` would, so under an assumed version it stays.
  const isOpen = staysBare && /^\D*3[/#]/.test(prefixOf(node));
  const prefix = isOpen ? prefixOf(node) : isBare || !after.catalogue.writesPrefix ? '' : `${after.system}/`;
  const text = encodedLike(node, prefix + body);
  if (text !== node.text) editor.replace(node, { text });
}

/** The value in the manner of the one that it replaces: a code, a name, or a constant. */
function spelledLike(node: Node, metric: Metric, value: Value): string {
  const old = metric.values[choiceNamed(metric, node.text)];
  if (node.text === '' || node.text === old?.code) return value.code;
  if (node.text === old?.name) return value.name;
  return node.text === node.text.toLowerCase() ? value.json.toLowerCase() : value.json;
}

const valueOf = (metric: Metric, code: string | undefined): Value =>
  metric.values.find((value) => value.code === code)!;

/** Whether a schema prescribes how the fields are spelled. */
const hasSchema = ({ first, hasXmlSchema = false }: Site): boolean => first !== undefined || hasXmlSchema;

/** Makes each metric field say what the vector says, spelled as its schema wants. Gives the codes of those that it changed. */
export function mendFields(editor: Editor, task: Task): string[] {
  const { site, before, after, alternative } = task;
  // Once such a field were filled, a second run would overwrite the score.
  const leftEmpty = CLAIMS.flatMap((claim) => emptyFieldsOf(task, claim));
  const changed: string[] = [];
  for (const [metric, node] of site.fields ?? []) {
    const given = plainValue(metric, node.text);
    const isUnset = given === '' && before.get(metric.code) === after.get(metric.code);
    const verdict = given === '' ? 'agrees' : judgeField(before, metric, given);
    if ((verdict === 'contradicts' && alternative) || (isUnset && !site.first) || leftEmpty.includes(node)) continue;
    // A value that we do not know may be a tool's own word for the right one.
    if (verdict === 'contradicts' && choiceNamed(metric, given) < 0 && !hasSchema(site)) continue;
    const keepsRestating = verdict === 'restates' && !isDefined(metric, after[CHOICES]);
    const value = valueOf(metric, after.get(keepsRestating ? metric.modifies! : metric.code));
    const isXmlSchema = node instanceof XmlElement && hasSchema(site);
    // An open schema says nothing of a key that it does not know, such as `AV`.
    const isJsonSchema = site.first && (node.name === metric.json || after.catalogue.closedJson);
    const exact = isXmlSchema ? value.xml : isJsonSchema ? value.json : undefined;
    if (exact === undefined ? metric.values[choiceNamed(metric, given)] === value : node.value === exact) continue;
    editor.replace(node, { text: exact ?? spelledLike(node, metric, value) });
    changed.push(metric.code);
  }
  return changed;
}
