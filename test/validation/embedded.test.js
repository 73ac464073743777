import { expect, test } from 'vitest';
import { parse, toJson, toMetrics, toXml, validate } from '../../src/index.js';
import { cvssx } from '../support/command.js';
import { codes, fixture, V2, V31, V4 } from '../support/samples.js';

const element = toXml(V31, { declaration: false });
const escaped = element.replaceAll('<', '&lt;').replaceAll('"', '&quot;');
const soap = (body) => `<s:Envelope xmlns:s="urn:soap">\n<s:Body>\n${body}</s:Body></s:Envelope>`;
const receive = (input, options) => validate(input, { embedded: true, ...options });

test.each([
  ['alone', toXml(V31)],
  ['in an envelope', soap(element)],
  ['beside a long attachment', soap(`${element}<file>${'A'.repeat(500_000)}</file><?x ${'<!--'.repeat(50_000)}?>`)],
  ['as an object in JSON', JSON.stringify({ id: 'A-1', scores: [{ cvss: toJson(V31) }], vector: V31 })],
  ['as an object in parsed JSON', [{ cvssData: toJson(V31) }]],
  ['beside its own vector', soap(`${element}<vector>${V31}</vector>`)],
  ['beside a score in a comment', soap(`<!-- ${toXml(V4, { declaration: false })} -->${element}`)],
  [
    'under a prefix that the envelope declares',
    soap(element.replace(/<(\/?)(?=\w)/g, '<$1c:').replace(/ xmlns="[^"]*"/, '')).replace(
      'xmlns:s',
      'xmlns:c="https://www.first.org/cvss/cvss-v3.1.xsd" $&',
    ),
  ],
])('embedded accepts one element %s, and gives its vector', async (_, input) => {
  expect(await receive(input)).toEqual({ valid: true, issues: [], checked: 1, vector: parse(V31) });
});

test.each([
  ['no element', soap(`<v>${V31}</v>`), /<s?:?Envelope>, without one/],
  ['two elements', soap(element + element), /holds 2/],
  ['an escaped score', soap(`<x>${escaped}</x>`), /sent as text/],
  ['a score in CDATA', soap(`<x><![CDATA[${element}]]></x>`), /sent as text/],
  ['a score in an attribute', soap(`<x a="${escaped}"/>`), /sent as text/],
  ['a second score as text', soap(`${element}<x>${escaped}</x>`), /sent as text/],
  ['a second set of metrics', soap(element + element.replaceAll('cvssv3.1', 'old')), /second set of CVSS metrics/],
  ['metrics in attributes', soap(`${element}<x AV="N" AC="L" Au="N" C="P" I="P" A="P"/>`), /second set/],
  ['JSON without the object', JSON.stringify({ vector: V31 }), /found JSON with the keys "vector"/],
  ['two objects', JSON.stringify({ old: toJson(V2), new: toJson(V31) }), /holds 2/],
  ['an object inside the object', JSON.stringify({ ...toJson(V31), old: toJson(V2) }), /holds 2/],
  ['metrics beside the object', JSON.stringify({ cvss: toJson(V31), old: toMetrics(V2) }), /second set/],
  ['more than 1 MiB', soap(element + ' '.repeat(2 ** 20)), /more than 1 MiB/],
  ['a cut envelope', soap(element).slice(0, -13), /cut short/],
])('embedded refuses %s, and names that cause', async (_, input, message) => {
  expect(await receive(input)).toEqual({
    valid: false,
    issues: [expect.objectContaining({ message: expect.stringMatching(message) })],
    checked: 0,
  });
});

test('embedded checks the schema and the claims, at their lines in the envelope, and then gives no vector', async () => {
  const result = await receive(soap(element.replace('9.8', '9.7').replace('CRITICAL', 'Critical')), { name: 'in.xml' });
  expect(result.issues.map(({ code, file, line }) => `${file}:${line} ${code}`)).toEqual([
    'in.xml:18 schema',
    'in.xml:17 score-mismatch',
  ]);
  expect(result).not.toHaveProperty('vector');
});

test('embedded honours system and schema', async () => {
  expect(codes(await receive(soap(element), { system: '4.0' }))).toEqual(['unknown-system']);
  expect(codes(await receive(soap(element), { schema: fixture('../schemas/cvss-v3.0.xsd') }))).toEqual(['schema']);
});

test.each([
  ['in an element', soap(`${element}<old>${V2}</old>`)],
  ['in lower case', soap(`${element}<old>${V2.toLowerCase()}</old>`)],
  ['with character references', soap(`${element}<old>${V2.replaceAll('/', '&#47;')}</old>`)],
  ['in a sentence after the element', soap(`${element}It was ${V2} before.`)],
  ['in an attribute', soap(`<x was="(${V2})">${element}</x>`)],
  ['in JSON', JSON.stringify({ cvss: toJson(V31), note: `was ${V2}` })],
  ['under a further key of the object', JSON.stringify({ ...toJson(V31), old: V2 })],
])('embedded warns of another vector %s, which strict refuses', async (_, input) => {
  expect(await receive(input)).toMatchObject({ valid: true, issues: [{ code: 'unread-vector', value: V2 }] });
  expect((await receive(input, { strict: true })).valid).toBe(false);
});

test('validate --embedded accepts an envelope, but not together with --single', async () => {
  const statusOf = async (...flags) => (await cvssx(['validate', ...flags], { input: soap(element) })).status;
  expect([await statusOf('--embedded'), await statusOf('--single')]).toEqual([0, 1]);
  expect(await statusOf('--embedded', '--single')).toBe(2);
  await expect(receive(element, { single: true })).rejects.toThrow(/one of them/);
});
