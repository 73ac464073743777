import { error, failure, type CvssError, type Issue } from '../../core/issue.js';
import { MAX_DEPTH, tooDeep } from '../../core/limits.js';
import { countNewlines, quote } from '../../core/text.js';
import { badReference, FORBIDDEN_CHARACTER } from './references.js';

const PART = String.raw`[\p{L}_][\p{L}\p{N}\p{M}_.\u00b7-]{0,1000}`;
const NAME = `${PART}(?::${PART})?`;
const S = '[ \\t\\n]';
// In Unicode mode a run without bound can exhaust the stack of the expression engine.
const GAP = `${S}{0,100000}`;
const TAG_NAME = new RegExp(`<(${NAME})`, 'uy');
const ATTRIBUTE = new RegExp(`${S}${GAP}(${NAME})${GAP}=${GAP}`, 'uy');
const ATTRIBUTE_VALUE = /"[^<"]*"|'[^<']*'/y;
const TAG_END = new RegExp(`${S}*(/?)>`, 'y');
const END_TAG = new RegExp(`</(${NAME})${GAP}>`, 'uy');
const INSTRUCTION = new RegExp(`<\\?(${PART})(?:${S}|\\?>)`, 'uy');
const pseudoAttribute = (name: string, value: string): string => `(?:${S}+${name}${S}*=${S}*(?:"${value}"|'${value}'))`;
const DECLARATION = new RegExp(
  `^<\\?xml${pseudoAttribute('version', '1\\.\\d+')}${pseudoAttribute('encoding', '[A-Za-z][\\w.-]*')}?${pseudoAttribute('standalone', '(?:yes|no)')}?${S}*\\?>`,
);
const DOCTYPE = new RegExp(
  `<!DOCTYPE${S}+[^\\s<>[\\]"']+(?:${S}+(?:SYSTEM|PUBLIC)(?:${S}+(?:"[^"]*"|'[^']*')){1,2})?${S}*(?:\\[([^]*?)\\]${S}*)?>`,
  'y',
);

export interface CheckedXml {
  /** Well-formed, without DOCTYPE and processing instructions, each element on its own line still. */
  readonly text: string;
  /** Where the document was cut short: the issue, and the offset from which `text` only closes what was open. */
  readonly cut?: { readonly issue: Issue; readonly offset: number };
}

/** Checks well-formedness, which fast-xml-parser leaves undone. Each method reads one construct and returns its end. */
class Checker {
  private readonly open: string[] = [];
  private rootSeen = false;
  private doctypeSeen = false;
  private kept = '';
  private keptUpTo = 0;

  constructor(
    private readonly text: string,
    private readonly firstLine: number,
  ) {}

  check(): CheckedXml {
    const { text, open } = this;
    const forbidden = FORBIDDEN_CHARACTER.exec(text);
    if (forbidden) throw this.fault(forbidden.index, `XML cannot hold the character ${quote(forbidden[0])}`);
    let at = 0;
    while (at < text.length) {
      const end = text[at] === '<' ? this.markup(at) : this.characters(at);
      if (end === undefined) break;
      at = end;
    }
    const complete = this.kept + text.slice(this.keptUpTo, at);
    if (open.length === 0) {
      if (at === text.length && this.rootSeen) return { text: complete };
      throw this.fault(
        at,
        at < text.length
          ? 'the document ends inside a tag or comment; it may be cut short'
          : 'there is no root element',
      );
    }
    const message = `the document ends before <${open.at(-1)!}> is closed; it may be cut short`;
    const issue = error('malformed-document', message, { line: this.lineAt(text.trimEnd().length) });
    return {
      text: complete + open.reduceRight((tags, name) => `${tags}</${name}>`, ''),
      cut: { issue, offset: complete.length },
    };
  }

  private lineAt(offset: number): number {
    return this.firstLine + countNewlines(this.text, 0, offset);
  }

  private fault(offset: number, cause: string): CvssError {
    return failure('malformed-document', `not well-formed XML: ${cause}`, { line: this.lineAt(offset) });
  }

  private match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.text);
  }

  private after(closer: string, from: number): number | undefined {
    const at = this.text.indexOf(closer, from);
    return at < 0 ? undefined : at + closer.length;
  }

  private drop(start: number, end: number): number {
    const newlines = '\n'.repeat(countNewlines(this.text, start, end));
    this.kept += this.text.slice(this.keptUpTo, start) + (newlines && `<!--${newlines}-->`);
    this.keptUpTo = end;
    return end;
  }

  private checkReferences(content: string, at: number): void {
    const bad = badReference(content);
    if (bad)
      throw this.fault(
        at + bad.index,
        bad[1] ? `the reference ${quote(bad[0])} is not allowed` : 'a bare "&" must be written "&amp;"',
      );
  }

  private characters(at: number): number | undefined {
    const next = this.text.indexOf('<', at);
    if (next < 0 && this.open.length > 0) return undefined;
    const content = this.text.slice(at, next < 0 ? undefined : next);
    const stray = this.open.length === 0 ? content.search(/[^ \t\n]/) : -1;
    if (stray >= 0)
      throw this.fault(
        at + stray,
        `the text ${quote(content.trim())} stands ${this.rootSeen ? 'after' : 'before'} the root element`,
      );
    if (content.includes(']]>')) throw this.fault(at + content.indexOf(']]>'), '"]]>" must be written "]]&gt;"');
    this.checkReferences(content, at);
    return at + content.length;
  }

  /** Undefined where the text ends inside the construct. */
  private markup(at: number): number | undefined {
    const { text } = this;
    if (text[at + 1] === '/') return this.endTag(at);
    if (text[at + 1] === '?') return this.instruction(at);
    if (text[at + 1] !== '!') return this.startTag(at);
    if (text.startsWith('<![CDATA[', at) && this.open.length > 0) return this.after(']]>', at);
    if (!text.startsWith('<!--', at)) return this.doctype(at);
    const end = this.after('-->', at + 4);
    if (end !== undefined && text.indexOf('--', at + 4) < end - 3) throw this.fault(at, 'a comment cannot hold "--"');
    return end;
  }

  /** Throws, unless the text merely ends inside the construct. */
  private broken(at: number, what: string): number | undefined {
    if (!this.text.includes('<', at + 1) && !this.text.trimEnd().endsWith('>')) return undefined;
    throw this.fault(at, `broken ${what} at ${quote(this.text.slice(at, at + 80).split('\n')[0])}`);
  }

  private doctype(at: number): number | undefined {
    const entity = this.rootSeen ? -1 : this.text.indexOf('<!ENTITY', at);
    const doctype = this.rootSeen || this.doctypeSeen ? null : this.match(DOCTYPE, at);
    if (entity >= 0 && (!doctype || doctype[0].includes('<!ENTITY'))) {
      throw failure('malformed-document', 'the document declares an entity; entity declarations are refused', {
        line: this.lineAt(entity),
      });
    }
    this.doctypeSeen = true;
    return doctype ? this.drop(at, at + doctype[0].length) : this.broken(at, 'declaration');
  }

  private instruction(at: number): number | undefined {
    const end = this.after('?>', at + 2);
    const target = this.match(INSTRUCTION, at)?.[1];
    if (end === undefined || target === undefined) return this.broken(at, 'processing instruction');
    if (target.toLowerCase() === 'xml') {
      if (at > 0) throw this.fault(at, 'an XML declaration can stand only at the very start of a document');
      if (!DECLARATION.test(this.text)) return this.broken(at, 'XML declaration');
    }
    return this.drop(at, end);
  }

  private startTag(at: number): number | undefined {
    const name = this.match(TAG_NAME, at)?.[1];
    if (name === undefined) return this.broken(at, 'tag');
    if (this.rootSeen && this.open.length === 0)
      throw this.fault(at, `a second root element <${name}> follows the first`);
    let end = at + 1 + name.length;
    const attributes = new Set<string>();
    for (let attribute; (attribute = this.match(ATTRIBUTE, end));) {
      if (attributes.has(attribute[1]!)) throw this.fault(end, `<${name}> has the attribute ${attribute[1]!} twice`);
      attributes.add(attribute[1]!);
      end += attribute[0].length;
      const value = this.match(ATTRIBUTE_VALUE, end)?.[0];
      if (value === undefined) return this.broken(at, 'tag');
      this.checkReferences(value, end);
      end += value.length;
    }
    const closer = this.match(TAG_END, end);
    if (!closer) return this.broken(at, 'tag');
    if (this.open.length >= MAX_DEPTH) throw tooDeep({ line: this.lineAt(at) });
    this.rootSeen = true;
    if (!closer[1]) this.open.push(name);
    return end + closer[0].length;
  }

  private endTag(at: number): number | undefined {
    const tag = this.match(END_TAG, at);
    if (!tag) return this.broken(at, 'end tag');
    const expected = this.open.pop();
    if (tag[1] !== expected)
      throw this.fault(at, `found </${tag[1]!}> where ${expected ? `<${expected}> is open` : 'no element is open'}`);
    return at + tag[0].length;
  }
}

/** Throws for any fault but an early end. The text's line endings must be `\n`. */
export const checkXml = (text: string, firstLine: number): CheckedXml => new Checker(text, firstLine).check();
