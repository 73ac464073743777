import { Decoder, stripBom } from '../../core/decode.js';
import { failure, warning, type CvssError, type Issue } from '../../core/issue.js';
import { printable } from '../../core/text.js';
import { XmlElement } from '../../syntax/xml/element.js';
import { XmlSplitter } from '../../syntax/xml/splitter.js';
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

export const damagedWorkbook = (what: string): CvssError =>
  failure('malformed-document', `the workbook is damaged: ${what}`);

async function* textOfPart(part: Content): AsyncGenerator<string> {
  const stream = new ChunkStream(part.chunks);
  let decoder: Decoder | undefined;
  for (let bytes; (bytes = await stream.nextBytes());)
    yield decoder ? decoder.decode(bytes) : stripBom((decoder = new Decoder(bytes)).decode(bytes));
}

/** The elements of one name in a part, a batch for each chunk. */
export async function* elementsNamed(part: Content, name: string): AsyncGenerator<XmlElement[]> {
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

export async function collectElements<Value>(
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

export const relationshipsOf = (parts: Workbook['parts'], source: string): Promise<Relationship[]> =>
  collectElements(parts.get(source.replace(/[^/]*$/, '_rels/$&.rels')), 'Relationship', (link) => ({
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
export async function* matchesIn(part: Content, pattern: RegExp): AsyncGenerator<RegExpExecArray> {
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
