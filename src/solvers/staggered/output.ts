/** Fields at the case's own points, on planes across x, and at probes. */
import { AXES } from '../../case/axes';
import { lagrangeWeights } from '../../case/polynomials';
import { type Expression, subtract } from '../../formula/expression';
import type { SparseMatrix } from '../../kernels/linear';
import type { SpreadArray } from '../../numerics/communicator';
import { interpolationMatrix } from '../../numerics/interpolation';
import type { MeshArray } from '../../numerics/mesh/meshArray';
import { MeshProgram } from '../../numerics/mesh/program';
import { axisThrough, resamplingMatrix } from '../../numerics/mesh/resampling';
import type { InflowHost, PlanePoints } from '../inflow/inflow';
import { lazily } from '../spectral/discretisation';
import { fieldExpression } from '../spectral/fieldOutput';
import type { BoundedAxis } from './boundedAxis';
import { CENTRE, FACE } from './staggeredAxis';
import { CENTRES, CORNERS, locationOf, type StaggeredGrid, Stencils } from './staggeredGrid';

/** From the points of a place to any positions, at the order of the axis. */
export const interpolationFrom = (axis: BoundedAxis, place: number, positions: ArrayLike<number>): SparseMatrix =>
  interpolationMatrix(axisThrough(axis.points[place]), positions, axis.isCompact ? 4 : 2);

/** A value at the centres, with its boundary points extrapolated from within. */
export function extended({ grid: { mesh, axes }, program }: Stencils, value: Expression): Expression {
  const array = program.workArray();
  program.assign([array, value]);
  for (const axis of [axes[0], axes[2]]) {
    for (const side of [0, 1]) {
      const [end, ...inner] = axis.inward(CENTRE, side, axis.isCompact ? 4 : 3);
      const points = axis.points[CENTRE];
      const weights = lagrangeWeights(
        Float64Array.from(inner, (n) => points[n]),
        points[end],
      );
      const inward = (side ? -1 : 1) * array.strides[axis.direction];
      const extrapolate = (at: number): void => {
        let sum = 0;
        for (let n = 0; n < weights.length; n++) sum += weights[n] * array.values[at + (n + 1) * inward];
        array.values[at] = sum;
      };
      program.call(() => mesh.forSlice(array, axis.direction, end, extrapolate), array);
    }
  }
  return array.value;
}

export class Output implements InflowHost {
  private readonly spare = lazily(() => this.grid.mesh.array());
  private readonly programs = new Map<string, () => void>();
  private readonly stations = new Map<string, SparseMatrix[number]>();
  private readonly slice: Float64Array;

  /** `excess` is what the terms have put into the pressure. */
  constructor(
    private readonly grid: StaggeredGrid,
    private readonly excess: Expression,
  ) {
    this.slice = new Float64Array(grid.mesh.sliceLength(0));
  }

  /** An array of zeros, which is anyone's until the next field is asked for. */
  clearedSpare(): MeshArray {
    this.spare().values.fill(0);
    return this.spare();
  }

  /** The static pressure at the centres. Its mean is 0, unless an open top gives it a level. */
  pressure(stencils: Stencils): Expression {
    const { grid } = this;
    const { program } = stencils;
    const value = subtract(grid.pressure.value, stencils.bind(this.excess, CENTRES));
    if (grid.settings.open_top) return extended(stencils, value);
    const [mean, level] = [program.reduce('sum', [grid.weighted(value, CENTRES)]), grid.mesh.column()];
    program.call(() => level.values.fill(mean[0]), level);
    return extended(stencils, subtract(value, level.value));
  }

  /** `centred` gives the value at the centres, of a field that is not one of the unknowns or derived from them. */
  field(name: string, time: number, centred?: (stencils: Stencils) => Expression): SpreadArray {
    const { grid } = this;
    const { mesh, settings } = grid;
    const write = (program: MeshProgram): void => {
      const stencils = new Stencils(grid, program);
      const given = name === 'p' ? this.pressure(stencils) : centred?.(stencils);
      const value = given
        ? stencils.move(given, CENTRES, CORNERS)
        : stencils.bind(
            fieldExpression(settings, name, (formula) => formula),
            CORNERS,
          );
      program.assign([this.spare(), value]);
    };
    if (!this.programs.has(name)) this.programs.set(name, MeshProgram.compile(mesh, write));
    grid.formulas.setTime(time);
    this.programs.get(name)?.();
    return mesh.spread(
      this.spare(),
      grid.axes.map(({ points }) => points[FACE].length),
    );
  }

  pointsOf(field: string): PlanePoints {
    const [, y, z] = this.grid.axes.map(({ points }, direction) => points[locationOf(field)[direction]]);
    return { y, z };
  }

  sample(field: string, x: number, plane: Float64Array): void {
    const { grid, slice } = this;
    const place = locationOf(field)[0];
    // Between two centres a straight line would damp the small eddies on every pass.
    if (!this.stations.has(`${place} ${x}`))
      this.stations.set(`${place} ${x}`, resamplingMatrix(axisThrough(grid.axes[0].points[place]), [x])[0]);
    const [array, weights] = [grid.array(field), this.stations.get(`${place} ${x}`) as SparseMatrix[number]];
    const { values } = array;
    slice.fill(0);
    grid.mesh.forSlice(array, 0, 0, (at, n) => {
      for (const entry of weights) slice[n] += entry[1] * values[at + entry[0]];
    });
    grid.mesh.world.reduce(slice, 'sum');
    plane.set(slice.subarray(0, plane.length));
  }

  private readonly probeWeights = lazily(() => {
    const { settings, axes, fields } = this.grid;
    return [...settings.probes].flatMap(([probe, position]) =>
      [...fields].map(([field, array]): [string, MeshArray, SparseMatrix] => {
        const rows = AXES.map((name, direction) => {
          const [points, span] = [axes[direction].points[locationOf(field)[direction]], settings.grid.y];
          const axis =
            name === 'y'
              ? span && { ...span, range: span.range.map((end) => end + points[0] - span.range[0]) }
              : axisThrough(points);
          return resamplingMatrix(axis, [position[direction]])[0];
        });
        return [`${probe}:${field}`, array, rows];
      }),
    );
  });

  probes(): [string, number][] {
    const { planes, world } = this.grid.mesh;
    const sums = Float64Array.from(this.probeWeights(), ([, array, [xs, ys, zs]]) => {
      let sum = 0;
      for (const [k, alongZ] of zs.filter(([plane]) => planes.owner(plane) === world.rank))
        for (const [j, alongY] of ys)
          for (const [i, alongX] of xs)
            sum += alongX * alongY * alongZ * array.values[array.index(i, j, k - planes.first)];
      return sum;
    });
    if (sums.length) world.reduce(sums, 'sum');
    return this.probeWeights().map(([name], n) => [name, sums[n]]);
  }
}
