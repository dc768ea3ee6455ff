/** Random numbers for fields of modes. */
import { uniformStream } from '../formula/random';

export { uniformStream };

/** A stream of standard normal numbers, named by whole numbers. */
export function normalStream(...keys: number[]): () => number {
  const uniform = uniformStream(...keys);
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** +1 or -1 such that a mode and its opposite, times their signs, are the same mode; 0 for the mean. */
export const orientation = (modes: readonly number[]): number => Math.sign(modes.find((mode) => mode !== 0) ?? 0);
