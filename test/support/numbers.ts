/** Repeatable numbers in (-1, 1). */
export function seededRandom(seed) {
  let state = seed;
  return () => (2 * (state = (48_271 * state) % 2_147_483_647)) / 2_147_483_647 - 1;
}

/** Not a number if the lengths differ or either holds one. */
export const largestDifference = (a, b) =>
  a.length === b.length ? a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0) : NaN;
