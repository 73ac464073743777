import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { convert } from '../../src/index.js';
import { cvssx } from '../support/command.js';
import { A, B } from '../support/reading.js';
import { JSON_REPORTS, TEXT_REPORTS, XML_REPORTS } from '../support/reports.js';
import { fixture, recordLines, V31_MEDIUM, vectorsOf } from '../support/samples.js';

const FORMATS = ['jsonl', 'json', 'xml', 'csv', 'csv-excel', 'cyclonedx', 'cyclonedx-xml', 'sarif'];
const THRESHOLDS = ['low', 'medium', 'high', 'critical', '5.5', '8', '9.5'];

const statusOf = async (input, threshold) => (await cvssx(['convert', '--fail-on', threshold], { input })).status;

async function expectSameVerdicts(report, thresholds, options) {
  const converted = await Promise.all(FORMATS.map((to) => convert(report, { to, ...options })));
  for (const threshold of thresholds) {
    const status = await statusOf(report, threshold);
    for (const [index, output] of converted.entries())
      expect(await statusOf(output, threshold), `${FORMATS[index]} at ${threshold}`).toBe(status);
  }
}

const items = fc.array(
  fc.record({
    id: fc.constantFrom(A, B),
    vector: fc.option(vectorsOf('CVSS:3.1').map(String), { nil: undefined }),
    rating: fc.constantFrom('LOW', 'MEDIUM', 'HIGH', 'CRITICAL'),
  }),
  { minLength: 1, maxLength: 2 },
);

const NAMED = Object.entries({ ...JSON_REPORTS, ...XML_REPORTS, ...TEXT_REPORTS }).filter(
  ([kind]) => !/unknown/.test(kind),
);

describe.each([
  ['a few', 1, []],
  ['many', 20, ['slow']],
])('converting changes no verdict, on %s reports', (_, numRuns, tags) => {
  test.each(NAMED)('of %s', { tags }, async (_, write) => {
    const property = fc.asyncProperty(items, fc.constantFrom(...THRESHOLDS), async (some, threshold) => {
      const report = write(some);
      await expectSameVerdicts(typeof report === 'string' ? report : JSON.stringify(report), [threshold]);
    });
    await fc.assert(property, { numRuns });
  });
});

test.each([
  ['a stated score that no vector confirms', `id,v2 score,v2 vector,v3 vector\n${A},9.3,,${V31_MEDIUM}\n`],
  ['a row that cannot be judged', `cve,severity,vector\n${A},,${V31_MEDIUM}\n${B},P0,\n`],
  ["NVD's XML", fixture('nvd-feed.xml')],
  [
    'the score that best leaves out',
    fixture('scanners/trivy.json').replace(
      /"V3Vector": "[^"]*C:H\/I:H\/A:H",\s*"V3Score": 9.8/,
      '"V2Vector": "AV:N/AC:L/Au:N/C:C/I:C/A:C"',
    ),
    { best: true },
  ],
])('%s survives every format', async (_, report, options) => {
  await expectSameVerdicts(report, ['high', '9.2', '9.5'], options);
});

test.each([
  ['rated', { rating: 'CRITICAL' }],
  ['also scored', { statedScore: 9.3 }],
])('Markdown, which is for people, does not pass where a finding is %s worse', async (_, opinion) => {
  const markdown = await convert(recordLines([{ id: A, vector: V31_MEDIUM, ...opinion }]), { to: 'markdown' });
  expect(await statusOf(markdown, 'critical')).toBe(3);
});
