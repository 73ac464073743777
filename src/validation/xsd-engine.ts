export interface XsdFault {
  readonly line: number;
  readonly message: string;
}

/** Compiles an XSD into a function that lists the faults of a document. */
export type XsdEngine = (xsd: string) => (xml: string) => XsdFault[];

export const ENGINES = ['libxml2-wasm', 'libxmljs2'] as const;
export type EngineName = (typeof ENGINES)[number];
