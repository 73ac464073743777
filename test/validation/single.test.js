import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parse, toJson, toXml, validate } from '../../src/index.js';
import { cvssx, folderWith } from '../support/command.js';
import { codes, fixture, inChunks, V31, V4 } from '../support/samples.js';

const XML = toXml(V31);
const JSON_TEXT = JSON.stringify(toJson(V31));
const element = XML.replace(/^<\?.*/, '');

test("single accepts FIRST's documents however they come, and still checks them", async () => {
  for (const input of [
    XML,
    Buffer.from(`\ufeff${XML}`),
    inChunks(Buffer.from(XML), 9),
    inChunks(JSON_TEXT, 9),
    toJson(V31),
  ])
    expect(await validate(input, { single: true, system: '3' })).toEqual({
      valid: true,
      issues: [],
      checked: 1,
      vector: parse(V31),
    });
  expect(codes(await validate(XML.replace('9.8', '9.7'), { single: true }))).toEqual(['score-mismatch']);
});

test.each([
  ['<NessusClientData_v2/>', '<NessusClientData_v2>'],
  [`<order>${element}</order>`, '<order>'],
  [`[${JSON_TEXT}]`, 'a JSON list of 1 item'],
  [`${JSON_TEXT}\n${JSON_TEXT}`, 'not valid JSON'],
  [`{"cvssData":${JSON_TEXT}}`, '"cvssData"'],
  [{ bomFormat: 'CycloneDX', version: 1 }, '"bomFormat"'],
  [{ vector: V31 }, '"vector"'],
  [V31, 'the text "CVSS:3.1'],
  [parse(V31), 'a vector'],
  ['', 'nothing'],
  [9.8, 'found 9.8'],
  [{ ...toJson(V31), x: JSON.parse('['.repeat(300) + ']'.repeat(300)) }, 'nested more than 200 deep'],
  [gzipSync(XML), 'a gzip file'],
  [XML + ' '.repeat(2 ** 20), 'more than 1 MiB'],
])('single refuses input %#, and says that it found $1', async (input, found) => {
  expect(await validate(input, { single: true })).toMatchObject({
    valid: false,
    issues: [{ message: expect.stringContaining(found) }],
  });
});

test.each([
  [['a.xml', '--single', '--system', '3.1,4.0'], 0, /^$/],
  [['a.xml', '--system', '4'], 1, /is in CVSS:3.1, but only CVSS:4.0 is accepted/],
  [['a.json', '--single', '--from', 'xml'], 1, /in XML, but found JSON/],
  [[V4, '--single'], 1, /found a vector/],
  [['in', '--single'], 1, /in.b: error/],
  [['scan', '--schema', 'xsd'], 1, /applied to nothing/],
  [['a.xml', '--system', '9'], 2, /9/],
])('validate %j exits with the status %i', async (args, status, says) => {
  const xsd = fixture('../schemas/cvss-v3.1.xsd');
  const cwd = folderWith({
    'a.xml': XML,
    'a.json': JSON_TEXT,
    'in/a': XML,
    'in/b': 'Hello',
    scan: '<NessusClientData_v2/>',
    xsd,
  });
  expect(await cvssx(['validate', ...args], { cwd })).toMatchObject({ status, stderr: expect.stringMatching(says) });
});

test('a schema that was applied to nothing is invalid in the library too', async () => {
  expect(
    codes(await validate('<NessusClientData_v2><Report/></NessusClientData_v2>', { schema: { type: 'object' } })),
  ).toEqual(['schema']);
});
