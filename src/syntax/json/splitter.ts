import { CvssError, failure, issuesOf } from '../../core/issue.js';
import { pointer } from '../../core/json.js';
import { checkLength, MAX_DEPTH, tooDeep } from '../../core/limits.js';
import { countNewlines, quote } from '../../core/text.js';
import { Backlog, START_LENGTH, type TreeListener } from '../tree-listener.js';
import { ItemBoundary } from './item-boundary.js';
import { addNodes, JsonNode, type OpenJsonNode } from './node.js';
import { JsonPiece } from './piece.js';
import {
  endOfValue,
  isTooDeep,
  keylessAt,
  opensContainer,
  parseJson,
  preview,
  readKey,
  skipSpace,
  tryParse,
  UNFINISHED,
  type MemberBounds,
} from './scan.js';

export interface JsonListener extends TreeListener {
  /** What an object is, by its first members: an item that must stay whole, something around items, or neither. */
  roleOf(start: JsonNode, offset: number): 'item' | 'frame' | 'unknown';
  /** How long an object that is no item may get before it is opened. A broken one is opened at any length. */
  wholeLength(start: JsonNode, offset: number): number;
  /** The node that is to hold the members of an object. */
  open(start: JsonNode, offset: number): OpenJsonNode;
}

/** A container whose members are being read one by one. */
interface Frame {
  readonly closer: ']' | '}';
  /** The object itself, or the one that holds the list. */
  readonly owner: OpenJsonNode | undefined;
  readonly name: string;
  readonly path: string;
  count: number;
  awaitsComma: boolean;
  readonly boundary: ItemBoundary;
}

/** Each value becomes a node, so a container with more counts as long, however short its text. */
const WHOLE_VALUES = 400_000;

/**
 * Cuts a stream of JSON documents into values that `JSON.parse` can take one at a time.
 *
 * Chunks of text come in through `push`, and wait in the backlog until a value is complete. A short value, or an item
 * of any length, goes to the listener whole. Any other long container is opened, and its members come one by one:
 *
 *     { "total": 2, "items": [ {…}, {…} ] }     open(root), part(total), part(items/0), part(items/1), close(root)
 *
 * The state is `frames`, the stack of containers that are open. Each `step` takes one comma, closing bracket or member
 * of the innermost one, and says whether there was enough text for that.
 */
export class JsonSplitter {
  private readonly backlog = new Backlog();
  private readonly frames: Frame[] = [];
  private at = 0;
  /** Whether the current value is known to be an item, however long it gets. */
  private isItem = false;
  /** How long the current value may get before it is opened. */
  private wholeLength = START_LENGTH;

  constructor(
    private readonly listener: JsonListener,
    private line = 1,
    offset = 0,
  ) {
    this.backlog.offset = offset;
  }

  push(chunk: string, isLast = false): void {
    try {
      if (isLast && this.readLoneValue(chunk)) return;
      const isWorthALook = this.frames.at(-1)?.boundary.mayEndItem(chunk, this.backlog.length);
      if (this.backlog.add(chunk, isLast, isWorthALook)) {
        while (this.step(isLast));
        this.backlog.drop(this.at);
        this.at = 0;
      }
      checkLength(this.backlog.length, this.line);
      if (isLast && (this.frames.length > 0 || this.backlog.text.trim() !== ''))
        throw this.fault(
          'the JSON ends before it is complete; it may be cut short',
          this.backlog.text.trimEnd().length,
        );
    } catch (thrown) {
      for (const { owner } of this.frames) if (owner) owner.cut = true;
      throw new CvssError(issuesOf(thrown).map((issue) => ({ line: this.line, ...issue })));
    }
  }

  /** The fast path: a short, sound object that came in one piece needs no cutting. */
  private readLoneValue(text: string): boolean {
    if (this.backlog.length > 0 || this.frames.length > 0 || text.length > START_LENGTH) return false;
    const json = text[skipSpace(text, 0)] === '{' ? tryParse(text) : undefined;
    if (json === undefined || isTooDeep(json, 0)) return false;
    this.listener.part(new JsonNode('', undefined, json, '', new JsonPiece(text, this.backlog.offset, this.line)));
    return true;
  }

  // A method: V8 puts an arrow function in a field into long-lived memory, and with it each small file's whole tree.
  private lineAt(offset: number): number {
    return this.line + countNewlines(this.backlog.text, this.at, offset);
  }

  private fault(message: string, offset: number): CvssError {
    return failure('malformed-document', message, { line: this.lineAt(offset) });
  }

  private unexpected(at: number, due: string): CvssError {
    const found = quote(
      this.backlog.text
        .slice(at, at + 40)
        .split('\n')[0]!
        .trim(),
    );
    return this.fault(`not valid JSON: ${found} stands where ${due}`, at);
  }

  private advance(to: number): true {
    this.line = this.lineAt(to);
    this.at = to;
    return true;
  }

  /** Reads a member, a comma or a closing bracket. False if that needs more text. */
  private step(isLast: boolean): boolean {
    const { text } = this.backlog;
    const frame = this.frames.at(-1);
    const at = skipSpace(text, this.at);
    if (at >= text.length) return false;
    if (!frame && !opensContainer(text, at)) throw this.unexpected(at, 'a JSON document should begin');
    if (frame && text[at] === frame.closer && (frame.awaitsComma || frame.count === 0)) {
      this.frames.pop();
      if (frame.closer === '}') this.close(frame.owner!);
      return this.advance(at + 1);
    }
    if (frame?.awaitsComma) {
      if (text[at] !== ',') throw this.unexpected(at, `"," or "${frame.closer}" is due`);
      frame.awaitsComma = false;
      return this.advance(at + 1);
    }
    const head = frame?.closer === '}' ? readKey(text, at) : keylessAt(at);
    if (head === null) throw this.unexpected(at, 'a key in double quotes is due');
    return head !== undefined && head.start < text.length && this.readValue(frame, head, isLast);
  }

  private readValue(frame: Frame | undefined, head: MemberBounds, isLast: boolean): boolean {
    const { text } = this.backlog;
    const { start } = head;
    const mayOpen = opensContainer(text, start) && !this.isItem;
    if (!frame && text[start] === '[') return this.open(frame, head);
    const boundary = mayOpen && frame?.closer === ']' ? frame.boundary : undefined;
    const guessed = boundary?.readItem(text, start, this.frames.length);
    const limit = mayOpen ? Math.min(text.length, start + this.wholeLength) : text.length;
    const maxValues = mayOpen && this.wholeLength < Infinity ? WHOLE_VALUES : undefined;
    const end = guessed?.end ?? endOfValue(text, start, limit, this.frames.length, (at) => this.lineAt(at), maxValues);
    if (end === UNFINISHED) {
      if (!mayOpen || (!isLast && limit < start + this.wholeLength)) return false;
      return this.decideOnLong(frame, head);
    }
    if (!guessed) boundary?.learn(text, end);
    const json = guessed?.json ?? tryParse(text.slice(start, end));
    if (json !== undefined) this.deliver(frame, head, end, json);
    else if (mayOpen && this.holdsSoundItems(frame, head)) return this.open(frame, head);
    else this.refuse(frame, head, end);
    this.isItem = false;
    this.countMember(frame);
    return this.advance(end);
  }

  /** A container that has not ended within `wholeLength` is opened, or else is given more room. */
  private decideOnLong(frame: Frame | undefined, head: MemberBounds): true {
    if (this.backlog.text[head.start] === '[') return this.open(frame, head);
    const [start, offset] = [this.previewAt(frame, head), this.backlog.offset + head.start];
    this.isItem = this.listener.roleOf(start, offset) === 'item';
    const allowed = this.isItem ? Infinity : this.listener.wholeLength(start, offset);
    if (allowed <= this.wholeLength) return this.open(frame, head);
    this.wholeLength = allowed;
    return true;
  }

  private countMember(frame: Frame | undefined): void {
    this.wholeLength = START_LENGTH;
    if (!frame) return;
    frame.count++;
    frame.awaitsComma = true;
  }

  /** With `end`, the node keeps the text up to there. */
  private nodeAt(frame: Frame | undefined, { key }: MemberBounds, json: unknown, end?: number): JsonNode {
    const { at, line, backlog } = this;
    const isListed = frame?.closer === ']';
    const path = frame ? pointer(frame.path, isListed ? frame.count : key) : '';
    const piece = end ? new JsonPiece(backlog.text.slice(at, end), backlog.offset + at, line, path) : undefined;
    return new JsonNode(isListed ? frame.name : key, frame?.owner, json, path, piece, isListed);
  }

  private previewAt(frame: Frame | undefined, head: MemberBounds): JsonNode {
    return this.nodeAt(frame, head, preview(this.backlog.text.slice(head.start, head.start + START_LENGTH), 0));
  }

  /** Whether a broken container is worth opening, rather than giving up as one broken item. */
  private holdsSoundItems(frame: Frame | undefined, head: MemberBounds): boolean {
    const { text, offset } = this.backlog;
    const role =
      text[head.start] === '[' ? 'frame' : this.listener.roleOf(this.previewAt(frame, head), offset + head.start);
    return frame?.closer === ']' ? role === 'frame' : role !== 'item';
  }

  private deliver(frame: Frame | undefined, head: MemberBounds, end: number, json: unknown): void {
    if (Array.isArray(json) && json.length === 0 && frame?.closer === '}') frame.owner!.keepEmptyList(head.key);
    for (const node of addNodes(this.nodeAt(frame, head, json, end), [])) {
      frame?.owner?.keep(node, this.listener);
      this.listener.part(node);
    }
  }

  /** In a list, a broken value costs only itself. */
  private refuse(frame: Frame | undefined, head: MemberBounds, end: number): void {
    if (end === head.start) throw this.unexpected(end, 'a value is due');
    try {
      parseJson(this.backlog.text.slice(head.start, end), this.lineAt(head.start));
    } catch (thrown) {
      if (frame?.closer !== ']') throw thrown;
      this.listener.fault(issuesOf(thrown), this.nodeAt(frame, head, null).place);
    }
  }

  private open(frame: Frame | undefined, head: MemberBounds): true {
    if (this.frames.length >= MAX_DEPTH) throw tooDeep();
    const isList = this.backlog.text[head.start] === '[';
    const seen = isList ? this.nodeAt(frame, head, []) : this.previewAt(frame, head);
    const node = isList ? undefined : this.listener.open(seen, this.backlog.offset + head.start);
    if (node) node.streaming = true;
    this.countMember(frame);
    const { name, path } = seen;
    this.frames.push({
      closer: isList ? ']' : '}',
      owner: node ?? frame?.owner,
      name,
      path,
      count: 0,
      awaitsComma: false,
      boundary: new ItemBoundary(),
    });
    return this.advance(head.start + 1);
  }

  private close(node: OpenJsonNode): void {
    node.streaming = false;
    this.frames.at(-1)?.owner?.keep(node, this.listener);
    this.listener.close(node);
  }
}
