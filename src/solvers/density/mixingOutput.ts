/** The fields, history, curves and statistics of two miscible fluids. */
import type { Dataset } from '../../analysis/dataset';
import type { Quantities } from '../../analysis/runningAverages';
import { AXES } from '../../case/axes';
import { add, apply, divide, dot, type Expression, multiply, square, subtract } from '../../formula/expression';
import { Columns } from '../../numerics/columns';
import { combination, energyOf, minus, timesI } from '../../numerics/complex';
import { ModeTotals } from '../../numerics/totals';
import { deviatoricRate, LOG_DENSITY } from '../../physics/mixture';
import { VELOCITY } from '../../physics/term';
import { BoxDiagnostics } from '../box/diagnostics';
import type { Curves } from '../solver';
import { type Discretisation, lazily } from '../spectral/discretisation';
import { gradientQuantities, quantity } from '../spectral/explicitTerms';
import { FieldOutput, type Pressure, probeReader } from '../spectral/fieldOutput';
import { resolutionCheck } from '../spectral/resolution';
import { gridMeans } from './gridMeans';
import type { Ledger } from './ledger';
import { describeProfiles } from './mixingProfiles';
import { describePlanarSpectra } from './mixingSpectra';
import type { MixtureModes } from './mixtureModes';
import { describeDistributions, moleFractionDistribution } from './moleFractionDistribution';
import { PLANAR, PlanarSampler } from './planarSampler';

/** Columns of the history that have no meaningful mean in time. */
const NOT_AVERAGED = ['divergence', 'turnovers', 'iteration_residual'];
const relativeDensity = apply('exp', quantity(LOG_DENSITY));

const joined = (...parts: Dataset[]): Dataset => ({
  attributes: Object.assign({}, ...parts.map(({ attributes }) => attributes)),
  variables: parts.flatMap(({ variables }) => variables),
});

export class MixingOutput {
  readonly box: BoxDiagnostics;
  readonly fields: FieldOutput;
  private readonly probes: () => [string, number][];
  /** Planes need a z axis. */
  private readonly planes?: () => PlanarSampler;

  /** `spare` is an array of modes that is free between steps. */
  constructor(
    private readonly discretisation: Discretisation,
    private readonly flow: MixtureModes,
    private readonly ledger: Ledger,
    spare: Float64Array,
    pressure: Pressure,
  ) {
    const { settings, space } = discretisation;
    const { reference, atwood } = flow.mixture;
    this.box = new BoxDiagnostics(settings, space, new Map([...flow.arrays].filter(([name]) => name !== LOG_DENSITY)));
    const own = new Map([
      ['density', multiply(reference, relativeDensity)],
      ['mole_fraction', multiply(0.5 / atwood, subtract(relativeDensity, 1 - atwood))],
    ]);
    this.fields = new FieldOutput(discretisation, pressure, own);
    this.probes = probeReader(discretisation, [LOG_DENSITY]);
    this.planes = settings.grid.z && lazily(() => new PlanarSampler(discretisation, flow, spare));
  }

  private readonly volumeMeans = lazily(() => {
    const { settings } = this.discretisation;
    const velocity = VELOCITY.map(quantity);
    const gradient = VELOCITY.map((name) => gradientQuantities(settings, name));
    const work = add(...deviatoricRate(gradient).map((row, i) => dot(row, gradient[i])));
    const excess = subtract(relativeDensity, 1);
    // With a uniform mu, the modes give the dissipation.
    const kinematic: Expression[] = this.flow.mixture.uniform_kinematic_viscosity ? [multiply(excess, work)] : [];
    const means = [excess, square(excess), multiply(0.5, relativeDensity, dot(velocity, velocity)), ...kinematic];
    return gridMeans(this.discretisation, means, [relativeDensity, divide(1, relativeDensity)]);
  });

  /** The r.m.s. of what the velocity's divergence lacks of the one that conserves mass. */
  private readonly massResidual = lazily(() => {
    const { space } = this.discretisation;
    const totals = new ModeTotals(space);
    const pass = Columns.compile(space, (columns) => {
      const divergence = timesI(combination(columns.k, this.flow.velocity(columns)));
      columns.assign([], [totals.add(columns, 'residual', energyOf(minus(divergence, this.flow.dilatation(columns))))]);
    });
    return (): number => {
      totals.clear();
      pass();
      return Math.sqrt(totals.totals().get('residual') as number);
    };
  });

  private numbers(): Map<string, number> {
    const { ledger } = this;
    const { reference, uniform_kinematic_viscosity } = this.flow.mixture;
    const { viscosity } = this.discretisation.settings.fluid;
    const row = this.box.history();
    const [dissipation, dilatation, gradients] = ['dissipation', 'divergence', 'enstrophy'].map(
      (name) => row.get(name) as number,
    );
    const means = this.volumeMeans()();
    const [[excess, squares, energy, work], [heaviest, largestVolume]] = [means, means.slice(-2)];
    return new Map([
      ...row,
      ...Object.entries({
        dissipation: dissipation + viscosity * (dilatation ** 2 / 3 + (uniform_kinematic_viscosity ? work : 0)),
        divergence: this.massResidual()(),
        enstrophy: Math.max(0, gradients - dilatation ** 2 / 2),
        dilatation,
        density_weighted_energy: energy,
        density_mean: reference * (1 + excess),
        density_variance: reference ** 2 * Math.max(0, squares - excess ** 2),
        density_min: reference / largestVolume,
        density_max: reference * heaviest,
        ...Object.fromEntries(ledger.meanGradient.map((value, i) => [`pressure_gradient_${AXES[i]}`, value])),
        sweeps: ledger.get('sweeps'),
        iteration_residual: ledger.get('residual'),
        turnovers: ledger.get('turnovers'),
      }),
      ...(this.discretisation.subgrid?.history() ?? []),
    ]);
  }

  history(): Map<string, number> {
    const probes = this.probes().map(([name, value]): [string, number] =>
      name.endsWith(`:${LOG_DENSITY}`)
        ? [`${name.slice(0, -LOG_DENSITY.length)}density`, this.flow.mixture.reference * Math.exp(value)]
        : [name, value],
    );
    return new Map([...this.numbers(), ...probes]);
  }

  private planar(time: number): Quantities {
    if (!this.planes) return new Map();
    this.fields.field('mole_fraction', time);
    const distribution = moleFractionDistribution(this.discretisation);
    return new Map([...this.planes().sample(), [`${PLANAR}distribution`, distribution]]);
  }

  private describePlanar(quantities: Quantities): { profiles: Dataset; spectra: Dataset } {
    const { settings } = this.discretisation;
    const get = (name: string): Float64Array => quantities.get(PLANAR + name) as Float64Array;
    return {
      profiles: joined(describeProfiles(settings, get), describeDistributions(settings, get('distribution'))),
      spectra: describePlanarSpectra(settings, get, this.discretisation.subgrid?.extension?.wavenumbers),
    };
  }

  curves(time: number): Curves {
    const shells = this.box.describeSpectra(this.box.shellSpectra());
    if (!this.planes) return { spectra: shells };
    const { profiles, spectra } = this.describePlanar(this.planar(time));
    return { profiles, spectra: joined(shells, spectra) };
  }

  sample(time: number): Quantities {
    const numbers = [...this.numbers()].filter(([name]) => !NOT_AVERAGED.includes(name));
    return new Map([
      ...this.box.sample(),
      ...numbers.map(([name, value]) => [name, Float64Array.of(value)] as const),
      ...(this.discretisation.subgrid?.volumeMeans() ?? []),
      ...this.planar(time),
    ]);
  }

  describeAverages(means: Quantities): Dataset {
    const volume = this.box.describeAverages(new Map([...means].filter(([name]) => !name.startsWith(PLANAR))));
    return this.planes ? joined(...Object.values(this.describePlanar(means)), volume) : volume;
  }

  private readonly resolution = lazily(() => resolutionCheck(this.discretisation, [['the density', [LOG_DENSITY]]]));

  warnings(): Map<string, string> {
    const warnings = this.resolution()();
    const [residual, { tolerance, max_sweeps }] = [this.ledger.get('worst residual'), this.flow.mixture];
    const message =
      `After ${max_sweeps} sweeps the baroclinic acceleration still changed by ${residual.toExponential(1)} of itself. ` +
      'Mass is conserved, but the vorticity is less accurate. Raise variable_density.max_sweeps.';
    return residual > tolerance ? warnings.set('iteration', message) : warnings;
  }
}
