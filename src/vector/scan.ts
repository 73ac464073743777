import { systems } from '../systems/registry.js';
import type { System } from '../systems/system.js';
import { Vector } from './vector.js';

const ALPHABET = 128;
const SLASH = 0x2f;

/**
 * A trie of a system's `METRIC:VALUE/` pairs. An entry is the offset of the next row, 0 for a dead end,
 * or, at the closing slash, the complement of `metric << 16 | choice`.
 */
function buildTrie({ metrics }: System): Int32Array {
  const entries = new Map<number, number>();
  let rows = 1;
  for (const metric of metrics) {
    for (const [choice, value] of metric.values.entries()) {
      let row = 0;
      for (const char of `${metric.code}:${value.code}`) {
        const at = row + char.charCodeAt(0);
        if (!entries.has(at)) entries.set(at, rows++ * ALPHABET);
        row = entries.get(at)!;
      }
      entries.set(row + SLASH, ~((metric.index << 16) | choice));
    }
  }
  const trie = new Int32Array(rows * ALPHABET);
  for (const [at, entry] of entries) trie[at] = entry;
  return trie;
}

class Scanner {
  readonly start: string;
  private trie: Int32Array | undefined;
  private readonly requiredCount: number;

  constructor(private readonly system: System) {
    this.start = system.writesPrefix ? `${system.id}/` : '';
    this.requiredCount = system.metrics.filter(({ required }) => required).length;
  }

  scan(text: string): Vector | undefined {
    const { system, requiredCount } = this;
    const trie = (this.trie ??= buildTrie(system));
    const choices = system.blank.slice();
    const end = text.length;
    let previous = -1;
    let required = 0;
    let row = 0;
    for (let at = this.start.length; at <= end; at++) {
      const char = at < end ? text.charCodeAt(at) : SLASH;
      row = char < ALPHABET ? trie[row + char]! : 0;
      if (row > 0) continue;
      const metric = ~row >> 16;
      // Rising order rules out repeats, too.
      if (metric <= previous) return undefined;
      choices[metric] = ~row & 0xffff;
      if (metric < requiredCount) required++;
      previous = metric;
      row = 0;
    }
    return required === requiredCount ? new Vector(system, choices) : undefined;
  }
}

let scanners: Scanner[] = [];
let latest: Scanner | undefined;

/** The fast path: reads a complete, faultless vector in the standard's order, and gives up on anything else. */
export function scanVector(text: string): Vector | undefined {
  if (latest && text.startsWith(latest.start)) {
    const vector = latest.scan(text);
    if (vector) return vector;
  }
  if (scanners.length !== systems().length) scanners = systems().map((system) => new Scanner(system));
  for (const scanner of scanners) {
    const vector = text.startsWith(scanner.start) ? scanner.scan(text) : undefined;
    if (!vector) continue;
    latest = scanner;
    return vector;
  }
  return undefined;
}
