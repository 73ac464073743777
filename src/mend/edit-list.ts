import { getOrAdd } from '../core/collections.js';

/** Puts `text` in the place of `length` characters. */
export interface Edit {
  readonly start: number;
  readonly length: number;
  readonly text: string;
}

const inOrder = (a: Omit<Edit, 'text'>, b: Omit<Edit, 'text'>): number =>
  a.start - b.start || Math.sign(a.length) - Math.sign(b.length);

/** All edits to a document, packed: a long feed may need millions, but few distinct texts. */
export class EditList {
  size = 0;
  /** Start, length and number of the text, side by side. */
  private numbers = new Float64Array(3 * 64);
  private readonly texts: string[] = [];
  private readonly textNumbers = new Map<string, number>();

  addAll(edits: readonly Edit[]): void {
    const joined: Edit[] = [];
    for (const edit of edits.toSorted(inOrder)) {
      const last = joined.at(-1);
      if (last && last.start + last.length === edit.start)
        joined[joined.length - 1] = {
          start: last.start,
          length: last.length + edit.length,
          text: last.text + edit.text,
        };
      else joined.push(edit);
    }
    for (const edit of joined) this.add(edit);
  }

  private add({ start, length, text }: Edit): void {
    if (this.size * 3 === this.numbers.length) {
      const grown = new Float64Array(this.numbers.length * 2);
      grown.set(this.numbers);
      this.numbers = grown;
    }
    const number = getOrAdd(this.textNumbers, text, () => this.texts.push(text) - 1);
    this.numbers.set([start, length, number], this.size++ * 3);
  }

  private at(index: number): Edit {
    const { numbers } = this;
    return { start: numbers[index * 3]!, length: numbers[index * 3 + 1]!, text: this.texts[numbers[index * 3 + 2]!]! };
  }

  /** In document order. Of two edits to one place, the first counts. */
  *[Symbol.iterator](): Generator<Edit> {
    const order = Uint32Array.from({ length: this.size }, (_, index) => index).sort(
      (a, b) => inOrder(this.at(a), this.at(b)) || a - b,
    );
    let end = 0;
    for (const index of order) {
      const edit = this.at(index);
      if (edit.start < end) continue;
      end = edit.start + edit.length;
      yield edit;
    }
  }
}

/** Applies edits, which come in order, to text that stands at `offset` in their document. */
export function applyEdits(text: string, offset: number, edits: Iterable<Edit>): string {
  let edited = '';
  let at = 0;
  for (const { start, length, text: put } of edits) {
    edited += text.slice(at, start - offset) + put;
    at = start - offset + length;
  }
  return edited + text.slice(at);
}
