import type { Issue, Place } from '../../core/issue.js';
import { isScoreElement } from '../../formats/xml/read.js';
import { incompleteScan, lateLabel, loneFinding } from '../../model/finding.js';
import { failedScore } from '../../model/found-score.js';
import { JsonNode } from '../../syntax/json/node.js';
import type { JsonListener } from '../../syntax/json/splitter.js';
import type { Node } from '../../syntax/node.js';
import { XmlElement } from '../../syntax/xml/element.js';
import type { XmlListener } from '../../syntax/xml/splitter.js';
import { mayBeLabel } from '../general/labels-around.js';
import { mayBeRated, vectorsOfItem } from '../general/rated.js';
import { findCandidate, isWholeScore } from '../general/rules.js';
import { isFragment } from '../general/stated-fields.js';
import { vectorAmongWords } from '../general/vector-fields.js';
import { isParsedProlog } from '../shared/first.js';
import { FindingQueue, type Outlet } from './finding-queue.js';
import { isItem, KindFinder, type KnownDocument } from './kind-finder.js';
import {
  bearsOnCleanReport,
  describeRoot,
  errorBodyIssue,
  failureOfReport,
  isCleanReport,
  isPageToken,
  nextPage,
  skippedValues,
} from './unknown-document.js';
import { mayHoldMore } from './unread-scores.js';

/** A quick test, by its text alone, of whether a node can be passed over with all that is below it. */
function holdsNoFinding(node: Node, document: KnownDocument | undefined): boolean {
  if (document && isItem(node, document)) return false;
  // Every vector has a colon.
  if (!(node instanceof JsonNode) && node.children.length === 0)
    return !node.text.includes(':') && !isScoreElement(node);
  if (!document?.isSure || node === document.root || mayHoldMore(node, [])) return false;
  // The items of XML come one by one, but those of JSON may stand inside a short part.
  return (
    !(node instanceof JsonNode) || (document.kind.items?.every((name) => !node.piece!.text.includes(name)) ?? false)
  );
}

const holdsItem = (node: Node, document: KnownDocument): boolean =>
  node.children.some((child) => isItem(child, document) || holdsItem(child, document));

/**
 * Goes through the JSON, XML or YAML of one file, and decides who reads each node.
 *
 * In come the calls of a splitter. A short document is one `part`. A long one is opened, its children come as parts,
 * and it is closed. For a long Trivy report:
 *
 *     open(root, preview)     the preview shows the kind, which `KindFinder` remembers
 *     part(SchemaVersion)     holds no finding, and is passed over
 *     part(Results[0])        is searched, and each item in it goes to Trivy's `read`
 *     close(root)
 *
 * Out go findings and issues, through a `FindingQueue`. There are two states: inside a document of a known kind, whose
 * items go to that kind, and outside, where the general reader looks at every node. Between the items it looks too,
 * so that no vector goes unnoticed.
 */
export class Walker implements JsonListener, XmlListener {
  readonly queue: FindingQueue;
  private readonly kinds: KindFinder;
  /** Whether the current top-level value, and any so far, was of a known kind or held a finding. */
  private isRecognized = false;
  private anyRecognized = false;
  /** The root of the last document of a known kind in the current value. */
  private knownRoot: Node | undefined;
  private first: Node | undefined;
  private unknown: { first: Node; count: number } | undefined;

  /** Whether the current top-level value has anything outside documents of known kinds and FIRST's own. */
  private hasOtherContent = false;
  private firstOfUnknownKind: Node | undefined;
  private holdsFirst = false;

  /** `wanted` is the only kind to read, if the user names one. */
  constructor(
    readonly wanted: string | undefined,
    private readonly outlet: Outlet,
  ) {
    this.queue = new FindingQueue({
      ...outlet,
      give: (found, from) => {
        this.holdsFirst ||= 'scores' in found && found.scores.some(({ document }) => document);
        outlet.give(found, from);
      },
    });
    this.kinds = new KindFinder(wanted);
  }

  roleOf(preview: JsonNode): 'item' | 'frame' | 'unknown' {
    const document = this.kinds.around(preview) ?? this.kinds.detect(preview);
    if (document && isItem(preview, document)) return 'item';
    if (document)
      return document.kind.isItem && document.root !== preview && !holdsItem(preview, document) ? 'unknown' : 'frame';
    return isWholeScore(preview) ? 'item' : 'unknown';
  }

  open(node: JsonNode, preview: JsonNode): void {
    if (!this.kinds.around(node)) this.kinds.remember(this.kinds.detect(preview, node));
  }

  itemsOf(element: XmlElement): readonly string[] | undefined {
    return this.kinds.remember(this.kinds.detect(element))?.kind.items;
  }

  isWhole(element: XmlElement): boolean {
    return isScoreElement(element) || element.name === 'base_metrics';
  }

  keeps(name: string): boolean {
    return mayBeLabel(name) || bearsOnCleanReport(name);
  }

  part(node: Node): void {
    this.queue.checkLate(node);
    const document = node.parent && this.kinds.around(node);
    document?.kind.note?.(node, document);
    if (!node.parent || !this.passesOver(node, document)) this.visit(node, document);
    if (!node.parent) this.finish(node);
  }

  close(node: Node): void {
    const begun = this.kinds.open.get(node);
    const document = begun ?? this.kinds.around(node);
    document?.kind.note?.(node, document);
    if (begun) this.leave(begun);
    else if (document ? isItem(node, document) : !this.knownRoot && this.kinds.detect(node)?.isSure) {
      // Its parts have gone by, and were not read by the rules of its kind.
      this.isRecognized = true;
      this.queue.addFound(lateLabel('kind', node.place), node);
    } else this.readRating(node, document);
    if (!node.parent) this.finish(node);
  }

  fault(issues: readonly Issue[], place: Place): void {
    this.anyRecognized = true;
    if (place.path === undefined) for (const issue of issues) this.queue.addFound(issue);
    else this.queue.addFound(loneFinding(failedScore(place, issues)));
  }

  /** Ends a value that broke off. Its failure is reported by the caller. */
  giveUp(): void {
    this.queue.flush();
    for (const document of this.kinds.open.values()) this.queue.addEnd(document, true);
    this.kinds.open.clear();
    this.anyRecognized = true;
    this.isRecognized = false;
  }

  /** Ends the file. If it held nothing of a known kind, gives its first value. */
  end(syntax: string): { first: Node | undefined } | undefined {
    const { unknown, outlet } = this;
    if (!this.anyRecognized) return { first: this.first };
    const { firstOfUnknownKind: root, holdsFirst } = this;
    const place = root instanceof XmlElement ? root.place : {};
    if (root) outlet.give({ unknownKind: describeRoot(root, syntax), holdsFirst, ...place });
    if (unknown) {
      outlet.give(skippedValues(unknown.count, unknown.first, unknown.first.place), unknown.first);
      outlet.give({ counted: 'skipped value', times: unknown.count });
    }
    return undefined;
  }

  private finish(top: Node): void {
    const { queue, outlet } = this;
    queue.flush();
    const isGeneral = this.knownRoot !== top && !this.wanted;
    const isRecognized =
      this.isRecognized || queue.general === 'found' || (isGeneral && !queue.lists.isHolding && isCleanReport(top));
    if (isRecognized) {
      const fault = isGeneral && !top.repeats ? failureOfReport(top) : undefined;
      if (fault) outlet.give(incompleteScan(fault, top.place), top);
      if (isGeneral && (this.hasOtherContent || !this.isRecognized)) this.firstOfUnknownKind ??= top;
    } else if (!isParsedProlog(top)) {
      this.first ??= top;
      const refusal = this.anyRecognized && queue.general === 'nothing' ? errorBodyIssue(top) : undefined;
      if (refusal) outlet.give({ ...refusal, ...top.place }, top);
      else if (queue.general === 'nothing') (this.unknown ??= { first: top, count: 0 }).count++;
    }
    this.anyRecognized ||= isRecognized;
    this.isRecognized = this.hasOtherContent = false;
    this.knownRoot = undefined;
    queue.general = 'nothing';
  }

  private passesOver(node: Node, document: KnownDocument | undefined): boolean {
    const isPassed = holdsNoFinding(node, document);
    if (isPassed && !document) this.noteContent(node);
    return isPassed;
  }

  private noteContent(node: Node): void {
    if (this.hasOtherContent && !(node instanceof JsonNode && !node.parent?.parent)) return;
    if (node.text === '' && typeof node.value !== 'boolean') return;
    if (isPageToken(node)) this.queue.addFound(nextPage(node), node);
    else this.hasOtherContent = true;
  }

  private leave(document: KnownDocument): void {
    this.kinds.open.delete(document.root);
    this.isRecognized = true;
    this.knownRoot = document.root;
    this.queue.addEnd(document, false);
  }

  private visit(node: Node, outer: KnownDocument | undefined): void {
    const document = outer ?? this.kinds.open.get(node) ?? this.kinds.detect(node);
    if (!outer) document?.kind.note?.(node, document);
    if (!document || !isItem(node, document)) this.search(node, document);
    else if (node.value !== null) {
      document.itemCount++;
      this.queue.addItem(node, document);
    }
    if (document && !outer) this.leave(document);
  }

  /** Has the general reader look at a node that is no item, and goes on below it. */
  private search(node: Node, document: KnownDocument | undefined): void {
    const candidate = document || !this.wanted ? findCandidate(node) : undefined;
    if (!document && !candidate?.isWhole) this.noteContent(node);
    if (candidate) {
      this.isRecognized = true;
      this.queue.addCandidate(node, candidate, document);
      if (candidate.isWhole) return;
    } else {
      this.readRating(node, document);
      const unread = document || !this.wanted ? vectorAmongWords(node, () => vectorsOfItem(node)) : undefined;
      if (unread) this.queue.addFound(unread, node);
    }
    if (!document && !this.wanted && isFragment(node) && /vector|cvss/i.test(node.name + node.text))
      this.queue.addFragment(node);
    for (const child of node.children) if (!this.passesOver(child, document)) this.visit(child, document);
  }

  private readRating(node: Node, document: KnownDocument | undefined): void {
    const isSure = document?.isSure === true;
    // A kind that tells its items by their keys would miss one that lacks them.
    const isLookedAt = isSure ? document.kind.isItem && node !== document.root && node.repeats : !this.wanted;
    if (isLookedAt && mayBeRated(node)) this.queue.addRated(node, isSure);
  }
}
