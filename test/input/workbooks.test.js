import { expect, test } from 'vitest';
import { workbookOf, zipOf } from '../support/archives.js';
import { members, readOut, records, V2, V31 } from '../support/samples.js';

const [A, B] = ['CVE-2099-0001', 'CVE-2099-0002'];

/** Rows from the text of each cell, by its reference. */
function rows(cells) {
  const numbers = [...new Set(Object.keys(cells).map((reference) => /\d+/.exec(reference)[0]))];
  const inRow = (number) => Object.entries(cells).filter(([reference]) => /\d+/.exec(reference)[0] === number);
  const cell = ([reference, text]) => `<c r="${reference}" t="str"><v>${text}</v></c>`;
  return numbers.map((number) => `<row r="${number}">${inRow(number).map(cell).join('')}</row>`).join('');
}

const HEAD = { A1: 'id', B1: 'vector' };
const merged = (ref) => ({ afterRows: `<mergeCells><mergeCell ref="${ref}"/></mergeCells>` });

test.each([
  [
    'a merged id',
    { A2: A, B2: V31, B3: V2, B4: V2 },
    merged('A2:A3'),
    [
      [A, V31],
      [A, V2],
      [null, V2],
    ],
  ],
  [
    'a merged vector',
    { A2: A, B2: V31, A3: B, A4: '' },
    merged('B2:C4'),
    [
      [A, V31],
      [B, V31],
    ],
  ],
  [
    'a vector that a merged cell hides',
    { A2: A, B2: V31, A3: B, B3: V2 },
    merged('B2:B3'),
    [
      [A, V31],
      [B, V31],
    ],
    ['unread-vector'],
  ],
  [
    'two merged cells in one row, which repeat their values',
    { C1: 'note', A2: A, B2: V31, A3: A, B3: V31, C3: 'x', C4: 'y' },
    { afterRows: merged('A2:A4').afterRows + merged('B2:B4').afterRows },
    [
      [A, V31],
      [A, V31],
      [A, V31],
    ],
  ],
  ['a comment without a vector', { A2: A, B2: V31 }, { more: { 'xl/comments1.xml': '<t>Checked.</t>' } }, [[A, V31]]],
  ["an escape in a formula's value", { A2: A, B2: `${V31}_x000D_` }, {}, [[A, V31]]],
  ['part names in upper case', { A2: A, B2: V31 }, { rename: (name) => name.toUpperCase() }, [[A, V31]]],
  [
    'a vector in a comment',
    { A2: A, B2: V31 },
    { more: { 'xl/comments1.xml': `<t>${V2}</t>` } },
    [[A, V31]],
    ['unread-vector'],
  ],
])('a sheet gives its scores with %s', async (_, cells, options, scores, issues = []) => {
  expect(await readOut(workbookOf({ a: rows({ ...HEAD, ...cells }) }, [], options))).toEqual({ scores, issues });
});

test('columns past Z keep their places', async () => {
  const cells = { B1: 'vector', AB1: 'Score', BA1: 'id', B2: V31, AB2: '1.0', BA2: A };
  expect(await readOut(workbookOf({ a: rows(cells) }))).toEqual({ scores: [[A, V31]], issues: ['score-mismatch'] });
});

test('the main part is the one that the package points to', async () => {
  const more = { '_rels/.rels': '<R><Relationship Type="urn:x/officeDocument" Target="/a/../xl/book%202.xml"/></R>' };
  const rename = (name) => name.replace('workbook.xml', 'book 2.xml');
  expect((await readOut(workbookOf({ a: rows({ ...HEAD, A2: A, B2: V31 }) }, [], { more, rename }))).scores).toEqual([
    [A, V31],
  ]);
});

test('cells go by their references, and by their order where they have none', async () => {
  const bare = (...cells) => `<row>${cells.map((text) => `<c t="str"><v>${text}</v></c>`).join('')}</row>`;
  const read = async (sheet) =>
    (await records(workbookOf({ Sheet1: sheet }))).map(({ id, vector, location }) => [id, vector, location.row]);
  expect(await read(bare('id', 'vector') + bare(A, V31) + bare(B, V2))).toEqual([
    [A, V31, 2],
    [B, V2, 3],
  ]);
  expect(await read(rows({ ...HEAD, B7: V31, A7: A }))).toEqual([[A, V31, 7]]);
});

test.each([
  ['a number with the noise of a float', '<c><v>9.8000000000000007</v></c>', '9.8', []],
  ['a truth value', '<c t="b"><v>1</v></c>', 'TRUE', []],
  ['its opposite', '<c t="b"><v>0</v></c>', 'FALSE', []],
  ['text that is not marked as text', '<c><v>A-1</v></c>', 'A-1', []],
  ['an inline string after a formula', '<c t="inlineStr"><f>X1</f><is><t>A-1</t></is></c>', 'A-1', []],
  ['an empty cell', '<c s="1"/>', null, []],
  ['a formula that gave no text', '<c t="str"><f>X1</f><v></v></c>', null, []],
  ['a formula that was never computed', '<c><f>X1</f></c>', null, ['unchecked-score']],
])('a cell gives the id that it shows: %s', async (_, cell, id, issues) => {
  const sheet = `${rows(HEAD)}<row>${cell}<extLst/><c t="s"><v>0</v></c></row>`;
  expect(await readOut(workbookOf({ a: sheet }, [`<t>${V31}</t>`]))).toEqual({ scores: [[id, V31]], issues });
});

test('a long sheet keeps every row and character', { tags: 'slow' }, async () => {
  const ids = Array.from({ length: 3000 }, (_, n) => `${'長'.repeat(20)}${n}`);
  const sheet = ids.map((id, n) => rows({ [`A${n + 2}`]: id, [`B${n + 2}`]: V31 })).join('');
  expect((await records(workbookOf({ a: rows(HEAD) + sheet }))).map(({ id }) => id)).toEqual(ids);
});

test('links are told by their type, and may be absolute', async () => {
  const link = (type, target) => `<Relationship Id="${type[0]}0" Type="urn:x/${type}" Target="${target}"/>`;
  const zip = zipOf({
    '[Content_Types].xml': '<Types/>',
    '_rels/.rels': `<R>${link('thumbnail', 'a.png')}${link('officeDocument', './b/book.xml')}</R>`,
    'b/book.xml': '<workbook xmlns:r="urn:r"><sheet name="a" r:id="w0"/></workbook>',
    'b/_rels/book.xml.rels': `<R>${link('worksheet', '/sheet.xml')}${link('sharedStrings', 'strings.xml')}</R>`,
    'b/strings.xml': `<sst><si><t>${V31}</t></si></sst>`,
    'sheet.xml': '<worksheet><row><c t="s"><v>0</v></c></row></worksheet>',
  });
  expect((await readOut(zip)).scores).toEqual([[null, V31]]);
});

const office = (main, type) =>
  zipOf({
    '[Content_Types].xml': '<Types/>',
    '_rels/.rels': `<R><Relationship Type="urn:x/officeDocument" Target="${main}"/></R>`,
    [main]: '<document/>',
    [`_rels/${main}.rels`]: `<R><Relationship Type="urn:x/${type}" Target="x"/></R>`,
  });

test.each([
  ['a text document', office('document.xml', 'styles'), 'an office document'],
  ['a binary workbook', office('workbook.bin', 'worksheet'), 'an office document'],
  ['a workbook without sheets', workbookOf({}), 'the workbook'],
  ['a lost string', workbookOf({ a: '<row><c t="s"><v>7</v></c></row>' }), 'no string "7"'],
  ['a lost sheet', workbookOf({ a: '' }, [], { rename: (name) => name.replace('sheets/', 'lost/') }), '"a" is missing'],
  ['a sheet that breaks off', workbookOf({ a: rows({ ...HEAD, B2: V31 }) }, [], { afterRows: '<!--' }), 'cut short'],
])('%s is named', async (_, zip, why) => {
  expect((await members(zip)).at(-1)[1]).toContain(why);
});

test('a merged cell keeps its column in a row that ends before it', async () => {
  const cells = { A1: 'vector', B1: 'note', C1: 'id', A2: V31, C2: A, A3: V2 };
  expect((await readOut(workbookOf({ a: rows(cells) }, [], merged('C2:C3')))).scores).toEqual([
    [A, V31],
    [A, V2],
  ]);
});
