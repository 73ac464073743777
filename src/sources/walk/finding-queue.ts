import type { Issue } from '../../core/issue.js';
import { isWorthReporting, type Finding } from '../../model/finding.js';
import { isAdvisoryId } from '../../model/ids.js';
import { NO_NODES, type Node } from '../../syntax/node.js';
import { isPaired } from '../general/beside.js';
import { labelsAround } from '../general/labels-around.js';
import { nearestId } from '../general/nearest-id.js';
import type { Candidate } from '../general/rules.js';
import { unreadVector } from '../general/stated-fields.js';
import type { KnownDocument } from './kind-finder.js';
import { asUnread, otherFindingsIn, unreadIn } from './unread-scores.js';

/** How far, in characters, to look ahead for an id: in any document, and where a known kind says that one is due. */
const LOOK_AHEAD = { general: 1024 * 1024, known: 32 * 1024 * 1024 };

/** Takes what is found, with the node that it was read from. */
export interface Outlet {
  finding(finding: Finding, from: Node | undefined): void;
  issue(issue: Issue, from?: Node): void;
}

/**
 * Turns nodes into findings, and gives those to the outlet in document order.
 *
 * In a long document, what a node needs may not have come yet: an id after its vector, or a component after the
 * vulnerability that refers to it. Such a node waits in the queue, and all later ones behind it, until the document
 * ends or `LOOK_AHEAD` more characters have come.
 */
export class FindingQueue {
  private tasks: { readonly run: () => void; readonly due: number }[] = [];
  private next = 0;
  /** How many characters have come. */
  private position = 0;
  private dues: WeakMap<object, number> | undefined;

  constructor(private readonly outlet: Outlet) {}

  advance(length: number): void {
    this.position += length;
    this.release(this.position);
  }

  flush(): void {
    this.release(Infinity);
  }

  private release(position: number): void {
    while (this.next < this.tasks.length && this.tasks[this.next]!.due <= position) this.tasks[this.next++]!.run();
    if (this.next * 2 < this.tasks.length || this.next === 0) return;
    this.tasks = this.tasks.slice(this.next);
    this.next = 0;
  }

  /** Runs the task once those before it have run and `lookAhead` more characters have come, or the document ends. */
  private add(run: () => void, lookAhead = 0): void {
    if (lookAhead === 0 && this.next === this.tasks.length) run();
    else this.tasks.push({ run, due: this.position + lookAhead });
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
    const lookAhead =
      kind.isReady?.(item, document) === false
        ? LOOK_AHEAD.known
        : root.streaming && kind.mayGainLabels?.(item, document)
          ? this.lookAheadFor(document, LOOK_AHEAD.known)
          : 0;
    this.add(() => {
      this.readItem(item, document);
    }, lookAhead);
  }

  private readItem(item: Node, document: KnownDocument): void {
    const { kind, isSure } = document;
    const findings = kind.read(item, document);
    const isWithheld = kind.withholdsScores?.(item) === true;
    const others = isSure || isWithheld ? NO_NODES : otherFindingsIn(item, findings);
    for (const finding of findings) {
      // Where the kind is only likely, the general reader may have found the scores that it missed.
      if (finding.scores.length === 0 && others.length > 0) continue;
      if (kind.repeatsAnother?.(item)) finding.isRepeat = true;
      this.give(finding, item);
    }
    for (const other of others) this.give(other, item);
    if (isSure && !isWithheld) for (const issue of unreadIn(item, findings)) this.outlet.issue(issue, item);
  }

  /** A score that the general reader has found, in a document of no known kind or outside the items of one. */
  addCandidate(node: Node, candidate: Candidate, document: KnownDocument | undefined): void {
    const { open } = node.parent ? nearestId(node) : {};
    // A document without a single item only looks like its kind, but that shows only at its end.
    const awaited = open ?? (document?.isSure && document.itemCount === 0 ? document : undefined);
    const lookAhead = node.parent?.streaming
      ? LOOK_AHEAD.general
      : awaited
        ? this.lookAheadFor(awaited, LOOK_AHEAD.general)
        : 0;
    this.add(() => {
      // What stood beside a field of a broken-off object is not known.
      if (node.parent?.cut && !candidate.isWhole && !node.repeats) return;
      const { id, aliases, components, suppressed } = labelsAround(node);
      const finding = { id, aliases, components, suppressed, place: node.place, scores: candidate.read() };
      if (finding.scores.length > 0)
        this.give(finding, node, !document?.isSure || document.itemCount === 0 || isAdvisoryId(id ?? ''));
    }, lookAhead);
  }

  /** Metrics that are no whole vector. They are reported unless a vector beside them takes them. */
  addFragment(node: Node): void {
    this.add(
      () => {
        if (!isPaired(node))
          this.outlet.issue(unreadVector(node, 'is only a fragment, with no base vector beside it'), node);
      },
      node.parent?.streaming ? LOOK_AHEAD.general : 0,
    );
  }

  addFinding(finding: Finding, from?: Node): void {
    this.add(() => {
      this.give(finding, from);
    });
  }

  addIssue(issue: Issue): void {
    this.add(() => {
      this.outlet.issue(issue);
    });
  }

  private give(finding: Finding, from: Node | undefined, isRecord = true): void {
    if (!isRecord) for (const issue of asUnread(finding)) this.outlet.issue(issue, from);
    else if (isWorthReporting(finding)) this.outlet.finding(finding, from);
  }
}
