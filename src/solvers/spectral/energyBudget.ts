/**
 * The budgets of kinetic and potential energy (Winters et al. 2004, section 5a), taken after every step. The residual
 * is the change of the energy over the step, less the trapezoidal mean of the terms, which are measured apart from it.
 */
import { lengthOf, meanWeights } from '../../case/axes';
import { type Expression, isZero, variable } from '../../formula/expression';
import { type Column, Columns } from '../../numerics/columns';
import { replicated, type SpreadArray } from '../../numerics/communicator';
import { scaled } from '../../numerics/complex';
import type { GridTile } from '../../numerics/gridTile';
import { budgetIntegrals, DAMPING, type Integral, PRESSURE, SUBGRID_FLUX } from './budgetTerms';
import { extraDampingRate } from './damping';
import type { Discretisation } from './discretisation';
import { binder, gradientQuantities, quantitiesIn, quantity, type Quantity } from './explicitTerms';
import type { Pressure } from './fieldOutput';
import type { SubgridTerms } from './subgrid/subgridTerms';

type Row = Map<string, number>;

function integralsOn({ settings, flow, products }: Discretisation, tile?: GridTile): Integral[] {
  const profile = (at: (z: number) => number): Expression => {
    const table = tile?.along('z');
    table?.set(products.coordinates('z').map(at));
    return table?.expression ?? variable('z');
  };
  const integrals = budgetIntegrals(settings, {
    field: quantity,
    gradient: (name) => gradientQuantities(settings, name),
    formula: (formula) => tile?.formula(formula) ?? formula,
    profile,
    isOdd: (name) => flow.isOdd(name),
    hydrostaticPart: (name) => flow.hydrostaticPart(name),
  });
  return [...integrals].filter(({ value }) => !isZero(value));
}

/** A collective function that gives the columns that are integrals over the grid. It uses the work arrays. */
function integrator(
  discretisation: Discretisation,
  pressure: Pressure,
  outline: readonly Integral[],
): (time: number) => Row {
  const { settings, space, products, flow, subgrid } = discretisation;
  const needed = quantitiesIn(outline.flatMap(({ value, timesMeanOf }) => [value, timesMeanOf ?? value]));
  const damped = needed.filter((name) => name.startsWith(DAMPING));
  const modelled = needed.filter((name) => SUBGRID_FLUX.test(name));
  const plain = needed.filter((name) => ![PRESSURE, ...damped, ...modelled].includes(name));
  const inputs: Quantity[] = [...plain, ...damped, ...modelled, ...needed.filter((name) => name === PRESSURE)];
  const columnPass = Columns.compile(space, (columns) => {
    // The pressure is read from the work arrays, before anything else is put there.
    if (inputs.includes(PRESSURE)) products.put(columns, inputs.length - 1, pressure.modes(columns));
    discretisation.putQuantities(columns, products, plain);
    for (const name of modelled) {
      const [, axis, field] = SUBGRID_FLUX.exec(name) as RegExpExecArray;
      const modes = (subgrid as SubgridTerms).flux(columns, field, Number(axis));
      products.put(columns, inputs.indexOf(name), modes, flow.isOdd(field) !== (axis === '2'));
    }
    for (const name of damped) {
      const field = name.slice(DAMPING.length);
      const [modes]: Column[] = flow.quantities(columns, [field]);
      const [loss] = columns.evaluate([scaled(extraDampingRate(settings, field, columns), modes)]);
      products.put(columns, inputs.indexOf(name), loss, flow.isOdd(field));
    }
  });

  const weights = meanWeights(space.columnAxis, products.size.column);
  const top = space.columnAxis.basis === 'fourier' ? 0 : weights.length - 1;
  const reductions: Record<Integral['over'], (planes: Float64Array) => number> = {
    volume: (planes) => planes.reduce((sum, value, j) => sum + weights[j] * value, 0),
    top: (planes) => planes[top],
    ends: (planes) => (planes[top] - planes[0]) / lengthOf(space.columnAxis),
  };
  let parts: (readonly [string, () => number])[] = [];
  const gridPass = products.compile({
    inputs: inputs.length,
    compute(tile) {
      const bind = binder(inputs, tile.inputs);
      parts = integralsOn(discretisation, tile).map(({ column, over, value, timesMeanOf }) => {
        const [means, factors] = [tile.planeMean(bind(value)), timesMeanOf && tile.planeMean(bind(timesMeanOf))];
        const product = (planes: Float64Array): Float64Array =>
          factors?.().map((factor, j) => factor * planes[j]) ?? planes;
        return [column, () => reductions[over](product(means()))];
      });
      return [];
    },
  });

  return (time) => {
    const row: Row = new Map();
    if (outline.length === 0) return row;
    if (inputs.includes(PRESSURE)) pressure.prepare(time);
    subgrid?.prepare();
    columnPass();
    gridPass(time);
    for (const [column, part] of parts) row.set(column, (row.get(column) ?? 0) + part());
    return row;
  };
}

export class EnergyBudget {
  /** The last row, and the kinetic energy that went with it: a residual needs those of the step before. */
  readonly state: SpreadArray;
  private readonly values: Float64Array;
  private readonly columns: string[];
  private readonly energies: string[];
  private readonly integrate: (time: number) => Row;
  /** The terms that the solvers apply to the modes, from their history. */
  private readonly fromHistory = new Map<string, (value: (column: string) => number) => number>();

  constructor(discretisation: Discretisation, pressure: Pressure) {
    const { settings, space, subgrid } = discretisation;
    const { driving, low_wavenumber_forcing: stirring } = settings;
    const outline = integralsOn(discretisation);
    this.integrate = integrator(discretisation, pressure, outline);
    this.fromHistory.set('kinetic_energy', (value) => value('kinetic_energy'));
    this.fromHistory.set('kinetic_by_dissipation', (value) => -value('dissipation'));
    if (subgrid)
      this.fromHistory.set('kinetic_by_subgrid', () => -(subgrid.history().get('subgrid_dissipation') as number));
    if (driving)
      this.fromHistory.set('kinetic_by_driving', (value) => -value('pressure_gradient') * value('bulk_velocity'));
    if (stirring) this.fromHistory.set('kinetic_by_low_wavenumber_forcing', () => stirring.power);

    const measured = [...new Set([...this.fromHistory.keys(), ...outline.map(({ column }) => column)])];
    this.energies = ['kinetic', 'potential'].filter((energy) => measured.includes(`${energy}_energy`));
    this.columns = this.energies.flatMap((energy) => [
      ...measured.filter((column) => column.startsWith(`${energy}_`)),
      `${energy}_residual`,
      `${energy}_imbalance`,
    ]);
    this.values = new Float64Array(this.columns.length);
    this.state = replicated(this.values, space.world);
  }

  private get last(): Row {
    return new Map(this.columns.map((column, i) => [column, this.values[i]]));
  }

  /** What the budget adds to the history, which has the kinetic energy already. */
  get row(): Row {
    return new Map([...this.last].filter(([column]) => column !== 'kinetic_energy'));
  }

  /** Collective; uses the work arrays. `step` is the one that led to this time, and 0 at the start. */
  update(time: number, step: number, history: ReadonlyMap<string, number>): void {
    const [before, now] = [this.last, this.integrate(time)];
    for (const [column, from] of this.fromHistory)
      now.set(
        column,
        from((name) => history.get(name) as number),
      );
    for (const energy of step ? this.energies : []) {
      const [old, next] = [before, now].map((row) => ({
        energy: row.get(`${energy}_energy`) as number,
        rate: [...row].reduce((sum, [column, value]) => sum + (column.startsWith(`${energy}_by_`) ? value : 0), 0),
      }));
      const residual = (next.energy - old.energy) / step - (old.rate + next.rate) / 2;
      now.set(`${energy}_residual`, residual);
      now.set(`${energy}_imbalance`, (before.get(`${energy}_imbalance`) as number) + residual * step);
    }
    this.values.set(this.columns.map((column) => now.get(column) ?? 0));
  }
}
