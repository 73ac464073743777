import type * as FastXmlParser from 'fast-xml-parser';

// Only CommonJS can load a package on first use and yet synchronously, as `fromXml` needs.
export = { fastXmlParser: () => require('fast-xml-parser') as typeof FastXmlParser };
