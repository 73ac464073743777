import { CvssError, failure } from '../core/issue.js';
import { quote } from '../core/text.js';
import { holdsVector, isVectorLike } from '../sources/vector-like.js';
import { detectDelimiter, likeliestDelimiter } from './detect-table.js';
import { errorResponse } from './error-response.js';
import { JsonLinesReader, JsonReader } from './json-reader.js';
import { isContentLine, ProseReader, VectorListReader } from './line-readers.js';
import type { Context, Reader } from './reader.js';
import { TableReader } from './table-reader.js';
import { XmlReader } from './xml-reader.js';

/** How much text detection may look at. */
const SAMPLE_LENGTH = 64 * 1024;

const JSON_START = /^\s*(\{\s*(["'}/]|\w+\s*:|$)|\[\s*([{["\]]|(-?[\d.]+|null|true|false)\s*(,|\]\s*$)|$))/;
const XML_START = /^\s*<(?![a-z]+:\d|[a-z]+:[a-z]+\/[a-z])/i;
const HTML_START =
  /^\s*(<\?xml[^>]*>\s*)?(<!--[^]{0,2000}?-->\s*){0,9}<(!doctype\s+html|html|head|body|script|meta|h1|div|p)[\s>]/i;

const WRAPPED_DOCUMENT =
  /^\s*(```\w*\n|(?:(?:\/\/|#).*\n){1,20}|\/\*[^]{0,2000}?\*\/|HTTP\/.*\n(?:.+\n){0,60}\n)\s*(?:\{|\[\s*\{|<[?a-z])/;

const firstLines = (sample: string): string[] => sample.split('\n', 200).filter(isContentLine);

/** Whether the start of a text settles its kind, so that a slow stream need not wait for a full sample. */
export function isSettled(start: string): boolean {
  if (start.length >= SAMPLE_LENGTH) return true;
  const lines = firstLines(start.slice(0, start.lastIndexOf('\n') + 1));
  return start.startsWith('{')
    ? lines.length > 3
    : lines.length > 0 && !/[,;\t]/.test(lines[0]!) && isVectorLike(lines[0]!);
}

function isJsonLines(sample: string): boolean {
  const [first = '', second, third = '{'] = sample
    .split('\n', 20)
    .filter((line) => line.trim())
    .map((line) => line.trimEnd());
  if (second === undefined || !first.trimStart().startsWith('{')) return false;
  if (first.endsWith('}')) return /^\s*\{/.test(second) || (!/^\s*[,\]}]/.test(second) && /^\{.*\}$/.test(third));
  // The first line may be the broken one.
  return !first.endsWith('[') && /^\{.*\}$/.test(second) && third.startsWith('{');
}

function unknownText(sample: string): CvssError {
  if (holdsVector(sample))
    return failure(
      'unknown-format',
      'this is text with vectors in it, not a list or table of them; read it with --from text',
    );
  const start = sample.trim().split('\n', 1)[0]!;
  const isRefusal =
    sample.length < 1000 &&
    /\b(error|forbidden|denied|unauthori[sz]ed|unavailable|not found|too many requests|rate limit|bad gateway|timeout)/i.test(
      start,
    );
  if (isRefusal) return new CvssError([errorResponse(start)]);
  return failure('unknown-format', `expected vectors, a table, JSON or XML, but found ${quote(start)}`);
}

function plainTextReader(sample: string, context: Context): Reader<string> {
  const { column } = context.settings;
  const lines = firstLines(sample);
  const startsWithVector = isVectorLike(lines[0] ?? '');
  if (startsWithVector && column === undefined && !/[,;\t]/.test(lines[0]!)) return new VectorListReader(context);
  const delimiter = detectDelimiter(sample, column) ?? (column === undefined ? undefined : likeliestDelimiter(sample));
  if (delimiter) return new TableReader(context, delimiter);
  const vectors = lines.filter(isVectorLike).length;
  const sentences = lines.filter(
    (line) => !isVectorLike(line) && (holdsVector(line) || line.trim().split(/\s+/, 5).length > 4),
  ).length;
  if (startsWithVector || (vectors > 0 && vectors >= sentences)) return new VectorListReader(context);
  throw unknownText(sample);
}

/** The reader for the text that begins with this sample. Throws if it is of no known kind. */
export function detectReader(start: string, context: Context): Reader<string> {
  const { syntax, kind } = context.settings;
  const sample = start.replace(/^\s*\n/, '').slice(0, SAMPLE_LENGTH);
  if (!/\S/.test(start)) throw failure('unknown-format', 'the input is empty');
  if (syntax === 'vector') return new VectorListReader(context);
  if (syntax === 'text') return new ProseReader(context);
  if (syntax === 'tsv') return new TableReader(context, '\t');
  if (syntax === 'csv')
    return new TableReader(context, detectDelimiter(sample, context.settings.column) ?? likeliestDelimiter(sample));
  if (HTML_START.test(sample)) {
    const [, title] = /<(?:title|h1)[^>]*>([^<]+)/i.exec(sample) ?? [];
    throw failure(
      'unknown-format',
      `this is an HTML page${title ? ` (${quote(title.trim())})` : ''}, not data; a download may have failed`,
    );
  }
  if (syntax === 'jsonl') return new JsonLinesReader(context);
  if (syntax === 'json' || (!syntax && JSON_START.test(sample)))
    return isJsonLines(sample) ? new JsonLinesReader(context) : new JsonReader(context);
  if (syntax === 'xml' || XML_START.test(sample)) return new XmlReader(context);
  const [, wrapping] = WRAPPED_DOCUMENT.exec(sample) ?? [];
  if (wrapping) {
    const what = wrapping.startsWith('`')
      ? 'a Markdown code fence'
      : wrapping.startsWith('H')
        ? 'HTTP headers'
        : 'a comment';
    throw failure('unknown-format', `the document begins with ${what}, which is no part of JSON or XML; remove that`, {
      line: 1,
    });
  }
  if (kind) throw failure('unknown-format', `the input is neither JSON nor XML, so it is no ${kind} document`);
  return plainTextReader(sample, context);
}
