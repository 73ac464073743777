import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fix, toJson, validate } from '../../src/index.js';
import { A } from '../support/reading.js';
import { V2, V31, V31_TEMPORAL, V4 } from '../support/samples.js';

const mended = async (json, options) => JSON.parse((await fix(JSON.stringify(json), options)).output);

test("fix removes the nulls of FIRST's object wherever they stand, and keeps the layout", async () => {
  for (const vector of [V2, V31, V4]) {
    const wanted = toJson(vector);
    const absent = Object.keys(toJson(vector, { allGroups: true })).filter((key) => !(key in wanted));
    const members = [...Object.entries(wanted), ...absent.slice(0, 4).map((key) => [key, null])];
    const orders = fc.shuffledSubarray(members, { minLength: members.length });
    await fc.assert(
      fc.asyncProperty(orders, fc.constantFrom(0, 2), async (entries, indent) => {
        const text = (kept) => JSON.stringify(Object.fromEntries(kept), null, indent);
        const { output, issues } = await fix(text(entries));
        expect([output, issues]).toEqual([text(entries.filter(([, value]) => value !== null)), []]);
      }),
      { numRuns: 20 },
    );
  }
});

test('fix fills a null that the schema requires, and leaves one that it does not know', async () => {
  const json = {
    version: '3.1',
    vectorString: V31,
    baseScore: null,
    baseSeverity: null,
    note: null,
    temporalScore: null,
  };
  const result = await mended(json);
  expect(result).toEqual({ version: '3.1', vectorString: V31, baseScore: 9.8, note: null, baseSeverity: 'CRITICAL' });
  expect((await validate(result)).valid).toBe(true);
});

test("--attach fills a null in FIRST's object whose group the vector defines", async () => {
  const json = { ...toJson(V31_TEMPORAL), temporalScore: null, environmentalScore: null };
  expect(await mended(json, { attach: true })).toEqual(toJson(V31_TEMPORAL));
  expect(await mended(json)).not.toHaveProperty('temporalScore');
});

test.each([
  ['beside a vector', (score) => [{ cve: A, vector: V31, score }]],
  ['of the right version', (score) => [{ cve: A, cvss3_vector: V31, cvss3_score: score, cvss2_score: null }]],
  ['and no other measure', (score) => [{ cve: A, vector: V31, cvssScore: score, epss_score: null }]],
  ['in a named kind', (V3Score) => ({ VulnerabilityID: A, PkgName: 'a', CVSS: { nvd: { V3Vector: V31, V3Score } } })],
  [
    'in CycloneDX',
    (score) => ({
      bomFormat: 'CycloneDX',
      vulnerabilities: [{ id: A, ratings: [{ score, severity: 'critical', vector: V31 }] }],
    }),
  ],
])('only --attach fills a null score %s', async (_, documentWith) => {
  expect(await mended(documentWith(null), { attach: true })).toEqual(documentWith(9.8));
  expect(await mended(documentWith(null))).toEqual(documentWith(null));
});
