/** Fourier and cosine transforms of one vector of lines. */
import type { Pair, Pass, View } from './pass';

/** One side of a transform. Element j lies `offsets[j]` into both parts; at -1 it reads as zero, or is dropped. */
export interface Lines extends Pair {
  readonly offsets: readonly number[];
  /** How far on the next transform's data lie, if they are not likely to be in the cache. */
  readonly ahead?: number;
}

const BUTTERFLIES = [1, 2, 3, 4, 5, 8];

/**
 * Mostly fours: longer butterflies spill registers, and measured no faster. Vectors wider than two lanes gain from
 * one eight in place of a four and a two. Primes above 5 must go between two butterflies.
 */
export function radicesOf(length: number, lanes: number): number[] {
  const factors: number[] = [];
  let rest = length;
  for (const radix of [4, 5, 3, 2]) for (; rest % radix === 0; rest /= radix) factors.push(radix);
  if (lanes > 2 && factors[0] === 4 && factors.at(-1) === 2) factors[0] *= factors.pop() as number;
  const primes: number[] = [];
  for (let prime = 7; rest > 1; prime += 2) for (; rest % prime === 0; rest /= prime) primes.push(prime);
  const [first = 1, ...others] = factors;
  return [first, ...primes, ...(others.length ? others : [1])];
}

/** [cos, sin] of 2 pi numerator/denominator, by symmetry from the first octant, so that quarter turns are exact. */
export function unitRoot(numerator: number, denominator: number): [number, number] {
  const quarters = Math.round((4 * numerator) / denominator);
  const angle = (Math.PI * (4 * numerator - quarters * denominator)) / (2 * denominator);
  const turns = [Math.cos(angle), Math.sin(angle), -Math.cos(angle), -Math.sin(angle)];
  return [turns[-quarters & 3], turns[(1 - quarters) & 3]];
}

function twiddlesOf([first, ...radices]: number[]): number[] {
  const values: number[] = [];
  let span = first;
  for (const radix of radices) {
    for (let k = 0; k < span; k++) for (let j = 1; j < radix; j++) values.push(...unitRoot(-j * k, span * radix));
    if (!BUTTERFLIES.includes(radix)) for (let j = 0; j < radix; j++) values.push(...unitRoot(-j, radix));
    span *= radix;
  }
  return values;
}

const digitReversed = (radices: readonly number[]): number[] =>
  radices.reduce(
    (order, radix) => Array.from({ length: radix }, (_, j) => order.map((i) => j + radix * i)).flat(),
    [0],
  );

function writeLines(pass: Pass, lines: Lines, order?: readonly number[]): void {
  if (!lines.offsets.every(Number.isInteger)) throw new RangeError('Offsets must be whole numbers');
  pass.pair(lines, lines.offsets.reduce((a, b) => Math.max(a, b), 0) + pass.lanes);
  pass.table(order?.map((j) => lines.offsets[j]) ?? lines.offsets);
  pass.integers(lines.ahead ?? 0);
}

/** Writes the plan, and returns the orders in which it reads and writes the elements. */
function writePlan(pass: Pass, length: number): [number[], number[]] {
  const radices = radicesOf(length, pass.lanes);
  const twiddles = pass.constants(`twiddles ${length}`, () => twiddlesOf(radices));
  const workLength = 4 * length * pass.lanes;
  pass.integers(length);
  pass.table([...radices, 0]);
  pass.address(twiddles, 0);
  pass.address(pass.scratch(workLength), workLength);
  const last = radices[radices.length - 1];
  return [
    digitReversed(radices),
    Array.from({ length }, (_, i) => Math.floor(i / last) + (i % last) * (length / last)),
  ];
}

function lengthOf(source: Lines, target: Lines, least: number): number {
  const { length } = source.offsets;
  if (length < least || target.offsets.length !== length)
    throw new RangeError(`Cannot transform ${length} points into ${target.offsets.length}`);
  return length;
}

const swapped = (lines: Lines): Lines => ({ ...lines, re: lines.im, im: lines.re });
const workOf = (length: number): number => 5 * length * Math.log2(length + 1);

/** X_q = sum_j x_j exp(-+ 2 pi i j q/n), with - going forward. Unscaled. The two sides may overlap. */
export function fourier(pass: Pass, direction: 'forward' | 'inverse', source: Lines, target: Lines): void {
  const length = lengthOf(source, target, 1);
  const sides = direction === 'forward' ? [source, target] : [swapped(source), swapped(target)];
  pass.scope(() =>
    pass.emit('fourier', workOf(length), () =>
      writePlan(pass, length).forEach((order, i) => writeLines(pass, sides[i], order)),
    ),
  );
}

export const interleaved = (pass: Pass, rows: View): Pair => ({ re: rows, im: rows.at(pass.lanes) });
export const evenlySpaced = (count: number, stride: number): number[] =>
  Array.from({ length: count }, (_, i) => i * stride);

export function copyLines(pass: Pass, source: Lines, target: Lines): void {
  const length = lengthOf(source, target, 1);
  pass.emit('copyLines', 2 * length, () => {
    pass.integers(length);
    for (const lines of [source, target]) writeLines(pass, lines);
  });
}

/** A cosine or sine transform, with the weights of native/kernels/cosine.h for its n. */
function folded(
  pass: Pass,
  kind: 'cosine' | 'sine',
  source: Lines,
  target: Lines,
  weightsFor: (n: number) => number[],
): void {
  const n = lengthOf(source, target, 2) - 1;
  const weights = pass.constants(`folded ${n} ${weightsFor(n)}`, () => [
    ...weightsFor(n),
    ...Array.from({ length: n + 1 }, (_, j) => unitRoot(j, 2 * n)).flat(),
  ]);
  pass.scope(() =>
    pass.emit(kind, workOf(n), () => {
      const rows = {
        ...interleaved(pass, pass.scratch(2 * (n + 1) * pass.lanes)),
        offsets: evenlySpaced(n, 2 * pass.lanes),
      };
      const orders = writePlan(pass, n);
      writeLines(pass, source);
      writeLines(pass, target);
      for (const order of orders) writeLines(pass, rows, order);
      pass.address(weights, 2 * n + 5);
    }),
  );
}

/** Between coefficients a_k and values f_j = sum_k a_k cos(pi j k/n), both n + 1 long. Forward gives the coefficients. */
export function cosine(pass: Pass, direction: 'forward' | 'inverse', source: Lines, target: Lines): void {
  folded(pass, 'cosine', source, target, (n) => (direction === 'forward' ? [1, 1 / n, 2 / n] : [2, 1, 1]));
}

/**
 * The Fourier transform of length 2n, scaled as a mean going forward, of data that are even or odd about the ends of
 * their n + 1 points: f_j = c_0 + 2 sum_k c_k cos(pi j k/n), or 2i sum_k c_k sin(pi j k/n), for 0 < k < n.
 */
export function mirrored(
  pass: Pass,
  direction: 'forward' | 'inverse',
  isOdd: boolean,
  source: Lines,
  target: Lines,
): void {
  folded(pass, isOdd ? 'sine' : 'cosine', source, target, (n) =>
    direction === 'forward' ? [1, 1 / n, (isOdd ? -1 : 1) / n] : [1, 2, 2],
  );
}
