import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { explain, getSystem, parse, score, severity, subScores, Vector } from '../../src/index.js';
import { macrovectorTenths } from '../../src/systems/cvss4/macrovectors.js';
import { exactScore4, exactScores } from '../support/exact.js';
import { V2, V31, V4, vectorsOf } from '../support/samples.js';

describe('worked examples', () => {
  test.each([
    ['2.0 guide, CVE-2002-0392', 'AV:N/AC:L/Au:N/C:N/I:N/A:C/E:F/RL:OF/RC:C/CDP:H/TD:H/CR:M/IR:M/AR:H', 7.8, 6.4, 9.2],
    ['2.0 guide, CVE-2003-0818', 'AV:N/AC:L/Au:N/C:C/I:C/A:C/E:F/RL:OF/RC:C/CDP:H/TD:H/CR:M/IR:M/AR:L', 10, 8.3, 9],
    [
      '2.0 guide, CVE-2003-0062',
      'AV:L/AC:H/Au:N/C:C/I:C/A:C/E:POC/RL:OF/RC:C/CDP:H/TD:H/CR:M/IR:M/AR:M',
      6.2,
      4.9,
      7.5,
    ],
    [
      '2.0 behind a prefix',
      'CVSS:2.0/AV:L/AC:M/Au:N/C:N/I:P/A:C/E:POC/RL:W/RC:UR/CDP:LM/TD:H/CR:M/IR:L/AR:H',
      5.4,
      4.4,
      6.9,
    ],
    ['3.0: 10.0 × 0.92 is 9.2', 'CVSS:3.0/AV:N/AC:L/PR:N/UI:N/S:C/C:H/I:H/A:H/RC:U', 10, 9.2, 9.2],
    ['3.1 examples, CVE-2014-0160', 'CVSS:3.1/AV:N/AC:L/PR:N/UI:N/S:U/C:H/I:N/A:N', 7.5, 7.5, 7.5],
    ['RVSS', 'RVSS:1.0/AV:AN/AC:L/PR:N/UI:N/Y:O/S:U/C:N/I:L/A:N/H:H', 7.3, 7.3, 7.3],
  ])('%s has its published scores', (_, vector, base, temporal, environmental) => {
    expect(score(vector)).toMatchObject({ base, temporal, environmental });
  });

  test('overall is the score of the last group with a defined metric', () => {
    const vector = 'CVSS:3.1/AV:N/AC:H/PR:N/UI:N/S:C/C:H/I:H/A:H';
    expect(score(vector)).toEqual({ base: 9, temporal: 9, environmental: 9.1, overall: 9, severity: 'CRITICAL' });
    expect(score(`${vector}/E:U`)).toMatchObject({ overall: 8.2, severity: 'HIGH' });
    expect(score(`${vector}/CR:M`).overall).toBe(9.1);
  });

  test('4.0 has one score, and its base from the base metrics alone', () => {
    const vector = 'CVSS:4.0/AV:N/AC:L/AT:N/PR:N/UI:N/VC:H/VI:H/VA:H/SC:H/SI:H/SA:H';
    expect(score(`${vector}/E:P`)).toEqual({ base: 10, overall: 9.3, severity: 'CRITICAL', nomenclature: 'CVSS-BT' });
    expect(['', '/U:Red', '/CR:L', '/E:U/MAV:L'].map((more) => score(vector + more).nomenclature)).toEqual([
      'CVSS-B',
      'CVSS-B',
      'CVSS-BE',
      'CVSS-BTE',
    ]);
    expect(score(V4.replace('VC:H', 'VC:N')).overall).toBe(0);
  });

  test('the sub-scores are the published ones', () => {
    expect(subScores(V31)).toMatchObject({ impact: 5.9, exploitability: 3.9 });
    expect(subScores(V2)).toMatchObject({ impact: 6.4, exploitability: 10 });
    expect(subScores('CVSS:3.1/AV:N/AC:L/PR:N/UI:N/S:C/C:N/I:N/A:N').impact).toBe(0);
    expect(subScores(V4)).toEqual({});
  });

  test('each severity has its published band', () => {
    expect([0, 0.1, 3.9, 4, 6.9, 7, 8.9, 9].map((value) => severity(value)).join()).toBe(
      'NONE,LOW,LOW,MEDIUM,MEDIUM,HIGH,HIGH,CRITICAL',
    );
    expect([0, 10].map((value) => severity(value, '2.0'))).toEqual(['LOW', 'HIGH']);
    expect(() => severity(11)).toThrow('0 to 10');
  });
});

describe('against exact arithmetic', () => {
  test.each(['CVSS:2.0', 'CVSS:3.0', 'CVSS:3.1', 'RVSS:1.0'])('%s gives the same scores', { tags: 'slow' }, (id) => {
    fc.assert(
      fc.property(vectorsOf(id), (vector) => {
        const { base, temporal, environmental } = score(String(vector));
        // toEqual tells 0 from -0.
        expect({ base, temporal, environmental }).toEqual(exactScores(String(vector)));
      }),
      { numRuns: 3000 },
    );
  });

  test('CVSS:4.0 gives the same scores', { tags: 'slow' }, () => {
    fc.assert(
      fc.property(vectorsOf('CVSS:4.0'), (vector) => {
        expect(score(String(vector)).overall).toBe(exactScore4(String(vector), macrovectorTenths));
      }),
      { numRuns: 5000 },
    );
  });

  /** One vector for each value that a step takes while these metrics vary. */
  function distinctSteps(start, metricCodes, stepName) {
    const system = start.catalogue;
    const varied = system.metrics.filter(({ code }) => metricCodes.includes(code));
    const all = varied.reduce(
      (lists, { index, values, required }) =>
        lists.flatMap((list) => [...values.keys()].slice(required ? 0 : 1).map((choice) => list.with(index, choice))),
      [start.choices],
    );
    return new Map(
      all.map((choices) => [
        explain(new Vector(system, choices)).steps.find(({ name }) => name === stepName).value,
        choices,
      ]),
    );
  }

  test.each(['CVSS:3.0', 'CVSS:3.1', 'RVSS:1.0'])(
    '%s: every sum that comes near a rounding boundary',
    { tags: 'slow' },
    (id) => {
      const system = getSystem(id);
      const blank = new Vector(
        system,
        system.metrics.map(() => 0),
      );
      let near = 0;
      let sums = 0;
      for (const [scope, factor] of [
        ['U', 1],
        ['C', 1.08],
      ]) {
        for (const [M, impactStep, exploitabilityStep] of [
          ['', 'impact', 'exploitability'],
          ['M', 'modifiedImpact', 'modifiedExploitability'],
        ]) {
          const start = blank.with({ S: scope });
          const named = (metricCodes) => metricCodes.map((code) => M + code);
          const impacts = distinctSteps(
            start,
            [...named(['C', 'I', 'A', 'H']), ...(M ? ['CR', 'IR', 'AR', 'HR'] : [])],
            impactStep,
          );
          const exploitabilities = distinctSteps(start, named(['AV', 'AC', 'PR', 'UI', 'Y']), exploitabilityStep);
          for (const [impact, a] of impacts) {
            for (const [exploitability, b] of exploitabilities) {
              sums++;
              const tenths = factor * (impact + exploitability) * 10;
              if (Math.abs(tenths - Math.round(tenths)) > 2e-3) continue;
              near++;
              const vector = String(
                new Vector(
                  system,
                  a.map((choice, i) => Math.max(choice, b[i])),
                ),
              );
              expect(score(vector), vector).toMatchObject(exactScores(vector));
            }
          }
        }
      }
      expect(near).toBeGreaterThan(sums / 1000);
    },
  );
});

describe('explain', () => {
  test('gives the weights that the formula used', () => {
    const { metrics } = explain('CVSS:3.1/AV:N/AC:L/PR:L/UI:N/S:U/C:H/I:H/A:H/MS:C');
    const weights = Object.fromEntries(metrics.map(({ metric, weight }) => [metric, weight]));
    expect(weights).toMatchObject({ PR: 0.62, MPR: 0.68, MAV: 0.85, S: null, E: 1 });
  });

  test('shows the macrovector and distances of 4.0', () => {
    const steps = Object.fromEntries(explain(parse(V4)).steps.map(({ name, value }) => [name, value]));
    expect(steps).toMatchObject({
      macrovector: '101200',
      'EQ1 distance': 0,
      'EQ3+EQ6 distance': 3,
      'EQ4 distance': 3,
      score: 7.1,
    });
  });
});
