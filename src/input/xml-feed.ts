import { error, isError, issuesOf, type Issue } from '../core/issue.js';
import { countNewlines } from '../core/text.js';
import { parseXml, type ParsedXml } from '../formats/xml/parse.js';
import { XML_SOURCES } from '../sources/any-xml.js';

/** A document whose items can be read apart from each other. */
export interface Feed {
  readonly root: string;
  readonly item: string;
  readonly startTag: string;
  readonly endTag: string;
  /** Matches a text up to the end of its last item. */
  readonly items: RegExp;
  readonly shared: readonly string[];
}

const PREFIX = '(?:[\\w.-]+:)?';
/** Keeps the time linear where each item declares a prefix of its own. */
const MAX_PREFIXES = 50;
const ROOT_TAG = /^(?:\s|<\?[^>]*>|<!--[^>]*-->)*(<([\w.-]+:)?([\w.-]+)(?:\s[^<>]*)?>)/;

export function findFeed(start: string): Feed | null {
  const [, startTag, prefix = '', name] = ROOT_TAG.exec(start) ?? [];
  const feed = XML_SOURCES.find((source) => source.feed?.root === name)?.feed;
  if (!feed || !startTag) return null;
  return {
    shared: [],
    ...feed,
    startTag,
    endTag: `</${prefix}${feed.root}>`,
    items: new RegExp(`^[^]*</${PREFIX}${feed.item}>`),
  };
}

/** What the items are called, in a document that holds them at any depth. */
export function findNestedItem(start: string): string | undefined {
  const name = ROOT_TAG.exec(start)?.[3];
  return XML_SOURCES.find(({ nested }) => nested?.root === name)?.nested?.item;
}

/** The document, or else what is wrong with the text. Ending early is not among the `faults`. */
export function tryParse(text: string, line: number): { parsed?: ParsedXml; faults: readonly Issue[] } {
  try {
    return { parsed: parseXml(text, line), faults: [] };
  } catch (thrown) {
    return { faults: issuesOf(thrown) };
  }
}

/** The document, if the text is well-formed to its end. */
export function parseIfWhole(text: string, line: number): ParsedXml | undefined {
  const { parsed } = tryParse(text, line);
  return parsed?.issues.some(isError) ? undefined : parsed;
}

interface Piece {
  readonly text: string;
  readonly isItem: boolean;
  readonly isFirst: boolean;
}

/** Cuts a text at the tags of its items, without minding what else it holds. The unfinished rest is left out. */
function* piecesOf(text: string, item: string): Generator<Piece> {
  const opaque = String.raw`<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)`;
  const tags = new RegExp(`${opaque}|(<${PREFIX}${item}[\\s/>])|(</${PREFIX}${item}\\s*>)`, 'g');
  let start = 0;
  let isItem = false;
  for (const { 1: opening, 2: closing, index } of text.matchAll(tags)) {
    if (!opening && !closing) continue;
    const end = index + (closing?.length ?? 0);
    // An end tag between items closes one whose start tag is damaged.
    yield { text: text.slice(start, end), isItem: isItem || closing !== undefined, isFirst: start === 0 };
    start = end;
    isItem = opening !== undefined;
  }
}

export interface Sifted {
  /** How much of the text was gone through. */
  readonly length: number;
  /** That much of it, with only the line breaks left of each broken item. */
  readonly sound: string;
  /** One for each broken item. */
  readonly faults: Issue[];
  /** A fault outside the items, which ends the document: what follows it may belong to another. */
  readonly fatal: readonly Issue[];
}

interface Sieve {
  readonly item: string;
  /** The tags between which a piece must be well-formed; undefined to keep it unchecked. */
  tagsAround(piece: Piece): readonly [start: string, end: string] | undefined;
  isFatal(broken: Piece): boolean;
}

function sift(text: string, firstLine: number, sieve: Sieve): Sifted {
  const sifted = { length: 0, sound: '', faults: [] as Issue[], fatal: [] };
  let line = firstLine;
  for (const piece of piecesOf(text, sieve.item)) {
    const tags = sieve.tagsAround(piece);
    const newlines = countNewlines(piece.text);
    if (!tags || parseIfWhole(tags[0] + piece.text + tags[1], line)) sifted.sound += piece.text;
    else {
      const { faults } = tryParse(tags[0] + piece.text, line - countNewlines(tags[0]));
      if (sieve.isFatal(piece)) return { ...sifted, fatal: faults };
      sifted.faults.push(
        faults[0] ?? error('malformed-document', `not well-formed XML: <${sieve.item}> is not closed`, { line }),
      );
      sifted.sound += '\n'.repeat(newlines);
    }
    sifted.length += piece.text.length;
    line += newlines;
  }
  return sifted;
}

/** Sorts out the broken items of a feed's text. `hasRoot` says that the text begins the document. */
export function siftFeed(text: string, feed: Feed, firstLine: number, hasRoot: boolean): Sifted {
  const rootTag = new RegExp(`</?${PREFIX}${feed.root}[\\s>]`);
  return sift(text, firstLine, {
    item: feed.item,
    tagsAround: ({ isFirst }) => [hasRoot && isFirst ? '' : feed.startTag, feed.endTag],
    isFatal: (broken) => !broken.isItem || rootTag.test(broken.text),
  });
}

/** Sorts out the broken items of a whole document that holds them at any depth. All else is kept, unchecked. */
export function siftNested(text: string, item: string): Pick<Sifted, 'sound' | 'faults'> {
  // Any ancestor may declare an item's prefixes, so a stand-in declares all that the document does.
  const declarations = new Set(
    text.match(/\sxmlns:[\w.-]{1,100}(?=\s*=)/g)?.map((name) => ` ${name.trim()}="urn:any"`),
  );
  const parent = [`<parent${[...declarations].slice(0, MAX_PREFIXES).join('')}>`, '</parent>'] as const;
  const { length, sound, faults } = sift(text, 1, {
    item,
    // The first piece holds the root, even where it ends in a damaged item.
    tagsAround: ({ isItem, isFirst }) => (isItem && !isFirst ? parent : undefined),
    isFatal: () => false,
  });
  return { sound: sound + text.slice(length), faults };
}
