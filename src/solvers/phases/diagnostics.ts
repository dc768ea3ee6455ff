/** The drops, the interface and the two phases apart, for the history and the statistics. Every call is collective. */
import { type Dataset, described, type Variable } from '../../analysis/dataset';
import type { Quantities } from '../../analysis/runningAverages';
import { coordinates, lengthOf, meanWeights, presentAxes } from '../../case/axes';
import { isPhaseScalar } from '../../case/phases';
import { add, apply, type Expression, multiply, square, subtract } from '../../formula/expression';
import { Columns } from '../../numerics/columns';
import { share } from '../../numerics/communicator';
import { PHASE, type PhaseField, SURFACTANT } from '../../physics/phases/keys';
import { doubleStrain, dropShare, shearRateSquared, tensionShare, viscosityOf } from '../../physics/phases/mixture';
import { interfaceGeometry } from '../../physics/phases/transport';
import { VELOCITY } from '../../physics/term';
import { drivingDirection } from '../layer/driving';
import { type Discretisation, lazily } from '../spectral/discretisation';
import { binder, gradientQuantities, quantitiesIn, quantity } from '../spectral/explicitTerms';
import { type Drop, DropCensus } from './dropCensus';

/** No other sampled quantity starts with a colon. */
const SAMPLED = ':phases:';
const SIDES = ['drops', 'carrier'] as const;
/** A phase that fills less of a plane than this has no mean there. */
const SCARCE = 1e-9;
/** The classes of diameter start at the thickness, and this many span a factor of 2. */
const CLASSES_PER_OCTAVE = 4;

interface Survey {
  /** Means over each plane across the last axis. */
  readonly profiles: Map<string, Float64Array>;
  readonly peak: number;
  readonly drops: readonly Drop[];
}

const ratio = (a: number, b: number, least = 0): number => (b > least ? a / b : 0);

export class PhaseDiagnostics {
  private readonly volume: number;
  private readonly weights: Float64Array;
  /** Those that have a mean in each phase. */
  private readonly fields: string[];
  private readonly classes: number;
  private readonly survey = lazily(() => this.compile());

  constructor(
    private readonly discretisation: Discretisation,
    private readonly phases: PhaseField,
  ) {
    const { settings, space } = discretisation;
    const lengths = presentAxes(settings.grid).map(({ axis }) => lengthOf(axis));
    this.volume = lengths.reduce((a, b) => a * b);
    this.weights = meanWeights(space.columnAxis);
    this.fields = [...VELOCITY, ...[...settings.scalars.keys()].filter((name) => !isPhaseScalar(settings, name))];
    this.classes = 1 + Math.max(0, this.classOf(1.25 * Math.max(...lengths)));
  }

  private classOf(diameter: number): number {
    return Math.floor(CLASSES_PER_OCTAVE * Math.log2(diameter / this.phases.thickness));
  }

  private integrands(): Map<string, Expression> {
    const { settings } = this.discretisation;
    const { phases } = this;
    const flow = { field: quantity, gradient: (name: string) => gradientQuantities(settings, name) };
    const { phi, steepness } = interfaceGeometry(phases, flow);
    // (3/4)(1 - phi^2) dphi integrates to 1 across any profile, and leaves out ripples in the bulk.
    const area = multiply(0.75, apply('max', 0, subtract(1, square(phi))), steepness);
    const integrands = new Map([['area', area]]);
    [dropShare(phi), subtract(1, dropShare(phi))].forEach((part, side) => {
      integrands.set(SIDES[side], part);
      for (const name of this.fields) {
        integrands.set(`${SIDES[side]}:${name}`, multiply(part, quantity(name)));
        integrands.set(`${SIDES[side]}:${name}:square`, multiply(part, square(quantity(name))));
      }
    });
    if (settings.surfactant) {
      integrands.set('covered', multiply(area, quantity(SURFACTANT)));
      integrands.set('tension', multiply(area, tensionShare(settings.surfactant, quantity(SURFACTANT))));
    }
    if (phases.viscosity_ratio !== 1 || phases.carreau) {
      const strain = doubleStrain(flow);
      const viscosity = multiply(settings.fluid.viscosity, viscosityOf(phases, phi, strain));
      const [alongX, alongY] = drivingDirection(settings);
      integrands.set('dissipation', multiply(viscosity, shearRateSquared(strain)));
      integrands.set(
        'stress',
        multiply(viscosity, add(multiply(alongX, strain[0][2]), multiply(alongY, strain[1][2]))),
      );
    }
    return integrands;
  }

  private compile(): () => Survey {
    const { discretisation } = this;
    const { settings, space, saved, buffer } = discretisation;
    const integrands = [...this.integrands()];
    const inputs = quantitiesIn(integrands.map(([, value]) => value));
    const put = Columns.compile(space, (columns) => discretisation.putQuantities(columns, saved, inputs));
    let [means, peak] = [[] as (() => Float64Array)[], (): number => 0];
    const form = saved.compile({
      inputs: inputs.length,
      target: buffer.values,
      compute(tile) {
        const bind = binder(inputs, tile.inputs);
        means = integrands.map(([, value]) => tile.planeMean(bind(value)));
        peak = tile.maximum(bind(apply('abs', quantity(PHASE))));
        return [bind(quantity(PHASE))];
      },
    });
    return () => {
      put();
      form();
      const census = new DropCensus(presentAxes(settings.grid).map(({ axis }) => axis));
      buffer.gather((piece) => census.add(piece));
      return {
        profiles: new Map(integrands.map(([name], i) => [name, means[i]()])),
        peak: peak(),
        drops: share(space.world, census.drops()),
      };
    };
  }

  private meanOf(profile: Float64Array | undefined): number {
    return profile?.reduce((sum, value, j) => sum + this.weights[j] * value, 0) ?? 0;
  }

  /** Adds to a family's row. Where the viscosity varies, its dissipation and wall stresses are replaced. */
  addToHistory(row: Map<string, number>): Map<string, number> {
    const { settings } = this.discretisation;
    const { profiles, peak, drops } = this.survey()();
    const mean = (name: string): number => this.meanOf(profiles.get(name));
    const total = (of: (drop: Drop) => number): number => drops.reduce((sum, drop) => sum + of(drop), 0);
    const volume = total((drop) => drop.volume);
    row.set(`${PHASE}_peak`, peak);
    row.set('drop_volume', volume);
    row.set('interface_area', this.volume * mean('area'));
    row.set('drop_count', drops.length);
    row.set(
      'drop_diameter_mean',
      ratio(
        total(({ diameter }) => diameter),
        drops.length,
      ),
    );
    row.set(
      'drop_diameter_sauter',
      ratio(
        volume,
        total((drop) => ratio(drop.volume, drop.diameter)),
      ),
    );
    row.set('drop_diameter_max', drops[0]?.diameter ?? 0);
    row.set(
      'drop_deformation',
      ratio(
        total((drop) => drop.volume * drop.deformation),
        volume,
      ),
    );
    presentAxes(settings.grid).forEach(({ name }, i) => row.set(`drop_${name}`, drops[0]?.centre[i] ?? 0));
    for (const side of SIDES)
      for (const name of this.fields) row.set(`${name}_in_${side}`, ratio(mean(`${side}:${name}`), mean(side), SCARCE));
    if (settings.surfactant) {
      row.set(`${SURFACTANT}_on_interface`, ratio(mean('covered'), mean('area')));
      row.set('surface_tension', this.phases.surface_tension * ratio(mean('tension'), mean('area')));
    }
    const stress = profiles.get('stress');
    if (stress) row.set('dissipation', mean('dissipation'));
    if (stress && row.has('wall_stress_top'))
      row.set('wall_stress_bottom', stress[0]).set('wall_stress_top', -stress[stress.length - 1]);
    return row;
  }

  /** A row for each drop; none if there are no drops. */
  describeDrops(): Dataset | undefined {
    const { drops } = this.survey()();
    if (drops.length === 0) return undefined;
    const column = (name: string, group: string, of: (drop: Drop, index: number) => number): Variable =>
      described(name, ['drop'], drops.map(of), name, { group });
    return {
      attributes: {},
      variables: [
        described(
          'drop',
          ['drop'],
          drops.map((_, index) => index + 1),
          'drop, by size',
        ),
        column('diameter', 'Diameter', ({ diameter }) => diameter),
        column('volume', 'Volume', ({ volume }) => volume),
        column('deformation', 'Deformation', ({ deformation }) => deformation),
        ...presentAxes(this.discretisation.settings.grid).map(({ name }, i) =>
          column(`centre_${name}`, 'Centre', ({ centre }) => centre[i]),
        ),
      ],
    };
  }

  sample(): Quantities {
    const { profiles, drops } = this.survey()();
    const sizes = new Float64Array(this.classes);
    for (const { diameter } of drops) sizes[Math.max(0, Math.min(this.classes - 1, this.classOf(diameter)))]++;
    return new Map([...profiles.set('sizes', sizes)].map(([name, values]) => [SAMPLED + name, values]));
  }

  /** `describeRest` is the family's description of its own means. */
  describeAverages(means: Quantities, describeRest: (means: Quantities) => Dataset): Dataset {
    const { attributes, variables } = describeRest(new Map([...means].filter(([name]) => !name.startsWith(SAMPLED))));
    const { columnName: axis, columnAxis } = this.discretisation.space;
    const get = (...parts: string[]): Float64Array => means.get(SAMPLED + parts.join(':')) as Float64Array;
    const profile = (name: string, values: Float64Array, label: string, group: string): Variable =>
      described(name, [axis], values, label, { group });
    const byPhase = this.fields.flatMap((name, i) =>
      SIDES.flatMap((side) => {
        const within = (...parts: string[]): Float64Array =>
          get(side, name, ...parts).map((value, j) => ratio(value, get(side)[j], SCARCE));
        const mean = within();
        const rms = within('square').map((value, j) => Math.sqrt(Math.max(0, value - mean[j] ** 2)));
        const kind = i < VELOCITY.length ? 'velocity' : name;
        return [
          profile(`${name}_mean_in_${side}`, mean, `mean ${name} in the ${side}`, `Mean ${kind} by phase`),
          profile(`${name}_rms_in_${side}`, rms, `r.m.s. ${name} in the ${side}`, `R.m.s. ${kind} by phase`),
        ];
      }),
    );
    const diameters = get('sizes').map((_, n) => this.phases.thickness * 2 ** ((n + 0.5) / CLASSES_PER_OCTAVE));
    const hasAxis = variables.some(({ name }) => name === axis);
    return {
      attributes,
      variables: [
        ...variables,
        ...(hasAxis ? [] : [described(axis, [axis], coordinates(columnAxis), axis)]),
        profile('drop_fraction', get('drops'), 'volume fraction of the drops', 'Volume fraction'),
        profile('interface_density', get('area'), 'interface area per unit volume', 'Interface area'),
        ...byPhase,
        described('drop_diameter', ['drop_diameter'], diameters, 'diameter', { scale: 'log' }),
        described('drops_by_size', ['drop_diameter'], get('sizes'), 'mean number of drops', { group: 'Drop sizes' }),
      ],
    };
  }
}
