import { getOrAdd } from '../../core/collections.js';
import type { Place } from '../../core/issue.js';
import { memoizeText } from '../../core/memoize.js';
import type { Finding, Found } from '../../model/finding.js';
import { isAdvisoryId } from '../../model/ids.js';
import { ratingOf } from '../../model/ratings.js';
import type { Node } from '../../syntax/node.js';
import { isKnownRating, WaitingFindings, type FoundRating } from '../general/ratings.js';
import { wordsOf } from '../general/naming.js';

/** Keys that are advisory ids all count as one, and so do those that group findings by their rating. */
const stepOf = memoizeText((name) => (isAdvisoryId(name) ? '*' : ratingOf(name) ? '(rating)' : name));

/** The names on the way to a node. The items of a list have the same, and so do those of the lists of each host. */
const shapeOf = (node: Node | undefined): string => (node ? `${shapeOf(node.parent)}/${stepOf(node.name)}` : '');

/** In a map of advisories, an item under a key of the vendor's own is a sibling too. */
const shapesOf = (item: Node): string[] => [shapeOf(item), `${shapeOf(item.parent)}/*`];

/** A name that ends in such a word holds figures or settings. `accounts` and `policyViolations` do not. */
const SUMMARY =
  /\b(summar(y|ies)|totals?|counts?|statistics?|stats|averages?|distribution|overview|polic(y|ies)|thresholds?|config(uration)?s?)$/;
const isSummary = (shape: string): boolean => shape.split('/').some((name) => SUMMARY.test(wordsOf(name)));

/** Outside the lists of findings, a word that we do not know counts as a rating only beside an advisory id. */
const isRated = (finding: Finding & FoundRating): boolean =>
  finding.rating ? finding.rating !== 'NONE' : isKnownRating(finding) || !!(finding.isWeak && finding.aliases?.length);

/** A document may have a new name for every item. */
const MAX_SHAPES = 1000;

/** Knows which lists of a file hold findings: once one item of a list is a finding, so is each sibling with a rating. */
export class FindingLists {
  private readonly known = new Set<string>();
  private readonly waiting = new Map<string, WaitingFindings>();

  constructor(private readonly outlet: Outlet) {}

  get isWaiting(): boolean {
    return this.waiting.size > 0;
  }

  /** Says that an item is a finding, and gives the items that waited for that: its siblings, and those of each item around it. */
  confirm(item: Node): void {
    const shape = shapeOf(item);
    if (this.known.has(shape)) return;
    if (this.known.size < MAX_SHAPES) this.known.add(shape);
    const isSibling = (other: string): boolean =>
      other === shape || (shape.endsWith('/*') && other.slice(0, other.lastIndexOf('/')) === shape.slice(0, -2));
    for (const [other, waiting] of this.waiting) {
      if (!isSibling(other)) continue;
      for (const found of waiting.release()) this.outlet.give(found);
      this.waiting.delete(other);
    }
    if (item.parent) this.confirm(item.parent);
  }

  /** Gives a rated item as a finding if its list has one, and else holds it back. One that holds other findings is left to those. */
  offer(item: Node, finding: Finding, holdsOthers: boolean): void {
    const shapes = holdsOthers ? [`${shapeOf(item)}/(around)/`] : shapesOf(item);
    const shape = this.waiting.size < MAX_SHAPES || this.waiting.has(shapes[0]!) ? shapes[0]! : '';
    if (shapes.some((one) => this.known.has(one))) this.outlet.give(finding, item);
    else getOrAdd(this.waiting, shape, () => new WaitingFindings()).add({ ...finding, origin: this.outlet.origin() });
  }

  /** What still waits at the end of a report is no finding for certain, nor certainly none. */
  end(): void {
    for (const [shape, waiting] of this.waiting)
      for (const found of isSummary(shape) ? [] : waiting.release())
        if ('scores' in found && isRated(found)) this.outlet.give({ ...found, isDoubtful: true });
  }
}

/** Takes what is found, with the node that it was read from. */
export interface Outlet {
  give(found: Found, from?: Node): void;
  /** The file that is being read, and in JSON Lines the line. */
  origin(): Place;
}
