/** Random numbers that are a function of where they are used, so that no thread, rank or grid size changes them. */

/** The finaliser of MurmurHash3 (Appleby 2011): each bit of the input moves half of those of the output. */
function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** A stream of numbers between 0 and 1, named by whole numbers. */
export function uniformStream(...keys: number[]): () => number {
  let state = keys.reduce((hash, key) => mix(hash + 0x9e3779b9 + mix(key | 0)), 0);
  return () => (mix((state = (state + 0x9e3779b9) | 0)) + 0.5) / 2 ** 32;
}

/** Likewise, of standard normal numbers. */
export function normalStream(...keys: number[]): () => number {
  const uniform = uniformStream(...keys);
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** +1 or -1 such that a mode and its opposite, times their signs, are the same mode; 0 for the mean. */
export const orientation = (modes: readonly number[]): number => Math.sign(modes.find((mode) => mode !== 0) ?? 0);
