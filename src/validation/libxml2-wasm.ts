import { toUtf8 } from '../core/host.js';
import { messageOf, UsageError } from '../core/issue.js';
import { loadLibxml2 } from './load-libxml2.js';
import type { XsdEngine } from './xsd-engine.js';

export async function loadEngine(): Promise<XsdEngine> {
  const { ParseOption, XmlDocument, XmlLibError, XsdValidator } = await loadLibxml2().catch((cause: unknown) => {
    const message = `XML is validated with WebAssembly, which this host refuses (${messageOf(cause)}); allow it, or use the engine libxmljs2`;
    throw new UsageError(message, { cause });
  });
  const option = ParseOption.XML_PARSE_NONET | ParseOption.XML_PARSE_NO_XXE | ParseOption.XML_PARSE_BIG_LINES;
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- the members are bit flags
  const parse = (xml: string) => XmlDocument.fromBuffer(toUtf8(xml), { option });

  return (xsd) => {
    // The validator points into the schema's document, so both live until the garbage collector frees them.
    const source = parse(xsd);
    const schema = { source, validator: XsdValidator.fromDoc(source) };
    return (xml) => {
      let document;
      try {
        document = parse(xml);
        schema.validator.validate(document);
        return [];
      } catch (thrown) {
        if (thrown instanceof XmlLibError && thrown.details.length > 0) return thrown.details;
        throw thrown;
      } finally {
        document?.dispose();
      }
    };
  };
}
