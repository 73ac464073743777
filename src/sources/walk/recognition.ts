import type { Place } from '../../core/issue.js';
import { incompleteScan, type Found } from '../../model/finding.js';
import { JsonNode } from '../../syntax/json/node.js';
import type { Node } from '../../syntax/node.js';
import { XmlElement } from '../../syntax/xml/element.js';
import { isParsedProlog } from '../shared/first.js';
import type { GeneralFindings, Outlet } from './general-findings.js';
import {
  describeRoot,
  errorBodyIssue,
  failureOfReport,
  isCleanReport,
  isPageToken,
  nextPage,
  skippedValues,
} from './unknown-document.js';

/**
 * Keeps account of what each top-level value of a file turns out to be: a document of a known kind, an unknown tool's
 * report, or nothing that we can read. The walker's findings pass through it, and it adds what `validate` and a gate
 * have to know of the file as a whole.
 */
export class Recognition implements Outlet {
  /** Whether the current top-level value was of a known kind or held a finding. */
  private isRecognized = false;
  /** The root of the last document of a known kind in the current value. */
  private knownRoot: Node | undefined;
  /** Whether the current value has anything outside documents of known kinds and FIRST's own. */
  private hasOtherContent = false;
  /** Whether the current value only looked like a named kind, and had findings that the kind does not read. */
  private isLookAlike = false;

  // The rest is about the whole file.
  private anyRecognized = false;
  private first: Node | undefined;
  private unknown: { first: Node; count: number } | undefined;
  private firstOfUnknownKind: Node | undefined;
  private holdsFirst = false;

  /** `wanted` is the only kind to read, if the user names one. */
  constructor(
    private readonly wanted: string | undefined,
    private readonly outlet: Outlet,
  ) {}

  origin(): Place {
    return this.outlet.origin();
  }

  give(found: Found, from?: Node): void {
    this.holdsFirst ||= 'scores' in found && found.scores.some(({ document }) => document);
    this.outlet.give(found, from);
  }

  noteScore(): void {
    this.isRecognized = true;
  }

  noteDocument(root: Node): void {
    this.isRecognized = true;
    this.knownRoot = root;
  }

  noteLookAlike(): void {
    this.isLookAlike = true;
  }

  /** For a node outside any document of a known kind. */
  noteContent(node: Node): void {
    if (this.hasOtherContent && !(node instanceof JsonNode && !node.parent?.parent)) return;
    if (node.text === '' && typeof node.value !== 'boolean') return;
    if (isPageToken(node)) this.give(nextPage(node), node);
    else this.hasOtherContent = true;
  }

  /** A file with a fault is reported for that, and not for being of no known kind. */
  noteFault(): void {
    this.anyRecognized = true;
  }

  /** Ends a value that broke off. */
  giveUp(): void {
    this.noteFault();
    this.isRecognized = false;
  }

  endValue(top: Node, general: GeneralFindings): void {
    const { outlet } = this;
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
}
