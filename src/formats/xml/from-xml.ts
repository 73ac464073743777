import { decodeWhole } from '../../core/decode.js';
import { failure } from '../../core/issue.js';
import { checkLength } from '../../core/limits.js';
import { mendLoneReturns, quote } from '../../core/text.js';
import type { XmlElement } from '../../syntax/xml/element.js';
import { parseXml } from '../../syntax/xml/splitter.js';
import type { Vector } from '../../vector/vector.js';
import { acceptReading, type ReadDocumentOptions } from '../accept.js';
import { isScoreElement, readXmlElement } from './read.js';

const scoreElements = (element: XmlElement): XmlElement[] =>
  isScoreElement(element) ? [element] : element.elements.flatMap(scoreElements);

/**
 * Reads FIRST's XML, alone or as the one score in another document. Throws `CvssError`.
 *
 * @example
 * const vector = fromXml(await readFile('score.xml'), { strict: true });
 */
export function fromXml(input: string | Uint8Array, options?: ReadDocumentOptions): Vector {
  if (typeof input !== 'string' && !(input instanceof Uint8Array))
    throw failure('malformed-document', `expected XML text or bytes but found ${quote(input)}`);
  checkLength(input.length);
  const decoded = decodeWhole(input);
  const { root, issues } = parseXml(mendLoneReturns(decoded.text));
  const [element, second] = scoreElements(root);
  if (!element)
    throw failure('unknown-format', `<${root.name}> holds no CVSS element, such as <cvssv3.1>`, { line: root.line });
  if (second)
    throw failure('malformed-document', 'the document holds several scores; read it with extract()', {
      line: second.line,
    });
  return acceptReading(readXmlElement(element), [...decoded.issues, ...issues], options);
}
