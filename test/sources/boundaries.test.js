import { A, testReading } from '../support/reading.js';
import { toJson } from '../../src/index.js';
import { V31 } from '../support/samples.js';

// Where a label stops: what one product, status or finding says must not reach another.

const csaf = (status) => ({
  document: { csaf_version: '2.0' },
  vulnerabilities: [{ cve: A, product_status: status, scores: [{ products: ['P1', 'P2'], cvss_v3: toJson(V31) }] }],
});
const withStatus = (status) => [{ cve: A, vector: V31, status }];

testReading([
  [
    'a CSAF score with one affected and one unaffected product is live',
    csaf({ known_affected: ['P1'], known_not_affected: ['P2'] }),
    [{ suppressed: false }],
  ],
  [
    'a CSAF score whose products are all unaffected is suppressed',
    csaf({ known_not_affected: ['P1', 'P2'] }),
    [{ suppressed: true }],
  ],
  ...['not suppressed', 'unsuppressed', 'suppressed until May', 'not ignored'].map((status) => [
    `the status "${status}" does not suppress`,
    withStatus(status),
    [{ suppressed: false }],
  ]),
  [
    'a finding that is cut short does not take the id of the report around it',
    `<report><cve>${A}</cve><finding><cvss><vector>${V31}</vector></cvss><cve>CVE-20`,
    [{ id: null, vector: V31 }, { issues: ['malformed-document'] }],
  ],
]);
