import type * as XmlBuilder from 'xmlbuilder2';
import * as bundle from 'xmlbuilder2/lib/xmlbuilder2.min.js';

// The package's own bundle: its main entry requires Node's `events`, which an ES module bundle cannot do.
// Hosts differ on whether the exports of such a file are its default.
export const { create, fragment } = (bundle.default ?? bundle) as typeof XmlBuilder;
