import { expect, test } from 'vitest';
import { cvssx } from '../support/command.js';
import { A, B } from '../support/reading.js';
import { recordLines, V2, V31, V31_MEDIUM, V4 } from '../support/samples.js';

const V30 = V31.replace('3.1', '3.0');
const input = recordLines([
  ...[V2, V30, V31_MEDIUM, V4].map((vector) => ({ id: A, vector })),
  ...[V2, V4].map((vector) => ({ id: B, vector })),
]);

test.each([
  ['3.1', [V31_MEDIUM, V4]],
  ['3', [V31_MEDIUM, V4]],
  ['3,highest', [V30, V2]],
  ['3.0,2', [V30, V2]],
  ['CVSS:2.0', [V2, V2]],
])('--prefer %s takes that version first, and falls back to the others without a note', async (list, lines) => {
  expect(await cvssx(['convert', '--best', '--prefer', list], { input })).toMatchObject({ lines, stderr: '' });
});

test('--prefer refuses a version that does not exist', async () => {
  expect(await cvssx(['convert', '--best', '--prefer', '3.2'], { input })).toMatchObject({ status: 2, lines: [] });
});
