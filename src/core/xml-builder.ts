import type * as XmlBuilder from 'xmlbuilder2';
import builder from 'xmlbuilder2/lib/xmlbuilder2.min.js';

// The package's own bundle: its main entry requires Node's `events`, which an ES module bundle cannot do.
export const { create, fragment } = builder as typeof XmlBuilder;
