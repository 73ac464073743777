import { error } from '../../core/issue.js';
import { isObject, textOf } from '../../core/json.js';
import { quote } from '../../core/text.js';
import { CLAIM_KEYS, isClaimKey, isFieldKey, readJsonObject, readJsonWrapper } from '../../formats/json/read.js';
import type { Reading } from '../../formats/reading.js';
import { asElement, hasBaseMetrics, parsedScoresAt, readParsedElement } from '../../formats/xml/parsed.js';
import { CLAIM_ELEMENTS, groupElements, isForeign, readXmlElement } from '../../formats/xml/read.js';
import {
  failedScore,
  foundScore,
  labelled,
  type ClaimAt,
  type FoundScore,
  type Site,
} from '../../model/found-score.js';
import type { JsonNode } from '../../syntax/json/node.js';
import { hasText, type Node } from '../../syntax/node.js';
import type { XmlElement } from '../../syntax/xml/element.js';
import { metricNamed, type Metric, type System } from '../../systems/system.js';
import type { Stated } from '../../vector/stated.js';
import { hintOf, underLabel, type VersionLabel } from './from-nodes.js';

/** Something else stands where an object should. */
export const brokenScore = ({ value, place }: Node): FoundScore =>
  failedScore(place, [error('malformed-document', `expected an object but found ${quote(value)}`)]);

/** The nodes that name a metric of the system, each with its metric. */
export function metricNodes(nodes: readonly Node[], system: System, find = metricNamed): [Metric, Node][] {
  const named: [Metric, Node][] = [];
  for (const node of nodes) {
    const metric = find(system, node.name);
    if (metric) named.push([metric, node]);
  }
  return named;
}

/** The values at a path, as claims of one kind. */
export const claimsAt = (holder: Node, key: keyof Stated, path: string): ClaimAt[] =>
  holder
    .all(path)
    .filter(hasText)
    .map((node) => [key, node]);

function objectSite(object: JsonNode, { system }: Reading, wrapper?: JsonNode): Site {
  const members = object.children.filter(({ value }) => value !== null);
  const claims = members.flatMap((node): ClaimAt[] =>
    isClaimKey(node.name, system) ? [[CLAIM_KEYS.get(node.name)!, node]] : [],
  );
  const beside = object.at('baseSeverity') ? undefined : wrapper?.at('baseSeverity|severity');
  return {
    first: object,
    vector: object.all('vectorString').find(({ text }) => text),
    fields: system
      ? metricNodes(
          members.filter(({ name }) => isFieldKey(name, system)),
          system,
        )
      : [],
    claims: beside?.text ? [...claims, ['baseSeverity', beside]] : claims,
  };
}

interface ObjectContext {
  readonly label?: VersionLabel | undefined;
  /** Whether the object is a document of its own, rather than part of an advisory. */
  readonly lone?: boolean | undefined;
}

function firstScore(object: JsonNode, reading: Reading, label?: VersionLabel, wrapper?: JsonNode): FoundScore {
  const { json, path } = object;
  const site = (): Site => objectSite(object, reading, wrapper);
  const isAssembled = !object.object.vectorString;
  return underLabel(foundScore(reading, { place: { path }, document: { json, path }, site, isAssembled }), label);
}

/** FIRST's JSON object. */
export const objectScore = (object: JsonNode, { label, lone }: ObjectContext = {}): FoundScore =>
  firstScore(object, readJsonObject(object.json, { path: object.path, hint: hintOf(label), lone }), label);

/** FIRST's object under `key` of one of NVD's wrappers. */
export function wrapperScore(wrapper: JsonNode, key: string, { label, lone }: ObjectContext = {}): FoundScore {
  if (!isObject(wrapper.json)) return brokenScore(wrapper);
  const reading = readJsonWrapper(wrapper.json, key, { path: wrapper.path, hint: hintOf(label), lone });
  return firstScore(wrapper.member(key), reading, label, wrapper);
}

/** The wrapper of NVD 2.0, which also says who gave the score. */
export const cvssDataScores = (wrapper: JsonNode, context: ObjectContext): FoundScore[] =>
  labelled([wrapperScore(wrapper, 'cvssData', context)], {
    source: textOf(wrapper.object.source),
    type: textOf(wrapper.object.type),
  });

/** The labels of keys that each name a version. */
export const versionKeys = (versions: Readonly<Record<string, string>>): ReadonlyMap<string, VersionLabel> =>
  new Map(Object.entries(versions).map(([name, version]) => [name, { name, version }]));

/** FIRST's objects under any of the keys, in document order. */
export function keyedScores(holder: JsonNode, keys: ReadonlyMap<string, VersionLabel>): FoundScore[] {
  if (!isObject(holder.json)) return [brokenScore(holder)];
  const scores: FoundScore[] = [];
  for (const key in holder.json) {
    const label = keys.get(key);
    if (label && holder.json[key] !== null) scores.push(objectScore(holder.member(key), { label }));
  }
  return scores;
}

function elementSite(root: XmlElement, system: System | undefined): Site {
  if (!system) return { first: root, claims: [] };
  const leavesOf = (parent: XmlElement): XmlElement[] =>
    parent.elements
      .filter((element) => !isForeign(element, root, system))
      .flatMap((element) => (groupElements(system).has(element.name) ? leavesOf(element) : [element]));
  const leaves = leavesOf(root);
  const claims = leaves.flatMap((leaf): ClaimAt[] =>
    CLAIM_ELEMENTS.has(leaf.name) ? [[CLAIM_ELEMENTS.get(leaf.name)!, leaf]] : [],
  );
  return { first: root, fields: metricNodes(leaves, system), claims };
}

/** An element in FIRST's layout. */
export function elementScore(xml: XmlElement): FoundScore {
  const reading = readXmlElement(xml);
  const site = (): Site => elementSite(xml, reading.system);
  return foundScore(reading, { place: xml.place, document: { xml }, site, isAssembled: true });
}

/** The score that fast-xml-parser made into this node, if any. With `preserveOrder`, it is its base group's node. */
export function parsedElementScores({ parent, name, json, place }: JsonNode): FoundScore[] {
  const parsed = parsedScoresAt(parent!.object, name).filter(
    ({ content }) => hasBaseMetrics(json) && (content as unknown[]).includes(json),
  );
  return parsed
    .map(asElement)
    .map((xml) => foundScore(readParsedElement(xml), { place, document: { xml }, isAssembled: true }));
}

/** Whether the node is what fast-xml-parser makes of FIRST's element, or a piece of that. */
export const isParsedElement = ({ parent, name }: JsonNode): boolean =>
  parent !== undefined && /v\d/.test(name) && parsedScoresAt(parent.object, name).length > 0;

/** With `preserveOrder`, fast-xml-parser lists the XML declaration and comments as values beside the document. */
export const isParsedProlog = (node: Node): boolean => node.repeats && /^[?#]/.test(node.children[0]?.name ?? '');
