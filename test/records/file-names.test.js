import { expect, test } from 'vitest';
import { toJson } from '../../src/index.js';
import { fileStem } from '../../src/records/file-names.js';
import { records, V31 } from '../support/samples.js';

const labelsFrom = async (name, document = toJson(V31)) =>
  (await records(document, { name })).map(({ id, source, type }) => [id, source, type])[0];

test.each([
  [['A', 'nvd', 'Primary'], '0000007_A+nvd+Primary'],
  [['é/長', null, null], '0000007_%E9%2F%u9577++'],
  [[null, null, null], '0000007'],
  [['A', 's'.repeat(200), 'Primary'], '0000007_A++Primary', ['A', null, 'Primary']],
  [['A'.repeat(200), 'nvd', null], '0000007', [null, null, null]],
])(
  'the labels %j are kept in a name as far as they fit',
  async ([id, source, type], stem, read = [id, source, type]) => {
    expect([fileStem(7, { id, source, type }), await labelsFrom(`out/${stem}.json`)]).toEqual([stem, read]);
  },
);

test("a name labels only FIRST's document, and never outranks an id in the file", async () => {
  const name = '0000001_A+nvd+Primary.json';
  expect(await labelsFrom(name, { id: 'CVE-2099-0001', cvss: toJson(V31) })).toEqual(['CVE-2099-0001', null, null]);
  expect(await labelsFrom(name, V31)).toEqual([null, null, null]);
});
