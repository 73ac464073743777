import { getOrAdd } from '../../core/collections.js';
import { memoizeText } from '../../core/memoize.js';
import { isAdvisoryId } from '../../model/ids.js';
import { ratingOf } from '../../model/ratings.js';
import type { Node } from '../../syntax/node.js';

// A rated item without a vector or an advisory id may as well be a setting or a line of a log. It is a finding only if
// a sibling is one: another item of its list, or another row of its file.

/** Past so many, rated items are taken for findings without a sibling, since they could not all be held. */
const MAX_HELD = 20_000;

/** Holds rated items back until their list shows a finding. */
export class Siblings<Item> {
  private readonly known = new Set<string>();
  private readonly held = new Map<string, Item[]>();
  private count = 0;

  constructor(private readonly give: (item: Item) => void) {}

  get isHolding(): boolean {
    return this.count > 0;
  }

  holdsFindings(list: string): boolean {
    return this.known.has(list);
  }

  /** Says that a list holds findings, and gives the items that it has had so far. */
  confirm(list: string): void {
    // A document may have a new name for every item.
    if (this.known.size < MAX_HELD) this.known.add(list);
    const items = this.held.get(list) ?? [];
    this.held.delete(list);
    this.count -= items.length;
    items.forEach(this.give);
  }

  offer(list: string, item: Item): void {
    if (this.known.has(list)) {
      this.give(item);
      return;
    }
    getOrAdd(this.held, list, () => []).push(item);
    if (++this.count > MAX_HELD) this.confirm(list);
  }
}

/** Keys that are advisory ids all count as one, and so do those that group findings by their rating. */
const stepOf = memoizeText((name) => (isAdvisoryId(name) ? '*' : ratingOf(name) ? '(rating)' : name));

/** The names on the way to a node. The items of a list have the same, and so do those of the lists of each host. */
const pathOf = (node: Node | undefined): string => (node ? `${pathOf(node.parent)}/${stepOf(node.name)}` : '');

/** The list that an item stands in, then the map of advisories that it may stand in under a key of the vendor's own. */
export const listsOf = (item: Node): [string, string] => [pathOf(item), `${pathOf(item.parent)}/*`];
