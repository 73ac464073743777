import { decodeWhole } from '../../core/decode.js';
import { isBytes } from '../../core/host.js';
import { failure } from '../../core/issue.js';
import { isList, isObject } from '../../core/json.js';
import { checkLength } from '../../core/limits.js';
import { mendLoneReturns, quote } from '../../core/text.js';
import { parseXml } from '../../syntax/xml/splitter.js';
import type { Vector } from '../../vector/vector.js';
import { acceptReading, type ReadDocumentOptions } from '../reading.js';
import { asElement, hasBaseMetrics, parsedScoresIn, readParsedElement } from './parsed.js';
import { readXmlElement, scoreElements } from './read.js';

const SEVERAL = 'the document holds several scores; read it with extract()';

function fromParsed(input: object, options: ReadDocumentOptions | undefined): Vector {
  const [score, second] = parsedScoresIn(input);
  if (second) throw failure('malformed-document', SEVERAL);
  if (score) return acceptReading(readParsedElement(asElement(score)), [], options);
  const cause = hasBaseMetrics(input)
    ? 'the object lacks the element around "base_metrics", whose name gives the version; pass the whole parsed document'
    : 'expected XML text, bytes, or a parsed document with a CVSS element such as "cvssv3.1"';
  throw failure('malformed-document', cause);
}

/**
 * Reads FIRST's XML, alone or as the one score in another document: as text, as bytes, or as the object that
 * fast-xml-parser makes of it. Throws `CvssError`.
 *
 * @example
 * const vector = fromXml(await readFile('score.xml'), { strict: true });
 */
export function fromXml(input: string | Uint8Array | object, options?: ReadDocumentOptions): Vector {
  if (isObject(input) ? !isBytes(input) : isList(input)) return fromParsed(input as object, options);
  if (typeof input !== 'string' && !isBytes(input))
    throw failure('malformed-document', `expected XML text or bytes but found ${quote(input)}`);
  checkLength(input.length);
  const { root, issues } = parseXml(mendLoneReturns(decodeWhole(input)));
  const [element, second] = scoreElements(root);
  if (!element)
    throw failure('unknown-format', `<${root.name}> holds no CVSS element, such as <cvssv3.1>`, { line: root.line });
  if (second) throw failure('malformed-document', SEVERAL, { line: second.line });
  return acceptReading(readXmlElement(element), issues, options);
}
