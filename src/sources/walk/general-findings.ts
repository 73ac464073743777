import type { Place } from '../../core/issue.js';
import type { Finding, Found } from '../../model/finding.js';
import { isAdvisoryId } from '../../model/ids.js';
import type { Node } from '../../syntax/node.js';
import { labelsAround } from '../general/labels-around.js';
import { itemOf, ratedItem, ratingBeside } from '../general/rated.js';
import type { Candidate } from '../general/rules.js';
import { listsOf, Siblings } from '../general/siblings.js';

/** Takes what is found, with the node that it was read from. */
export interface Outlet {
  give(found: Found, from?: Node): void;
  /** The file that is being read, and in JSON Lines the line. */
  origin(): Place;
}

/** The finding of a score that the general reader has come upon. Undefined if it turns out to be none. */
export function findingOfCandidate(node: Node, candidate: Candidate): Finding | undefined {
  // What stood beside a field of a broken-off object is not known.
  if (node.parent?.cut && !candidate.isWhole && !node.repeats) return undefined;
  const scores = candidate.read();
  if (scores.length === 0) return undefined;
  return { place: node.place, scores, ratingBeside: () => ratingBeside(node), ...labelsAround(node) };
}

/** Gives the general reader's findings, and with them the rated items that stand in the same lists. */
export class GeneralFindings {
  readonly lists: Siblings<Finding>;
  /** Whether a finding was given, or held back, since this was last reset. */
  state: 'nothing' | 'held' | 'found' = 'nothing';
  /** Long nodes with findings in them. Their own rating sums those up, and is no further finding. */
  private containers: WeakSet<Node> | undefined;
  private lastConfirmed: Node | undefined;

  constructor(private readonly outlet: Outlet) {
    this.lists = new Siblings((finding) => {
      outlet.give(finding);
    });
  }

  /** Says that an item is a finding, and with it each item around it. */
  confirm(item: Node | undefined): void {
    const last = this.lastConfirmed;
    // The next item of the same list has nothing new to say.
    if (!item || (last && last.parent === item.parent && last.name === item.name)) return;
    const [list] = listsOf(item);
    if (this.lists.holdsFindings(list)) this.lastConfirmed = item;
    else {
      this.lists.confirm(list);
      this.confirm(item.parent);
    }
  }

  addScored(finding: Finding, node: Node): void {
    this.give(finding, node, node.parent ? itemOf(node.children.length > 0 ? node : node.parent) : node);
  }

  /** An object or element that may be a finding without a vector. Between the items of a known kind, it needs a sibling. */
  addRated(node: Node, needsSibling: boolean): void {
    const rated = ratedItem(node);
    if (!rated) return;
    const { finding, item } = rated;
    if (rated.isSure && !needsSibling) {
      this.give(finding, node, item);
      return;
    }
    if (this.state === 'nothing') this.state = 'held';
    const [own, map] = listsOf(item);
    const isAmongAdvisories = !item.repeats && item.parent?.children.some(({ name }) => isAdvisoryId(name));
    const list = this.lists.holdsFindings(map) || isAmongAdvisories ? map : own;
    if (!this.containers?.has(item)) this.lists.offer(list, { ...finding, origin: this.outlet.origin() });
  }

  private give(finding: Finding, from: Node, item: Node): void {
    this.state = 'found';
    this.confirm(item);
    this.outlet.give(finding, from);
    for (let outer = from.parent; outer; outer = outer.parent)
      if (outer.streaming) (this.containers ??= new WeakSet()).add(outer);
  }
}
