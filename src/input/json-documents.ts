import { CvssError, issuesOf, warning, type Place } from '../core/issue.js';
import { isObject } from '../core/json.js';
import { plural } from '../core/text.js';
import { outlineJson, parseJson, type Outline } from '../formats/json/outline.js';
import { JSON_SOURCES, readAnyJson } from '../sources/any-json.js';
import { failedFinding, type Finding, type JsonSource } from '../sources/finding.js';
import { errorBodyIssue, pageIssue, unknownJsonIssue } from './json-notices.js';
import type { Piece, StreamTest } from './json-splitter.js';
import { notice, type Context, type Entry } from './reader.js';

function tryParse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Finds lines and repeated keys in a piece, reading it again only if someone asks. */
class PieceLines {
  private outline: Outline | undefined;

  constructor(private readonly piece: Piece) {}

  read(): Outline {
    return (this.outline ??= outlineJson(this.piece.text, this.piece.path, this.piece.line));
  }

  readonly lineOf = (path: string): number | undefined => {
    const { text, line, taken } = this.piece;
    // With items taken out, the rest of the document no longer has its lines.
    if (taken) return undefined;
    if (!text.includes('\n')) return line;
    return (
      this.read().lines.get(path) ??
      (path.length > this.piece.path.length ? this.lineOf(path.slice(0, path.lastIndexOf('/'))) : line)
    );
  };
}

/** Turns the JSON values of one file into entries, and keeps count of those that were of no known kind. */
export class JsonDocuments {
  private readonly sources: readonly JsonSource[];
  private feed: JsonSource['feed'];
  private anyKnown = false;
  private unknownCount = 0;
  private firstUnknown: { value: unknown; place: Place } | undefined;

  constructor(private readonly context: Context) {
    this.sources = JSON_SOURCES.filter(({ kind }) => (context.settings.kind ?? kind) === kind);
  }

  /** A list streams if it is a feed's, or if it holds whole documents. */
  readonly shouldStream: StreamTest = (list, item, around) => {
    const matches = (source: JsonSource, value: unknown): boolean => isObject(value) && source.matches(value);
    const owner = this.sources.find(
      (source) => source.feed?.lists.includes(list) && matches(source, tryParse(around(item)) ?? tryParse(around(''))),
    );
    this.feed = owner?.feed;
    if (owner || list.lastIndexOf('/') > 0 || !/^\s*\{/.test(item)) return owner !== undefined;
    const first = tryParse(item);
    return this.sources.some((source) => matches(source, first));
  };

  *readPiece(piece: Piece, origin: Place): Generator<Entry> {
    const { text, path, line, list, taken = 0, cut } = piece;
    let value: unknown;
    try {
      value = cut ? tryParse(text) : parseJson(text, line);
    } catch (thrown) {
      if (list === undefined) throw thrown;
      yield this.failure(thrown, { path }, origin);
      return;
    }
    const lines = new PieceLines(piece);
    const feed = list ? this.feed : undefined;
    const walk = { kind: this.context.settings.kind, recognized: feed !== undefined || taken > 0 };
    for (const finding of feed ? feed.read(value, path) : readAnyJson(value, path, walk)) {
      // Of a cut document, only what lies in a list item is known to be whole.
      if (cut && !/\/\d+(\/|$)/.test(finding.place.path ?? '')) continue;
      const standsAlone =
        finding.document && (finding.place.path === path || finding.place.path === `${path}/cvssData`);
      yield { finding: standsAlone ? refuseRepeats(finding, lines.read()) : finding, origin, lineOf: lines.lineOf };
    }
    if (feed) this.anyKnown = true;
    else if (!cut) yield* this.tally(value, walk.recognized, taken, { line, path });
  }

  *readValue(value: unknown): Generator<Entry> {
    const walk = { kind: this.context.settings.kind, recognized: false };
    for (const finding of readAnyJson(value, '', walk)) yield { finding, origin: this.context.origin };
    yield* this.tally(value, walk.recognized, 0, {});
  }

  /** A record that is not valid JSON. */
  failure(thrown: unknown, place: Place, origin: Place): Entry {
    this.anyKnown = true;
    return { finding: failedFinding({}, place, issuesOf(thrown)), origin };
  }

  private *tally(value: unknown, recognized: boolean, taken: number, place: Place): Generator<Entry> {
    // The emptied shell of a list whose items came before.
    if (Array.isArray(value) && taken > 0) return;
    const issue = recognized ? pageIssue(value, taken) : this.anyKnown ? errorBodyIssue(value) : undefined;
    if (issue) yield notice(this.context, recognized ? issue : { ...issue, ...place });
    if (recognized) this.anyKnown = true;
    else if (!issue) {
      this.unknownCount++;
      this.firstUnknown ??= { value, place };
    }
  }

  *end(): Generator<Entry> {
    const { firstUnknown, context } = this;
    if (!this.anyKnown) throw new CvssError([unknownJsonIssue(firstUnknown?.value, context.settings.kind)]);
    if (!firstUnknown) return;
    const skipped = warning(
      'unknown-format',
      `skipped ${plural(this.unknownCount, 'JSON value')} of no known kind and without a score, the first here`,
    );
    yield notice(context, { ...(errorBodyIssue(firstUnknown.value) ?? skipped), ...firstUnknown.place });
  }
}

function refuseRepeats(finding: Finding, { repeats }: Outline): Finding {
  const { reading } = finding;
  return repeats.length === 0
    ? finding
    : { ...finding, reading: { ...reading, vector: undefined, issues: [...repeats, ...reading.issues] } };
}
