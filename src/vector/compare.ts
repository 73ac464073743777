import { failure } from '../core/issue.js';
import { roundHalfUp } from '../systems/rounding.js';
import { toVector, type VectorLike } from './parse.js';
import { score } from './score.js';
import type { Scores } from './group-scores.js';

/** A metric whose value differs between two vectors. */
export interface MetricChange {
  readonly metric: string;
  readonly name: string;
  readonly from: string;
  readonly to: string;
}

/** What {@link diff} found. */
export interface Difference {
  readonly changes: MetricChange[];
  readonly from: Scores;
  readonly to: Scores;
  /** The change of the overall score. */
  readonly delta: number;
}

/** What changes from one vector to another of the same system. */
export function diff(a: VectorLike, b: VectorLike): Difference {
  const before = toVector(a);
  const after = toVector(b);
  if (before.system !== after.system) {
    const message = `cannot compare the metrics of ${before.system} with those of ${after.system}: no mapping exists`;
    throw failure('unknown-system', message, { value: after.system, expected: before.system });
  }
  const from = score(before);
  const to = score(after);
  const changes = before.catalogue.metrics
    .map(({ code, name }) => ({ metric: code, name, from: before.get(code)!, to: after.get(code)! }))
    .filter((change) => change.from !== change.to);
  return { changes, from, to, delta: roundHalfUp(to.overall - from.overall) };
}

/** The same system and the same values, however they were spelled. */
export function equals(a: VectorLike, b: VectorLike): boolean {
  const first = toVector(a);
  const second = toVector(b);
  return first.system === second.system && String(first) === String(second);
}

/** For `sort`: by overall score, lowest first, then by base score, then by text. 0 only for equal vectors. */
export function compare(a: VectorLike, b: VectorLike): number {
  const first = toVector(a);
  const second = toVector(b);
  const x = score(first);
  const y = score(second);
  return (
    Math.sign(x.overall - y.overall || x.base - y.base) ||
    Number(String(first) > String(second)) - Number(String(first) < String(second))
  );
}
