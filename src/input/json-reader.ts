import { JsonDocuments } from './json-documents.js';
import { JsonSplitter } from './json-splitter.js';
import type { Context, Entry, Reader } from './reader.js';

/** One JSON document, or several in a row. */
export class JsonReader implements Reader<string> {
  private readonly documents: JsonDocuments;
  private readonly splitter: JsonSplitter;

  constructor(private readonly context: Context) {
    this.documents = new JsonDocuments(context);
    this.splitter = new JsonSplitter(this.documents.shouldStream);
  }

  *push(text: string): Generator<Entry> {
    for (const piece of this.splitter.push(text)) yield* this.documents.readPiece(piece, this.context.origin);
  }

  *end(): Generator<Entry> {
    for (const piece of this.splitter.end()) yield* this.documents.readPiece(piece, this.context.origin);
    yield* this.documents.end();
  }
}

/** JSON Lines: each line starts afresh, so a broken one costs no other. */
export class JsonLinesReader implements Reader<string> {
  private readonly documents: JsonDocuments;
  private line = 1;
  /** Undefined for the rest of a broken line. */
  private splitter: JsonSplitter | undefined;

  constructor(private readonly context: Context) {
    this.documents = new JsonDocuments(context);
    this.splitter = new JsonSplitter(this.documents.shouldStream);
  }

  *push(text: string): Generator<Entry> {
    const parts = text.split('\n');
    for (const [index, part] of parts.entries()) yield* this.read(part, index < parts.length - 1);
  }

  *end(): Generator<Entry> {
    yield* this.read('', true);
    yield* this.documents.end();
  }

  private *read(text: string, endsLine: boolean): Generator<Entry> {
    const { splitter, documents } = this;
    const origin = { ...this.context.origin, line: this.line };
    try {
      for (const piece of splitter?.push(text) ?? []) yield* documents.readPiece(piece, origin);
      for (const piece of splitter && endsLine ? splitter.end() : []) yield* documents.readPiece(piece, origin);
    } catch (thrown) {
      this.splitter = undefined;
      yield documents.failure(thrown, {}, origin);
    }
    if (endsLine) this.splitter = new JsonSplitter(documents.shouldStream, ++this.line);
  }
}
