import { CvssError, failure, issuesOf, type Issue, type Place } from '../core/issue.js';
import { quote } from '../core/text.js';
import { loneFinding, type Entry, type Finding, type Whereabouts } from '../model/finding.js';
import { failedScore } from '../model/found-score.js';
import { describeRoot, errorBodyIssue } from '../sources/walk/unknown-document.js';
import { Walker } from '../sources/walk/walker.js';
import { JsonNode, nodesOfParsed } from '../syntax/json/node.js';
import type { JsonPiece } from '../syntax/json/piece.js';
import { JsonSplitter } from '../syntax/json/splitter.js';
import { XmlElement } from '../syntax/xml/element.js';
import { XmlSplitter } from '../syntax/xml/splitter.js';
import { entryIn, type Context, type Ending, type Reader } from './context.js';
import { failureEntries, UnknownDocument } from './skipped.js';

/** A score that is a document of its own must not have a key twice: receivers differ on which one counts. */
function refuseRepeatedKeys(finding: Finding, piece: JsonPiece | undefined): Finding {
  const [score, other] = finding.scores;
  if (!piece || !score?.document || other) return finding;
  const { path } = score.place;
  const repeats = path === piece.path || path === `${piece.path}/cvssData` ? piece.repeatedKeys(piece.path) : [];
  if (repeats.length === 0) return finding;
  return { ...finding, scores: [{ ...score, vector: undefined, issues: [...repeats, ...score.issues] }] };
}

/** `whereabouts` tells where the current value stands, if a file has several. */
export function createWalker(
  context: Context,
  entries: Entry[],
  whereabouts = (): Whereabouts & { origin: Place } => context,
): Walker {
  return new Walker(
    context.settings.kind,
    {
      give(found, from) {
        const piece = from instanceof JsonNode ? from.piece : undefined;
        if (!('scores' in found)) entries.push(entryIn(context, found, piece ?? whereabouts().lines));
        else {
          // A finding that was held back for a sibling knows where it stood, and the reader has moved on.
          const where = found.origin ? { origin: found.origin } : whereabouts();
          entries.push(entryIn(where, refuseRepeatedKeys(found, piece), piece ?? where.lines));
        }
      },
      origin: () => whereabouts().origin,
    },
    context.passes,
  );
}

/** Throws if the file held nothing of a known kind. */
export function endWalk(walker: Walker, syntax: 'json' | 'xml' | 'yaml'): void {
  const unknown = walker.end(syntax);
  if (!unknown) return;
  const refusal = errorBodyIssue(unknown.first);
  if (refusal) throw new CvssError([refusal]);
  const place = unknown.first instanceof XmlElement ? unknown.first.place : {};
  const cause = walker.wanted ? `is no ${walker.wanted} document` : 'is of no known kind and holds no CVSS score';
  throw new UnknownDocument(syntax, `${describeRoot(unknown.first, syntax)} ${cause}`, place);
}

interface Splitter {
  push(text: string, isLast?: boolean): void;
  readonly issues?: Issue[];
}

/** One XML document, or one JSON document or several in a row. */
export function treeReader(context: Context, entries: Entry[], syntax: 'json' | 'xml'): Reader {
  const walker = createWalker(context, entries);
  const listener = context.firstPass ?? walker;
  const splitter: Splitter = syntax === 'xml' ? new XmlSplitter(listener) : new JsonSplitter(listener);
  function push(text: string, end?: Ending): void {
    const start = entries.length;
    try {
      splitter.push(text, end !== undefined);
    } catch (thrown) {
      walker.giveUp();
      throw thrown;
    } finally {
      if (splitter.issues?.length)
        entries.splice(start, 0, ...splitter.issues.splice(0).map((issue) => entryIn(context, issue)));
    }
    if (end && listener === walker) endWalk(walker, syntax);
  }
  return { push };
}

/** JSON Lines: each line starts afresh, so a broken one costs no other. */
export function jsonLinesReader(context: Context, entries: Entry[]): Reader {
  let origin = { ...context.origin, line: 1 };
  let offset = 0;
  const walker = createWalker(context, entries, () => ({ origin }));
  const listener = context.firstPass ?? walker;
  /** Undefined for the rest of a broken line. */
  let splitter: JsonSplitter | undefined = new JsonSplitter(listener);

  /** A last line that is broken, and has no line break after it, is where a download was cut. */
  function read(text: string, endsLine: boolean, isLast: boolean): void {
    try {
      if (text !== '' || endsLine) splitter?.push(text, endsLine);
    } catch (thrown) {
      splitter = undefined;
      walker.giveUp();
      if (isLast) throw thrown;
      entries.push(entryIn({ origin }, loneFinding(failedScore({}, issuesOf(thrown)))));
    }
    offset += text.length + Number(endsLine);
    if (!endsLine) return;
    origin = { ...origin, line: origin.line + 1 };
    splitter = new JsonSplitter(listener, origin.line, offset);
  }

  function push(text: string, end?: Ending): void {
    const lines = text.split('\n');
    const rest = lines.pop()!;
    for (const line of lines) read(line, true, false);
    read(rest, end !== undefined, end !== undefined);
    if (end && listener === walker) endWalk(walker, 'json');
  }

  return { push };
}

/** JSON that came already parsed. */
export function readParsed(value: unknown, context: Context): Entry[] {
  const entries: Entry[] = [];
  try {
    if (typeof value !== 'object' || value === null)
      throw failure('unknown-format', `expected text, bytes, a stream or parsed JSON but found ${quote(value)}`);
    const walker = createWalker(context, entries);
    for (const node of nodesOfParsed(value)) walker.part(node);
    endWalk(walker, 'json');
  } catch (thrown) {
    entries.push(...failureEntries(thrown, context));
  }
  return entries;
}
