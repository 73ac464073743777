import { Decoder, stripBom } from '../../core/decode.js';
import { failure, warning, type Issue } from '../../core/issue.js';
import { checkLength } from '../../core/limits.js';
import { quote, unescapeText } from '../../core/text.js';
import { unescape } from '../../syntax/span.js';
import type { Row } from '../../syntax/table/row.js';
import { XmlElement } from '../../syntax/xml/element.js';
import { XmlSplitter } from '../../syntax/xml/splitter.js';
import { ChunkStream, type Content } from '../chunks.js';

export const WORKBOOK = 'xl/workbook.xml';
const MAX_COLUMNS = 16_384;

export interface Sheet {
  readonly name: string;
  readonly rows: AsyncIterable<(Row | Issue)[]>;
}

/** The elements of one name in a part of the workbook, a batch for each chunk. */
async function* elementsNamed(part: Content, name: string): AsyncGenerator<XmlElement[]> {
  const found: XmlElement[] = [];
  const splitter = new XmlSplitter({
    itemsOf: () => [name],
    isWhole: () => false,
    part: (node) => node instanceof XmlElement && node.name === name && found.push(node),
    close: () => undefined,
    fault([issue]) {
      throw failure('malformed-document', `the workbook is damaged: ${issue!.message}`);
    },
  });
  const stream = new ChunkStream(part.chunks);
  let decoder: Decoder | undefined;
  for (let bytes; (bytes = await stream.nextBytes()); yield found.splice(0))
    splitter.push(decoder ? decoder.decode(bytes) : stripBom((decoder = new Decoder(bytes)).decode(bytes)));
  splitter.push('', true);
  yield found;
}

async function collect<Value>(
  part: Content | undefined,
  name: string,
  read: (element: XmlElement) => Value,
): Promise<Value[]> {
  const values: Value[] = [];
  if (part)
    for await (const batch of elementsNamed(part, name)) for (const element of batch) values.push(read(element));
  return values;
}

/** A string with its runs joined, and without their phonetic guides. */
function richText(string: XmlElement | undefined): string {
  const runs = (string?.all('t|r/t') ?? []).map((run) => unescape(run.written().raw, run.escapes!));
  return ` ${runs.join('')}`
    .replace(/_x([\da-f]{4})_/gi, (_, hex: string) => unescapeText(`\\u${hex.toLowerCase()}`))
    .trim();
}

const columnOf = (reference: string): number =>
  Array.from(/^[A-Z]*/.exec(reference)![0]).reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0) - 1;

function valueOf(cell: XmlElement, strings: readonly string[]): string {
  const [type, value] = [cell.textAt('@t') ?? 'n', cell.textAt('v') ?? ''];
  if (type === 'inlineStr') return richText(cell.elements.find(({ name }) => name === 'is'));
  if (type === 's' && value !== '') {
    const string = strings[Number(value)];
    if (string === undefined)
      throw failure('malformed-document', `the workbook is damaged: it has no string ${quote(value)}`);
    return string;
  }
  // 9.8 is stored as 9.8000000000000007.
  return type === 'n' && value !== '' && !Number.isNaN(Number(value)) ? String(Number(value)) : value;
}

async function* rowsOf(part: Content, sheet: string, strings: readonly string[]): AsyncGenerator<(Row | Issue)[]> {
  let row = 0;
  for await (const batch of elementsNamed(part, 'row')) {
    yield batch.flatMap((element): (Row | Issue)[] => {
      row = Number(element.textAt('@r') ?? row + 1);
      const place = { sheet, row };
      const cells: string[] = [];
      let isUncomputed = false;
      for (const cell of element.elements.filter(({ name }) => name === 'c')) {
        const column = Math.min(columnOf(cell.textAt('@r') ?? ''), MAX_COLUMNS);
        const value = valueOf(cell, strings);
        while (cells.length < column) cells.push('');
        cells.push(value);
        isUncomputed ||= value === '' && cell.at('f') !== undefined && cell.textAt('@t') !== 'str';
      }
      const message = 'a formula has no stored value; open and save the workbook to compute it';
      return isUncomputed ? [warning('unchecked-score', message, place), { cells, place }] : [{ cells, place }];
    });
  }
}

/** The worksheets of an .xlsx workbook, in the order of their tabs. A formula gives the value that was stored with it. */
export async function* sheetsOf(parts: ReadonlyMap<string, Content>): AsyncGenerator<Sheet> {
  const links = await collect(parts.get('xl/_rels/workbook.xml.rels'), 'Relationship', (link) => ({
    id: link.textAt('@Id'),
    type: link.textAt('@Type') ?? '',
    part: parts.get((link.textAt('@Target') ?? '').replace(/^(?!\/)/, '/xl/').slice(1)),
  }));
  let length = 0;
  const strings = await collect(links.find(({ type }) => type.endsWith('/sharedStrings'))?.part, 'si', (string) => {
    const text = richText(string);
    checkLength((length += text.length + 16));
    return text;
  });
  const sheets = await collect(parts.get(WORKBOOK), 'sheet', (sheet) => ({
    name: sheet.textAt('@name') ?? '',
    id: sheet.children.find(({ name }) => name.endsWith(':id'))?.text,
  }));
  for (const { name, id } of sheets) {
    const link = links.find((other) => other.id === id);
    if (!link?.part)
      throw failure('malformed-document', `the workbook is damaged: its sheet ${quote(name)} is missing`);
    if (link.type.endsWith('/worksheet')) yield { name, rows: rowsOf(link.part, name, strings) };
  }
}
