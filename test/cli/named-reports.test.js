import { expect, test } from 'vitest';
import { cvssx } from '../support/command.js';
import { A } from '../support/reading.js';
import { V31_MEDIUM } from '../support/samples.js';

// Reports of the tools that we know, in which what speaks against a pass stands in an unusual place.

const gate = (report) => cvssx(['summary', '--fail-on', 'high', '--quiet'], { input: JSON.stringify(report) });
const said = (status, words) => ({ status, stderr: expect.stringMatching(words) });
const sarif = (tool, result) => ({ version: '2.1.0', runs: [{ tool, results: [result] }] });

test("a SARIF rule's sub-scores are not its score", async () => {
  const properties = { cvssv2_score: 4.3, cvssv2_exploitabilityScore: 8.6, cvssv2_impactScore: 10 };
  const report = sarif({ driver: { rules: [{ id: A, properties }] } }, { ruleId: A });
  expect(await gate(report)).toMatchObject(said(0, /of 1 judged\n$/));
});

test("a SARIF result that names an extension's rule by index has that rule's severity", async () => {
  const rules = (id, score) => [{ id, properties: { 'security-severity': score } }];
  const tool = { driver: { rules: rules('harmless', '2.0') }, extensions: [{ rules: rules('injection', '9.1') }] };
  const result = { rule: { index: 0, toolComponent: { index: 0 } } };
  expect(await gate(sarif(tool, result))).toMatchObject(said(3, /injection +9\.1/));
});

test('the level error of a SARIF result counts, although its properties rate it low', async () => {
  const result = { ruleId: 'a', level: 'error', properties: { severity: 'LOW' } };
  expect(await gate(sarif({}, result))).toMatchObject(said(3, /HIGH/));
});

test.each([
  ['no vector', []],
  ['a lower vector', [{ vector: V31_MEDIUM }]],
])('the rating of a related advisory counts where a Grype match has %s', async (_, cvss) => {
  const match = {
    vulnerability: { id: A, severity: 'Low', cvss },
    relatedVulnerabilities: [{ id: A, severity: 'Critical' }],
    artifact: { name: 'widget' },
  };
  expect(await gate({ matches: [match] })).toMatchObject(said(3, /CRITICAL/));
});

test.each([
  ['HIGH', 3],
  ['INFORMATIONAL', 0],
])('a Security Hub check that could not be run counts by its severity %s', async (Label, status) => {
  const finding = { ProductArn: 'a', Title: 'b', Severity: { Label }, Compliance: { Status: 'NOT_AVAILABLE' } };
  expect((await gate({ Findings: [finding] })).status).toBe(status);
});
