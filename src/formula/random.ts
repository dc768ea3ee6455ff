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
