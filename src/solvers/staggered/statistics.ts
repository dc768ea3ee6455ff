/** Means over y, on the points of u: the faces along x, and along z the centres and the two boundaries. */
import { type Dataset, described } from '../../analysis/dataset';
import { momentKey, plateMoments, plateStatistics } from '../../analysis/plateStatistics';
import { waveMoments } from '../../analysis/plateWaves';
import type { Quantities } from '../../analysis/runningAverages';
import { boundaryConditions } from '../../case/openBoundaries';
import { type Expression, isZero, multiply, square } from '../../formula/expression';
import { MeshProgram } from '../../numerics/mesh/program';
import { resamplePlane } from '../../numerics/mesh/resampling';
import { subgridFields } from '../../physics/closures';
import { lazily } from '../spectral/discretisation';
import { interpolationFrom, type Output } from './output';
import { CENTRE, FACE } from './staggeredAxis';
import { CENTRES, locationOf, type StaggeredGrid, Stencils } from './staggeredGrid';
import type { SubgridStress } from './subgridStress';

/** A variance below this share of the mean square is round-off. */
const ROUND_OFF = 1e-14;

export class Statistics {
  private readonly moments: string[][];
  /** The label of each of the closure's fields. */
  private readonly modelled: Map<string, string>;

  constructor(
    private readonly grid: StaggeredGrid,
    private readonly output: Output,
    private readonly subgrid?: SubgridStress,
  ) {
    this.modelled = subgridFields(grid.settings, 'all');
    this.moments = plateMoments([...grid.settings.scalars.keys()]);
  }

  /** A field and its square are taken at its own points, because interpolation would take from the variance. */
  private readonly spanMeans = lazily(() =>
    MeshProgram.compile(this.grid.mesh, (program) => {
      const stencils = new Stencils(this.grid, program);
      const pressure = this.output.pressure(stencils);
      const own = (name: string): Expression => (name === 'p' ? pressure : this.grid.array(name).value);
      const common = (name: string): Expression => stencils.field(name, locationOf('u'));
      return program.spanMeans(
        this.moments.map(([a, b]) => (!b ? own(a) : a === b ? square(own(a)) : multiply(common(a), common(b)))),
      );
    }),
  );

  private readonly subgridMeans = lazily(() =>
    MeshProgram.compile(this.grid.mesh, (program) => {
      const fields = this.subgrid?.fields(new Stencils(this.grid, program));
      return program.spanMeans([...this.modelled.keys()].map((name) => fields?.get(name) ?? 0));
    }),
  );

  /** From a location along x and z to that of u. */
  private onPointsOfU(values: Float64Array, location: readonly number[]): Float64Array {
    const [x, , z] = this.grid.axes;
    return resamplePlane(
      values,
      x.size,
      interpolationFrom(x, location[0], x.points[FACE]),
      interpolationFrom(z, location[2], z.points[CENTRE]),
    );
  }

  sample(time: number): Map<string, Float64Array> {
    const { mesh, settings, formulas } = this.grid;
    formulas.setTime(time);
    const sample = new Map(
      this.spanMeans()().map((mean, n) => [momentKey(...this.moments[n]), mesh.readSlice(mean, 1, 0)]),
    );
    if (this.subgrid?.prepare()) {
      const means = this.subgridMeans()();
      [...this.modelled.keys()].forEach((name, n) => sample.set(name, mesh.readSlice(means[n], 1, 0)));
    }
    const { frequencies } = settings.statistics;
    if (frequencies.length === 0) return sample;
    const u = this.onPointsOfU(sample.get(momentKey('u')) as Float64Array, locationOf('u'));
    return new Map([...sample, ...waveMoments(frequencies, time, u)]);
  }

  describe(sampled: Quantities, frequencies = this.grid.settings.statistics.frequencies): Dataset {
    const {
      settings,
      axes: [x, , z],
    } = this.grid;
    const means = new Map(sampled);
    const get = (...fields: string[]): Float64Array => sampled.get(momentKey(...fields)) as Float64Array;
    for (const [a, b] of this.moments) {
      if (b && a !== b) means.set(momentKey(a, b), this.onPointsOfU(get(a, b), locationOf('u')));
      if (b) continue;
      const variance = get(a, a).map((value, n) =>
        get(a)[n] ** 2 < (1 - ROUND_OFF) * value ? value - get(a)[n] ** 2 : 0,
      );
      const [mean, moved] = [get(a), variance].map((values) => this.onPointsOfU(values, locationOf(a)));
      means.set(momentKey(a), mean).set(
        momentKey(a, a),
        moved.map((value, n) => value + mean[n] ** 2),
      );
    }
    const slopeWeights = new Float64Array(z.size);
    for (const [k, weight] of z.slopeWeights(CENTRE, 0)) slopeWeights[k] = weight;
    const top = boundaryConditions(settings, 'u', 'z')[1];
    const { attributes, variables } = plateStatistics({
      x: x.points[FACE],
      z: z.points[CENTRE],
      range: z.axis.range,
      viscosity: settings.fluid.viscosity,
      scalars: [...settings.scalars.keys()],
      means,
      meanWeights: z.isCompact ? undefined : z.weights[CENTRE],
      slopeWeights,
      stations: settings.statistics.stations,
      hasFreeStream:
        settings.boundaries.x_max.velocity === 'outflow' && (top.gradientWeight !== 0 || !isZero(top.equals)),
      frequencies,
    });
    const modelled = [...this.modelled].map(([name, label]) =>
      described(name, ['z', 'x'], this.onPointsOfU(sampled.get(name) as Float64Array, CENTRES), label),
    );
    return { attributes, variables: [...variables, ...modelled] };
  }

  /** The curves along the plate, and the profiles, of the present state. */
  profiles(time: number): Dataset {
    const { attributes, variables } = this.describe(this.sample(time), []);
    const isIdle = (name: string): boolean =>
      this.grid.axes[1].size === 1 && /^uw_|_rms_(peak|profile|plus_\d+)$/.test(name);
    return {
      attributes,
      variables: variables.filter(({ name, dimensions }) => `${dimensions}` !== 'z,x' && !isIdle(name)),
    };
  }
}
