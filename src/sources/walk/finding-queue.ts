import type { Place } from '../../core/issue.js';
import { lateLabel, type Finding, type Found } from '../../model/finding.js';
import { isAdvisoryId } from '../../model/ids.js';
import { NO_NODES, type Node } from '../../syntax/node.js';
import { isPaired } from '../general/beside.js';
import { labelKindOf, labelsAround, type LabelKind } from '../general/labels-around.js';
import { nearestId } from '../general/nearest-id.js';
import { itemOf, ratedItem, ratingBeside } from '../general/rated.js';
import type { Candidate } from '../general/rules.js';
import { listsOf, Siblings } from '../general/siblings.js';
import { unreadVector } from '../general/stated-fields.js';
import type { KnownDocument } from './kind-finder.js';
import { asUnread, otherFindingsIn, unreadIn } from './unread-scores.js';

/**
 * How far, in characters, to look ahead for a label: after each value of a long object, after the first score of a long
 * item, and where a known kind says that one is due.
 */
const LOOK_AHEAD = { value: 1024 * 1024, item: 4 * 1024 * 1024, known: 32 * 1024 * 1024 };

const POSTPONED_AT_A_TIME = 1000;

interface Waiting {
  readonly run: () => void;
  readonly due: number;
  readonly isReady: (() => boolean) | undefined;
}

/** The outermost node up to the item around this one that is still being read, and so may yet gain a label. */
function openAround(node: Node): Node | undefined {
  let open: Node | undefined;
  for (let outer: Node | undefined = node; outer; outer = outer.parent) {
    if (outer.streaming) open = outer;
    if (outer.children.length > 0 && outer.repeats) break;
  }
  return open;
}

/**
 * Turns nodes into findings, and gives those to the outlet in document order.
 *
 * In a long document, what a node needs may not have come yet: an id after its vector, or a component after the
 * vulnerability that refers to it. Such a node waits in the queue, and all later ones behind it, until that has come,
 * the document ends, or `LOOK_AHEAD` more characters have come. A label that comes later still is reported.
 */
export class FindingQueue {
  readonly lists: Siblings<Finding>;
  /** Whether the general reader has given a finding, or held one back, since this was last reset. */
  general: 'nothing' | 'held' | 'found' = 'nothing';
  private tasks: Waiting[] = [];
  private next = 0;
  /** How many characters have come. */
  private position = 0;
  private dues: WeakMap<object, number> | undefined;
  /** For each node that is still being read: the labels that findings below it were given without. */
  private lacking: WeakMap<Node, Set<LabelKind>> | undefined;
  private readonly postponed: { readonly items: Iterator<Node>; readonly document: KnownDocument }[] = [];

  constructor(private readonly outlet: Outlet) {
    this.lists = new Siblings((finding) => {
      outlet.give(finding);
    });
  }

  /** Says that an item is a finding, and with it each item around it. */
  private confirm(item: Node | undefined): void {
    const [list] = item ? listsOf(item) : [];
    if (list === undefined || this.lists.holdsFindings(list)) return;
    this.lists.confirm(list);
    this.confirm(item!.parent);
  }

  advance(length: number): void {
    this.position += length;
    this.release(this.position);
  }

  flush(): void {
    this.release(Infinity);
  }

  private release(position: number): void {
    for (let task; (task = this.tasks[this.next]) && (task.due <= position || task.isReady?.());) {
      this.next++;
      task.run();
    }
    if (this.next * 2 < this.tasks.length || this.next === 0) return;
    this.tasks = this.tasks.slice(this.next);
    this.next = 0;
  }

  /** Runs a task once those before it have run, and it is ready or `lookAhead` more characters have come. */
  add(run: () => void, lookAhead = 0, isReady?: () => boolean): void {
    if (lookAhead === 0 && this.next === this.tasks.length) run();
    else this.tasks.push({ run, due: this.position + lookAhead, isReady });
  }

  /** What is left of the look-ahead for something that many tasks wait for, counted from the first of them. */
  private lookAheadFor(awaited: object, lookAhead: number): number {
    const due = (this.dues ??= new WeakMap()).get(awaited) ?? this.position + lookAhead;
    this.dues.set(awaited, due);
    return Math.max(0, due - this.position);
  }

  /** An item of a known kind. */
  addItem(item: Node, document: KnownDocument): void {
    const { kind, root } = document;
    if (root.streaming && kind.postpones?.(item, document)) return;
    const lookAhead = (): number => {
      if (kind.isReady?.(item, document) === false) return LOOK_AHEAD.known;
      return root.streaming && kind.mayGainLabels?.(item, document) ? this.lookAheadFor(document, LOOK_AHEAD.known) : 0;
    };
    const run = (): void => {
      this.readItem(item, document);
    };
    this.add(run, lookAhead(), () => lookAhead() === 0);
  }

  /** Ends a document of a known kind. The items that it postponed come with `drain`. */
  addEnd(document: KnownDocument, isCut: boolean): void {
    const { kind } = document;
    if (kind.postponed) this.postponed.push({ items: kind.postponed(document), document });
    if (isCut) return;
    this.add(() => {
      for (const found of kind.close?.(document) ?? []) this.outlet.give(found, document.root);
      if (document.gap) this.outlet.give(document.gap, document.root);
    });
  }

  /** Reads some of the postponed items, of which there may be millions. False if there are none. */
  drain(): boolean {
    const [first] = this.postponed;
    for (let count = 0; first && count < POSTPONED_AT_A_TIME; count++) {
      const next = first.items.next();
      if (next.done) return this.postponed.shift() !== undefined;
      this.readItem(next.value, first.document);
    }
    return first !== undefined;
  }

  private readItem(item: Node, document: KnownDocument): void {
    const { kind, isSure } = document;
    const findings = kind.read(item, document);
    const isWithheld = kind.withholdsScores?.(item) === true;
    const others = isSure || isWithheld ? NO_NODES : otherFindingsIn(item, findings);
    if (kind.isItem) this.confirm(item);
    for (const finding of findings) {
      // Where the kind is only likely, the general reader may have found the scores that it missed.
      if (finding.scores.length === 0 && others.length > 0) continue;
      this.outlet.give(finding, item);
    }
    for (const other of others) this.outlet.give(other, item);
    if (isSure && !isWithheld) for (const issue of unreadIn(item, findings)) this.outlet.give(issue, item);
  }

  /** Runs a task of the general reader once the item around a node is complete. */
  private addGeneral(node: Node, run: () => void, alsoAwaited?: KnownDocument): void {
    const forItem = (): number => {
      const open = node.parent && (openAround(node) ?? nearestId(node).open);
      return open ? this.lookAheadFor(open, LOOK_AHEAD.item) : 0;
    };
    const isOpenValue = (): boolean => node.parent?.streaming === true && node.children.length === 0;
    const lookAhead = Math.max(
      isOpenValue() ? LOOK_AHEAD.value : 0,
      forItem(),
      alsoAwaited ? this.lookAheadFor(alsoAwaited, LOOK_AHEAD.value) : 0,
    );
    // Once a host has closed, its items need not wait for a root that others have already waited for in vain.
    this.add(run, lookAhead, () => !alsoAwaited && !isOpenValue() && forItem() === 0);
  }

  /** A score that the general reader has found, in a document of no known kind or outside the items of one. */
  addCandidate(node: Node, candidate: Candidate, document: KnownDocument | undefined): void {
    const read = (): void => {
      // What stood beside a field of a broken-off object is not known.
      if (node.parent?.cut && !candidate.isWhole && !node.repeats) return;
      const scores = candidate.read();
      const finding = { place: node.place, scores, ratingBeside: () => ratingBeside(node), ...labelsAround(node) };
      if (document?.isSure && document.itemCount > 0 && !isAdvisoryId(finding.id ?? ''))
        for (const issue of asUnread(finding)) this.outlet.give(issue, node);
      else if (scores.length > 0)
        this.giveGeneral(finding, node, node.parent ? itemOf(node.children.length > 0 ? node : node.parent) : node);
    };
    // A document without a single item only looks like its kind, but that shows only at its end.
    this.addGeneral(node, read, document?.isSure && document.itemCount === 0 ? document : undefined);
  }

  /** An object or element that may be a finding without a vector. Between the items of a known kind, it needs a sibling. */
  addRated(node: Node, needsSibling: boolean): void {
    this.addGeneral(node, () => {
      const rated = ratedItem(node);
      if (!rated) return;
      if (rated.isSure && !needsSibling) this.giveGeneral(rated.finding, node, rated.item);
      else {
        if (this.general === 'nothing') this.general = 'held';
        const [own, map] = listsOf(rated.item);
        const list =
          this.lists.holdsFindings(map) ||
          (!rated.item.repeats && rated.item.parent?.children.some(({ name }) => isAdvisoryId(name)))
            ? map
            : own;
        if (!this.lacking?.has(rated.item)) this.lists.offer(list, { ...rated.finding, origin: this.outlet.origin() });
      }
    });
  }

  private giveGeneral(finding: Finding, from: Node, item: Node): void {
    this.general = 'found';
    this.confirm(item);
    this.outlet.give(finding, from);
    const open = openAround(from);
    let isInItem = open !== undefined;
    for (let outer = from.parent; outer; outer = outer.parent) {
      if (!outer.streaming) continue;
      const lacking = (this.lacking ??= new WeakMap()).get(outer) ?? new Set();
      if (isInItem && !finding.suppressed) lacking.add('suppression');
      if (!finding.components?.length) lacking.add('product');
      if (!finding.aliases?.length) lacking.add('id');
      this.lacking.set(outer, lacking);
      isInItem &&= outer !== open;
    }
  }

  /** Reports a part of a long object that is a label, if findings of that object have been given without it. */
  checkLate(part: Node): void {
    const lacking = part.parent && this.lacking?.get(part.parent);
    const label = lacking?.size ? labelKindOf(part) : undefined;
    if (label && lacking!.delete(label)) this.outlet.give(lateLabel(label, part.place), part);
  }

  /** Metrics that are no whole vector. They are reported unless a vector beside them takes them. */
  addFragment(node: Node): void {
    const report = (): void => {
      if (!isPaired(node))
        this.outlet.give(unreadVector(node, 'is only a fragment, with no base vector beside it'), node);
    };
    this.add(report, node.parent?.streaming ? LOOK_AHEAD.value : 0);
  }

  /** Something that needs nothing more, but has to keep its place. */
  addFound(found: Found, from?: Node): void {
    this.add(() => {
      this.outlet.give(found, from);
    });
  }
}

/** Takes what is found, with the node that it was read from. */
export interface Outlet {
  give(found: Found, from?: Node): void;
  /** The file that is being read, and in JSON Lines the line. */
  origin(): Place;
}
