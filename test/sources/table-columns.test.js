import { describe } from 'vitest';
import { A, B, testReading } from '../support/reading.js';
import { V2, V31, V31_MEDIUM } from '../support/samples.js';

const BODY = V31.slice('CVSS:3.1/'.length);
const link = (vector) => `https://example.com/calculator/3.1#${vector}`;
const table = (...rows) => `${rows.join('\n')}\n`;
const stating = (...stated) => ({ stated });
const [METRICS, VALUES] = ['AV,AC,PR,UI,S,C,I,A', 'N,L,N,N,U,H,H,H'];

describe('labels', () => {
  testReading([
    ['a ticket is a key', table('Ticket,Vector', `T-1,${V31}`), [{ id: 'T-1' }]],
    ['an id is a better key than a ticket', table('Ticket,Identifier,Vector', `T-1,K-1,${V31}`), [{ id: 'K-1' }]],
    ['"Product" outranks a package', table('Package,Product,Vector', `w,shop,${V31}`), [{ products: ['shop'] }]],
    ['several products stand as a list', table('Products;Vector', `["a","b"];${V31}`), [{ products: ['a', 'b'] }]],
    ['a product that is a number stays text', table('Product,Vector', `7.10,${V31}`), [{ products: ['7.10'] }]],
    [
      'only Primary and Secondary are types',
      table('Type,Vector', `Secondary,${V31}`, `Bug,${V31}`),
      [{ type: 'Secondary' }, { type: null }],
    ],
    [
      'a status may suppress',
      table('Status,Vector', `Ignored,${V31}`, `Open,${V31}`),
      [{ suppressed: true }, { suppressed: false }],
    ],
    [
      "a version is the package's",
      table('Package,Version,Vector', `w,3.0,${BODY}`),
      [{ vector: V31, components: ['w|3.0'], issues: ['version-assumed'] }],
    ],
    [
      'beside metrics, a version is that of CVSS',
      table(`Package,Version,${METRICS}`, `w,3.0,${VALUES}`),
      [{ vector: `CVSS:3.0/${BODY}`, components: ['w'] }],
    ],
  ]);
});

describe('headings', () => {
  testReading([
    ['may stand below a wider title', table('Scan,of,the,shop', 'Ticket,Vector', `T-1,${V31}`), [{ id: 'T-1' }]],
    [
      'are the widest row that names a vector',
      table('Vectors,2099', 'Ticket,Host,Vector', `T-1,h,${V31}`),
      [{ id: 'T-1' }],
    ],
    ['a lone title is none', table('Product,,', `a,b,${V31}`), [{ products: [] }]],
    ['"Attack Vector" names no vector', table('Vector,CVSS Attack Vector', `${V31},`), [{ vector: V31 }]],
    ['a column of words is no vector, whatever its heading', table('Vector,CVSS', `Network,${V31}`), [{ vector: V31 }]],
    [
      'a vector far down in another column is found',
      table('Ticket,Vector,Other', ...Array(300).fill('T-1,,'), `T-2,,${V31}`),
      [{ id: 'T-2' }],
    ],
    [
      'a column of broken vectors is known by its heading',
      table('Ticket,NVD v3 Vector', 'T-1,see above'),
      [{ id: 'T-1', issues: ['malformed-vector'] }],
    ],
    [
      'a column of broken vectors is read if the user names it',
      table('Ticket,Other', 'T-1,see above'),
      [{ issues: ['malformed-vector'] }],
      { column: 'other' },
    ],
    [
      'a plain score in place of a vector is stated',
      table('Ticket,Vector', `T-1,${V31}`, 'T-2,7.5'),
      [{}, { stated: ['score 7.5'], issues: ['missing-vector'] }],
    ],
    ['a row with a cell too many is reported', table('Ticket,Vector', `T-1,${V31},more`), [{ issues: ['repaired'] }]],
  ]);
});

describe('scores', () => {
  testReading([
    [
      'each goes with the vector beside it',
      table('Vector,Score,Vector,Score', `${V31},9.8,${V31_MEDIUM},6.1`),
      [stating('score 9.8'), stating('score 6.1')],
    ],
    [
      'a severity on the scale of CVSS is a claim',
      table('Vector,Severity', `${V31},Low`),
      [{ issues: ['severity-mismatch'] }],
    ],
    ['Critical beside a 2.0 vector is no claim', table('Vector,Severity', `${V2},Critical`), [stating()]],
    [
      'Critical beside a 2.0 vector is a claim if its heading says CVSS',
      table('Vector,CVSS Severity', `${V2},Critical`, `${V2},P1`),
      [{ issues: ['severity-mismatch'] }, stating()],
    ],
    ['a score of another version is passed over', table('Vector,CVSS2 Score', `${V31},5.0`), [stating()]],
    [
      'in a cell of two vectors it goes by version',
      table('Vector,CVSS2 Score', `${V31} ${V2},7.5`),
      [stating(), stating('score 7.5')],
    ],
    [
      'a score without a version is unclear beside two vectors in a cell',
      table('Vector,Score', `${V31} ${V2},7.5`),
      [{ issues: ['unchecked-score'] }, stating()],
    ],
    [
      'text in place of a fragment is reported',
      table('Vector,Temporal Vector', `${V31},see above`),
      [{ vector: V31, issues: ['unread-vector'] }],
    ],
    [
      'metrics of another version are not held against a vector',
      table(`Vector,${METRICS}`, `${V2},${VALUES}`),
      [{ vector: V2 }],
    ],
  ]);
});

describe('a link to a calculator', () => {
  const linked = (vector, address) =>
    table('CVE,Vector,Score,Link', `${A},${vector},9.8,${address}`, `${B},${V31},9.8,${link(V31)}`);
  const SECOND = { id: B, ...stating('score 9.8') };
  testReading([
    ['stands in for a missing vector', linked('', link(V31)), [{ vector: V31, ...stating('score 9.8') }, SECOND]],
    [
      'is a score of its own where it differs',
      linked(V31, link(V31_MEDIUM)),
      [{ vector: V31 }, { vector: V31_MEDIUM }, SECOND],
    ],
    ['is only a link where it holds no vector', linked(V31, 'https://example.com/a'), [{ vector: V31 }, SECOND]],
    ['has the score where it is the only column', table('Link,Score', `${link(V31)},9.8`), [stating('score 9.8')]],
    [
      'may say the version',
      table('Link,Score', `https://example.com/c?vector=${BODY}&version=3.0,9.8`),
      [{ vector: `CVSS:3.0/${BODY}` }],
    ],
  ]);
});
