/**
 * The estimate P* of the solver's pressure that a density contrast needs: a straight line in time through the
 * pressures of the last two steps, each found from the products of its first stage.
 */
import type { Case } from '../../case/schema';
import { Parameter } from '../../kernels/pointwise';
import { Columns } from '../../numerics/columns';
import { replicated, type SpreadArray } from '../../numerics/communicator';
import { type Complex, minus, plus, scaled } from '../../numerics/complex';
import type { ModeSpace } from '../../numerics/modeSpace';
import type { Stage } from '../../numerics/timeSchemes';
import { leastDensity } from '../../physics/phases/mixture';
import { lazily } from '../spectral/discretisation';
import type { Pressure } from '../spectral/fieldOutput';

/** What is left of the error of the first pressure, which is found by iteration. */
const STARTING_ERROR = 1e-6;

export class LaggedPressure {
  readonly state: ReadonlyMap<string, SpreadArray>;
  /** The driving gradient along x and y. */
  readonly driving: readonly Parameter[];
  private readonly value: Float64Array;
  private readonly rate: Float64Array;
  /** The time from `value` to the present state, and 1 once there is a value. */
  private readonly progress = new Float64Array(2);
  private readonly age: Parameter;
  private readonly perAge: Parameter;
  private source?: Pressure;
  private readonly renew = lazily(() =>
    Columns.compile(this.space, (columns) => {
      const [value, rate] = [columns.of(this.value), columns.of(this.rate)];
      const present = (this.source as Pressure).modes(columns);
      columns.assign([
        [rate, scaled(this.perAge.expression, minus(present, value))],
        [value, present],
      ]);
    }),
  );

  constructor(
    private readonly settings: Case,
    private readonly space: ModeSpace,
  ) {
    [this.value, this.rate] = [space.allocate(), space.allocate()];
    [this.age, this.perAge, ...this.driving] = [0, 1, 2, 3].map(() => new Parameter(space.kernels));
    this.state = new Map([
      [':lagged pressure', space.spread(this.value)],
      [':its rate', space.spread(this.rate)],
      [':its age', replicated(this.progress, space.world)],
    ]);
  }

  modes(columns: Columns): Complex {
    return plus(columns.of(this.value), scaled(this.age.expression, columns.of(this.rate)));
  }

  /** Makes the estimate that of the present state. Returns whether that used the work arrays. */
  ready(time: number, source: Pressure, driving: readonly number[]): boolean {
    const density = leastDensity(this.settings);
    this.source = source;
    this.driving.forEach((parameter, i) => parameter.set(driving[i] / density));
    this.age.set(this.progress[0]);
    if (this.progress[1]) return false;
    // Each pass leaves the share 1 - rho_least/rho_greatest of the error.
    const ratio = this.settings.phase_field?.density_ratio ?? 1;
    const passes = Math.log(STARTING_ERROR) / Math.log(1 - Math.min(ratio, 1 / ratio));
    for (let pass = 0; pass < passes; pass++) {
      source.prepare(time);
      this.renew()();
    }
    this.progress[1] = 1;
    return true;
  }

  /** Once the stage's products are formed, and before it changes the state. */
  beginStage(stage: Stage, step: number): void {
    if (stage.from === 0) {
      this.perAge.set(this.progress[0] && 1 / this.progress[0]);
      this.renew()();
    }
    this.progress[0] = stage.to * step;
    this.age.set(this.progress[0]);
  }
}
