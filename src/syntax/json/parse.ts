import { failure, messageOf } from '../../core/issue.js';
import { countNewlines, printable } from '../../core/text.js';

/** `JSON.parse`, failing with a `CvssError` that names the line. */
export function parseJson(text: string, firstLine = 1): unknown {
  try {
    return JSON.parse(text);
  } catch (thrown) {
    const message = messageOf(thrown);
    // V8 gives either an offset or an excerpt that begins ten characters before the fault.
    const [, position] = /at position (\d+)/.exec(message) ?? [];
    const [, cut, excerpt = ''] = /, (\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON$/s.exec(message) ?? [];
    const offset = position ? Number(position) : cut ? text.indexOf(excerpt) + 10 : excerpt ? 0 : text.trimEnd().length;
    const cause = printable(
      message.replace(/( in JSON)? at position.*$| is not valid JSON$/s, '').replace(/\s+/g, ' '),
    );
    throw failure('malformed-document', `not valid JSON: ${cause}`, {
      line: firstLine + countNewlines(text, 0, offset),
    });
  }
}
