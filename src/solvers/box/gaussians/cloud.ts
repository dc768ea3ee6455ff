/**
 * Gaussian particles (Moeleker 2000). Each has an amount a, a centre X and a width matrix C, and adds
 *   a exp(-(x - X).C^-1 (x - X))/sqrt(pi^d det C)
 * to the scalar. C is the square of the thesis's core times the inverse of its shape matrix.
 */
import { range } from 'd3-array';
import type { Kernels } from '../../../kernels/kernels';

/** Where entry (i, j) of a symmetric matrix is kept: 00, 01, 11, 02, 12, 22. */
export const entryOf = (i: number, j: number): number => (Math.max(i, j) * (Math.max(i, j) + 1)) / 2 + Math.min(i, j);
export const DIAGONAL = [0, 2, 5];

/** Inverts a symmetric matrix of three rows in place, and returns the determinant that it had. */
export function invert(m: Float64Array): number {
  const xx = m[2] * m[5] - m[4] * m[4];
  const xy = m[3] * m[4] - m[1] * m[5];
  const xz = m[1] * m[4] - m[3] * m[2];
  const yy = m[0] * m[5] - m[3] * m[3];
  const yz = m[1] * m[3] - m[0] * m[4];
  const zz = m[0] * m[2] - m[1] * m[1];
  const determinant = m[0] * xx + m[1] * xy + m[3] * xz;
  m[0] = xx / determinant;
  m[1] = xy / determinant;
  m[2] = yy / determinant;
  m[3] = xz / determinant;
  m[4] = yz / determinant;
  m[5] = zz / determinant;
  return determinant;
}

export class Cloud {
  readonly amounts: Float64Array;
  /** An array for each axis of the grid. */
  readonly centres: Float64Array[];
  /** An array for each entry of C; round particles keep the first only. */
  readonly widths: Float64Array[];
  /** The number of particles, as an array so that a checkpoint holds it. */
  readonly tally = new Float64Array(1);
  /** What `measureWidths` found: the least and the greatest eigenvalue of C. */
  least = 0;
  greatest = 0;
  private readonly matrix = new Float64Array(6);

  constructor(
    kernels: Kernels,
    readonly capacity: number,
    readonly dimensions: number,
    isRound: boolean,
  ) {
    const arrays = (count: number): Float64Array[] => range(count).map(() => kernels.allocate(capacity));
    [this.amounts] = arrays(1);
    this.centres = arrays(dimensions);
    this.widths = arrays(isRound ? 1 : entryOf(0, dimensions));
  }

  get count(): number {
    return this.tally[0];
  }

  get isRound(): boolean {
    return this.widths.length === 1;
  }

  add(amount: number, centre: ArrayLike<number>, width: ArrayLike<number>): void {
    const n = this.tally[0]++;
    this.amounts[n] = amount;
    for (let i = 0; i < this.dimensions; i++) this.centres[i][n] = centre[i];
    for (let i = 0; i < this.widths.length; i++) this.widths[i][n] = width[i];
  }

  /** C + shift I, filled out to three rows as the identity, in an array that the next call reuses. */
  widthOf(n: number, shift = 0): Float64Array {
    const { matrix, widths, dimensions } = this;
    for (let i = 0; i < 6; i++) matrix[i] = i < widths.length ? widths[i][n] : 0;
    for (let i = 0; i < 3; i++)
      matrix[DIAGONAL[i]] = i < dimensions ? widths[widths.length > 1 ? DIAGONAL[i] : 0][n] + shift : 1;
    return matrix;
  }

  /** In three dimensions, by the trigonometric solution of the cubic (Smith 1961). */
  measureWidths(n: number): void {
    if (this.isRound) return void (this.least = this.greatest = this.widths[0][n]);
    const m = this.widthOf(n);
    if (this.dimensions === 2) {
      const radius = Math.sqrt((m[0] - m[2]) ** 2 / 4 + m[1] * m[1]);
      this.least = (m[0] + m[2]) / 2 - radius;
      this.greatest = (m[0] + m[2]) / 2 + radius;
      return;
    }
    const mean = (m[0] + m[2] + m[5]) / 3;
    for (const i of DIAGONAL) m[i] -= mean;
    const size = Math.sqrt((m[0] ** 2 + m[2] ** 2 + m[5] ** 2 + 2 * (m[1] ** 2 + m[3] ** 2 + m[4] ** 2)) / 6);
    const angle = Math.acos(Math.max(-1, Math.min(1, invert(m) / (2 * size ** 3) || 0))) / 3;
    this.least = mean + 2 * size * Math.cos(angle + (2 * Math.PI) / 3);
    this.greatest = mean + 2 * size * Math.cos(angle);
  }

  /** The least eigenvalue of any particle. */
  narrowest(): number {
    let narrowest = Infinity;
    for (let n = 0; n < this.count; n++) {
      this.measureWidths(n);
      narrowest = Math.min(narrowest, this.least);
    }
    return narrowest;
  }

  /** The greatest eigenvalue over the least, as the thesis has it: the square of the ratio of the axes. */
  aspectRatios(): Float64Array {
    return new Float64Array(this.count).map((_, n) => {
      this.measureWidths(n);
      return this.greatest / this.least;
    });
  }
}
