import { createReadStream } from 'node:fs';
import { Ajv } from 'ajv';
import { describe, expect, test } from 'vitest';
import { schemaText, toJson, toXml, UsageError, validate } from '../../src/index.js';
import { cvssx } from '../support/command.js';
import { codes, fixture, SYSTEMS, V2, V31, V31_TEMPORAL, V4 } from '../support/samples.js';

// CI runs this file again with XSD_ENGINE=libxmljs2.
const engine = process.env.XSD_ENGINE ?? 'libxml2-wasm';
const problems = async (input, options) =>
  (await validate(input, { engine, ...options })).issues.map(({ line, code }) => `${line} ${code}`);

describe(`XML through ${engine}`, () => {
  const xml = toXml(V31_TEMPORAL);
  const element = xml.slice(xml.indexOf('\n') + 1);

  test.each([
    ['a clean document', xml, []],
    ['each other system', `<all>${[V2, V4].map((vector) => toXml(vector).replace(/.*\n/, '')).join('')}</all>`, []],
    ['no scores', xml.replace(/<\w+-(score|severity)>.*/g, ''), []],
    [
      'UTF-16 with CRLF',
      Buffer.from(`\ufeff${xml.replace('UTF-8', 'UTF-16').replaceAll('\n', '\r\n')}`, 'utf16le'),
      [],
    ],
    [
      'a prefix declared by the envelope',
      `<e xmlns:c="https://www.first.org/cvss/cvss-v3.1.xsd">${element.replace(/<cvssv3.1[^>]*>/, '<cvssv3.1>').replace(/<(\/?)/g, '<$1c:')}</e>`,
      [],
    ],
    ['every problem, each on its line', fixture('incoming.xml'), ['17 schema', '24 score-mismatch']],
    [
      'lines inside an envelope',
      `<a>\n\n\n${element.replace('CHANGED', 'WIDE')}</a>`,
      ['14 schema', '14 unknown-value'],
    ],
    ['two decimals', xml.replace('6.1', '6.15'), ['16 schema', '16 score-mismatch']],
    ['a wrong severity', xml.replace('MEDIUM', 'LOW'), ['17 severity-mismatch']],
    ["xsi:type with FIRST's type name", xml.replace('<scope>', '<scope xsi:type="scopeType">'), []],
    ['xsi:type with a wrong one', xml.replace('<scope>', '<scope xsi:type="noType">'), ['12 schema']],
    ['a DOCTYPE without entities', xml.replace('\n', '\n<!DOCTYPE cvssv3.1 SYSTEM "a>b.dtd" [<!-- ] -->]>'), []],
    ['an attribute', xml.replace('<scope>', '<scope a="1">'), ['12 schema']],
    ['a missing metric', xml.replace(/<scope>.*/, ''), ['13 schema', '7 missing-metric']],
    ['mismatched tags', xml.replace('</scope>', '</scop>'), ['12 malformed-document']],
    ['an entity declaration', xml.replace('\n', '\n<!DOCTYPE a [<!ENTITY b "c">]>'), ['2 malformed-document']],
  ])('gives the due issues for %s', async (_, input, expected) => {
    expect(await problems(input)).toEqual(expected);
  });

  test("names FIRST's calculator as the cause of title-case severities", async () => {
    const { valid, issues } = await validate(fixture('incoming.xml'), { engine });
    expect([valid, issues[0].message]).toEqual([false, expect.stringContaining("FIRST's calculator")]);
  });

  test("FIRST's 4.0 namespace is checked against our structure, with a warning", async () => {
    const firsts = toXml(V4).replace('urn:cvss-interchange:cvss:4.0', 'https://www.first.org/cvss/cvss-v4.0.xsd');
    expect(await validate(firsts, { engine })).toMatchObject({
      valid: true,
      issues: [{ code: 'schema', level: 'warning' }],
    });
    expect((await validate(firsts.replace('<attack-vector>', '<attack-vector a="">'), { engine })).valid).toBe(false);
  });

  test('a stream that fails while a schema loads rejects the promise', async () => {
    const schema = `${await schemaText('3.1', 'xsd')}<!-- not yet compiled -->`;
    await expect(validate(createReadStream('absent.xml'), { engine, schema })).rejects.toThrow('ENOENT');
  });

  test("a user's XSD replaces ours", async () => {
    const xsd = await schemaText('3.1', 'xsd');
    const schema = xsd.replace(/(name="environmental_metrics".*) minOccurs="0"/, '$1');
    expect(codes(await validate(xml, { engine, schema }))).toEqual(['schema']);
    expect(await problems(toXml(V31, { allGroups: true }), { schema })).toEqual([]);
    expect(codes(await validate(toJson(V31), { engine, schema }))).toEqual(['schema']);
  });

  test.each([
    ['is none', '<a/>'],
    [
      'points to another file',
      '<schema xmlns="http://www.w3.org/2001/XMLSchema"><include schemaLocation="absent.xsd"/></schema>',
    ],
  ])('an XSD that %s is refused', async (_, schema) => {
    await expect(validate(xml, { engine, schema })).rejects.toThrow(UsageError);
  });
});

describe('JSON', () => {
  test('lists every problem with its pointer and line', async () => {
    const text = JSON.stringify(
      { ...toJson(V31), attackVector: 'Local', baseScore: 11, baseSeverity: undefined },
      null,
      2,
    );
    const { issues } = await validate(text);
    expect(issues.map(({ code, path, line }) => `${code} ${path} ${line}`)).toEqual([
      'schema  1',
      'schema /attackVector 4',
      'schema /baseScore 12',
      'metric-mismatch /attackVector 4',
      'score-mismatch /baseScore 12',
    ]);
  });

  test.each([
    [
      { ...toJson(V31_TEMPORAL), baseScore: 6 },
      'the stated base score is 6.0, but the vector gives 6.1; the stated value is the temporal score',
    ],
    [
      { ...toJson(`${V4}/E:U`), baseScore: 7.1, baseSeverity: 'HIGH' },
      expect.stringContaining('the stated value is the base-only score'),
    ],
  ])('says when a wrong score is another score of the vector', async (json, message) => {
    expect((await validate(json)).issues[0]).toMatchObject({ code: 'score-mismatch', message });
  });

  test("a user's schema replaces ours, and no $ref is fetched", async () => {
    const schema = { properties: { baseScore: { multipleOf: 0.1, maximum: 7 } } };
    expect([
      (await validate(toJson(V31_TEMPORAL), { schema })).valid,
      (await validate(toJson(V31), { schema })).valid,
    ]).toEqual([true, false]);
    await expect(validate(toJson(V31), { schema: { $ref: 'absent.json' } })).rejects.toThrow(UsageError);
  });

  test.each([
    [
      'http://json-schema.org/draft-04/schema#',
      { properties: { baseScore: { maximum: 9.8, exclusiveMaximum: true } } },
    ],
    [
      'https://json-schema.org/draft/2019-09/schema',
      { items: [{}], dependentSchemas: { version: { properties: { baseScore: { maximum: 7 } } } } },
    ],
  ])('a schema of the dialect %s is applied', async ($schema, rules) => {
    const isValid = async (vector) => (await validate(toJson(vector), { schema: { $schema, ...rules } })).valid;
    expect([await isValid(V31_TEMPORAL), await isValid(V31)]).toEqual([true, false]);
  });

  test.each([[{}], [{ title: 'CVSS', definitions: {} }], [toJson(V31)]])(
    '%j is refused as a schema',
    async (schema) => {
      await expect(validate(toJson(V31), { schema })).rejects.toThrow(/no keyword that validates/);
    },
  );

  test('libxmljs2 is refused together with threads', async () => {
    const run = await cvssx(['validate', 'fixtures/score.xml', '--engine', 'libxmljs2', '--jobs', '2']);
    expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining('leave out --jobs') });
  });

  test("a user's schema must itself be valid", async () => {
    await expect(validate(toJson(V31), { schema: { maxProperties: -1 } })).rejects.toThrow(
      /maxProperties must be >= 0/,
    );
  });

  test.each(SYSTEMS)('our schema for %s is valid', async (system) => {
    expect(new Ajv().validateSchema(JSON.parse(await schemaText(system, 'json')))).toBe(true);
  });
});

test('a warning of convert is an error here, but for a missing vector in an advisory', async () => {
  expect(await validate(V31.toLowerCase())).toMatchObject({
    valid: false,
    issues: [{ code: 'repaired', level: 'error' }, { code: 'repaired' }],
  });
  const advisory = fixture('cvrf.xml').replace(/<VectorV2>.*<\/VectorV2>/, '');
  expect(await validate(advisory)).toMatchObject({
    valid: true,
    issues: [{ code: 'missing-vector', level: 'warning', id: 'CVE-2099-0001' }],
  });
});
