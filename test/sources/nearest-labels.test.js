import { describe } from 'vitest';
import { toXml } from '../../src/index.js';
import { A, B, C, GHSA, testReading } from '../support/reading.js';
import { V2, V31 } from '../support/samples.js';

const vector = V31;
/** A finding in a report of no known kind. */
const item = (fields, around) => ({ ...around, findings: [{ vector, ...fields }] });

describe('the id', () => {
  testReading([
    ['may lack the letters that its name says', item({ cve: '2099-0001' }), [{ id: A }]],
    ['may lack its letters only under a name that says them', item({ id: '2099-0001' }), [{ id: '2099-0001' }]],
    ['may be all of a description', item({ description: A }), [{ id: A }]],
    ['is that of the most telling field', item({ cve: B, id: GHSA, other: A }), [{ id: B }]],
    ['is a GHSA id before any other', item({ a: 'RHSA-2099:123', b: GHSA }), [{ id: GHSA }]],
    ['is never one of several CVEs', item({ cves: [A, B], id: A }), [{ id: null, aliases: [A, B] }]],
    ["is then the row's key", item({ cves: [A, B], id: 'row-7' }), [{ id: 'row-7' }]],
    ['is no placeholder', item({ id: 'N/A' }), [{ id: null }]],
    ['is no list with remarks', item({ cve: `${A} (old), ${B}` }), [{ id: null }]],
    ['is no path', item({ file: `SNYK-JS-123/${A}` }), [{ id: null }]],
    ['is no reference that is mere text', item({ reference: 'chapter 2' }), [{ id: null }]],
    ['may stand in a block of identifiers', item({ identifiers: [{ values: { cve: A } }] }), [{ id: A }]],
    ['may stand in a block about the vulnerability', item({ vulnerability: { name: A } }), [{ id: A }]],
    ['is not taken from a list of such blocks', item({ vulnerability: [{ name: A }] }), [{ id: null }]],
    [
      'is not taken from a block with a score of its own',
      item({ vulnerability: { name: A, vector: V2 } }),
      [{ id: null }, { id: A }],
    ],
    [
      "may be an attribute that was added to FIRST's element",
      toXml(vector).replace('xmlns=', `cve="${A}" xmlns=`),
      [{ id: A }],
    ],
    ['may be the key', { [A]: vector }, [{ id: A }]],
    ["is not a related finding's", { id: A, related: { vector }, similar: vector }, [{ id: null }, { id: null }]],
  ]);
});

describe('the product', () => {
  const giving = (...components) => [{ components }];
  testReading([
    [
      'has the version and package URL beside it',
      item({ package: 'w', version: '1', purl: 'pkg:x/w' }),
      giving('w|1|pkg:x/w'),
    ],
    ['does not take the version of CVSS for its own', item({ package: 'w', version: '3.1' }), giving('w')],
    [
      'takes a version like that of CVSS if its name says so',
      item({ package: 'w', packageVersion: '3.1' }),
      giving('w|3.1'),
    ],
    ['takes no placeholder for its version', item({ package: 'w', version: 'N/A' }), giving('w')],
    ['a host has no version', item({ host: 'h', version: '1' }), giving('h')],
    ['has no version if it is an item of a list', item({ packages: ['v', 'w'], version: '1' }), giving('v', 'w')],
    ['a number, a flag or an id is no name', item({ package: '12', module: true, library: A, host: 'h' }), giving('h')],
    ["a finding's own name is none", item({ name: 'overflow', location: 'line 4' }), giving()],
    ['its version may stand further out', item({ id: A, package: 'w' }, { package: 'w', version: '1' }), giving('w|1')],
    [
      "does not take another package's version",
      item({ id: A, package: 'w' }, { package: 'v', version: '1' }),
      giving('w'),
    ],
    [
      'a nearer version stays',
      item({ id: A, package: 'w', version: '5' }, { package: 'w', version: '1' }),
      giving('w|5'),
    ],
    ['a related finding has none from outside', { package: 'w', related: { vector } }, giving()],
  ]);
});

describe('a finding is suppressed', () => {
  const is = (suppressed) => [{ suppressed }];
  testReading([
    ['by a flag in words', item({ ignored: 'Yes' }), is(true)],
    ['by a status', item({ status: 'not_affected' }), is(true)],
    ['only by a flag that is on', item({ ignored: 'no', suppressed: false, analysis: { state: 'open' } }), is(false)],
    ['only by the statuses and flags that say so', item({ status: 'open', state: 1, fixable: true }), is(false)],
    ["only by its own status, and not another block's", item({ ticket: { status: 'dismissed' } }), is(false)],
    ["only by its own status, and not its report's", item({ id: A }, { status: 'ignored' }), is(false)],
  ]);
});

describe('a finding without a vector', () => {
  const rated = (fields) => ({ findings: [{ id: A, ...fields }] });
  testReading([
    ['may have only a score', rated({ score: 7.5, severity: 'None' }), [{ rating: null, stated: ['score 7.5'] }]],
    [
      "may have someone's CVSS score",
      rated({ vendorCvssScore: 7.5, popularityScore: 9, count: 10 }),
      [{ stated: ['score 7.5'] }],
    ],
    ['may be rated "unknown"', rated({ severity: 'Unknown' }), [{ id: A, rating: null }]],
    ['has no score above 10', rated({ severity: 'Low', score: 75 }), [{ rating: 'LOW', stated: [] }]],
    [
      "does not take a related finding's vector",
      rated({ severity: 'Low', related: { id: B, vector } }),
      [{ id: A, rating: 'LOW' }, { id: B }],
    ],
    [
      'may stand inside another',
      rated({ vector, children: [{ id: C, severity: 'Low' }] }),
      [{ id: A }, { id: C, rating: 'LOW' }],
    ],
  ]);
});

describe('in prose, the id', () => {
  const from = { from: 'text' };
  const front = (fields) => `---\n${fields}\ncvss: ${vector}\n---\nSee ${B}.`;
  testReading([
    ['may follow on the same line', `${A}\n${vector} (${B})`, [{ id: B }], from],
    ['is the one before the vector if both stand on its line', `${A}: ${vector} (${B})`, [{ id: A }], from],
    ['never follows on a later line', `${vector}\n${B}`, [{ id: null }], from],
    [
      'of front matter may be an alias',
      front(`aliases: [${A}]\nkind: bug\npackage: two words\nmodule: w`),
      [{ id: A, products: ['w'] }],
      from,
    ],
    ['of front matter may be its own key', front('id: OWN-1'), [{ id: 'OWN-1' }], from],
    ['has the others as aliases', front(`cve: ${A}\nghsa: ${GHSA}`), [{ id: A, aliases: [GHSA] }], from],
    ['is not just any id in it', front(`found_with: ${A}`), [{ id: null, aliases: [] }], from],
  ]);
});
