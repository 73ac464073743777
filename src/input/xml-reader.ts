import { CvssError, failure, isError, issuesOf } from '../core/issue.js';
import { checkLength } from '../core/limits.js';
import { countNewlines } from '../core/text.js';
import { textAt, type XmlElement } from '../formats/xml/element.js';
import { parseXml, type ParsedXml } from '../formats/xml/parse.js';
import { readAnyXml, XML_SOURCES } from '../sources/any-xml.js';
import { errorResponse } from './error-response.js';
import { notice, type Context, type Entry, type Reader } from './reader.js';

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

interface Feed {
  readonly startTag: string;
  readonly endTag: string;
  /** Matches a text up to the end of its last item. */
  readonly items: RegExp;
  readonly shared: readonly string[];
}

function findFeed(start: string): Feed | null {
  const [, startTag, prefix = '', name] =
    /^(?:\s|<\?[^>]*>|<!--[^>]*-->)*(<([\w.-]+:)?([\w.-]+)(?:\s[^<>]*)?>)/.exec(start) ?? [];
  const feed = XML_SOURCES.find((source) => source.feed?.root === name)?.feed;
  if (!feed || !startTag) return null;
  return {
    startTag,
    endTag: `</${prefix}${feed.root}>`,
    items: new RegExp(`^[^]*</(?:[\\w.-]+:)?${feed.item}>`),
    shared: feed.shared ?? [],
  };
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
    if (this.feed === undefined) this.feed = findFeed(this.pending.slice(0, BATCH_LENGTH));
    const batch = this.takeBatch();
    // Waiting for twice as much after a miss keeps the time linear.
    this.nextTry = this.feed ? Math.max(BATCH_LENGTH, this.pending.length * 2) : Infinity;
    if (batch) yield* this.entries(batch);
  }

  *end(): Generator<Entry> {
    yield* this.entries(parseXml(this.head + this.pending, this.line));
  }

  private takeBatch(): ParsedXml | undefined {
    const { feed, pending } = this;
    const items = feed?.items.exec(pending)?.[0];
    if (!feed || !items) return undefined;
    try {
      const previousHead = this.head;
      const batch = parseXml(previousHead + items + feed.endTag, this.line);
      // The end tag that was found may lie in a comment; more text will tell.
      if (batch.issues.some(isError)) return undefined;
      const shared = batch.root.children.filter(({ name }) => feed.shared.includes(name));
      this.head = [feed.startTag, ...shared.map(({ markup }) => markup)].join('');
      this.line += countNewlines(previousHead + items) - countNewlines(this.head);
      this.pending = pending.slice(items.length);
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
