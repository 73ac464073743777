import { expect, test } from 'vitest';
import { defineSystem, getSystem, parse, score, systems, toXml, Vector } from '../../src/index.js';
import triage from '../../examples/triage.js';
import { V31 } from '../support/samples.js';

const thawed = (value, path) =>
  typeof value !== 'object' || value === null
    ? []
    : [
        ...(Object.isFrozen(value) ? [] : [path]),
        ...Object.entries(value).flatMap(([key, inner]) => thawed(inner, `${path}.${key}`)),
      ];

test('no part of a catalogue can be changed', () => {
  const before = toXml(V31);
  expect(thawed(systems(), 'systems')).toEqual([]);
  expect(() => getSystem('3.1').metrics.sort((a, b) => a.code.localeCompare(b.code))).toThrow(TypeError);
  expect(toXml(V31)).toBe(before);
});

test('nor can a vector, through what it gives or was given', () => {
  const choices = [...parse(V31).choices];
  const vector = new Vector(getSystem('3.1'), choices);
  choices.fill(1);
  vector.metrics()[0].value = 'P';
  expect(() => vector.choices.fill(1)).toThrow(TypeError);
  expect(() => (vector.catalogue = getSystem('2.0'))).toThrow(TypeError);
  expect([String(vector), score(vector).base]).toEqual([V31, 9.8]);
});

test("a definition stays its author's to change", () => {
  defineSystem(triage);
  triage.metrics[0].values[1].weight = 0;
  expect(score('TRIAGE:1.0/EX:P/DA:S').base).toBe(9.5);
});
