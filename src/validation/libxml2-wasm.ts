import { loadLibxml2 } from './load-libxml2.js';
import type { XsdEngine } from './xsd-engine.js';

export async function loadEngine(): Promise<XsdEngine> {
  const { ParseOption, XmlDocument, XmlLibError, XsdValidator } = await loadLibxml2();
  const option = ParseOption.XML_PARSE_NONET | ParseOption.XML_PARSE_NO_XXE | ParseOption.XML_PARSE_BIG_LINES;
  const encoder = new TextEncoder();
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- the members are bit flags
  const parse = (xml: string) => XmlDocument.fromBuffer(encoder.encode(xml), { option });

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
