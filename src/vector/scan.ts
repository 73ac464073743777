import { MAX_VECTOR_LENGTH } from '../core/limits.js';
import { systems } from '../systems/registry.js';
import { blankChoices, type System } from '../systems/system.js';
import { Vector } from './vector.js';

const NO_PAIR = -1;

/** A pair's first three bytes are its head and the next four, up to its slash, its tail. */
const HEAD_LENGTH = 3;
const MAX_PAIR_LENGTH = 7;

const CELLS = 3;

const packed = (text: string): number =>
  new TextEncoder().encode(text).reduceRight((word, byte) => (word << 8) | byte, 0);

/** A hash table from the bytes of `METRIC:VALUE/` to `metric << 16 | choice`. Longer pairs are left to the full parser. */
class PairTable {
  /** Head, tail and entry, side by side. */
  private readonly cells: Int32Array;
  private readonly mask: number;

  constructor({ metrics }: System) {
    const pairs = metrics.flatMap(({ code, index, values }) =>
      values.map((value, choice) => ({ text: `${code}:${value.code}`, entry: (index << 16) | choice })),
    );
    // Mostly empty, so that a look-up rarely needs a second try.
    const size = 2 ** Math.ceil(Math.log2(pairs.length * 16));
    this.mask = size - 1;
    this.cells = new Int32Array(size * CELLS).fill(NO_PAIR);
    for (const { text, entry } of pairs.filter(({ text }) => text.length <= MAX_PAIR_LENGTH)) {
      const head = packed(text.slice(0, HEAD_LENGTH));
      const tail = packed(`${text}/`.slice(HEAD_LENGTH, MAX_PAIR_LENGTH));
      this.cells.set([head, tail, entry], this.cellOf(head, tail));
    }
  }

  find(head: number, tail: number): number {
    return this.cells[this.cellOf(head, tail) + 2]!;
  }

  /** Where a pair is, or the free place where it would be. */
  private cellOf(head: number, tail: number): number {
    const { cells, mask } = this;
    for (let slot = Math.imul(head ^ Math.imul(tail, 0x85ebca6b), 0x9e3779b1) >>> 16; ; slot++) {
      const cell = (slot & mask) * CELLS;
      if ((cells[cell] === head && cells[cell + 1] === tail) || cells[cell] === NO_PAIR) return cell;
    }
  }
}

const SLASH = 0x2f;

// Reading bytes four at a time is about twice as fast as reading a string's characters.
// Some hosts, such as jsdom, have no encoder; there the full parser does all the work.
const encoder = typeof TextEncoder === 'undefined' ? undefined : new TextEncoder();
const bytes = new Uint8Array(MAX_VECTOR_LENGTH + 8);
const words = new DataView(bytes.buffer);

/** The top bit of each byte that is a slash; exact up to the first one, which is all that counts. */
function slashBits(word: number): number {
  const zeroed = word ^ 0x2f2f2f2f;
  return (zeroed - 0x01010101) & ~zeroed & 0x80808080;
}

class Scanner {
  private readonly start: number[];
  private pairs: PairTable | undefined;
  private readonly requiredCount: number;

  private readonly blank: number[];

  constructor(private readonly system: System) {
    this.start = Array.from(system.writesPrefix ? `${system.id}/` : '', (char) => char.charCodeAt(0));
    this.blank = blankChoices(system);
    this.requiredCount = system.metrics.filter(({ required }) => required).length;
  }

  /** The text's bytes are in the buffer, with a slash after them. */
  scan(text: string): Vector | undefined {
    const { system, requiredCount, start } = this;
    for (let i = 0; i < start.length; i++) if (bytes[i] !== start[i]) return undefined;
    const pairs = (this.pairs ??= new PairTable(system));
    const choices = this.blank.slice();
    // A bit for each metric. Past 32 metrics two share one, which at worst leaves the text to the full parser.
    let seen = 0;
    let previous = -1;
    let isOrdered = true;
    let required = 0;
    // Turns negative once an optional metric is spelled out as Not Defined.
    let zeroChoices = 0;
    for (let at = start.length, end = text.length; at <= end;) {
      const tail = words.getInt32(at + HEAD_LENGTH, true);
      const slashes = slashBits(tail);
      const upToSlash = slashes ^ (slashes - 1);
      const entry = pairs.find(words.getInt32(at, true) & 0xffffff, tail & upToSlash);
      const metric = entry >> 16;
      if (entry === NO_PAIR || seen & (1 << metric)) return undefined;
      seen |= 1 << metric;
      if (metric < previous) isOrdered = false;
      previous = metric;
      choices[metric] = entry & 0xffff;
      // A system lists its required metrics first.
      if (metric < requiredCount) required++;
      else zeroChoices |= (entry & 0xffff) - 1;
      at += HEAD_LENGTH + 4 - (Math.clz32(upToSlash) >> 3);
      if (slashes === 0 && bytes[at++] !== SLASH) return undefined;
    }
    if (required < requiredCount || (!isOrdered && system.fixedOrder)) return undefined;
    const isCanonical = isOrdered && (system.wholeGroups ? previous < requiredCount : zeroChoices >= 0);
    return new Vector(system, choices, true, isCanonical ? text : undefined);
  }
}

let scanners: Scanner[] = [];
let latest: Scanner | undefined;

/** The fast path: reads a complete, faultless vector, and gives up on anything else. */
export function scanVector(text: string): Vector | undefined {
  const end = text.length;
  // Anything but ASCII takes more bytes than characters.
  if (end > MAX_VECTOR_LENGTH || encoder?.encodeInto(text, bytes).written !== end) return undefined;
  bytes[end] = SLASH;
  const likely = latest?.scan(text);
  if (likely) return likely;
  if (scanners.length !== systems().length) scanners = systems().map((system) => new Scanner(system));
  for (const scanner of scanners) {
    const vector = scanner.scan(text);
    if (!vector) continue;
    latest = scanner;
    return vector;
  }
  return undefined;
}
