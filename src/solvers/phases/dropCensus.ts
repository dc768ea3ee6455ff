/**
 * Finds the connected regions of phi > 0, across periodic faces too. The field arrives in rows, and only the chords
 * that the drops cut from each row are kept. Their ends lie between the points, so sizes are not staircases.
 */
import { type Axis, coordinates, lengthOf, meanWeights } from '../../case/axes';

/** Lengths and positions are along the axes that the grid has, and a volume is in their dimensions. */
export interface Drop {
  readonly volume: number;
  /** Of the ball, the disc or the segment of that volume. */
  readonly diameter: number;
  readonly centre: readonly number[];
  /** (L - B)/(L + B) of the ellipsoid with the same second moments; 0 for a region that joins its own periodic image. */
  readonly deformation: number;
}

/** The greatest and the least eigenvalue of a symmetric matrix of up to 3 rows, by Jacobi's rotations. */
function extremeEigenvalues(matrix: number[][]): [number, number] {
  for (let sweep = 0; sweep < 6; sweep++) {
    for (let p = 0; p < matrix.length; p++) {
      for (let q = 0; q < p; q++) {
        const angle = Math.atan((2 * matrix[p][q]) / (matrix[p][p] - matrix[q][q])) / 2 || 0;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        const turned = (a: number, b: number): [number, number] => [cos * a + sin * b, cos * b - sin * a];
        for (const row of matrix) [row[p], row[q]] = turned(row[p], row[q]);
        matrix.forEach((_, j) => ([matrix[p][j], matrix[q][j]] = turned(matrix[p][j], matrix[q][j])));
      }
    }
  }
  const diagonal = matrix.map((row, i) => row[i]);
  return [Math.max(...diagonal), Math.max(0, Math.min(...diagonal))];
}

export class DropCensus {
  /** Along the rows, and across them. A missing axis has one point. */
  private readonly points: Float64Array[];
  private readonly widths: Float64Array[];
  /** 0 where an axis is not periodic. */
  private readonly periods: number[];
  /** For each chord: its row, its first and last point, and the coordinates of its ends. One that crosses the periodic face starts below 0. */
  private readonly chords = {
    row: [] as number[],
    first: [] as number[],
    last: [] as number[],
    from: [] as number[],
    to: [] as number[],
  };
  private readonly rowStarts = [0];

  /** The grid's axes, the fastest first. */
  constructor(private readonly axes: readonly Axis[]) {
    const all: (Axis | undefined)[] = [axes[0], axes[1], axes[2]];
    this.points = all.map((axis) => coordinates(axis));
    this.widths = all.map((axis) => meanWeights(axis).map((weight) => weight * (axis ? lengthOf(axis) : 1)));
    this.periods = all.map((axis) => (axis?.basis === 'fourier' ? lengthOf(axis) : 0));
  }

  /** Takes the next whole rows of phi. */
  add(values: Float64Array): void {
    const { length } = this.points[0];
    for (let at = 0; at < values.length; at += length) this.addRow(values.subarray(at, at + length));
  }

  private addRow(phi: Float64Array): void {
    const [x, period, count] = [this.points[0], this.periods[0], phi.length];
    const { chords } = this;
    const place = (i: number): number => x[(i + count) % count] + period * Math.floor(i / count);
    const crossing = (inside: number, outside: number): number => {
      if (!period && (outside < 0 || outside === count)) return x[inside];
      const [a, b] = [phi[(inside + count) % count], phi[(outside + count) % count]];
      return place(inside) + (b > 0 ? 0.5 : a / (a - b)) * (place(outside) - place(inside));
    };
    let start = 0;
    while (period && start > 1 - count && phi[0] > 0 && phi[count + start - 1] > 0) start--;
    for (let i = start, end = start + count; i < end; i++) {
      if (!(phi[i < 0 ? i + count : i] > 0)) continue;
      const first = i;
      while (i + 1 < end && phi[i + 1 < 0 ? i + 1 + count : i + 1] > 0) i++;
      chords.row.push(this.rowStarts.length - 1);
      chords.first.push(first);
      chords.last.push(i);
      chords.from.push(crossing(first, first - 1));
      chords.to.push(crossing(i, i + 1));
    }
    this.rowStarts.push(chords.row.length);
  }

  /** Visits the chords that share a face with one, with the periods by which each must be moved to lie beside it. */
  private forEachNeighbour(chord: number, visit: (other: number, turns: number[]) => void): void {
    const { chords, points, periods, rowStarts } = this;
    const [count, rows] = [points[0].length, points[1].length];
    const place = [0, chords.row[chord] % rows, Math.floor(chords.row[chord] / rows)];
    if (periods[0] && chords.last[chord] - chords.first[chord] + 1 === count) visit(chord, [1, 0, 0]);
    for (let axis = 1; axis < this.axes.length; axis++) {
      for (let direction = -1; direction <= 1; direction += 2) {
        const turn = Math.floor((place[axis] + direction) / points[axis].length);
        if (turn && !periods[axis]) continue;
        const row = chords.row[chord] + (direction - turn * points[axis].length) * (axis === 1 ? 1 : rows);
        for (let other = rowStarts[row]; other < rowStarts[row + 1]; other++) {
          for (let along = periods[0] ? -1 : 0; along <= (periods[0] ? 1 : 0); along++) {
            const shift = along * count;
            if (chords.first[other] + shift <= chords.last[chord] && chords.last[other] + shift >= chords.first[chord])
              visit(other, [along, axis === 1 ? turn : 0, axis === 2 ? turn : 0]);
          }
        }
      }
    }
  }

  private measure(members: readonly number[], turns: Int32Array, isEndless: boolean): Drop {
    const { chords, points, widths, periods, axes } = this;
    const rows = points[1].length;
    const pieces = members.map((chord) => {
      const [j, k] = [chords.row[chord] % rows, Math.floor(chords.row[chord] / rows)];
      const length = chords.to[chord] - chords.from[chord];
      const at = [chords.from[chord] + length / 2, points[1][j], points[2][k]];
      return {
        length,
        volume: length * widths[1][j] * widths[2][k],
        at: at.map((value, i) => value + turns[3 * chord + i] * periods[i]),
      };
    });
    const volume = pieces.reduce((sum, piece) => sum + piece.volume, 0);
    const mean = (of: (piece: (typeof pieces)[number]) => number): number =>
      pieces.reduce((sum, piece) => sum + piece.volume * of(piece), 0) / volume || 0;
    const centre = axes.map((_, i) => mean(({ at }) => at[i]));
    const moments = axes.map((_, i) =>
      axes.map((_, j) =>
        mean(({ at, length }) => (at[i] - centre[i]) * (at[j] - centre[j]) + (i + j ? 0 : length ** 2 / 12)),
      ),
    );
    const [long, short] = extremeEigenvalues(moments).map(Math.sqrt);
    return {
      volume,
      diameter: (volume / [1, Math.PI / 4, Math.PI / 6][axes.length - 1]) ** (1 / axes.length),
      centre: centre.map((at, i) => (periods[i] ? at - periods[i] * Math.floor((at - points[i][0]) / periods[i]) : at)),
      deformation: isEndless ? 0 : (long - short) / (long + short) || 0,
    };
  }

  /** Once every row is in. The largest comes first. */
  drops(): Drop[] {
    const total = this.chords.row.length;
    const [isFound, turns] = [new Uint8Array(total), new Int32Array(3 * total)];
    const drops: Drop[] = [];
    for (let seed = 0; seed < total; seed++) {
      if (isFound[seed]) continue;
      isFound[seed] = 1;
      const members = [seed];
      let isEndless = false;
      for (const chord of members) {
        this.forEachNeighbour(chord, (other, step) => {
          for (let i = 0; i < 3; i++) {
            const reached = turns[3 * chord + i] + step[i];
            if (!isFound[other]) turns[3 * other + i] = reached;
            else if (turns[3 * other + i] !== reached) isEndless = true;
          }
          if (!isFound[other]) members.push(other);
          isFound[other] = 1;
        });
      }
      drops.push(this.measure(members, turns, isEndless));
    }
    return drops.sort((a, b) => b.volume - a.volume);
  }
}
