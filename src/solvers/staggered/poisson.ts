/**
 * The direct solve of div grad p = f at the centres of the cells: cosines along x, Fourier modes along y, and
 * elimination along z. The gradient vanishes on every face at which the velocity is given.
 */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { spacingOf } from '../../case/axes';
import { hasOpenTop } from '../../case/inflowKeys';
import { add, apply, type Expression, multiply, subtract, type Value } from '../../formula/expression';
import { bandedFactor, bandedSolve } from '../../kernels/linear';
import { pointwise, read } from '../../kernels/pointwise';
import { copyLines } from '../../kernels/transforms';
import { between } from '../../numerics/compactSchemes';
import { cellCosineLines, denseLines, gathered, rowConstants, waveLines } from '../../numerics/mesh/lineOperators';
import type { LineOperator } from '../../numerics/mesh/lines';
import type { MeshProgram } from '../../numerics/mesh/program';
import type { BoundedAxis } from './boundedAxis';
import { CENTRE, FACE } from './staggeredAxis';
import type { StaggeredGrid } from './staggeredGrid';

interface Modes {
  readonly forward: LineOperator;
  readonly inverse: LineOperator;
  /** Minus the eigenvalues. That of the constant is exactly 0. */
  readonly squaredWavenumbers: readonly number[];
}

function cosineModes({ cells, axis }: BoundedAxis): Modes {
  return {
    forward: cellCosineLines('forward', 1, cells),
    inverse: cellCosineLines('inverse', 1, cells),
    squaredWavenumbers: between(0, cells - 1).map(
      (m) => ((2 * Math.sin((Math.PI * m) / (2 * cells))) / spacingOf(axis)) ** 2,
    ),
  };
}

/** On a stretched axis, the eigenvectors of the operator made symmetric by the roots of the widths. */
function stretchedModes({ cells, widths }: BoundedAxis): Modes {
  const roots = widths[CENTRE].subarray(1, -1).map(Math.sqrt);
  const symmetric = Matrix.zeros(cells, cells);
  for (let face = 1; face < cells; face++)
    for (const i of [face - 1, face])
      for (const j of [face - 1, face])
        symmetric.set(i, j, symmetric.get(i, j) + (i === j ? 1 : -1) / (widths[FACE][face] * roots[i] * roots[j]));
  const { eigenvectorMatrix: vectors, realEigenvalues } = new EigenvalueDecomposition(symmetric, {
    assumeSymmetric: true,
  });
  const square = (entry: (row: number, column: number) => number): LineOperator =>
    denseLines(
      Float64Array.from({ length: cells ** 2 }, (_, n) => entry(Math.floor(n / cells), n % cells)),
      1,
    );
  return {
    forward: square((mode, j) => vectors.get(j, mode) * roots[j]),
    inverse: square((j, mode) => vectors.get(j, mode) / roots[j]),
    squaredWavenumbers: realEigenvalues.with(0, 0),
  };
}

export class Poisson {
  private readonly alongX: Modes;
  private readonly alongZ: LineOperator;

  constructor(private readonly grid: StaggeredGrid) {
    const {
      mesh,
      settings,
      axes: [x, y, z],
    } = grid;
    const { squaredWavenumbers } = (this.alongX = x.axis.stretch ? stretchedModes(x) : cosineModes(x));
    const squares = mesh.fill(
      mesh.sheet(),
      (i, j) => (squaredWavenumbers[i - 1] ?? 1) + y.squaredWavenumber(Math.min(j, y.size - j)),
    );
    const rows = between(0, z.size - 1);
    const isCell = (k: number): boolean => k > 0 && k <= z.cells;
    const coupling = (k: number, face: number): number => 1 / (z.widths[CENTRE][k] * z.widths[FACE][face]);
    const below = rows.map((k) => (isCell(k) && k > 1 ? coupling(k, k - 1) : 0));
    const above = rows.map((k) => (isCell(k) && k < z.cells ? coupling(k, k) : 0));
    // With p = 0 on the top. A mode that is level along x and y takes this too, or it would have no unique solution.
    const pinned = rows.map((k) => (k === z.cells ? coupling(k, k) : 0));
    const diagonal = rows.map((k) => (isCell(k) ? -below[k] - above[k] : -1));
    this.alongZ = (pass, source, target, sheetAt) => {
      const length = z.size * pass.lanes;
      const [lines, matrix] = [gathered(pass, source), pass.scratch(3 * length)];
      const column = (values: readonly number[]): Expression => read(rowConstants(pass, values));
      for (const part of ['re', 'im'] as const) {
        const square = read(sheetAt(squares)[part], 'lanes');
        const isPinned = hasOpenTop(settings) ? 1 : apply('equal', square, 0);
        pointwise(pass, length, [
          [matrix, column(below)],
          [matrix.at(length), subtract(column(diagonal), add(square, multiply(isPinned, column(pinned))))],
          [matrix.at(2 * length), column(above)],
        ]);
        bandedFactor(pass, z.size, 1, matrix);
        const alone = { re: lines[part], im: lines[part] };
        bandedSolve(pass, z.size, 1, matrix, alone, alone);
      }
      copyLines(pass, lines, target);
    };
  }

  /** The solution is 0 at the boundary points. */
  solve(program: MeshProgram, source: Value): Expression {
    const { mesh, axes } = this.grid;
    const cellsOnly = [0, 2].map((direction) =>
      mesh.profile(direction, axes[direction].weights[CENTRE].map(Math.sign)),
    );
    const work = program.workArray();
    const hasSpan = axes[1].size > 1;
    program.lines(multiply(source, ...cellsOnly), 0, this.alongX.forward, work);
    if (hasSpan) program.lines(work.value, 1, waveLines('forward'), work);
    program.lines(work.value, 2, this.alongZ, work);
    if (hasSpan) program.lines(work.value, 1, waveLines('inverse'), work);
    return program.lines(work.value, 0, this.alongX.inverse, work);
  }
}
