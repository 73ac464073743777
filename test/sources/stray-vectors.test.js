import { describe, expect, test } from 'vitest';
import { toJson, validate } from '../../src/index.js';
import { A, B, testReading } from '../support/reading.js';
import { codes, records, V2, V31 } from '../support/samples.js';

describe('in a document of a known kind', () => {
  const trivy = (more) => ({ VulnerabilityID: A, PkgName: 'w', CVSS: { nvd: { V3Vector: V31 } }, ...more });
  const rated = { ratings: [{ vector: V31 }] };
  testReading([
    [
      'a stray vector is reported under a long name too',
      trivy({ aNameOfMoreThanTwentyLetters: V2, none: null }),
      [{ id: A }, 'unread-vector'],
    ],
    [
      'a stray vector is reported beside metric fields',
      { CVE_data_meta: { ID: A }, impact: { cvss: { ...toJson(V31), vectorString: undefined } }, x: V2 },
      [{ vector: V31 }, 'unread-vector'],
    ],
    [
      'a stray vector is reported if only its groups in brackets differ',
      trivy({ CVSS: { nvd: { V2Vector: V2 } }, other: `(${V2}) (E:U/RL:OF/RC:C)`, another: V31 }),
      [{ id: A }, 'unread-vector', 'unread-vector'],
    ],
    [
      'groups in brackets that repeat the vector are not reported',
      trivy({ CVSS: { nvd: { V2Vector: `${V2}/E:U/RL:OF/RC:C` } }, other: `(${V2}) (E:U/RL:OF/RC:C)` }),
      [{ id: A }],
    ],
    [
      'a stray vector is reported in a suppressed finding',
      trivy({ Status: 'EXCEPTION', other: V2 }),
      [{ suppressed: true }, 'unread-vector'],
    ],
    [
      'a vector that a sentence mentions is not reported',
      trivy({ Description: `It was once scored as ${V2} by some.` }),
      [{ id: A }],
    ],
    [
      'one with an id of its own outside the items is a record',
      { bomFormat: 'CycloneDX', vulnerabilities: [{ id: A, ...rated }], extra: { id: B, vector: V2 } },
      [{ id: A }, { id: B, vector: V2 }],
    ],
  ]);

  test("the warning has its finding's id", async () => {
    const issues = [];
    await records(JSON.stringify(trivy({ other: V2 })), { onIssue: (issue) => issues.push(issue) });
    expect(issues).toMatchObject([{ id: A, value: V2, message: expect.stringMatching(/^"other" holds the vector/) }]);
  });
});

describe('in a document that only resembles a kind', () => {
  const like = (more) => ({ VulnerabilityID: A, Severity: 'HIGH', ...more });
  const CVSS = { nvd: { V3Vector: V31 } };
  testReading([
    ['a stray vector is a record', like({ CVSS, other: V2 }), [{ vector: V31 }, { id: A, vector: V2 }]],
    ["a stray vector takes the place of its finding's rating", like({ other: V2 }), [{ id: A, vector: V2 }]],
    ['a rating alone is still a finding', like(), [{ id: A, rating: 'HIGH' }]],
    ['a repeat is none', like({ CVSS, other: V31 }), [{ vector: V31 }]],
    ['a repeat under another id is a record', like({ CVSS, child: { cve: B, vector: V31 } }), [{ id: A }, { id: B }]],
  ]);
});

describe('in a document of no known kind', () => {
  const FIELDS = {
    'access-vector': 'NETWORK',
    'access-complexity': 'LOW',
    authentication: 'NONE',
    'confidentiality-impact': 'PARTIAL',
    'integrity-impact': 'PARTIAL',
    'availability-impact': 'PARTIAL',
    source: 'lab',
  };
  const nist = Object.entries(FIELDS)
    .map(([name, value]) => `<${name}>${value}</${name}>`)
    .join('');
  testReading([
    [
      "NIST's elements have their source",
      `<a><base_metrics>${nist}</base_metrics></a>`,
      [{ vector: V2, source: 'lab' }],
    ],
    ["the name of FIRST's object is a claim", { a: { cvssV2: toJson(V31) } }, [{ issues: ['metric-mismatch'] }]],
    ["the name of FIRST's object is no claim unless it says CVSS", { a: { v2: toJson(V31) } }, [{ vector: V31 }]],
    [
      'nothing is read if the user names a kind',
      { id: A, severity: 'High', vector: 'E:U/RL:O' },
      [{ issues: ['unknown-format'] }],
      { from: 'trivy' },
    ],
  ]);

  // None of these has all that FIRST's schema requires.
  const scored = { version: '3.1', vectorString: V31, baseScore: 9.8 };
  test.each([
    [true, { a: scored }],
    [true, { a: { ...scored, note: '', scope: 'UNCHANGED' } }],
    [true, { a: { version: '3.1', vectorString: V31, baseSeverity: 'CRITICAL', note: '' } }],
    [true, { ...scored, note: '' }],
    [true, { a: { ...toJson(V31), vectorString: undefined, baseScore: undefined } }],
    [false, { a: { ...scored, note: '' } }],
    [false, { a: { vectorString: V31, baseScore: 9.8 } }],
    [false, { a: { version: '3.1', vectorString: V31, score: 9.8 } }],
    [false, { a: { version: '3.1', vector: V31, baseScore: 9.8, baseSeverity: 'CRITICAL' } }],
    [false, { a: { ...toJson(V31), vectorString: undefined, baseScore: undefined, vector: V31 } }],
  ])("an object is held to FIRST's schema (%s) only if it is FIRST's: %#", async (isHeld, document) => {
    expect(codes(await validate(JSON.stringify(document))).includes('schema')).toBe(isHeld);
  });
});
