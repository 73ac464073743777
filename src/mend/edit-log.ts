import type { Place } from '../core/issue.js';
import type { Node } from '../syntax/node.js';
import type { Span } from '../syntax/span.js';
import type { Edit } from './edit-list.js';

/** One change that `fix` made to a document. */
export interface Change extends Place {
  /** The vulnerability that the score belongs to. */
  id?: string;
  /** The key, element or column. */
  field: string;
  /** Null for what was added. */
  from: string | null;
  /** Empty for what was removed. */
  to: string;
}

/** The edits to a document's text, and the changes that the user is told of. One change may take several edits. */
export class EditLog {
  readonly edits: Edit[] = [];
  readonly changes: Change[] = [];

  put({ start, raw }: Span, text: string): void {
    this.edits.push({ start, length: raw.length, text });
  }

  insertAt(start: number, text: string): void {
    this.put({ start, raw: '' }, text);
  }

  note({ place }: Pick<Node, 'place'>, field: string, from: string | null, to: string): void {
    this.changes.push({ ...place, field: field.replace(/^@/, ''), from, to });
  }

  noteReplaced(node: Node, to: string, from = node.text): void {
    this.note(node, node.name || 'vector', from || null, to);
  }
}
