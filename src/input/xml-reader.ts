import { CvssError, failure, isError, issuesOf } from '../core/issue.js';
import { checkLength } from '../core/limits.js';
import { countNewlines, quote } from '../core/text.js';
import { textAt, type XmlElement } from '../formats/xml/element.js';
import { parseXml, type ParsedXml } from '../formats/xml/parse.js';
import { readAnyXml, XML_SOURCES } from '../sources/any-xml.js';
import { notice, type Context, type Entry, type Reader } from './reader.js';

const BATCH_LENGTH = 64 * 1024;

function unknownXml(root: XmlElement, kind: string | undefined): CvssError {
  if (/^(error|fault|errorresponse)$/i.test(root.name)) {
    const said = textAt(root, 'Message') ?? textAt(root, 'message') ?? textAt(root, 'Code') ?? root.text;
    return failure('unknown-format', `this is an error response, not data: ${quote(said, 200)}`);
  }
  return failure(
    'unknown-format',
    `the XML document <${root.name}> ${kind ? `is no ${kind} document` : 'is of no known kind and holds no CVSS score'}`,
    { line: root.line },
  );
}

/** Reads XML whole, except that a long feed is read in batches of items, each inside a copy of its root. */
export class XmlReader implements Reader<string> {
  /** The root's start tag, once a batch has been taken. */
  private head = '';
  private pending = '';
  private line = 1;
  private nextTry = BATCH_LENGTH;
  private feed: { startTag: string; endTag: string; itemEnd: string } | null | undefined;

  constructor(private readonly context: Context) {}

  *push(text: string): Generator<Entry> {
    this.pending += text;
    checkLength(this.pending.length);
    if (this.pending.length < this.nextTry) return;
    if (this.feed === undefined) this.feed = this.findFeed();
    const batch = this.takeBatch();
    // Waiting for twice as much after a miss keeps the time linear.
    this.nextTry = this.feed ? Math.max(BATCH_LENGTH, this.pending.length * 2) : Infinity;
    if (batch) yield* this.entries(batch);
  }

  *end(): Generator<Entry> {
    yield* this.entries(parseXml(this.head + this.pending, this.line));
  }

  private findFeed(): XmlReader['feed'] {
    const [, startTag, prefix = '', name] =
      /^\s*(?:<\?[^>]*>\s*)*(<([\w.-]+:)?([\w.-]+)(?:\s[^<>]*)?>)/.exec(this.pending.slice(0, BATCH_LENGTH)) ?? [];
    const feed = XML_SOURCES.find((source) => source.feed?.root === name)?.feed;
    return feed && startTag
      ? {
          startTag: startTag.replaceAll('\n', ' '),
          endTag: `</${prefix}${feed.root}>`,
          itemEnd: `</${prefix}${feed.item}>`,
        }
      : null;
  }

  private takeBatch(): ParsedXml | undefined {
    const { feed, pending } = this;
    const last = feed ? pending.lastIndexOf(feed.itemEnd) : -1;
    if (!feed || last < 0) return undefined;
    const items = pending.slice(0, last + feed.itemEnd.length);
    try {
      const batch = parseXml(this.head + items + feed.endTag, this.line);
      // The end tag that was found may lie in a comment; more text will tell.
      if (batch.issues.some(isError)) return undefined;
      this.head = feed.startTag;
      this.pending = pending.slice(items.length);
      this.line += countNewlines(items);
      return batch;
    } catch (thrown) {
      // A real fault is met again, and reported, at the end.
      issuesOf(thrown);
      return undefined;
    }
  }

  private *entries({ root, issues }: ParsedXml): Generator<Entry> {
    const { context } = this;
    for (const issue of issues) if (!isError(issue)) yield notice(context, issue);
    const walk = { kind: context.settings.kind, recognized: false };
    for (const finding of readAnyXml(root, walk)) yield { finding, origin: context.origin };
    if (issues.some(isError)) throw new CvssError(issues.filter(isError));
    if (!walk.recognized) throw unknownXml(root, walk.kind);
  }
}
