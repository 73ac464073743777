import type { Issue, Place } from '../../core/issue.js';
import { isScoreElement } from '../../formats/xml/read.js';
import { incompleteScan, loneFinding, type Found } from '../../model/finding.js';
import { failedScore } from '../../model/found-score.js';
import { isAdvisoryId } from '../../model/ids.js';
import { JsonNode, OpenJsonNode } from '../../syntax/json/node.js';
import type { JsonListener } from '../../syntax/json/splitter.js';
import { NO_NODES, type Node } from '../../syntax/node.js';
import { WHOLE_LENGTH } from '../../syntax/tree-listener.js';
import { XmlElement } from '../../syntax/xml/element.js';
import type { XmlListener } from '../../syntax/xml/splitter.js';
import { isPaired } from '../general/beside.js';
import { mayBeRated, vectorsOfItem } from '../general/rated.js';
import { findCandidate, type Candidate } from '../general/rules.js';
import { isFragment, unreadVector } from '../general/stated-fields.js';
import { vectorAmongWords } from '../general/vector-fields.js';
import { isParsedProlog } from '../shared/first.js';
import { FirstPassNeeded, type FirstPass } from './first-pass.js';
import { findingOfCandidate, GeneralFindings, type Outlet } from './general-findings.js';
import { isItem, isLabelName, KindFinder, staysWhole, type KnownDocument } from './kind-finder.js';
import {
  describeRoot,
  errorBodyIssue,
  failureOfReport,
  isCleanReport,
  isPageToken,
  nextPage,
  skippedValues,
} from './unknown-document.js';
import { asUnread, mayHoldMore, otherFindingsIn, unreadIn } from './unread-scores.js';

/** A quick test, by its text alone, of whether a node can be passed over with all that is below it. */
function holdsNoFinding(node: Node, document: KnownDocument | undefined): boolean {
  if (document && isItem(node, document)) return false;
  // Every vector has a colon.
  if (!(node instanceof JsonNode) && node.children.length === 0)
    return !node.text.includes(':') && !isScoreElement(node);
  if (!document?.isSure || node === document.root || mayHoldMore(node, [])) return false;
  // The items of XML come one by one, but those of JSON may stand inside a short part.
  if (!(node instanceof JsonNode)) return true;
  const { piece } = node;
  return piece?.path === node.path && (document.kind.items?.every((name) => !piece.text.includes(name)) ?? false);
}

function note(part: Node, document: KnownDocument | undefined): void {
  if (document && !document.isNoted) document.kind.note?.(part, document);
}

const verdicts = new WeakMap<KnownDocument, boolean>();

/**
 * Whether the kind finds no vector in the whole document. If one is there all the same, the document only looks like
 * that kind. Of a document that comes in parts this is not known, and such a vector is reported as unread.
 */
function readsNoVector(document: KnownDocument): boolean {
  const holdsVector = (node: Node): boolean =>
    isItem(node, document)
      ? node.value !== null &&
        document.kind.read(node, document).some(({ scores }) => scores.some(({ vector }) => vector))
      : node.children.some(holdsVector);
  const { root } = document;
  const isWhole = !(root instanceof OpenJsonNode || (root instanceof XmlElement && root.opened));
  if (!verdicts.has(document)) verdicts.set(document, isWhole && !holdsVector(root));
  return verdicts.get(document)!;
}

/** What a walker may do about a document that cannot be read in one pass. */
export interface Passes {
  /** What the first pass has learnt, if this is the second. */
  readonly first?: FirstPass | undefined;
  /** Whether the file can still be read from its start. */
  canRestart?(): boolean;
}

const IN_MEMORY: Passes = { canRestart: () => true };

/**
 * Goes through the JSON, XML or YAML of one file, and decides who reads each node.
 *
 * In come the calls of a splitter. A short document is one `part`. A long one is opened, its children come as parts,
 * and it is closed. For a long Trivy report:
 *
 *     open(start of root)     its start shows the kind, which `KindFinder` remembers
 *     part(SchemaVersion)     holds no finding, and is passed over
 *     part(Results[0])        is searched, and each item in it goes to Trivy's `read`
 *     close(root)
 *
 * Out go findings and issues, each at once. There are two states: inside a document of a known kind, whose items go
 * to that kind, and outside, where the general reader looks at every node. Between the items it looks too, so that no
 * vector goes unnoticed.
 *
 * An item never waits for what comes after it. Where that may matter, the walker has a `FirstPass` go through the file.
 */
export class Walker implements JsonListener, XmlListener, Outlet {
  readonly isWhole = staysWhole;
  readonly keeps = isLabelName;
  private readonly kinds: KindFinder;
  private readonly general: GeneralFindings;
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
  /** Whether the current top-level value only looked like a named kind, and had findings that the kind does not read. */
  private isLookAlike = false;

  /** `wanted` is the only kind to read, if the user names one. */
  constructor(
    readonly wanted: string | undefined,
    private readonly outlet: Outlet,
    private readonly passes: Passes = IN_MEMORY,
  ) {
    this.general = new GeneralFindings(this);
    this.kinds = new KindFinder(wanted);
  }

  roleOf(start: JsonNode, offset: number): ReturnType<JsonListener['roleOf']> {
    const { first } = this.passes;
    return first ? first.kinds.roleOf(first.objects.get(offset) ?? start) : this.kinds.roleOf(start);
  }

  /** An object that needs a first pass, and cannot have one, stays whole however long it is. */
  wholeLength(start: JsonNode, offset: number): number {
    const { first } = this.passes;
    if (first ? first.objects.has(offset) : this.kinds.streams(start)) return 0;
    return this.passes.canRestart?.() ? WHOLE_LENGTH : Infinity;
  }

  open(start: JsonNode, offset: number): OpenJsonNode {
    const { first } = this.passes;
    if (this.passes.canRestart?.() && !this.kinds.streams(start)) throw new FirstPassNeeded();
    const known = first?.objects.get(offset);
    const node = known ?? new OpenJsonNode(start);
    if (!this.kinds.around(node))
      this.enter(node, known ? first?.kinds.open.get(known) : this.kinds.detect(start, node));
    return node;
  }

  itemsOf(element: XmlElement): readonly string[] | undefined {
    const document = this.passes.first?.xmlDocuments.get(element.start) ?? this.kinds.detect(element);
    if (document?.kind.note && this.passes.canRestart?.()) throw new FirstPassNeeded();
    this.enter(element, document);
    return document?.kind.items;
  }

  part(node: Node): void {
    const document = this.kinds.around(node);
    note(node, document);
    if (!node.parent || !this.passesOver(node, document)) this.visit(node, document);
    if (!node.parent) this.finish(node);
  }

  close(node: Node): void {
    const begun = this.kinds.open.get(node);
    const document = begun ?? this.kinds.around(node);
    note(node, document);
    if (begun) this.leave(node, begun);
    else this.readRating(node, document);
    if (!node.parent) this.finish(node);
  }

  fault(issues: readonly Issue[], place: Place): void {
    this.anyRecognized = true;
    if (place.path === undefined) for (const issue of issues) this.give(issue);
    else this.give(loneFinding(failedScore(place, issues)));
  }

  /** Ends a value that broke off. Its failure is reported by the caller. */
  giveUp(): void {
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

  origin(): Place {
    return this.outlet.origin();
  }

  give(found: Found, from?: Node): void {
    this.holdsFirst ||= 'scores' in found && found.scores.some(({ document }) => document);
    this.outlet.give(found, from);
  }

  private finish(top: Node): void {
    const { general, outlet } = this;
    const isGeneral = (this.knownRoot !== top || this.isLookAlike) && !this.wanted;
    const isRecognized =
      this.isRecognized || general.state === 'found' || (isGeneral && !general.lists.isHolding && isCleanReport(top));
    if (isRecognized) {
      const fault = isGeneral && !top.repeats ? failureOfReport(top) : undefined;
      if (fault) outlet.give(incompleteScan(fault, top.place), top);
      if (isGeneral && (this.hasOtherContent || this.isLookAlike || !this.isRecognized))
        this.firstOfUnknownKind ??= top;
    } else if (!isParsedProlog(top)) {
      this.first ??= top;
      const refusal = this.anyRecognized && general.state === 'nothing' ? errorBodyIssue(top) : undefined;
      if (refusal) outlet.give({ ...refusal, ...top.place }, top);
      else if (general.state === 'nothing') (this.unknown ??= { first: top, count: 0 }).count++;
    }
    this.anyRecognized ||= isRecognized;
    this.isRecognized = this.hasOtherContent = this.isLookAlike = false;
    this.knownRoot = undefined;
    general.state = 'nothing';
  }

  private passesOver(node: Node, document: KnownDocument | undefined): boolean {
    const isPassed = holdsNoFinding(node, document);
    if (isPassed && !document) this.noteContent(node);
    return isPassed;
  }

  private noteContent(node: Node): void {
    if (this.hasOtherContent && !(node instanceof JsonNode && !node.parent?.parent)) return;
    if (node.text === '' && typeof node.value !== 'boolean') return;
    if (isPageToken(node)) this.give(nextPage(node), node);
    else this.hasOtherContent = true;
  }

  private enter(root: Node, document: KnownDocument | undefined): void {
    if (document) this.kinds.open.set(root, document);
  }

  private leave(root: Node, document: KnownDocument): void {
    this.kinds.open.delete(root);
    this.isRecognized = true;
    this.knownRoot = root;
    for (const found of document.kind.close?.(document) ?? []) this.give(found, root);
    if (document.gap) this.give(document.gap, root);
  }

  private visit(node: Node, outer: KnownDocument | undefined): void {
    const document = outer ?? this.kinds.open.get(node) ?? this.kinds.detect(node);
    if (!outer) note(node, document);
    if (!document || !isItem(node, document)) this.search(node, document);
    else if (node.value !== null) this.readItem(node, document);
    if (document && !outer) this.leave(node, document);
  }

  private readItem(item: Node, document: KnownDocument): void {
    const { kind } = document;
    document.itemCount++;
    const findings = kind.read(item, document);
    const isSearched = kind.withholdsScores?.(item) !== true;
    const unread = isSearched && document.isSure ? unreadIn(item, findings) : NO_NODES;
    const isDoubtful = isSearched && (!document.isSure || (unread.length > 0 && readsNoVector(document)));
    const others = isDoubtful ? otherFindingsIn(item, findings) : NO_NODES;
    if (kind.isItem) this.general.confirm(item);
    // Where the general reader has found the scores that the kind missed, its findings stand for the item.
    for (const finding of findings) if (finding.scores.length > 0 || others.length === 0) this.give(finding, item);
    for (const found of others.length > 0 ? others : unread) this.give(found, item);
    this.isLookAlike ||= others.length > 0 && readsNoVector(document);
  }

  private readCandidate(node: Node, candidate: Candidate, document: KnownDocument | undefined): void {
    const finding = findingOfCandidate(node, candidate);
    if (!finding) return;
    const isLookAlike = document !== undefined && readsNoVector(document);
    if (document?.isSure && !isLookAlike && !isAdvisoryId(finding.id ?? ''))
      for (const issue of asUnread(finding)) this.give(issue, node);
    else this.general.addScored(finding, node);
    this.isLookAlike ||= isLookAlike;
  }

  /** Has the general reader look at a node that is no item, and goes on below it. */
  private search(node: Node, document: KnownDocument | undefined): void {
    const candidate = document || !this.wanted ? findCandidate(node) : undefined;
    if (!document && !candidate?.isWhole) this.noteContent(node);
    if (candidate) {
      this.isRecognized = true;
      this.readCandidate(node, candidate, document);
      if (candidate.isWhole) return;
    } else {
      this.readRating(node, document);
      const unread = document || !this.wanted ? vectorAmongWords(node, () => vectorsOfItem(node)) : undefined;
      if (unread) this.give(unread, node);
    }
    if (!document && !this.wanted && isFragment(node) && /vector|cvss/i.test(node.name + node.text) && !isPaired(node))
      this.give(unreadVector(node, 'is only a fragment, with no base vector beside it'), node);
    for (const child of node.children) if (!this.passesOver(child, document)) this.visit(child, document);
  }

  private readRating(node: Node, document: KnownDocument | undefined): void {
    const isSure = document?.isSure === true;
    // A kind that tells its items by their keys would miss one that lacks them.
    const isLookedAt = isSure ? document.kind.isItem && node !== document.root && node.repeats : !this.wanted;
    if (isLookedAt && mayBeRated(node)) this.general.addRated(node, isSure);
  }
}
