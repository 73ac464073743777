import { CvssError, failure } from '../core/issue.js';
import { isObject } from '../core/json.js';
import { quote } from '../core/text.js';
import type { Entry } from '../model/finding.js';
import { errorResponse } from '../sources/walk/unknown-document.js';
import { tryParse } from '../syntax/json/scan.js';
import { holdsVector, isVectorLike } from '../vector/recognize.js';
import type { Context, Reader } from './context.js';
import { detectDialect, likeliestDialect } from './detect-table.js';
import { isContentLine, listReader, proseReader } from './line-readers.js';
import { UnknownDocument } from './skipped.js';
import { tableReader } from './table-reader.js';
import { jsonLinesReader, treeReader } from './tree-readers.js';
import { yamlReader } from './yaml-reader.js';

/** How much text detection may look at. */
const SAMPLE_LENGTH = 64 * 1024;

const JSON_START = /^\s*(\{\s*(["'}/]|\w+\s*:|$)|\[\s*([{["\]]|(-?[\d.]+|null|true|false)\s*(,|\]\s*$)|$))/;
const XML_START = /^\s*<(?![a-z]+:\d|[a-z]+:[a-z]+\/[a-z])/i;
const HTML_START =
  /^\s*(<\?xml[^>]*>\s*)?(<!--[^]{0,2000}?-->\s*){0,9}<(!doctype\s+html|html|head|body|script|meta|h1|div|p)[\s>]/i;

const WRAPPED_DOCUMENT =
  /^\s*(```\w*\r?\n|(?:(?:\/\/|#).*\r?\n){1,20}|\/\*[^]{0,2000}?\*\/|HTTP\/.*\r?\n(?:.+\r?\n){0,60}\r?\n)\s*(?:\{|\[\s*\{|<[?a-z])/;

const firstLines = (sample: string): string[] => sample.split('\n', 200).filter(isContentLine);
const isLoneVector = (line = ''): boolean => !/[,;\t|]/.test(line) && isVectorLike(line);
/** `cvss: VECTOR` may be a vector with a stray prefix, or a line of YAML. */
const hasKey = (line = ''): boolean => /^\w+: /.test(line);

/** Whether the start of a text settles its kind, so that a slow stream need not wait for a full sample. */
export function isSettled(start: string): boolean {
  if (start.length >= SAMPLE_LENGTH) return true;
  const lines = firstLines(start.slice(0, start.lastIndexOf('\n') + 1));
  return start.startsWith('{') ? lines.length > 3 : isLoneVector(lines[0]) && !hasKey(lines[0]);
}

function isJsonLines(sample: string): boolean {
  const [first = '', second, third = '{'] = sample
    .split('\n', 20)
    .filter((line) => line.trim())
    .map((line) => line.trimEnd());
  if (second === undefined || !first.trimStart().startsWith('{')) return false;
  if (first.endsWith('}')) return /^\s*\{/.test(second) || (!/^\s*[,\]}]/.test(second) && /^\{.*\}$/.test(third));
  // The first line may be the broken one.
  return !/[[:,]$/.test(first) && isObject(tryParse(second)) && third.startsWith('{');
}

/** `key: value`, `key:`, `- item`, or the marker of a document */
const YAML_LINE =
  /^(?:(?:"[^"]*"|'[^']*'|[^\s#"'{[|,;][^\t]{0,200}?) ?:(?:\s|$)|[-?:](?:\s|$)|---(?:\s|$)|\.\.\.\s*$|%YAML|[\]}])/;

/**
 * Whether text that is not JSON or XML is YAML. Lists and tables may have a title with a colon in it, so every line
 * that is not indented has to be YAML. A file that is named so only has to begin like YAML.
 */
function isYaml(sample: string, file = ''): boolean {
  if (/\.(md|markdown|rst)$/i.test(file)) return false;
  // The sample may end inside its last line.
  const lines = sample.split('\n', 400).filter(isContentLine);
  const margin = Math.max(0, lines[0]?.search(/\S/) ?? 0);
  const outermost = lines
    .slice(0, lines.length > 50 ? -1 : undefined)
    .flatMap((line) => (line.search(/\S/) <= margin ? line.trim() : []));
  const [first = ''] = outermost;
  const isVector = (line: string): boolean => isVectorLike(line) && !hasKey(line);
  if (isVector(first) || (isVectorLike(first) && lines.every(isVectorLike))) return false;
  if (/\.ya?ml(\.gz)?$/i.test(file)) return YAML_LINE.test(first) || /^[[{]/.test(first);
  const yamlLines = outermost.filter((line) => YAML_LINE.test(line) && !isVector(line));
  // After `---`, one line that is not YAML is more likely a slip than another kind of text.
  const slips = first === '---' && outermost.length > 4 ? 1 : 0;
  return yamlLines.length >= outermost.length - slips && lines.some((line) => /:(\s|$)|^\s*- /.test(line));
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
  return new UnknownDocument('text', `expected vectors, a table, JSON, XML or YAML, but found ${quote(start)}`);
}

function plainTextReader(sample: string, context: Context, entries: Entry[]): Reader {
  const { column, kind } = context.settings;
  const lines = firstLines(sample);
  const startsWithVector = isVectorLike(lines[0] ?? '');
  if (!kind && column === undefined && isLoneVector(lines[0])) return listReader(context, entries);
  const dialect = detectDialect(sample, column) ?? (column === undefined ? undefined : likeliestDialect(sample));
  if (dialect) return tableReader(context, entries, dialect);
  if (kind) throw failure('unknown-format', `the input is neither JSON, XML nor a table, so it is no ${kind} document`);
  const vectors = lines.filter(isVectorLike).length;
  const sentences = lines.filter(
    (line) => !isVectorLike(line) && (holdsVector(line) || line.trim().split(/\s+/, 5).length > 4),
  ).length;
  if (startsWithVector || (vectors > 0 && vectors >= sentences)) return listReader(context, entries);
  throw unknownText(sample);
}

/** The reader for the text that begins with this sample. Throws if it is of no known kind. */
export function detectReader(start: string, context: Context, entries: Entry[]): Reader {
  const { syntax, column } = context.settings;
  // Indented JSON, which is most files, shows itself at once.
  if (!syntax && /^\{\r?\n\s+"/.test(start)) return treeReader(context, entries, 'json');
  if (start.slice(0, 2).includes('\0'))
    throw failure(
      'malformed-document',
      'the text has zero bytes, as UTF-16 has without a byte-order mark; save it as UTF-8, or name its encoding with --encoding, such as utf-16le',
    );
  const sample = start.replace(/^\s*\n/, '').slice(0, SAMPLE_LENGTH);
  if (!/\S/.test(start)) {
    if (context.mayBeEmpty) return listReader(context, entries);
    throw failure('unknown-format', 'the input is empty');
  }
  if (syntax === 'vector') return listReader(context, entries);
  if (syntax === 'text') return proseReader(context, entries);
  if (syntax === 'yaml') return yamlReader(context, entries);
  if (syntax === 'tsv') return tableReader(context, entries, { delimiter: '\t' });
  if (syntax === 'csv') return tableReader(context, entries, detectDialect(sample, column) ?? likeliestDialect(sample));
  if (HTML_START.test(sample)) {
    const [, title] = /<(?:title|h1)[^>]*>([^<]+)/i.exec(sample) ?? [];
    throw failure(
      'unknown-format',
      `this is an HTML page${title ? ` (${quote(title.trim())})` : ''}, not data; a download may have failed`,
    );
  }
  // A status line such as "404: Not Found" would pass for YAML.
  if (/^[45]\d\d: [a-z ]{1,60}$/i.test(sample.trim())) throw new CvssError([errorResponse(sample.trim())]);
  if (syntax === 'jsonl') return jsonLinesReader(context, entries);
  const isJson = JSON_START.test(sample);
  // YAML in flow style begins like JSON, but without the quotes.
  const mayBeYaml =
    !syntax &&
    column === undefined &&
    !XML_START.test(sample) &&
    !(isJson && /^[\s[{]*["\]}\d]|^[\s[{]*$/.test(sample));
  if (mayBeYaml && isYaml(sample, context.origin.file)) return yamlReader(context, entries);
  if (syntax === 'json' || (!syntax && isJson))
    return isJsonLines(sample) ? jsonLinesReader(context, entries) : treeReader(context, entries, 'json');
  if (syntax === 'xml' || XML_START.test(sample)) return treeReader(context, entries, 'xml');
  const [, wrapping] = WRAPPED_DOCUMENT.exec(sample) ?? /^\s*(```ya?ml)\r?\n/.exec(sample) ?? [];
  if (wrapping) {
    const what = wrapping.startsWith('`')
      ? 'a Markdown code fence'
      : wrapping.startsWith('H')
        ? 'HTTP headers'
        : 'a comment';
    throw failure('unknown-format', `the document begins with ${what}, which is no part of its format; remove that`, {
      line: 1,
    });
  }
  return plainTextReader(sample, context, entries);
}
