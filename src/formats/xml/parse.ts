import type { XMLMetaData, XMLParser } from 'fast-xml-parser' with { 'resolution-mode': 'require' };
import { failure, messageOf, warning, type Issue } from '../../core/issue.js';
import { checkLength, MAX_DEPTH } from '../../core/limits.js';
import { countNewlines, lineCounter, printable, quote } from '../../core/text.js';
import load from './dependencies.cjs';
import type { XmlElement } from './element.js';
import { parsePlainXml } from './plain.js';
import { resolveReferences } from './references.js';
import { checkXml, type CheckedXml } from './syntax.js';

// The parser refuses or renames names such as `constructor`; behind a mark they pass as they are.
const MARK = '@';
const TEXT = '#text';
const CDATA = '#cdata';
const ATTRIBUTES = ':@';
const NONE: ReadonlyMap<string, string> = new Map();

type Node = Readonly<Record<string | symbol, unknown>>;

let parser: XMLParser | undefined;

function parseNodes(text: string): Node[] {
  parser ??= new (load.fastXmlParser().XMLParser)({
    preserveOrder: true,
    captureMetaData: true,
    ignoreAttributes: false,
    attributeNamePrefix: MARK,
    transformTagName: (name) => (name.startsWith(MARK) ? name : MARK + name),
    cdataPropName: CDATA,
    parseTagValue: false,
    processEntities: false,
    trimValues: false,
    jPath: false,
    maxNestedTags: MAX_DEPTH + 1,
  });
  try {
    return parser.parse(text) as Node[];
  } catch (thrown) {
    throw failure('malformed-document', `unreadable XML: ${printable(messageOf(thrown))}`);
  }
}

const tagOf = (node: Node): string | undefined => Object.keys(node).find((key) => key.startsWith(MARK));

function attributesOf(node: Node): ReadonlyMap<string, string> {
  const written = node[ATTRIBUTES] as Record<string, string> | undefined;
  if (!written) return NONE;
  return new Map(
    Object.entries(written).map(([name, value]) => [name.slice(1), resolveReferences(value.replace(/[\t\n]/g, ' '))]),
  );
}

function textOf(node: Node): string {
  if (CDATA in node) return (node[CDATA] as Node[]).map((part) => part[TEXT] as string).join('');
  return resolveReferences(node[TEXT] as string);
}

/** Gives the parser's nodes their namespaces and lines. */
function buildTree({ text, cut }: CheckedXml, firstLine: number): XmlElement {
  const lineAt = lineCounter(text, firstLine);
  const metadata = load.fastXmlParser().XMLParser.getMetaDataSymbol() as unknown as symbol;

  function build(node: Node, key: string, inherited: ReadonlyMap<string, string>): XmlElement {
    const { startIndex = 0, endIndex = text.length } = node[metadata] as XMLMetaData;
    const line = lineAt(startIndex);
    const attributes = attributesOf(node);
    const declared = [...attributes].filter(([name]) => /^xmlns(:|$)/.test(name));
    const scope = declared.length > 0 ? new Map([...inherited, ...declared]) : inherited;

    const namespaceOf = (name: string): string => {
      const colon = name.indexOf(':');
      const prefix = name.slice(0, colon);
      const uri =
        colon < 0
          ? (scope.get('xmlns') ?? '')
          : prefix === 'xml' || prefix === 'xmlns'
            ? prefix
            : scope.get(`xmlns:${prefix}`) || undefined;
      if (uri !== undefined) return uri;
      throw failure('malformed-document', `not well-formed XML: the prefix of ${quote(name)} has no namespace`, {
        line,
      });
    };
    for (const name of attributes.keys()) namespaceOf(name);
    const tag = key.slice(1);
    const namespace = namespaceOf(tag);

    const children: XmlElement[] = [];
    let ownText = '';
    for (const child of node[key] as Node[]) {
      const childKey = tagOf(child);
      if (childKey) children.push(build(child, childKey, scope));
      else ownText += textOf(child);
    }
    return {
      name: tag.slice(tag.indexOf(':') + 1),
      namespace,
      attributes,
      children,
      text: ownText.trim(),
      line,
      cut: cut !== undefined && endIndex > cut.offset,
      markup: text.slice(startIndex, endIndex),
      inherited,
    };
  }

  const root = parseNodes(text).find(tagOf)!;
  return build(root, tagOf(root)!, NONE);
}

export interface ParsedXml {
  readonly root: XmlElement;
  /** Repairs, and an error if the document was cut short: `root` then holds what came before the cut. */
  readonly issues: Issue[];
}

export function parseAnyXml(text: string, firstLine: number): ParsedXml {
  checkLength(text.length);
  const [padding = ''] = /^\s+(?=<\?xml\s)/.exec(text) ?? [];
  const line = firstLine + countNewlines(padding);
  const issues = padding
    ? [warning('repaired', 'skipped white space before the XML declaration, where XML allows none', { line })]
    : [];
  const checked = checkXml(text.slice(padding.length), line);
  if (checked.cut) issues.push(checked.cut.issue);
  return { root: buildTree(checked, line), issues };
}

/** Parses XML whose line endings are `\n`. Entity declarations are refused, and nothing is fetched. */
export function parseXml(text: string, firstLine = 1): ParsedXml {
  const root = parsePlainXml(text, firstLine);
  return root ? { root, issues: [] } : parseAnyXml(text, firstLine);
}
