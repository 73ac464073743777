import { expect, test } from 'vitest';
import { toJson, toXml, validate } from '../../src/index.js';
import { cvssx } from '../support/command.js';
import { codes, fixture, V31, V4 } from '../support/samples.js';

const element = toXml(V31, { declaration: false });

test.each([
  ['a misspelled root', toXml(V4).replaceAll('cvssv4.0', 'cvssv40'), '<cvssv40>'],
  ['XML with a vector', `<order><note>${V31}</note></order>`, '<order>'],
  ['JSON with a vector', { id: 'A-1', vector: V31 }, '"id", "vector"'],
  ['YAML with a vector', `id: A-1\nvector: ${V31}\n`, 'YAML'],
  ['an empty list of findings', { tool: 'x', findings: [] }, '"findings"'],
  ['a wrapper around an advisory', { ok: false, data: JSON.parse(fixture('osv.json')) }, '"ok"'],
])('%s is valid only under lenient', async (_, input, found) => {
  const { valid, issues } = await validate(input);
  expect([valid, codes({ issues })]).toEqual([false, ['unknown-format']]);
  expect(issues[0].message).toMatch(new RegExp(`${found}.*--lenient`));
  expect(await validate(input, { lenient: true })).toMatchObject({ valid: true, issues: [] });
});

test.each([
  ["FIRST's element in other XML", `<order id="1">${element}</order>`],
  ["FIRST's object in other JSON", { id: 'A-1', cvss: toJson(V31) }],
  ['a plain list of advisories', { vulns: [JSON.parse(fixture('osv.json'))] }],
])('%s is valid', async (_, input) => {
  expect(await validate(input)).toMatchObject({ valid: true, issues: [] });
});

test('the scores of a document of no known kind are checked at every level', async () => {
  const input = JSON.stringify({ vector: V31, score: 5 });
  expect(codes(await validate(input))).toEqual(['score-mismatch', 'unknown-format']);
  expect(await cvssx(['validate', '--lenient'], { input })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('1 error'),
  });
  expect((await cvssx(['validate', '--lenient', '--strict'], { input })).status).toBe(2);
});
