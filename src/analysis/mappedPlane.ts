/** Between the grid coordinates of a mapped plane and true ones. Each cell is two flat triangles, as it is drawn. */
import type { PlaneMap } from '../case/planeMap';
import { type Block, thinned } from './fieldGrid';
import { evenlySpaced, fractionalIndex, type Point, valueAtIndex } from './interpolation';

export type Pair = readonly [x: number, z: number];

/** A point this far outside a triangle, in its own size, is on its edge. */
const EDGE = 1e-6;
const MOST_BINS = 256;

const extentOf = (values: Float64Array): Pair => [
  values.reduce((a, b) => Math.min(a, b)),
  values.reduce((a, b) => Math.max(a, b)),
];

export class MappedPlane implements PlaneMap<Float64Array> {
  readonly x: Float64Array;
  readonly z: Float64Array;
  readonly trueX: Float64Array;
  readonly trueZ: Float64Array;
  readonly turnsVelocity: boolean;
  /** The least and the greatest true x, and likewise z. */
  readonly extents: readonly Pair[];
  private bins?: number[][];
  private lastCell = 0;

  constructor(map: PlaneMap) {
    [this.x, this.z, this.trueX, this.trueZ] = [map.x, map.z, map.trueX, map.trueZ].map((values) =>
      Float64Array.from(values),
    );
    this.turnsVelocity = map.turnsVelocity;
    this.extents = [this.trueX, this.trueZ].map(extentOf);
  }

  /** Enough to tell maps apart in the key of a cache. */
  toJSON(): unknown {
    return this.extents;
  }

  /** With at most so many points along each axis, as plain numbers. */
  thinned(most: number): PlaneMap<number[]> {
    const [columns, rows] = [this.x, this.z].map(({ length }) => thinned(length, most));
    const kept = (values: Float64Array): number[] =>
      rows.flatMap((k) => columns.map((i) => values[k * this.x.length + i]));
    const [x, z] = [columns.map((i) => this.x[i]), rows.map((k) => this.z[k])];
    return { x, z, trueX: kept(this.trueX), trueZ: kept(this.trueZ), turnsVelocity: this.turnsVelocity };
  }

  /** The lower left point of the cell that holds a grid position, and the shares of its sides. */
  private cellAt(x: number, z: number): [corner: number, along: number, up: number] {
    const [i, k] = [fractionalIndex(this.x, x), fractionalIndex(this.z, z)];
    const [column, row] = [Math.min(Math.floor(i), this.x.length - 2), Math.min(Math.floor(k), this.z.length - 2)];
    return [row * this.x.length + column, i - column, k - row];
  }

  /** The change of a true coordinate along the two sides of the triangle below or above a cell's diagonal. */
  private sides(values: Float64Array, corner: number, isBelow: boolean): Pair {
    const far = corner + this.x.length + 1;
    return isBelow
      ? [values[corner + 1] - values[corner], values[far] - values[corner + 1]]
      : [values[far] - values[far - 1], values[far - 1] - values[corner]];
  }

  toTrue(x: number, z: number): Pair {
    const [corner, along, up] = this.cellAt(x, z);
    const [trueX, trueZ] = [this.trueX, this.trueZ].map((values) => {
      const [byColumn, byRow] = this.sides(values, corner, along >= up);
      return values[corner] + along * byColumn + up * byRow;
    });
    return [trueX, trueZ];
  }

  /** The true vectors of a unit of x and of a unit of z. */
  tangents(x: number, z: number): [Pair, Pair] {
    const [corner, along, up] = this.cellAt(x, z);
    const [column, row] = [corner % this.x.length, Math.floor(corner / this.x.length)];
    const [width, height] = [this.x[column + 1] - this.x[column], this.z[row + 1] - this.z[row]];
    const [ofX, ofZ] = [this.trueX, this.trueZ].map((values) => {
      const [below, above] = [this.sides(values, corner, true), this.sides(values, corner, false)];
      return [((1 - up) * below[0] + up * above[0]) / width, (along * below[1] + (1 - along) * above[1]) / height];
    });
    return [
      [ofX[0], ofZ[0]],
      [ofX[1], ofZ[1]],
    ];
  }

  private inCell(corner: number, trueX: number, trueZ: number): Pair | undefined {
    const [right, up] = [trueX - this.trueX[corner], trueZ - this.trueZ[corner]];
    for (const isBelow of [true, false]) {
      const [[a, b], [c, d]] = [this.sides(this.trueX, corner, isBelow), this.sides(this.trueZ, corner, isBelow)];
      const [s, t] = [(d * right - b * up) / (a * d - b * c), (a * up - c * right) / (a * d - b * c)];
      if (!(Math.min(s, t) >= -EDGE && Math.max(s, t) <= 1 + EDGE && (isBelow ? s - t : t - s) >= -EDGE)) continue;
      const [column, row] = [corner % this.x.length, Math.floor(corner / this.x.length)];
      this.lastCell = corner;
      return [
        this.x[column] + s * (this.x[column + 1] - this.x[column]),
        this.z[row] + t * (this.z[row + 1] - this.z[row]),
      ];
    }
    return undefined;
  }

  private binOf(value: number, axis: number): number {
    const [low, high] = this.extents[axis];
    return Math.max(0, Math.min(MOST_BINS - 1, Math.floor((MOST_BINS * (value - low)) / (high - low)))) || 0;
  }

  private sortCells(): number[][] {
    const [bins, columns] = [Array.from({ length: MOST_BINS ** 2 }, (): number[] => []), this.x.length];
    for (let corner = 0; corner < columns * (this.z.length - 1); corner++) {
      if (corner % columns === columns - 1) continue;
      const [across, up] = [this.trueX, this.trueZ].map((values, axis) =>
        [0, 1, columns, columns + 1].map((offset) => this.binOf(values[corner + offset], axis)),
      );
      for (let k = Math.min(...up); k <= Math.max(...up); k++)
        for (let i = Math.min(...across); i <= Math.max(...across); i++) bins[k * MOST_BINS + i].push(corner);
    }
    return bins;
  }

  /** Nothing, outside the grid. */
  toGrid(trueX: number, trueZ: number): Pair | undefined {
    let found = this.inCell(this.lastCell, trueX, trueZ);
    if (found) return found;
    this.bins ??= this.sortCells();
    for (const corner of this.bins[this.binOf(trueZ, 1) * MOST_BINS + this.binOf(trueX, 0)])
      if ((found = this.inCell(corner, trueX, trueZ))) break;
    return found;
  }

  /** Of a block in grid coordinates, at a true point; not a number outside. */
  valueAt(block: Block, [trueX, y, trueZ]: Point): number {
    const at = this.toGrid(trueX, trueZ);
    return at
      ? valueAtIndex(
          block,
          fractionalIndex(block.x, at[0]),
          fractionalIndex(block.y, y),
          fractionalIndex(block.z, at[1]),
        )
      : NaN;
  }

  /** The closed line along the walls. */
  outline(): Pair[] {
    const [columns, rows] = [this.x.length, this.z.length];
    const side = (first: number, step: number, count: number): number[] =>
      Array.from({ length: count - 1 }, (_, n) => first + n * step);
    const around = [
      side(0, 1, columns),
      side(columns - 1, columns, rows),
      side(columns * rows - 1, -1, columns),
      side(columns * (rows - 1), -columns, rows),
      [0],
    ];
    return around.flat().map((n) => [this.trueX[n], this.trueZ[n]]);
  }

  /**
   * Blocks on one grid, at even true coordinates with this many along the longer side, and not a number outside.
   * Three blocks are the velocity, which comes out in Cartesian components.
   */
  straighten(blocks: readonly Block[], points: number): Block[] {
    const longest = Math.max(...this.extents.map(([low, high]) => high - low));
    const [x, z] = this.extents.map(([low, high]) =>
      evenlySpaced(low, high, Math.max(points >> 2, Math.round((points * (high - low)) / longest))),
    );
    const { y } = blocks[0];
    const results = blocks.map(() => ({ x, y, z, values: new Float64Array(x.length * y.length * z.length).fill(NaN) }));
    for (let k = 0; k < z.length; k++) {
      for (let i = 0; i < x.length; i++) {
        const at = this.toGrid(x[i], z[k]);
        if (!at) continue;
        const [column, row] = [fractionalIndex(blocks[0].x, at[0]), fractionalIndex(blocks[0].z, at[1])];
        const units =
          blocks.length === 3 && this.turnsVelocity
            ? this.tangents(...at).map((side) => side.map((part) => part / Math.hypot(...side)))
            : undefined;
        for (let j = 0; j < y.length; j++) {
          const values = blocks.map((block) => valueAtIndex(block, column, j, row));
          if (units)
            [values[0], values[2]] = [0, 1].map((axis) => values[0] * units[0][axis] + values[2] * units[1][axis]);
          values.forEach((value, n) => (results[n].values[(k * y.length + j) * x.length + i] = value));
        }
      }
    }
    return results;
  }
}
