import type { Issue, Place } from '../core/issue.js';
import type { Node } from './node.js';

/** A container up to this long is handed over whole. A longer one is opened, and its children come one by one. */
export const WHOLE_LENGTH = 4 * 1024 * 1024;
/** So much of a container is looked at to tell what it is, and whether it may be opened sooner. */
export const START_LENGTH = 256 * 1024;

/** Hears a JSON or XML document as it streams. */
export interface TreeListener {
  /** A complete node. Its ancestors are open, and hold a few of their earlier children. */
  part(node: Node): void;
  /** Whether an open node is to keep a child of this name, however many it has. */
  keeps?(name: string): boolean;
  /** The end of an open node. */
  close(node: Node): void;
  /** An item that is broken, and was passed over. */
  fault(issues: readonly Issue[], place: Place): void;
}

const MAX_KEPT = 100;

/** Whether an open node keeps this child. Two of a name show that it repeats; more would only cost memory. */
export function isWorthKeeping(kept: readonly Node[], { name }: Node, listener: TreeListener): boolean {
  let namesakes = 0;
  for (const child of kept) if (child.name === name) namesakes++;
  return namesakes < 2 && (kept.length < MAX_KEPT || (kept.length < 2 * MAX_KEPT && listener.keeps?.(name) === true));
}

/** The unread end of a stream of text. */
export class Backlog {
  text = '';
  /** The offset of `text` in the document. */
  offset = 0;
  private waiting = '';

  get length(): number {
    return this.text.length + this.waiting.length;
  }

  /** Adds a chunk, and tells whether to read on. Inside a long construct, waiting for as much again keeps the time linear. */
  add(chunk: string, isLast: boolean, isWorthALook = true): boolean {
    this.waiting += chunk;
    if (!isLast && this.text.length > 4096 && (!isWorthALook || this.waiting.length < this.text.length)) return false;
    this.text += this.waiting;
    this.waiting = '';
    return true;
  }

  drop(length: number): void {
    this.text = this.text.slice(length);
    this.offset += length;
  }
}
