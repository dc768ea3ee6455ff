/**
 * A closure in the box or the layer. It is evaluated on the effective grid, which has the kept modes and no padding:
 * a model needs no dealiasing, and this costs a fraction of the products.
 */
import type { Quantities } from '../../../analysis/runningAverages';
import { AXES, fastSize, hasWalls, highestMode } from '../../../case/axes';
import { derivative } from '../../../formula/derivative';
import { abs, dot, type Expression, multiply, negate, substitute, variablesOf } from '../../../formula/expression';
import type { Column, Columns } from '../../../numerics/columns';
import { type Complex, minus, plus, scaled, ZERO } from '../../../numerics/complex';
import { GridTransform } from '../../../numerics/gridTransform';
import type { Closure } from '../../../physics/closures/closure';
import type { LesSettings } from '../../../physics/closures/keys';
import { componentIndex, COMPONENTS, contraction, rowOf, type Tensor } from '../../../physics/closures/tensor';
import { SUBGRID_MIXING } from '../../../physics/mixture';
import { VELOCITY } from '../../../physics/term';
import { type Discretisation, gridSize, lazily } from '../discretisation';
import { SubgridProgram, type Wanted } from './program';
import { SpectrumExtension } from './spectrumExtension';
import { Stencils } from './stencils';
import { type Profile, SymbolicFlow } from './symbolicFlow';

/** Part of a stress or a flux, which is filtered once it is back in the modes. */
interface Part {
  readonly of: string;
  readonly value: Expression;
  readonly weights: readonly number[];
}

const fluxName = (scalar: string, axis: number): string => `subgrid_${scalar}_flux_${AXES[axis]}`;
const sourceName = (field: string): string => `source of ${field}`;
const stressName = (index: number): string => `subgrid_${COMPONENTS[index].name}`;

export class SubgridTerms {
  readonly flow: SymbolicFlow;
  /** What the closure can show, by name. */
  readonly fields = new Map<string, Expression>();
  readonly extension?: SpectrumExtension;
  private readonly transform: GridTransform;
  private readonly stress: Tensor;
  private readonly parts: Part[];
  private readonly refresh: () => void;
  private readonly stage: SubgridProgram;
  private readonly firstStage: SubgridProgram;
  /** The fields whose means are in the history. */
  private readonly measured: string[];
  private readonly historyMeans: () => Float64Array[];
  private readonly outputs = new Map<Expression, SubgridProgram>();
  /** What is known of the present state: its coefficients, and then its stress too. */
  private known: 'nothing' | 'coefficients' | 'stress' = 'nothing';

  constructor(
    private readonly discretisation: Discretisation,
    private readonly closure: Closure,
    les: LesSettings,
  ) {
    const { settings, space, basis } = discretisation;
    const { grid } = settings;
    const flow = (this.flow = new SymbolicFlow(settings, space));
    const size = gridSize(space, (axis, name) =>
      grid.dealias === '2/3' && (name !== space.columnName || flow.isHomogeneous)
        ? Math.min(axis.points, fastSize(2 * highestMode(axis, grid) + 2))
        : axis.points,
    );
    this.transform = new GridTransform(space, basis, size, 'own arrays');
    const { stress, fluxes, diffusivity, measures, spiral } = closure.model(les, flow);
    this.extension = spiral && new SpectrumExtension(discretisation, this, spiral);
    const inside = (value: Expression): Expression => multiply(flow.interior, value);

    const transported = new Map([
      ...stress.map((value, index) => [stressName(index), value] as const),
      ...[...fluxes].flatMap(([name, flux]) => flux.map((value, axis) => [fluxName(name, axis), value] as const)),
    ]);
    this.parts = [...transported]
      .filter(([name]) => !closure.isTraceless || name !== stressName(2))
      .flatMap(([name, value]) => this.split(name, value))
      .map((part) => ({ ...part, value: inside(part.value) }));
    if (settings.variable_density) {
      // -div(rho F)/rho = -div F - F.grad ln rho. The flux of ln rho itself has no such part.
      const carried = [...VELOCITY.map((name, i) => [name, rowOf(stress, i)] as const), ...fluxes];
      for (const [name, flux] of carried.filter(([field]) => field !== SUBGRID_MIXING))
        this.parts.push({ of: sourceName(name), value: negate(dot(flux, flow.gradient(SUBGRID_MIXING))), weights: [] });
    }
    this.stress = stress.map(inside);
    this.fields.set('subgrid_dissipation', negate(contraction(this.stress, flow.strain)));
    for (const [name, value] of Object.entries(measures)) this.fields.set(`subgrid_${name}`, inside(value));
    this.measured = [...this.fields.keys()];
    for (const [name, value] of transported) this.fields.set(name, inside(value));

    const profiles = [...flow.symbols.values()].filter(
      (meaning): meaning is Profile => meaning.kind === 'profile' && meaning.needs.length > 0,
    );
    const needs = [...new Set(profiles.flatMap((profile) => profile.needs))];
    const averaging = needs.length ? this.compile({ planeMeans: needs }) : undefined;
    this.refresh = () => {
      const means = averaging?.run().planeMeans() ?? [];
      for (const profile of profiles) profile.update(profile.needs.map((value) => means[needs.indexOf(value)]));
    };
    const results = this.parts.map(({ value }) => value);
    // With the grid's own spacing, the modes end short of pi/spacing.
    const reach = grid.dealias === '2/3' && les.spacing === 'grid' && !hasWalls(grid.z) ? 2 / 3 : 1;
    this.stage = this.compile({ results });
    const planeMeans = [...this.measured.map((name) => this.expression(name)), contraction(this.stress, this.stress)];
    // The history comes free with the first stage, unless the whole stress takes a round trip to the grid.
    const isFree = this.parts.every(({ weights }) => weights.length === 0);
    const maxima = [multiply(reach ** 2, inside(flow.stiffness(basis)), abs(diffusivity))];
    this.firstStage = this.compile({ results, maxima, planeMeans: isFree ? planeMeans : [] });
    this.historyMeans = isFree ? () => this.prepare().firstStage.planeMeans() : this.meansOf(planeMeans);
  }

  private expression(name: string): Expression {
    return this.fields.get(name) as Expression;
  }

  private compile(wanted: Wanted, transform = this.transform): SubgridProgram {
    return new SubgridProgram(this.discretisation, this.flow, transform, wanted);
  }

  /** A filtered product that is simply added to a flux needs no round trip to the grid. */
  private split(of: string, value: Expression): Part[] {
    const parts = new Map<string, Part>();
    for (const { name } of variablesOf(value)) {
      const [meaning, factor] = [this.flow.symbols.get(name), derivative(value, name)];
      if (meaning?.kind === 'product' && factor.kind === 'constant')
        parts.set(name, { of, value: multiply(factor, meaning.value), weights: meaning.weights });
    }
    const rest = substitute(value, Object.fromEntries([...parts.keys()].map((name) => [name, 0])));
    return [{ of, value: rest, weights: [] }, ...parts.values()];
  }

  /** To be called when the state has changed other than by a stage. */
  forget(): void {
    this.known = 'nothing';
  }

  private findCoefficients(): void {
    if (this.known === 'nothing') this.refresh();
    this.known = 'coefficients';
  }

  /** Forms the stress of a state between steps, with fresh coefficients. The history and the next step share it. */
  prepare(): this {
    if (this.known === 'stress') return this;
    this.findCoefficients();
    this.firstStage.run();
    this.known = 'stress';
    return this;
  }

  /** Forms the stress of a later stage, with the coefficients of the first. */
  form(): void {
    this.stage.run();
    this.known = 'nothing';
  }

  /** The fastest rate at which the closure damps. */
  relaxation(): number {
    return this.prepare().firstStage.maxima()[0];
  }

  private take(columns: Columns, name: string, isOdd: boolean): Complex {
    if (this.closure.isTraceless && name === stressName(2))
      return minus(ZERO, plus(...[0, 1].map((index) => this.take(columns, stressName(index), isOdd))));
    return columns.pass.once(name, () => {
      const parts = this.parts.flatMap(({ of, weights }, index): Complex[] => {
        if (of !== name) return [];
        const modes = this.transform.take(columns, index, undefined, isOdd);
        return [
          weights.length
            ? scaled(
                columns.pass.once('stencils', () => new Stencils(columns, this.flow.places[0].spacing)).gain(weights),
                modes,
              )
            : modes,
        ];
      });
      return parts.length === 1 ? parts[0] : plus(...parts);
    });
  }

  /** The modes of a field's flux along an axis, once that is formed. */
  flux(columns: Columns, field: string, axis: number): Column {
    const component = (VELOCITY as readonly string[]).indexOf(field);
    const name = component < 0 ? fluxName(field, axis) : stressName(componentIndex(component, axis));
    return columns.evaluate([this.take(columns, name, this.discretisation.flow.isOdd(field) !== (axis === 2))])[0];
  }

  /** Minus the divergence of that flux. */
  tendency(columns: Columns, field: string): Complex {
    const { settings, flow } = this.discretisation;
    if (!this.flow.scalars.has(field) && !(VELOCITY as readonly string[]).includes(field)) return ZERO;
    return AXES.reduce(
      (sum: Complex, name, axis) =>
        settings.grid[name] ? minus(sum, flow.derivative(columns, axis, this.flux(columns, field, axis))) : sum,
      this.take(columns, sourceName(field), false),
    );
  }

  /** The plane means of some expressions of `flow` and `fields`. Collective, like all below. */
  meansOf(values: readonly Expression[]): () => Float64Array[] {
    const program = lazily(() => this.compile({ planeMeans: values }));
    return () => {
      this.findCoefficients();
      return program().run().planeMeans();
    };
  }

  /** Volume means, for the history. */
  history(): Map<string, number> {
    const means = this.historyMeans().map((planes) => this.flow.volumeMean(planes));
    return new Map([
      ...this.measured.map((name, i) => [name, means[i]] as const),
      ['subgrid_stress_rms', Math.sqrt(Math.max(0, means[this.measured.length]))],
    ]);
  }

  /** Writes a field on the case's grid to the discretisation's buffer. It uses the shared work arrays. */
  writeField(name: string): void {
    this.write(this.expression(name));
  }

  /** Likewise, an expression of `flow`. */
  write(value: Expression): void {
    const { saved, buffer } = this.discretisation;
    if (this.known === 'nothing') this.findCoefficients();
    const program = this.outputs.get(value) ?? this.compile({ results: [value], target: buffer.values }, saved);
    this.outputs.set(value, program.run());
  }

  private readonly fieldMeans = lazily(() => this.meansOf([...this.fields.values()]));

  /** Of every field, for the statistics of a box. */
  volumeMeans(): Quantities {
    const means = this.fieldMeans()();
    return new Map([...this.fields.keys()].map((name, i) => [name, Float64Array.of(this.flow.volumeMean(means[i]))]));
  }

  private readonly profileMeans = lazily(() => {
    const { flow, stress } = this;
    const slopes = VELOCITY.map((name) => flow.gradient(name));
    const named = new Map<string, Expression>([
      ...this.fields,
      ...[0, 1, 2].flatMap((i): [string, Expression][] => [
        [`mean ${i}`, flow.velocity[i]],
        [`slope ${i}`, slopes[i][2]],
        ...[0, 1, 2].flatMap((j): [string, Expression][] => [
          [`work ${i}${j}`, dot(rowOf(stress, i), slopes[j])],
          [`flux ${i}${j}`, multiply(rowOf(stress, i)[2], flow.velocity[j])],
        ]),
      ]),
    ]);
    const means = this.meansOf([...named.values()]);
    return () => new Map(means().map((planes, i) => [[...named.keys()][i], planes]));
  });

  /**
   * Plane means of each field; and for the budget of each Reynolds stress, <tau'_ik d_k u'_j> + (i <-> j), as
   * `subgrid_work_NAME`, and the flux <tau'_i3 u'_j> + (i <-> j), as `subgrid_transport_NAME`.
   */
  sample(): Quantities {
    const means = this.profileMeans()();
    const get = (name: string): Float64Array => means.get(name) as Float64Array;
    const sample = new Map([...means].filter(([name]) => name.startsWith('subgrid_')));
    for (const { i, j, name } of COMPONENTS) {
      const fluctuating = (product: string, mean: string): Float64Array => {
        const half = (a: number, b: number, n: number): number =>
          get(`${product} ${a}${b}`)[n] - get(stressName(componentIndex(a, 2)))[n] * get(`${mean} ${b}`)[n];
        return get('mean 0').map((_, n) => half(i, j, n) + half(j, i, n));
      };
      sample.set(`subgrid_work_${name}`, fluctuating('work', 'slope'));
      sample.set(`subgrid_transport_${name}`, fluctuating('flux', 'mean'));
    }
    return sample;
  }
}
