import type { Issue, Place } from '../core/issue.js';
import type { Reading } from '../formats/reading.js';
import type { JsonNode } from '../syntax/json/node.js';
import type { Node } from '../syntax/node.js';
import type { XmlElement } from '../syntax/xml/element.js';
import type { Metric } from '../systems/system.js';
import type { ScoreDocument } from '../validation/schemas.js';
import type { Scores } from '../vector/group-scores.js';
import { readVector } from '../vector/read.js';
import type { Stated } from '../vector/stated.js';
import type { Vector } from '../vector/vector.js';
import type { Labels } from './labels.js';

export type ClaimAt = readonly [key: keyof Stated, node: Node];

/** A place that the format has for something that the document leaves out: an empty node, or a name beside a node. */
export type MissingField = { readonly key: keyof Stated | 'fragment'; readonly isRequired?: boolean } & (
  { readonly node: Node } | { readonly name: string; readonly before: Node }
);

/** Where the parts of a score stand. Each node can give its exact span in the source. */
export interface Site {
  /** Without what its kind writes around it. */
  readonly vector?: Node | undefined;
  /** The temporal or threat metrics, where they stand apart. */
  readonly fragment?: Node | undefined;
  /** The environmental metrics, where those stand apart. They are read, but not edited. */
  readonly environmentalFragment?: Node | undefined;
  /** Whether the kind always keeps those apart, and has no place for environmental metrics. */
  readonly isSplit?: boolean | undefined;
  readonly fields?: readonly (readonly [Metric, Node])[] | undefined;
  readonly claims: readonly ClaimAt[];
  /** The scores in what this package wrote. */
  readonly computed?: readonly (readonly [keyof Scores, Node])[] | undefined;
  readonly missingFields?: (() => readonly MissingField[]) | undefined;
  /** FIRST's object or element. */
  readonly first?: JsonNode | XmlElement | undefined;
  /** Whether the fields are elements whose values a schema prescribes, although the schema is not FIRST's. */
  readonly hasXmlSchema?: boolean | undefined;
  /** Whether a score that does not say which it is, is usually the base score in this kind. */
  readonly leansToBase?: boolean | undefined;
}

/** One score in a document: its vector, what is claimed about it, and where its parts stand. */
export interface FoundScore extends Reading {
  readonly place: Place;
  /** Who gave it, and any other label in which it differs from its finding. */
  labels?: Labels | undefined;
  /** FIRST's object or element, where the place holds one. */
  readonly document?: ScoreDocument | undefined;
  /** Worked out only when asked. */
  readonly site?: (() => Site) | undefined;
  /** Other places in the same item that repeat the score. They make no record, but are checked and mended. */
  readonly copies?: readonly FoundScore[] | undefined;
  /** True if the vector was put together from metric fields. */
  readonly isAssembled?: boolean | undefined;
  /** True if it lacks a score that its format requires, which no schema here would notice. */
  isIncomplete?: boolean | undefined;
  /** True if it states a score that `stated` does not list. */
  readonly statesScore?: boolean;
}

type Placing = Pick<FoundScore, 'place' | 'document' | 'site' | 'copies' | 'isAssembled'>;

/** Spelled out, since spreading objects of so many shapes is ten times slower. */
export const foundScore = (reading: Reading, where: Placing): FoundScore => ({
  vector: reading.vector,
  system: reading.system,
  stated: reading.stated,
  issues: reading.issues,
  remarks: reading.remarks,
  placeOf: reading.placeOf,
  place: where.place,
  labels: undefined,
  document: where.document,
  site: where.site,
  copies: where.copies,
  isAssembled: where.isAssembled,
  isIncomplete: false,
});

export const failedScore = (place: Place, issues: readonly Issue[]): FoundScore => ({ place, stated: {}, issues });

/** A vector that needs no reading, and about which nothing is claimed. */
export const readyScore = (place: Place, vector: Vector): FoundScore => ({
  place,
  vector,
  system: vector.catalogue,
  stated: {},
  issues: [],
});

/** A vector that stands in no document. */
export const bareScore = (text: string): FoundScore => ({ place: {}, ...readVector(text), stated: {} });

/** Gives scores that were just read their labels. */
export function labelled(scores: FoundScore[], labels: Labels): FoundScore[] {
  for (const score of scores) score.labels = score.labels ? { ...labels, ...score.labels } : labels;
  return scores;
}

export const withIssues = (score: FoundScore, issues: readonly Issue[]): FoundScore =>
  issues.length === 0 ? score : { ...score, issues: [...score.issues, ...issues] };

/** Makes one score of those that give the same vector for the same id, unless their sources differ. */
export function mergeCopies(scores: FoundScore[], findingsSource?: string): FoundScore[] {
  const [first, second, third] = scores;
  if (!second || (!third && first!.system !== second.system)) return scores;
  const sourceOf = ({ labels }: FoundScore): string | undefined => labels?.source ?? findingsSource;
  const merged: FoundScore[] = [];
  const indexes = new Map<string, number[]>();
  for (const score of scores) {
    const key = `${score.labels?.id ?? ''} ${String(score.vector)}`;
    const same = indexes.get(key) ?? [];
    const own = sourceOf(score)?.toLowerCase();
    const index = same.find((at) => !own || own === (sourceOf(merged[at]!)?.toLowerCase() ?? own));
    if (index === undefined || !score.vector) {
      indexes.set(key, score.vector ? [...same, merged.length] : []);
      merged.push(score);
      continue;
    }
    const kept = merged[index]!;
    const labels = {
      ...kept.labels,
      source: sourceOf(kept) ?? sourceOf(score),
      type: kept.labels?.type ?? score.labels?.type,
    };
    merged[index] = { ...kept, labels, copies: [...(kept.copies ?? []), score] };
  }
  return merged;
}
