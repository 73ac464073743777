import type { Content } from '../chunks.js';

/** One file of an archive. Its content must be read before the next member is asked for. */
export interface Member {
  readonly name: string;
  readonly content: Content;
}

/** An entry that has no content to read, such as a link. */
export interface Unread {
  readonly name: string;
  readonly why: string;
}
