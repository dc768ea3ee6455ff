/**
 * Staggered differences along an axis with two ends. Its points are the faces 0 to N of the cells. The centres are
 * numbered 1 to N, and "centres" 0 and N + 1 lie on the ends and hold boundary values; so face j lies between centres
 * j and j + 1. Compact rows are fitted on the actual points, and on even ones are those of Simens et al. (2009).
 */
import { type Axis, coordinates, lengthOf } from '../../case/axes';
import { multiply } from '../../formula/expression';
import type { SparseMatrix } from '../../kernels/linear';
import { between, type DifferenceOperator, fitRow } from '../../numerics/compactSchemes';
import { compactLines } from '../../numerics/mesh/lineOperators';
import type { LineOperator } from '../../numerics/mesh/lines';
import { lazily } from '../spectral/discretisation';
import { byPlace, CENTRE, FACE, type Operator, type Place, type StaggeredAxis, type Weighting } from './staggeredAxis';

type Row = SparseMatrix[number];
/** The rows of `left` and of `right`. */
type Rows = SparseMatrix;

/** The points of the one-sided rows: with 5 an implicit step has seven diagonals. */
const ONE_SIDED = { first: 4, second: 5 };

function operatorOf(direction: number, scheme: () => DifferenceOperator, isCompact: boolean): Operator {
  let lines: LineOperator | undefined;
  return (program, value) => {
    const { mesh } = program;
    const { right } = scheme();
    if (isCompact) return program.lines(value, direction, (lines ??= compactLines(mesh.kernels, scheme())));
    const shifts = [-1, 0, 1].filter((shift) => right.some((row, n) => row.some(([column]) => column === n + shift)));
    const diagonals = shifts.map((shift) =>
      right.map((row, n) => row.find(([column]) => column === n + shift)?.[1] ?? 0),
    );
    const weights = diagonals.map((diagonal) => mesh.profile(direction, diagonal));
    const isDifference = shifts.length === 2 && diagonals[0].every((weight, n) => weight === -diagonals[1][n]);
    return isDifference
      ? multiply(weights[1], program.stencil(value, direction, shifts[0], [-1, 1]))
      : program.stencil(value, direction, shifts[0], weights);
  };
}

export class BoundedAxis implements StaggeredAxis {
  readonly cells: number;
  readonly isCompact: boolean;
  readonly size: number;
  readonly points: readonly Float64Array[];
  /** Of the volume about each point. */
  readonly widths: readonly Float64Array[];
  readonly weights: readonly Float64Array[];
  readonly wavenumbers: Float64Array;
  readonly stiffness: Float64Array;
  /** By the place of the result's source. */
  readonly interpolations: Record<Weighting, (() => DifferenceOperator)[]>;
  readonly derivatives: (() => DifferenceOperator)[];
  readonly curvatures: (() => DifferenceOperator)[];
  readonly move: StaggeredAxis['move'];
  readonly derivative: readonly Operator[];
  readonly curvature: readonly Operator[];
  readonly divergence: Operator;
  readonly gradient: Operator;

  /** With `isOpenAbove` the pressure is given at the upper end, and pushes on the last face. */
  constructor(
    readonly direction: number,
    readonly axis: Axis,
    isOpenAbove = false,
  ) {
    const faces = coordinates(axis);
    const cells = (this.cells = faces.length - 1);
    this.size = cells + 2;
    this.isCompact = axis.basis === 'compact4';
    const centres = Float64Array.from(
      { length: this.size },
      (_, j) => (faces[Math.max(j - 1, 0)] + faces[Math.min(j, cells)]) / 2,
    );
    this.points = [centres, faces];
    this.widths = [
      centres.map((_, j) => faces[Math.min(j, cells)] - faces[Math.max(j - 1, 0)]),
      faces.map((_, j) => centres[j + 1] - centres[j]),
    ];
    this.weights = this.widths.map((widths) => widths.map((width) => width / lengthOf(axis)));
    const least = centres.map((_, j) =>
      Math.min(...[j, j + 1].map((n) => this.widths[CENTRE][Math.min(Math.max(n, 1), cells)])),
    );
    this.wavenumbers = least.map((width, j) => (j > cells ? 0 : (this.isCompact ? Math.sqrt(3) : 1) / width));
    this.stiffness = least.map((width) => (this.isCompact ? 6 : 4) / width ** 2);

    const plain = byPlace((from) => this.scheme(1 - from, (j) => this.explicit(j, this.difference(from, j))));
    const weighted = (weighting: Weighting): (() => DifferenceOperator)[] =>
      byPlace((from) => this.scheme(1 - from, (j) => this.interpolationRows(from, j, weighting)));
    const linear = weighted('linear');
    const areAlike = this.isCompact || !axis.stretch;
    const [carried, carrier] = (['carried', 'carrier'] as const).map((kind) => (areAlike ? linear : weighted(kind)));
    this.interpolations = { linear, carried, carrier };
    this.derivatives = this.isCompact
      ? byPlace((from) => this.scheme(1 - from, (j) => this.derivativeRows(from, j)))
      : plain;
    this.curvatures = byPlace((at) => this.scheme(at, (j) => this.curvatureRows(at, j)));

    const operators = new Map<() => DifferenceOperator, Operator>();
    const own = (scheme: () => DifferenceOperator): Operator => {
      if (!operators.has(scheme)) operators.set(scheme, operatorOf(direction, scheme, this.isCompact));
      return operators.get(scheme) as Operator;
    };
    this.move = (from, weighting) => own(this.interpolations[weighting][from]);
    this.derivative = this.derivatives.map(own);
    this.curvature = this.curvatures.map(own);
    const isPushed = (j: number): boolean => j > 0 && (j < cells || isOpenAbove);
    const gradient = this.scheme(FACE, (j) => this.explicit(j, isPushed(j) ? this.difference(CENTRE, j) : []));
    [this.divergence, this.gradient] = [plain[FACE], gradient].map((scheme) => operatorOf(direction, scheme, false));
  }

  /** The index of the boundary value at an end. */
  end(place: Place, side: number): number {
    return side * (this.points[place].length - 1);
  }

  /** So many indices from an end inward. */
  inward(place: Place, side: number, count: number): number[] {
    return between(0, count - 1).map((depth) => this.end(place, side) + (side ? -depth : depth));
  }

  /** The weights of the one-sided derivative at an end, from the end inward. */
  slopeWeights(place: Place, side: number): Row {
    const near = this.inward(place, side, this.isCompact ? ONE_SIDED.first : 2);
    return fitRow(this.points[place], near[0], 1, [near[0]], near)[1];
  }

  private scheme(to: number, rowsAt: (j: number) => Rows): () => DifferenceOperator {
    return lazily(() => {
      const rows = between(0, this.size - 1).map((j) =>
        j < this.points[to].length ? rowsAt(j) : this.explicit(j, []),
      );
      return { left: rows.map(([left]) => left), right: rows.map(([, right]) => right) };
    });
  }

  private explicit(j: number, row: Row): Rows {
    return [[[j, 1]], row];
  }

  /** The two points of the place `from` that lie about point j of the other place. */
  private about(from: Place, j: number): number[] {
    return from === CENTRE ? [j, j + 1] : [j - 1, j];
  }

  /** The end at which a point lies, if it is no more than `depth` points from one. */
  private sideOf(place: number, j: number, depth = 0): number | undefined {
    return j <= depth ? 0 : j >= this.points[place].length - 1 - depth ? 1 : undefined;
  }

  private difference(from: Place, j: number): Row {
    const width = this.widths[1 - from][j];
    return width ? this.about(from, j).map((point, n) => [point, (n ? 1 : -1) / width]) : [];
  }

  private fitted(from: Place, to: number, j: number, order: number, values: number[], isCompact: boolean): Rows {
    return fitRow(this.points[from], j, order, isCompact ? [j - 1, j, j + 1] : [j], values, this.points[to]);
  }

  private interpolationRows(from: Place, j: number, weighting: Weighting): Rows {
    const [to, pair] = [1 - from, this.about(from, j)];
    const side = this.sideOf(to, j);
    if (side !== undefined) return this.explicit(j, [[this.end(from, side), 1]]);
    if (this.isCompact) {
      const near = this.sideOf(to, j, 1);
      if (near === undefined) return this.fitted(from, to, j, 0, pair, true);
      if (from === FACE) return this.fitted(from, to, j, 0, this.inward(from, near, ONE_SIDED.first), false);
      // This row leaves out the boundary value, and is of third order. With that value, an inflow would be unstable.
      return fitRow(this.points[from], j, 0, this.inward(FACE, near, 3).slice(1), pair, this.points[to]);
    }
    const [below, above] = pair.map((point) => this.widths[CENTRE][point]);
    const isEven = from === FACE || weighting === 'carried' || !this.axis.stretch;
    const share = isEven ? 0.5 : (weighting === 'linear' ? above : below) / (below + above);
    return this.explicit(j, [
      [pair[0], share],
      [pair[1], 1 - share],
    ]);
  }

  private derivativeRows(from: Place, j: number): Rows {
    const side = this.sideOf(1 - from, j);
    const values = side === undefined ? this.about(from, j) : this.inward(from, side, ONE_SIDED.first);
    return this.fitted(from, 1 - from, j, 1, values, side === undefined);
  }

  private curvatureRows(at: Place, j: number): Rows {
    if (this.sideOf(at, j) !== undefined) return this.explicit(j, []);
    if (this.isCompact) {
      const side = this.sideOf(at, j, 1);
      const values = side === undefined ? [j - 1, j, j + 1] : this.inward(at, side, ONE_SIDED.second);
      return this.fitted(at, at, j, 2, values, side === undefined);
    }
    const points = this.points[at];
    const [below, above] = [j - 1, j + 1].map((n) => 1 / (Math.abs(points[n] - points[j]) * this.widths[at][j]));
    return this.explicit(j, [
      [j - 1, below],
      [j, -below - above],
      [j + 1, above],
    ]);
  }
}
