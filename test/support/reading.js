import { expect, test } from 'vitest';
import { codes, records } from './samples.js';

export const [A, B, C, GHSA] = ['CVE-2099-0001', 'CVE-2099-0002', 'CVE-2099-0003', 'GHSA-2222-3333-4444'];

/** All that an input gives, in a form that is short to write: components as `name|version|purl`, and issues as codes. */
export async function readAll(input, options) {
  const notices = [];
  const text =
    Object.getPrototypeOf(input) === Object.prototype || Array.isArray(input) ? JSON.stringify(input) : input;
  const found = await records(text, { unscored: true, onIssue: ({ code }) => notices.push(code), ...options });
  const shortened = found.map((record) => ({
    ...{ aliases: [], products: [], suppressed: false, rating: null },
    ...record,
    components: (record.components ?? []).map((one) => Object.values(one).join('|')),
    stated: Object.entries(record.stated).map((claim) => claim.join(' ')),
    issues: codes(record),
  }));
  return [...shortened, ...notices];
}

/**
 * Makes a test of each case: its name, its input, what it gives, and any options. What it gives is the keys that matter
 * of each record, and then the code of each warning that belongs to none. A record has no issue unless it says so.
 */
export function testReading(cases) {
  test.each(cases)('%s', async (_, input, expected, options) => {
    const complete = expected.map((one) => (typeof one === 'string' ? one : { issues: [], ...one }));
    expect(await readAll(input, options)).toMatchObject(complete);
  });
}
