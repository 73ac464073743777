import { error, type Issue } from '../core/issue.js';
import { quote } from '../core/text.js';

/** A server's refusal, saved in place of data. */
export const errorResponse = (said: string): Issue =>
  error('unknown-format', `this is an error response, not data: ${quote(said, 200)}`);
