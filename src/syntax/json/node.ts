import { UsageError, type Place } from '../../core/issue.js';
import { isList, isObject, pointer, type JsonObject } from '../../core/json.js';
import { tooDeep } from '../../core/limits.js';
import { memoizeText } from '../../core/memoize.js';
import { NO_NODES, Node, stepsOf } from '../node.js';
import type { Escapes, Span } from '../span.js';
import { isWorthKeeping, type TreeListener } from '../tree-listener.js';
import type { JsonPiece } from './piece.js';
import { isTooDeep, type MemberBounds } from './scan.js';

const ESCAPES: Escapes = { pattern: /\\(?:u.{4}|.)/g, decode: (escape) => JSON.parse(`"${escape}"`) as string };

const NO_MEMBERS: JsonObject = Object.freeze({});

const textOfValue = (json: unknown): string =>
  typeof json === 'string' ? json.trim() : typeof json === 'number' ? String(json) : '';

/** A path's steps, if all of them are keys. */
const keysAlong = memoizeText((path) => (/[.*]/.test(path) ? null : stepsOf(path)));

function addTexts(json: unknown, keys: readonly string[], index: number, texts: string[]): void {
  if (isList(json)) for (const item of json) addTexts(item, keys, index, texts);
  else if (index === keys.length) {
    const text = textOfValue(json);
    if (text !== '') texts.push(text);
  } else if (isObject(json) && Object.hasOwn(json, keys[index]!)) addTexts(json[keys[index]!], keys, index + 1, texts);
}

export class JsonNode extends Node {
  private members: readonly JsonNode[] | undefined = undefined;

  constructor(
    name: string,
    override readonly parent: JsonNode | undefined,
    readonly json: unknown,
    /** A JSON Pointer. */
    readonly path: string,
    /** Absent for an open node, and for JSON that came already parsed. */
    readonly piece: JsonPiece | undefined,
    private readonly isListed = false,
  ) {
    super(name, parent);
  }

  /** The members of an object, and none for anything else. */
  get object(): JsonObject {
    return isObject(this.json) ? this.json : NO_MEMBERS;
  }

  get text(): string {
    return textOfValue(this.json);
  }

  override get value(): unknown {
    return this.json;
  }

  override get children(): readonly JsonNode[] {
    if (!isObject(this.json)) return NO_NODES;
    if (this.members) return this.members;
    const members: JsonNode[] = [];
    for (const key of Object.keys(this.json)) addNodes(this.member(key), members);
    return (this.members = members);
  }

  override named(name: string): readonly JsonNode[] {
    return Object.hasOwn(this.object, name) ? addNodes(this.member(name), []) : NO_NODES;
  }

  /** A member as it is, be it absent or a list. */
  member(key: string): JsonNode {
    return new JsonNode(key, this, this.object[key], pointer(this.path, key), this.piece);
  }

  /** Reads the parsed values, since a node for each step of the path would be made only to be dropped. */
  override textsAt(path: string): string[] {
    const alternatives = keysAlong(path);
    if (!alternatives) return super.textsAt(path);
    const texts: string[] = [];
    for (const keys of alternatives) addTexts(this.object, keys, 0, texts);
    return texts;
  }

  override textAt(path: string): string | null {
    return this.textsAt(path)[0] ?? null;
  }

  get place(): Place {
    return { path: this.path };
  }

  override get identity(): unknown {
    return this.path;
  }

  override get repeats(): boolean {
    return this.isListed;
  }

  override get escapes(): Escapes | undefined {
    return typeof this.json === 'string' ? ESCAPES : undefined;
  }

  /** Where the node stands in the text of its piece. */
  bounds(): { piece: JsonPiece; member: MemberBounds } {
    if (!this.piece) throw new UsageError('JSON that is already parsed has no text to point into');
    return { piece: this.piece, member: this.piece.locate(this.path) };
  }

  written(): Span {
    const { piece, member } = this.bounds();
    const quote = Number(typeof this.json === 'string');
    return {
      start: piece.offset + member.start + quote,
      raw: piece.text.slice(member.start + quote, member.end - quote),
    };
  }

  override span(from = 0, to = this.text.length): Span {
    // `text` is the shortest spelling of a number, so its parts say nothing of the written one.
    return typeof this.json === 'string' ? super.span(from, to) : this.written();
  }
}

/** Adds a node, or for a list its items. */
export function addNodes(node: JsonNode, nodes: JsonNode[]): JsonNode[] {
  const { name, parent, json, path, piece } = node;
  if (!isList(json)) nodes.push(node);
  else
    for (let index = 0; index < json.length; index++)
      addNodes(new JsonNode(name, parent, json[index], `${path}/${index}`, piece, true), nodes);
  return nodes;
}

/** The node of a value that has no JSON text, or for a list its items. A value that holds itself counts as too deep. */
export function nodesOfParsed(value: unknown): JsonNode[] {
  if (isTooDeep(value, 0)) throw tooDeep();
  return addNodes(new JsonNode('', undefined, value, '', undefined), []);
}

const MAX_EMPTY_LISTS = 1000;

/** An object whose members are still coming. It holds those that are worth keeping. */
export class OpenJsonNode extends JsonNode {
  /** True once a first pass has seen all its members. */
  isComplete = false;
  private kept: JsonNode[] = [];
  private readonly shell: Record<string, unknown>;
  private emptyLists = 0;

  constructor({ name, parent, path, repeats }: JsonNode) {
    const shell = Object.create(null) as Record<string, unknown>;
    super(name, parent, shell, path, undefined, repeats);
    this.shell = shell;
  }

  override get children(): readonly JsonNode[] {
    return this.kept;
  }

  override named(name: string): readonly JsonNode[] {
    return this.kept.filter((child) => child.name === name);
  }

  /** An empty list has no items to keep, but says that there are none. */
  keepEmptyList(name: string): void {
    if (this.emptyLists++ < MAX_EMPTY_LISTS) this.shell[name] ??= [];
  }

  /** Frees the members that are too long to be labels. */
  dropLongerThan(length: number): void {
    const long = this.kept.filter(({ piece }) => piece && piece.text.length > length);
    this.kept = this.kept.filter((child) => !long.includes(child));
    for (const { name, repeats } of long) this.shell[name] = repeats ? this.named(name).map(({ json }) => json) : null;
  }

  keep(child: JsonNode, listener: TreeListener): void {
    if (this.isComplete || !isWorthKeeping(this.kept, child, listener)) return;
    child.piece?.detach();
    this.kept.push(child);
    this.shell[child.name] = child.repeats ? this.named(child.name).map(({ json }) => json) : child.json;
  }
}
