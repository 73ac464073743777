import { expect, test } from 'vitest';
import { A, B, testReading } from '../support/reading.js';
import { outcomes, V2, V31 } from '../support/samples.js';

const line = (id, vector) => JSON.stringify({ id, vector });

testReading([
  ['from csv reads a table that begins like XML', `<host>;vector\na;${V31}\n`, [{ vector: V31 }], { from: 'csv' }],
  ['from csv reads a table of one column', `vector\n${V31}\n`, [{ vector: V31 }], { from: 'csv' }],
  ['from tsv reads a table that begins like XML', `<host>\tvector\na\t${V31}\n`, [{ vector: V31 }], { from: 'tsv' }],
  [
    'from jsonl reads on after a first line that is no JSON',
    `Scanning...\n${line(A, V31)}\n${line(B, V2)}\n`,
    [{ issues: ['malformed-document'] }, { id: A, vector: V31 }, { id: B, vector: V2 }],
    { from: 'jsonl' },
  ],
  ['from text warns of a text without a vector', 'Nothing was found.\n', ['missing-vector'], { from: 'text' }],
]);

test('from vector takes each line for a vector, even one that looks like a heading', async () => {
  expect(await outcomes(`id,vector\n${V31}\n`, { from: 'vector' })).toEqual(['malformed-vector', V31]);
});

test('a list of vectors is refused when a kind of document is asked for', async () => {
  expect(await outcomes(`${V31}\n`, { from: 'trivy' })).toEqual(['unknown-format']);
});
