import { MAX_VECTOR_LENGTH } from '../core/limits.js';
import { systems } from '../systems/registry.js';
import { blankChoices, type System } from '../systems/system.js';
import { HEAD_LENGTH, NO_PAIR, PairTable } from './pair-table.js';
import { Vector } from './vector.js';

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
