/** A case run in memory, on the solver and the step control that every run uses. */
import { type Dataset, valuesOf } from '../analysis/dataset';
import { trackVariable } from '../analysis/tracks';
import { gridCoordinates } from '../case/axes';
import { overrideCase, requireCase } from '../case/check';
import type { Case } from '../case/schema';
import { variable } from '../formula/expression';
import { parseFormula, scopeOf } from '../formula/parse';
import { planeSampler } from '../formula/sample';
import type { Kernels } from '../kernels/kernels';
import { singleProcess } from '../numerics/communicator';
import { withBaseFlow } from '../run/savedBaseFlow';
import { Simulation } from '../run/simulation';
import { createSolver } from '../solvers';
import type { SavedFields } from '../solvers/solver';

export class Trial {
  readonly settings: Case;
  readonly simulation: Simulation;

  constructor(
    private readonly kernels: Kernels,
    text: string,
    overrides: readonly string[] = [],
    baseFlow?: SavedFields,
  ) {
    const { settings } = requireCase(overrideCase(text, overrides));
    this.settings = baseFlow ? withBaseFlow(settings, baseFlow).settings : settings;
    this.simulation = new Simulation(
      this.settings,
      createSolver(this.settings, { kernels, communicator: singleProcess }),
    );
    this.simulation.solver.start();
  }

  get time(): number {
    return this.simulation.clock.time;
  }

  /** To the first step at or past `time`; an output interval of the case makes that exact. */
  run(time = Infinity, afterStep?: (trial: Trial) => void): this {
    while (!this.simulation.isFinished && this.time < time) {
      this.simulation.step();
      afterStep?.(this);
    }
    return this;
  }

  /** A column of the history, now. */
  value(column: string): number {
    const value = this.simulation.measure().get(column);
    if (value === undefined) throw new Error(`The history has no ${column}`);
    return value;
  }

  field(name: string): Float64Array {
    let values = new Float64Array(0);
    this.simulation.solver.field(name, this.time).gather((whole) => (values = whole.slice()));
    return values;
  }

  /** Starts another case, whose `base_flow` is the present state of this one. */
  asBaseFlowOf(text: string, ...overrides: string[]): Trial {
    const reader: SavedFields['reader'] = (name) => {
      const values = this.field(name);
      let done = 0;
      return (piece) => piece.set(values.subarray(done, (done += piece.length)));
    };
    return new Trial(this.kernels, text, overrides, { grid: this.settings.grid, names: ['u', 'v', 'w'], reader });
  }

  /** A field less a formula of x, y, z, t and the case's constants. */
  departure(name: string, formula: string): Float64Array {
    const grid = gridCoordinates(this.settings.grid);
    const scope = scopeOf({
      ...Object.fromEntries(this.settings.constants),
      x: variable('x'),
      y: variable('y'),
      z: variable('z'),
      t: this.time,
    });
    const [values, sample] = [this.field(name), planeSampler(parseFormula(formula, scope), grid)];
    for (const plane of grid.z.keys())
      sample(plane).forEach((value, i, { length }) => (values[plane * length + i] -= value));
    return values;
  }

  /** The largest departure on the grid, or on some of its planes. */
  error(exact: Readonly<Record<string, string>>, planes?: readonly number[]): number {
    const count = this.settings.grid.z?.points ?? 1;
    let largest = 0;
    for (const [name, formula] of Object.entries(exact)) {
      const values = this.departure(name, formula);
      const size = values.length / count;
      for (const plane of planes ?? Array(count).keys())
        for (const value of values.subarray(plane * size, (plane + 1) * size))
          largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }

  /** What a file of tracks would hold of a set of particles now, as a function of the quantity. */
  particles(set: string): (quantity: string) => Float64Array {
    const variables = this.simulation.particles.describe(this.time);
    return (quantity) => valuesOf({ attributes: {}, variables }, trackVariable(set, quantity));
  }

  /** The largest speed on the two walls. */
  wallSlip(): number {
    return this.error({ u: '0', v: '0', w: '0' }, [0, (this.settings.grid.z?.points ?? 1) - 1]);
  }

  /** The exponential growth rate of the r.m.s. of a field between two times. */
  growthRate(name: string, from: number, to: number): number {
    const [first, last] = [from, to].map((time) => {
      const squares = this.run(time)
        .field(name)
        .reduce((sum, value) => sum + value * value, 0);
      return { time: this.time, logarithm: Math.log(squares) / 2 };
    });
    return (last.logarithm - first.logarithm) / (last.time - first.time);
  }

  statistics(): Dataset {
    const statistics = this.simulation.statistics();
    if (!statistics) throw new Error('The case has gathered no statistics');
    return statistics;
  }
}

/** Lines of TOML that give each field its formula. */
export const formulaLines = (formulas: Readonly<Record<string, string>>, names = Object.keys(formulas)): string =>
  names.map((name) => `${name} = "${formulas[name]}"`).join('\n');
