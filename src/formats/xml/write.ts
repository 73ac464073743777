import { memoize } from '../../core/memoize.js';
import type { System } from '../../systems/system.js';
import { toCompleteVector, type VectorLike } from '../../vector/parse.js';
import { severityOf } from '../../vector/group-scores.js';
import { flatten, groupWriter } from '../fragments.js';
import type { DocumentOptions } from '../written-groups.js';

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

const leaf = (name: string, text: string): string => `    <${name}>${text}</${name}>\n`;

const writeGroups = groupWriter({
  open: ({ name }) => `  <${name}_metrics>\n`,
  metric: (metric, value) => leaf(metric.xml, value.xml),
  close: (system, { name, scored }, score) =>
    (scored ? leaf(`${name}-score`, score.toFixed(1)) : '') +
    (scored && system.writesSeverity ? leaf(`${name}-severity`, severityOf(system, score)) : '') +
    `  </${name}_metrics>\n\n`,
});

const rootTags = memoize(({ xmlRoot, xmlNamespace }: System) => {
  // FIRST's namespaces are the addresses of their schemas; a URN locates nothing.
  const location = xmlNamespace.endsWith('.xsd')
    ? `\n  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"\n  xsi:schemaLocation="${xmlNamespace} ${xmlNamespace}"\n  `
    : '';
  const element = `<${xmlRoot} xmlns="${xmlNamespace}"${location}>\n\n`;
  return { element: flatten(element), document: flatten(XML_DECLARATION + element), end: flatten(`</${xmlRoot}>\n`) };
});

function write(start: 'element' | 'document', input: VectorLike, options: DocumentOptions | undefined): string {
  const vector = toCompleteVector(input);
  const tags = rootTags(vector.catalogue);
  return writeGroups(tags[start], vector, options, tags.end);
}

/** The root element alone, for a larger document. */
export const toXmlElement = (input: VectorLike, options?: DocumentOptions): string => write('element', input, options);

/**
 * FIRST's XML document.
 *
 * @example
 * await writeFile('score.xml', toXml(vector));
 */
export const toXml = (input: VectorLike, options?: DocumentOptions): string => write('document', input, options);
