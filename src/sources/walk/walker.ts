import type { Issue, Place } from '../../core/issue.js';
import { isScoreElement } from '../../formats/xml/read.js';
import { loneFinding } from '../../model/finding.js';
import { failedScore } from '../../model/found-score.js';
import { isAdvisoryId } from '../../model/ids.js';
import { JsonNode, OpenJsonNode } from '../../syntax/json/node.js';
import type { JsonListener } from '../../syntax/json/splitter.js';
import { NO_NODES, type Node } from '../../syntax/node.js';
import { WHOLE_LENGTH } from '../../syntax/tree-listener.js';
import type { XmlElement } from '../../syntax/xml/element.js';
import type { XmlListener } from '../../syntax/xml/splitter.js';
import { isPaired } from '../general/beside.js';
import { mayBeRated, vectorsOfItem } from '../general/rated.js';
import { findCandidate, type Candidate } from '../general/rules.js';
import { isFragment, unreadVector } from '../general/stated-fields.js';
import { vectorAmongWords } from '../general/vector-fields.js';
import { FirstPassNeeded, type FirstPass } from './first-pass.js';
import { findingOfCandidate, GeneralFindings, type Outlet } from './general-findings.js';
import { isItem, isLabelName, KindFinder, readsNoVector, staysWhole, type KnownDocument } from './kind-finder.js';
import { Recognition } from './recognition.js';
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
export class Walker implements JsonListener, XmlListener {
  readonly isWhole = staysWhole;
  readonly keeps = isLabelName;
  private readonly kinds: KindFinder;
  private readonly general: GeneralFindings;
  private readonly recognition: Recognition;

  /** `wanted` is the only kind to read, if the user names one. */
  constructor(
    readonly wanted: string | undefined,
    outlet: Outlet,
    private readonly passes: Passes = IN_MEMORY,
  ) {
    this.recognition = new Recognition(wanted, outlet);
    this.general = new GeneralFindings(this.recognition);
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
    if (!node.parent) this.recognition.endValue(node, this.general);
  }

  close(node: Node): void {
    const begun = this.kinds.open.get(node);
    const document = begun ?? this.kinds.around(node);
    note(node, document);
    if (begun) this.leave(node, begun);
    else this.readRating(node, document);
    if (!node.parent) this.recognition.endValue(node, this.general);
  }

  fault(issues: readonly Issue[], place: Place): void {
    this.recognition.noteFault();
    if (place.path === undefined) for (const issue of issues) this.recognition.give(issue);
    else this.recognition.give(loneFinding(failedScore(place, issues)));
  }

  /** Ends a value that broke off. Its failure is reported by the caller. */
  giveUp(): void {
    this.kinds.open.clear();
    this.recognition.giveUp();
  }

  /** Ends the file. If it held nothing of a known kind, gives its first value. */
  end(syntax: string): { first: Node | undefined } | undefined {
    return this.recognition.end(syntax);
  }

  private passesOver(node: Node, document: KnownDocument | undefined): boolean {
    const isPassed = holdsNoFinding(node, document);
    if (isPassed && !document) this.recognition.noteContent(node);
    return isPassed;
  }

  private enter(root: Node, document: KnownDocument | undefined): void {
    if (document) this.kinds.open.set(root, document);
  }

  private leave(root: Node, document: KnownDocument): void {
    this.kinds.open.delete(root);
    this.recognition.noteDocument(root);
    for (const found of document.kind.close?.(document) ?? []) this.recognition.give(found, root);
    if (document.gap) this.recognition.give(document.gap, root);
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
    const mayMissScores = isSearched && (!document.isSure || (unread.length > 0 && readsNoVector(document)));
    const others = mayMissScores ? otherFindingsIn(item, findings) : NO_NODES;
    if (kind.isItem) this.general.confirm(item);
    // Where the general reader has found the scores that the kind missed, its findings stand for the item.
    for (const finding of findings)
      if (finding.scores.length > 0 || others.length === 0) this.recognition.give(finding, item);
    for (const found of others.length > 0 ? others : unread) this.recognition.give(found, item);
    if (others.length > 0 && readsNoVector(document)) this.recognition.noteLookAlike();
  }

  private readCandidate(node: Node, candidate: Candidate, document: KnownDocument | undefined): void {
    const finding = findingOfCandidate(node, candidate);
    if (!finding) return;
    const isLookAlike = document !== undefined && readsNoVector(document);
    if (document?.isSure && !isLookAlike && !isAdvisoryId(finding.id ?? ''))
      for (const issue of asUnread(finding)) this.recognition.give(issue, node);
    else this.general.addScored(finding, node);
    if (isLookAlike) this.recognition.noteLookAlike();
  }

  /** Has the general reader look at a node that is no item, and goes on below it. */
  private search(node: Node, document: KnownDocument | undefined): void {
    const candidate = document || !this.wanted ? findCandidate(node) : undefined;
    if (!document && !candidate?.isWhole) this.recognition.noteContent(node);
    if (candidate) {
      this.recognition.noteScore();
      this.readCandidate(node, candidate, document);
      if (candidate.isWhole) return;
    } else {
      this.readRating(node, document);
      const unread = document || !this.wanted ? vectorAmongWords(node, () => vectorsOfItem(node)) : undefined;
      if (unread) this.recognition.give(unread, node);
    }
    if (!document && !this.wanted && isFragment(node) && /vector|cvss/i.test(node.name + node.text) && !isPaired(node))
      this.recognition.give(unreadVector(node, 'is only a fragment, with no base vector beside it'), node);
    for (const child of node.children) if (!this.passesOver(child, document)) this.visit(child, document);
  }

  private readRating(node: Node, document: KnownDocument | undefined): void {
    const isSure = document?.isSure === true;
    // A kind that tells its items by their keys would miss one that lacks them.
    const isLookedAt = isSure ? document.kind.isItem && node !== document.root && node.repeats : !this.wanted;
    if (isLookedAt && mayBeRated(node)) this.general.addRated(node, isSure);
  }
}
