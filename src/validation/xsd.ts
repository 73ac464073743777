import { error, orUsageError, type Issue } from '../core/issue.js';
import { mendLoneReturns, printable } from '../core/text.js';
import { standalone, type XmlElement } from '../syntax/xml/element.js';
import { parseXml } from '../syntax/xml/splitter.js';
import type { EngineName } from './xsd-engine.js';

export type XmlValidator = (element: XmlElement) => Issue[];

function explainFault(message: string, root: XmlElement): string {
  const plain = printable(
    message
      .trim()
      .replaceAll(`{${root.namespace}}`, '')
      .replace(/\[facet '\w+'\] /, ''),
  );
  const [, rating] = /-severity': The value '\s*(None|Low|Medium|High|Critical)\s*'/.exec(plain) ?? [];
  if (rating)
    return `${plain} FIRST's calculator writes severities in title case, but the XSD requires ${rating.toUpperCase()}.`;
  if (!plain.includes('No matching global declaration')) return plain;
  return `${plain} The schema has no <${root.name}> in ${root.namespace ? `the namespace ${printable(root.namespace)}` : 'no namespace'}.`;
}

/** The schema without prolog, so that no engine sees a DOCTYPE or anything else that it might fetch. */
function selfContained(xsd: string): string {
  const { root } = parseXml(mendLoneReturns(xsd));
  const link = root.elements.find(({ attributes }) => attributes.has('schemaLocation'));
  if (link) throw new Error(`its <${link.name}> on line ${link.line} points to another file, and nothing is fetched`);
  return root.markup.raw;
}

export async function compileXsd(xsd: string, engineName: EngineName): Promise<XmlValidator> {
  const { loadEngine } = await (engineName === 'libxmljs2' ? import('./libxmljs2.js') : import('./libxml2-wasm.js'));
  const engine = await loadEngine();
  const faultsOf = orUsageError('the XSD cannot be used', () => engine(selfContained(xsd)));
  return (element) =>
    faultsOf(standalone(element)).map(({ line, message }) =>
      error('schema', explainFault(message, element), { line: element.line + Math.max(line, 1) - 1 }),
    );
}
