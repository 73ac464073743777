import { error, warning, type Issue, type Place } from '../core/issue.js';
import { isList, isObject, type JsonObject } from '../core/json.js';
import { quote } from '../core/text.js';
import { readJsonObject, readJsonWrapper, type JsonContext } from '../formats/json/read.js';
import type { Reading } from '../formats/reading.js';
import type { XmlElement } from '../formats/xml/element.js';
import { readXmlElement } from '../formats/xml/read.js';
import type { System } from '../systems/system.js';
import type { ScoreDocument } from '../validation/schemas.js';
import { readVector } from '../vector/read.js';
import { state, type Stated } from '../vector/stated.js';
import type { Vector } from '../vector/vector.js';

/** What a document says about a score besides the score. */
export interface Labels {
  readonly id?: string | null;
  readonly source?: string | null;
  readonly type?: string | null;
  readonly products?: readonly string[];
}

/** One place in a document that holds a score. */
export interface Finding {
  readonly labels: Labels;
  readonly place: Place;
  readonly reading: Reading;
  /** FIRST's object or element, where the place holds one. */
  readonly document?: ScoreDocument;
}

export interface JsonSource {
  /** Its name for `--from`. */
  readonly kind: string;
  matches(document: JsonObject): boolean;
  read(document: JsonObject, path: string): Iterable<Finding>;
  /** Lists whose items can be read one at a time, so that a document of any size streams. */
  readonly feed?: {
    readonly lists: readonly string[];
    readonly read: (item: unknown, path: string) => Iterable<Finding>;
  };
}

export interface XmlSource {
  readonly kind: string;
  matches(root: XmlElement): boolean;
  read(root: XmlElement): Iterable<Finding>;
  /** A root whose children can be read a few at a time, so that a document of any size streams. */
  readonly feed?: {
    readonly root: string;
    readonly item: string;
    /** Children that say something about every item, and so go into each batch. */
    readonly shared?: readonly string[];
  };
  /** Items that stand alone at any depth. The document is read whole, but a broken item costs no other. */
  readonly nested?: { readonly root: string; readonly item: string };
}

export function objectFinding(labels: Labels, json: unknown, context: JsonContext): Finding {
  const { path } = context;
  return { labels, place: { path }, reading: readJsonObject(json, context), document: { json, path } };
}

/** FIRST's object under `key` of one of NVD's wrappers. */
export function wrapperFinding(labels: Labels, wrapper: unknown, key: string, context: JsonContext): Finding {
  if (!isObject(wrapper)) return brokenFinding(labels, wrapper, context.path);
  const path = `${context.path}/${key}`;
  return {
    labels,
    place: { path },
    reading: readJsonWrapper(wrapper, key, context),
    document: { json: wrapper[key], path },
  };
}

export const elementFinding = (labels: Labels, xml: XmlElement): Finding => ({
  labels,
  place: { line: xml.line },
  reading: readXmlElement(xml),
  document: { xml },
});

export const failedFinding = (labels: Labels, place: Place, issues: readonly Issue[]): Finding => ({
  labels,
  place,
  reading: { stated: {}, issues },
});

/** A vector that needs no reading, and about which nothing is claimed. */
export const readyFinding = (place: Place, vector: Vector): Finding => ({
  labels: {},
  place,
  reading: { vector, system: vector.catalogue, stated: {}, issues: [] },
});

export const withIssues = (finding: Finding, issues: readonly Issue[]): Finding => ({
  ...finding,
  reading: { ...finding.reading, issues: [...finding.reading.issues, ...issues] },
});

/** Something else stands where a score should. */
export const brokenFinding = (labels: Labels, found: unknown, path: string): Finding =>
  failedFinding(labels, { path }, [error('malformed-document', `expected an object but found ${quote(found)}`)]);

export interface VectorContext {
  readonly hint?: System | undefined;
  readonly claims?: Partial<Record<keyof Stated, unknown>>;
  readonly placeOf?: Reading['placeOf'];
}

/** A vector string, with the scores that stand beside it. */
export function vectorFinding(
  labels: Labels,
  place: Place,
  text: unknown,
  { hint, claims, placeOf }: VectorContext = {},
): Finding {
  const stated: Stated = {};
  if (claims) for (const [key, value] of Object.entries(claims)) state(stated, key as keyof Stated, value);
  const absent = text === undefined || text === null || text === '';
  const { vector, system, issues } = absent
    ? {
        vector: undefined,
        system: hint,
        issues: [warning('missing-vector', 'there is a score but no vector, so it cannot be checked or converted')],
      }
    : readVector(text, { hint });
  return { labels, place, reading: { vector, system, issues, stated, placeOf } };
}

/** The items of a list, with their pointers. A lone value counts as a list of one, so that no score is passed over. */
export function itemsOf(list: unknown, path: string): [item: unknown, path: string][] {
  if (isList(list)) return list.map((item, index) => [item, `${path}/${index}`]);
  return list === undefined || list === null ? [] : [[list, path]];
}

/** FIRST's objects under any of the keys, in document order. The map gives the system that each key implies. */
export function* keyedFindings(
  labels: Labels,
  holder: unknown,
  path: string,
  keys: ReadonlyMap<string, System | undefined>,
): Generator<Finding> {
  if (!isObject(holder)) {
    yield brokenFinding(labels, holder, path);
    return;
  }
  for (const [key, value] of Object.entries(holder)) {
    if (keys.has(key) && value !== null)
      yield objectFinding(labels, value, { path: `${path}/${key}`, hint: keys.get(key) });
  }
}
