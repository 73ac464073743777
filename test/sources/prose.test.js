import { describe, expect, test } from 'vitest';
import { fix } from '../../src/index.js';
import { outcomes, V2, V31 } from '../support/samples.js';

const from = 'text';
const BODY = V31.slice('CVSS:3.1/'.length);

describe('a vector in prose', () => {
  test.each([
    ['a space', ' E:U', `${V31}/E:U`],
    ['a line break', '\n> E:U', `${V31}/E:U`],
    ['a comma', ',E:U', 'malformed-vector'],
    ['a dash', '-E:U', 'malformed-vector'],
    ['half a metric', '/RL', 'malformed-vector'],
    ['one in lower case', '/rl', 'malformed-vector'],
    ['capitals that were cut', '/R', 'malformed-vector'],
    ['an unknown metric', '/xy:', 'unknown-metric'],
  ])('is not cut off at %s', async (_, rest, expected) => {
    expect(await outcomes(`It scores ${V31}${rest} today.`, { from })).toEqual([expected]);
  });

  test.each([
    ['a word behind a slash', `${V31}/details`, [V31]],
    ['a pair that is no metric', `${V31} ID:Seven`, [V31]],
    ['a metric that it has already', `${V31} C:Drive`, [V31]],
    ['the next vector', `${V31} ${V2}`, [V31, V2]],
  ])('ends before %s', async (_, text, expected) => {
    expect(await outcomes(`It scores ${text} today.`, { from })).toEqual(expected);
  });

  test('has the version of the link that it stands in', async () => {
    const text = `See https://example.com/calculator?vector=${BODY}&version=3.0 for more.`;
    expect(await outcomes(text, { from })).toEqual([`CVSS:3.0/${BODY}`]);
  });

  test('is an error if it has a prefix but too few metrics', async () => {
    expect(await outcomes('It scores CVSS:3.1/C:H today.', { from })).toEqual(['missing-metric']);
  });

  test('is not just any pairs, or a metric or two', async () => {
    const text = `Try a:b/c:d/e:f/g:h or tool:1.0/a:b with AV:N/AC:L, which scores ${V2}.`;
    expect(await outcomes(text, { from })).toEqual([V2]);
  });

  test('is edited in its place between colour codes', async () => {
    const text = (vector) => `\u001b[1mScore:\u001b[0m \u001b[31m${vector}\u001b[0m today.\n`;
    expect((await fix(text(V31), { from, set: 'AV:L' })).output).toBe(text(V31.replace('AV:N', 'AV:L')));
  });
});
