// Far above the float error of any formula here, and far below the distance at which any of their
// exact results misses a rounding boundary. The exact-arithmetic tests hold both to that.
const TOLERANCE = 1e-10;

/** Rounds up to one decimal. A value that only float error lifts above a tenth stays on it. */
export const roundUp = (value: number): number => Math.ceil(value * 10 - TOLERANCE) / 10 + 0;

/** Rounds to one decimal, halves away from zero, even where float error leaves a half just short. */
export function roundHalfUp(value: number): number {
  const size = Math.floor(Math.abs(value) * 10 + 0.5 + TOLERANCE) / 10;
  return value < 0 ? 0 - size : size;
}
