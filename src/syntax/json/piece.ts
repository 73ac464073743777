import { getOrAdd } from '../../core/collections.js';
import { error, type Issue } from '../../core/issue.js';
import { keysOf, pointer } from '../../core/json.js';
import { detached, lineFinder, quote } from '../../core/text.js';
import { keylessAt, membersOf, opensContainer, readKey, skipSpace, type MemberBounds } from './scan.js';

/** The text of one value that `JSON.parse` took. It finds again what parsing forgets, and only when asked. */
export class JsonPiece {
  private containers: Map<number, Map<string, MemberBounds>> | undefined;
  private lines: ((offset: number) => number) | undefined;

  constructor(
    /** It begins with the white space and key before the value. */
    public text: string,
    /** Of `text` in the document. */
    readonly offset = 0,
    private readonly firstLine = 1,
    readonly path = '',
  ) {}

  /** A slice keeps the whole chunk alive that it was cut from, so a piece that is kept for long takes a copy. */
  detach(): void {
    this.text = detached(this.text);
  }

  private membersAt(start: number): Map<string, MemberBounds> {
    const { text } = this;
    return getOrAdd((this.containers ??= new Map<number, Map<string, MemberBounds>>()), start, () => {
      const members = new Map<string, MemberBounds>();
      for (const member of opensContainer(text, start) ? membersOf(text, start) : [])
        members.set(text[start] === '[' ? String(members.size) : member.key, member);
      return members;
    });
  }

  /** The member at a JSON Pointer, or the nearest one around it. */
  locate(path: string): MemberBounds {
    const first = skipSpace(this.text, 0);
    let member = readKey(this.text, first) ?? keylessAt(first);
    member.end = this.text.trimEnd().length;
    for (const key of keysOf(path.slice(this.path.length))) {
      const inner = this.membersAt(member.start).get(key);
      if (!inner) break;
      member = inner;
    }
    return member;
  }

  private lineAt(offset: number): number {
    return (this.lines ??= lineFinder(this.text, this.firstLine))(offset);
  }

  lineOf(path: string): number | undefined {
    return path.startsWith(this.path) ? this.lineAt(this.locate(path).keyStart) : undefined;
  }

  /** The keys that an object has twice, at or below a pointer. `JSON.parse` lets the last one win. */
  repeatedKeys(path: string): Issue[] {
    const issues: Issue[] = [];
    const visit = (start: number, at: string): void => {
      if (!opensContainer(this.text, start)) return;
      const seen = new Set<string>();
      for (const { key, keyStart, start: inner } of membersOf(this.text, start)) {
        const name = this.text[start] === '[' ? String(seen.size) : key;
        const place = { line: this.lineAt(keyStart), path: pointer(at, name) };
        if (seen.has(name)) issues.push(error('duplicate-metric', `the key ${quote(key)} is given twice`, place));
        seen.add(name);
        visit(inner, place.path);
      }
    };
    visit(this.locate(path).start, path);
    return issues;
  }
}
