import { memoize } from '../../core/memoize.js';
import { flatten } from '../../core/text.js';
import type { System } from '../../systems/system.js';
import { severityOf } from '../../vector/group-scores.js';
import { toCompleteVector, type VectorLike } from '../../vector/parse.js';
import { groupWriter, type DocumentOptions } from '../group-writer.js';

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

/** The options of {@link toXml}. */
export interface XmlOptions extends DocumentOptions {
  /** `false` gives the element alone, to put into a document of your own. */
  readonly declaration?: boolean | undefined;
}

/**
 * FIRST's XML document.
 *
 * @example
 * await writeFile('score.xml', toXml(vector));
 */
export function toXml(input: VectorLike, options?: XmlOptions): string {
  const vector = toCompleteVector(input);
  const { element, document, end } = rootTags(vector.catalogue);
  return writeGroups(options?.declaration === false ? element : document, vector, options, end);
}
