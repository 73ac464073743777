import { printableJson } from '../core/text.js';
import { bomLayout } from './bom.js';
import { jsonLines, type Layout } from './layout.js';

const HEAD = `{\n  "bomFormat": "CycloneDX",\n  "specVersion": "1.6",\n  "version": 1,\n`;

/** CycloneDX 1.6, without a serial number or time, so that the same input gives the same bytes. */
export const cycloneDxJsonLayout = (): Layout =>
  bomLayout(HEAD, function* (bom) {
    yield `  "metadata": ${printableJson(bom.metadata())},\n  "components": [`;
    yield* jsonLines(bom.components(), '    ');
    yield '\n  ],\n  "vulnerabilities": [';
    yield* jsonLines(bom.vulnerabilities(), '    ');
    yield '\n  ]\n}\n';
  });
