import { describe } from 'vitest';
import { A, testReading } from '../support/reading.js';
import { recordLines, V31 } from '../support/samples.js';

// What this package wrote may have been edited since.

const line = (row) => recordLines([{ id: A, ...row }]);
const HEADINGS = 'id,source,type,system,vector,base,temporal,environmental,overall,severity,products';
const csv = (row, more = '') => `${HEADINGS}${more}\n${row}\n`;

describe('JSON Lines', () => {
  testReading([
    ['a stale score is reported', line({ vector: V31, scores: { base: 1 } }), [{ issues: ['score-mismatch'] }]],
    ['and a stale severity', line({ vector: V31, scores: { severity: 'LOW' } }), [{ issues: ['severity-mismatch'] }]],
    [
      'a broken vector has no scores to compare',
      line({ vector: 'text', scores: { base: 1 } }),
      [{ issues: ['malformed-vector'] }],
    ],
    [
      'a record that had no vector keeps its system and its warning',
      line({ system: 'CVSS:2.0', stated: { base: 5 }, issues: [{ code: 'missing-vector' }] }),
      [{ system: 'CVSS:2.0', stated: ['base 5'], issues: ['missing-vector'] }],
    ],
    [
      'a label of the wrong type is left out',
      line({ rating: 'SEVERE', aliases: 'text', source: {} }),
      [{ rating: null, aliases: [], source: null }],
    ],
    [
      'no components leave the products',
      line({ vector: V31, products: ['w'], components: [] }),
      [{ components: ['w'] }],
    ],
  ]);
});

describe('CSV', () => {
  testReading([
    ['a product may be typed as plain text', csv(`${A},,,,${V31},,,,,,widget`), [{ products: ['widget'] }]],
    ['only an apostrophe is taken off a formula', csv(`'=a,-b,,,${V31},,,,,,`), [{ id: '=a', source: '-b' }]],
    ['a vector that was deleted is missed', csv(`${A},,,,,9.8,,,9.8,CRITICAL,`), [{ issues: ['missing-vector'] }]],
  ]);
});

describe('the JSON collection', () => {
  testReading([
    [
      'a record that is no object is an error',
      { format: 'cvss-interchange-collection-1', records: [7] },
      [{ issues: ['malformed-document'] }],
    ],
  ]);
});
