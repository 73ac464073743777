import { getOrAdd } from '../../core/collections.js';
import { Decoder, stripBom } from '../../core/decode.js';
import { failure, warning, type CvssError, type Issue } from '../../core/issue.js';
import { checkLength } from '../../core/limits.js';
import { detached, printable, quote } from '../../core/text.js';
import { unescape } from '../../syntax/span.js';
import type { Row } from '../../syntax/table/row.js';
import { XmlElement } from '../../syntax/xml/element.js';
import { XmlSplitter } from '../../syntax/xml/splitter.js';
import { holdsVector } from '../../vector/recognize.js';
import { ChunkStream, type Content } from '../chunks.js';
import type { Member } from './member.js';
import { OFFICE } from './signatures.js';

// A workbook is a zip archive of XML parts, which find each other through lists of relationships.

export interface Workbook {
  /** By name in lower case, since letter case makes no difference in the name of a part. */
  readonly parts: ReadonlyMap<string, Content>;
  /** The name of the part that lists the sheets. */
  readonly main: string;
}

const damagedWorkbook = (what: string): CvssError => failure('malformed-document', `the workbook is damaged: ${what}`);

async function* textOfPart(part: Content): AsyncGenerator<string> {
  const stream = new ChunkStream(part.chunks);
  let decoder: Decoder | undefined;
  for (let bytes; (bytes = await stream.nextBytes());)
    yield decoder ? decoder.decode(bytes) : stripBom((decoder = new Decoder(bytes)).decode(bytes));
}

/** The elements of one name in a part, a batch for each chunk. */
async function* elementsNamed(part: Content, name: string): AsyncGenerator<XmlElement[]> {
  const found: XmlElement[] = [];
  const splitter = new XmlSplitter({
    itemsOf: () => [name],
    isWhole: () => false,
    part: (node) => node instanceof XmlElement && node.name === name && found.push(node),
    close: () => undefined,
    fault([issue]) {
      throw damagedWorkbook(issue!.message);
    },
  });
  for await (const text of textOfPart(part)) {
    splitter.push(text);
    yield found.splice(0);
  }
  splitter.push('', true);
  yield found;
}

async function collectElements<Value>(
  part: Content | undefined,
  name: string,
  read: (element: XmlElement) => Value,
): Promise<Value[]> {
  const values: Value[] = [];
  if (part)
    for await (const batch of elementsNamed(part, name)) for (const element of batch) values.push(read(element));
  return values;
}

/** A part's name, without what may differ between two spellings of it. `target` may be relative to `source`. */
function partName(target: string, source = ''): string {
  const steps = target.startsWith('/') ? [] : source.split('/').slice(0, -1);
  for (const step of target.split(/[/\\]/)) {
    if (step === '..') steps.pop();
    else if (step !== '.' && step !== '') steps.push(step);
  }
  return steps
    .join('/')
    .replace(/[^\w%./[\]-]/gu, (char) => encodeURIComponent(printable(char)))
    .toLowerCase();
}

export interface Relationship {
  readonly id: string | null;
  /** The last word of its type, such as `worksheet`. */
  readonly type: string;
  readonly target: string;
}

const relationshipsOf = (parts: Workbook['parts'], source: string): Promise<Relationship[]> =>
  collectElements(parts.get(source.replace(/(?<![^/])[^/]*$/, '_rels/$&.rels')), 'Relationship', (link) => ({
    id: link.textAt('@Id'),
    type: link.textAt('@Type')?.split('/').at(-1) ?? '',
    target: partName(link.textAt('@Target') ?? '', source),
  }));

const USUAL_MAIN = 'xl/workbook.xml';
const MARKS_OF_OFFICE = [USUAL_MAIN, '[content_types].xml', 'meta-inf/manifest.xml'];

/** Undefined for a zip archive that is no office document. Throws for one that is no .xlsx workbook. */
export async function openWorkbook(members: () => AsyncIterable<Member>): Promise<Workbook | undefined> {
  let isOffice = false;
  for await (const { name } of members()) isOffice ||= MARKS_OF_OFFICE.includes(name.replace(/^\//, '').toLowerCase());
  if (!isOffice) return undefined;
  const parts = new Map<string, Content>();
  for await (const { name, content } of members()) parts.set(partName(name), content);
  const main = (await relationshipsOf(parts, '')).find(({ type }) => type === 'officeDocument')?.target ?? USUAL_MAIN;
  const hasSheets = (await relationshipsOf(parts, main)).some(({ type }) => type === 'worksheet');
  if (parts.has(main) && (main === USUAL_MAIN || (hasSheets && main.endsWith('.xml')))) return { parts, main };
  throw failure('unknown-format', `this is ${OFFICE}`);
}

/** Searches a part's text without parsing it. A match may be 500 characters long, and may be given twice. */
async function* matchesIn(part: Content, pattern: RegExp): AsyncGenerator<RegExpExecArray> {
  let text = '';
  for await (const more of textOfPart(part)) yield* (text = text.slice(-500) + more).matchAll(pattern);
}

const BESIDE_CELLS = /(comments?\d*|drawing\d*)\.xml$|worksheets\/_rels\//;

/** Only cells are read, so a vector in a comment, a text box or the address of a link is named. */
export async function vectorsOutsideCells({ parts }: Workbook): Promise<Issue[]> {
  const issues: Issue[] = [];
  for (const [name, part] of parts) {
    if (!BESIDE_CELLS.test(name) || (await matchesIn(part, /AV(:|%3A)\w+(\/|%2F)AC/g).next()).done) continue;
    const message = `a comment, text box or link holds a vector, and only cells are read (${printable(name)})`;
    issues.push(warning('unread-vector', message));
  }
  return issues;
}

type SheetRows = AsyncIterable<(Row | Issue)[]>;

/** A workbook writes a character that XML cannot hold as `_x000d_`. */
const unescaped = (text: string): string =>
  detached(text.replace(/_x([\da-f]{4})_/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))).trim());

/** A string with its runs joined, and without their phonetic guides. */
const richText = (string: XmlElement | undefined): string =>
  unescaped((string?.all('t|r/t') ?? []).map((run) => unescape(run.written().raw, run.escapes!)).join(''));

function valueOf(cell: XmlElement, strings: readonly string[]): string {
  const type = cell.textAt('@t') ?? 'n';
  if (type === 'inlineStr') return richText(cell.elements.find(({ name }) => name === 'is'));
  const value = cell.textAt('v') ?? '';
  if (value === '') return value;
  if (type === 'b') return value === '0' ? 'FALSE' : 'TRUE';
  // 9.8 is stored as 9.8000000000000007.
  if (type === 'n' && !Number.isNaN(Number(value))) return String(Number(value));
  const string = type === 's' ? strings[Number(value)] : unescaped(value);
  if (string === undefined) throw damagedWorkbook(`it has no string ${quote(value)}`);
  return string;
}

const MAX_COLUMNS = 16_384;

/** The column of a reference such as `AB12`, counted from 0; -1 if it has none. */
function columnOf(reference: string): number {
  const [letters = ''] = /^[A-Z]*/.exec(reference.toUpperCase()) ?? [];
  return (
    Math.min(
      Array.from(letters).reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0),
      MAX_COLUMNS,
    ) - 1
  );
}

interface Merge {
  readonly column: number;
  readonly lastRow: number;
}

/** A cell that is merged over several rows is stored only in the first, but counts for each. */
class MergedCells {
  /** By column: the merged cell that the rows have reached. */
  private readonly open = new Map<number, { lastRow: number; value: string }>();

  private constructor(private readonly byFirstRow: ReadonlyMap<number, Merge[]>) {}

  /** A sheet lists its merged cells after its rows, so they are looked up in a pass of their own. */
  static async of(sheet: Content): Promise<MergedCells> {
    const byFirstRow = new Map<number, Merge[]>();
    const pattern = /<(?:[\w.-]+:)?mergeCell\s[^>]*?ref\s*=\s*["']([A-Z]+)(\d+):[A-Z]+(\d+)["']/gi;
    for await (const [, letters = '', first, last] of matchesIn(sheet, pattern))
      if (first !== last)
        getOrAdd(byFirstRow, Number(first), () => []).push({ column: columnOf(letters), lastRow: Number(last) });
    return new MergedCells(byFirstRow);
  }

  /** Fills in the cells of the next row. Gives the values that a merged cell hides, which LibreOffice may keep. */
  fill(row: number, cells: string[]): string[] {
    const hidden: string[] = [];
    // A row that only makes the merged cells taller is no row of data.
    const isEmpty = cells.every((cell) => cell === '');
    for (const [column, { lastRow, value }] of this.open) {
      if (row > lastRow) this.open.delete(column);
      if (row > lastRow || isEmpty) continue;
      if (cells[column] && cells[column] !== value) hidden.push(cells[column]);
      while (cells.length < column) cells.push('');
      cells[column] = value;
    }
    for (const { column, lastRow } of this.byFirstRow.get(row) ?? [])
      this.open.set(column, { lastRow, value: cells[column] ?? '' });
    return hidden;
  }
}

async function* rowsOf(part: Content, sheet: string, strings: readonly string[]): SheetRows {
  const merged = await MergedCells.of(part);
  let row = 0;
  for await (const batch of elementsNamed(part, 'row')) {
    yield batch.flatMap((element): (Row | Issue)[] => {
      row = Number(element.textAt('@r') ?? row + 1);
      const place = { sheet, row };
      const cells: string[] = [];
      let isUncomputed = false;
      for (const cell of element.elements.filter(({ name }) => name === 'c')) {
        const column = columnOf(cell.textAt('@r') ?? '');
        const value = valueOf(cell, strings);
        while (cells.length < column) cells.push('');
        cells[column < 0 ? cells.length : column] = value;
        isUncomputed ||= value === '' && cell.at('f') !== undefined && cell.textAt('@t') !== 'str';
      }
      const issues = merged
        .fill(row, cells)
        .filter(holdsVector)
        .map((value) => warning('unread-vector', `a merged cell hides the vector ${quote(value, 200)}`, place));
      if (isUncomputed)
        issues.push(
          warning('unchecked-score', 'a formula has no stored value; open and save the workbook to compute it', place),
        );
      return [...issues, { cells, place }];
    });
  }
}

/** The rows of each sheet of an .xlsx workbook, in the order of the tabs. A formula gives the value stored with it. */
export async function* sheetsOf({ parts, main }: Workbook): AsyncGenerator<SheetRows> {
  const links = await relationshipsOf(parts, main);
  let length = 0;
  const shared = parts.get(links.find(({ type }) => type === 'sharedStrings')?.target ?? '');
  const strings = await collectElements(shared, 'si', (string) => {
    const text = richText(string);
    checkLength((length += text.length + 16));
    return text;
  });
  const sheets = await collectElements(parts.get(main), 'sheet', (sheet) => ({
    name: unescaped(sheet.textAt('@name') ?? ''),
    id: sheet.children.find(({ name }) => name.endsWith(':id'))?.text,
  }));
  for (const { name, id } of sheets) {
    const link = links.find((other) => other.id === id);
    const part = link && parts.get(link.target);
    if (!part) throw damagedWorkbook(`its sheet ${quote(name)} is missing`);
    // A chart or a dialog has no rows, and so gives none.
    yield rowsOf(part, name, strings);
  }
}
