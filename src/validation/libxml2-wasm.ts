import type { XsdEngine } from './xsd-engine.js';

export async function loadEngine(): Promise<XsdEngine> {
  // It has top-level await, which a static import would pass on to everyone who requires this package.
  const { ParseOption, XmlDocument, XmlLibError, XsdValidator } = await import('libxml2-wasm');
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- the members are bit flags
  const option = ParseOption.XML_PARSE_NONET | ParseOption.XML_PARSE_NO_XXE | ParseOption.XML_PARSE_BIG_LINES;
  const encoder = new TextEncoder();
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
