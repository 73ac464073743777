import { CvssError, failure, isError, type Issue } from '../core/issue.js';
import { checkLength } from '../core/limits.js';
import { countNewlines } from '../core/text.js';
import { textAt, type XmlElement } from '../formats/xml/element.js';
import { parseXml, type ParsedXml } from '../formats/xml/parse.js';
import { readAnyXml } from '../sources/any-xml.js';
import { errorResponse } from './error-response.js';
import { notice, type Context, type Entry, type Reader } from './reader.js';
import { findFeed, findNestedItem, parseIfWhole, siftFeed, siftNested, tryParse, type Feed } from './xml-feed.js';

const BATCH_LENGTH = 64 * 1024;

function unknownXml(root: XmlElement, kind: string | undefined): CvssError {
  if (/^(error|fault|errorresponse)$/i.test(root.name)) {
    const said = textAt(root, 'Message') ?? textAt(root, 'message') ?? textAt(root, 'Code') ?? root.text;
    return new CvssError([errorResponse(said)]);
  }
  return failure(
    'unknown-format',
    `the XML document <${root.name}> ${kind ? `is no ${kind} document` : 'is of no known kind and holds no CVSS score'}`,
    { line: root.line },
  );
}

/** The document, and the faults of the items that had to be left out of it. */
function parseWhole(text: string): [ParsedXml, readonly Issue[]] {
  const { parsed, faults } = tryParse(text, 1);
  if (parsed) return [parsed, []];
  const item = findNestedItem(text.slice(0, BATCH_LENGTH));
  const sifted = item === undefined ? undefined : siftNested(text, item);
  const rest = sifted && tryParse(sifted.sound, 1).parsed;
  if (!rest) throw new CvssError(faults);
  return [rest, sifted.faults];
}

/** Reads XML whole, except that a long feed is read in batches of items, each inside a copy of its root. */
export class XmlReader implements Reader<string> {
  /** The root's start tag and shared children, once a batch has been taken. */
  private head = '';
  private pending = '';
  /** The line to give `head`, so that `pending` keeps its own. */
  private line = 1;
  private nextTry = BATCH_LENGTH;
  /** Null once the document is known to be no feed. */
  private feed: Feed | null | undefined;

  constructor(private readonly context: Context) {}

  *push(text: string): Generator<Entry> {
    this.pending += text;
    checkLength(this.pending.length);
    if (this.pending.length < this.nextTry) return;
    const feed = this.findFeed();
    const items = feed?.items.exec(this.pending)?.[0];
    if (feed && items) {
      const batch = parseIfWhole(this.head + items + feed.endTag, this.line);
      if (batch) yield* this.entries(this.advance(feed, items.length, batch));
      // Without a fault, the end tag that was found lies in a comment; more text will tell.
      else if (tryParse(this.head + items, this.line).faults.length > 0) yield* this.readPastFaults(feed);
    }
    // Waiting for twice as much after a miss keeps the time linear.
    this.nextTry = feed ? Math.max(BATCH_LENGTH, this.pending.length * 2) : Infinity;
  }

  *end(): Generator<Entry> {
    const feed = this.findFeed();
    if (!feed) {
      yield* this.entries(...parseWhole(this.pending));
      return;
    }
    const rest = tryParse(this.head + this.pending, this.line).parsed;
    if (!rest) yield* this.readPastFaults(feed);
    yield* this.entries(rest ?? parseXml(this.head + this.pending, this.line));
  }

  private findFeed(): Feed | null {
    if (this.feed === undefined) this.feed = findFeed(this.pending.slice(0, BATCH_LENGTH));
    return this.feed;
  }

  /** Drops the text that a batch was made from. */
  private advance(feed: Feed, length: number, batch: ParsedXml): ParsedXml {
    const shared = batch.root.children.filter(({ name }) => feed.shared.includes(name));
    this.line += countNewlines(this.head) + countNewlines(this.pending, 0, length);
    this.head = [feed.startTag, ...shared.map(({ markup }) => markup)].join('');
    this.line -= countNewlines(this.head);
    this.pending = this.pending.slice(length);
    return batch;
  }

  private *readPastFaults(feed: Feed): Generator<Entry> {
    const { head, line } = this;
    const { length, sound, faults, fatal } = siftFeed(this.pending, feed, line + countNewlines(head), head === '');
    if (length > 0) yield* this.entries(this.advance(feed, length, parseXml(head + sound + feed.endTag, line)), faults);
    if (fatal.length > 0) throw new CvssError(fatal);
  }

  /** `faults` are those of the items that were left out; each is given in its item's place. */
  private *entries({ root, issues }: ParsedXml, faults: readonly Issue[] = []): Generator<Entry> {
    const { context } = this;
    for (const issue of issues) if (!isError(issue)) yield notice(context, issue);
    const walk = { kind: context.settings.kind, recognized: false };
    let next = 0;
    for (const finding of readAnyXml(root, walk)) {
      while ((faults[next]?.line ?? Infinity) < (finding.place.line ?? 0)) yield notice(context, faults[next++]!);
      yield { finding, origin: context.origin };
    }
    for (const fault of faults.slice(next)) yield notice(context, fault);
    if (issues.some(isError)) throw new CvssError(issues.filter(isError));
    if (!walk.recognized) throw unknownXml(root, walk.kind);
  }
}
