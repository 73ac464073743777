import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cvssx } from '../support/command.js';
import { A, B, C } from '../support/reading.js';
import { JSON_REPORTS, TEXT_REPORTS, XML_REPORTS } from '../support/reports.js';
import { V31, V31_MEDIUM } from '../support/samples.js';

// The gate's promise itself, for every kind of report.

const HARMLESS = [
  { id: A, vector: V31_MEDIUM, rating: 'MEDIUM' },
  { id: B, rating: 'LOW' },
];
const CRITICALS = [C, undefined].flatMap((id) =>
  [V31, undefined].map((vector) => ({ id, vector, rating: 'CRITICAL' })),
);
const passing = (kind) => (kind === 'an NVD page' ? HARMLESS.slice(0, 1) : HARMLESS);

const asText = (report) => (typeof report === 'string' ? report : JSON.stringify(report, null, 1));
const statusOf = async (report) =>
  (await cvssx(['summary', '--fail-on', 'high', '--lenient'], { input: asText(report) })).status;

describe.each(Object.entries({ ...JSON_REPORTS, ...XML_REPORTS, ...TEXT_REPORTS }))('%s', (kind, write) => {
  test('passes without a critical item, and fails with one at any place, with or without an id or a vector', async () => {
    const items = passing(kind);
    expect(await statusOf(write(items))).toBe(0);
    for (const critical of CRITICALS)
      for (let at = 0; at <= items.length; at++)
        expect(await statusOf(write(items.toSpliced(at, 0, critical))), JSON.stringify([critical, at])).toBe(3);
  });
});

/** The value with its keys and items in another order, and some of its objects too long to be read whole. */
function rearranged(value, random, key) {
  if (typeof value !== 'object' || value === null) return value;
  const shuffled = (items) =>
    items
      .map((item) => [random(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  // SARIF's results point to their rules by index.
  if (Array.isArray(value)) return (key === 'rules' ? value : shuffled(value)).map((item) => rearranged(item, random));
  const members = Object.entries(value).map(([name, member]) => [name, rearranged(member, random, name)]);
  return Object.fromEntries(shuffled(random() < 0.15 ? [...members, ['padding', 'x'.repeat(300_000)]] : members));
}

const itemsOf = (kind) =>
  fc
    .option(fc.constantFrom(...CRITICALS), { freq: 3 })
    .map((critical) => [...passing(kind), ...(critical ? [critical] : [])]);
const dueStatus = (items) => (items.some(({ rating }) => rating === 'CRITICAL') ? 3 : 0);

test.each(Object.entries(JSON_REPORTS))(
  'padding and reordering %s does not change the verdict',
  { tags: 'slow' },
  async (kind, write) => {
    const randoms = fc.infiniteStream(fc.noBias(fc.nat(999)));
    await fc.assert(
      fc.asyncProperty(itemsOf(kind), fc.noShrink(randoms), async (items, stream) => {
        const report = rearranged(JSON.parse(asText(write(items))), () => stream.next().value / 1000);
        expect(await statusOf(report), JSON.stringify(report).replace(/x{99,}/g, '…')).toBe(dueStatus(items));
      }),
      { numRuns: 25, endOnFailure: true },
    );
  },
);

test.each(Object.entries({ ...XML_REPORTS, ...TEXT_REPORTS }))(
  'padding and reordering %s does not change the verdict',
  { tags: 'slow' },
  async (kind, write) => {
    const orders = itemsOf(kind).chain((items) => fc.shuffledSubarray(items, { minLength: items.length }));
    await fc.assert(
      fc.asyncProperty(orders, fc.nat(), async (items, at) => {
        const text = write(items);
        const gaps = [...text.matchAll(kind in XML_REPORTS ? /(?<=>)(?=<)/g : /(?<=\n)/g)].map(({ index }) => index);
        const gap = gaps[at % gaps.length];
        const padding = kind in XML_REPORTS ? `<!--${'x'.repeat(300_000)}-->` : '\n'.repeat(20_000);
        expect(await statusOf(text.slice(0, gap) + padding + text.slice(gap))).toBe(dueStatus(items));
      }),
      { numRuns: 10, endOnFailure: true },
    );
  },
);

test.each(Object.entries({ ...JSON_REPORTS, ...XML_REPORTS }))(
  '%s never passes if it is cut anywhere',
  { tags: 'slow' },
  async (kind, write) => {
    const text = asText(write(passing(kind)));
    await fc.assert(
      fc.asyncProperty(fc.nat(text.length - 1), async (length) => (await statusOf(text.slice(0, length))) === 1),
      { numRuns: 25 },
    );
  },
);
