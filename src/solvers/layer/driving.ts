/**
 * A uniform pressure gradient. Each stage is first made without it. The equations are linear in it, so the mean flow
 * then gains c R(z), where R is the stage's response to a unit impulse, and the impulse c is what the driving asks for.
 */
import type { Case } from '../../case/schema';
import { givenValues, wallConditions } from '../../case/walls';
import { constant, type Expression, multiply, negate } from '../../formula/expression';
import { weighted } from '../../numerics/boundedBasis';
import { Columns } from '../../numerics/columns';
import { singleProcess } from '../../numerics/communicator';
import { ZERO } from '../../numerics/complex';
import { ModeSpace } from '../../numerics/modeSpace';
import type { Stage } from '../../numerics/timeSchemes';
import { conditionRows, meetConditions } from '../../numerics/wallConditions';
import { leastDensity } from '../../physics/phases/mixture';
import { diffusivities } from '../spectral/damping';
import { stiffness } from './implicitStage';
import type { LayerState } from './layerState';

/** The unit vector, in x and y, along which the flow is driven. */
export function drivingDirection({ driving }: Case): [number, number] {
  const angle = ((driving?.angle ?? 0) * Math.PI) / 180;
  const exact = (value: number): number => (Math.abs(value) < 1e-15 ? 0 : value);
  return [exact(Math.cos(angle)), exact(Math.sin(angle))];
}

export class Driving {
  /** The mean gradient over the last step, which a resume needs for its history. */
  readonly gradient = new Float64Array(1);
  private readonly direction: [number, number];
  private readonly line: ModeSpace;
  private readonly response: Float64Array;
  private readonly respond = new Map<Stage, () => void>();
  /** With two phases, the gradient here acts on the lighter; their term takes off the rest. */
  private readonly density: number;
  private bulkBefore = 0;

  constructor(
    settings: Case,
    private readonly driving: NonNullable<Case['driving']>,
    private readonly space: ModeSpace,
    private readonly state: LayerState,
    stages: readonly Stage[],
    step: Expression,
  ) {
    const { basis } = state;
    this.direction = drivingDirection(settings);
    this.density = leastDensity(settings);
    this.gradient[0] = driving.pressure_gradient ?? 0;
    this.line = new ModeSpace(
      { ...settings.grid, x: undefined, y: undefined },
      { kernels: space.kernels, communicator: singleProcess },
    );
    this.response = this.line.allocate();
    const rows = conditionRows(basis, wallConditions(settings, 'u'));
    for (const stage of stages) {
      const pass = Columns.compile(this.line, (columns) => {
        const mu = stiffness(stage, step, diffusivities(settings, 'u').vertical);
        const solver = basis.helmholtz(columns, mu);
        const particular = solver.particular({ re: multiply(negate(mu), basis.unit(columns)), im: constant(0) });
        columns.assign([
          [columns.of(this.response), meetConditions(columns, rows, [ZERO, ZERO], particular, solver.homogeneous)],
        ]);
        basis.settle?.(columns, columns.of(this.response), givenValues(settings, 'u'));
      });
      this.respond.set(stage, pass);
    }
  }

  private bulkVelocity(): number {
    const means = this.space
      .meanColumn(this.state.omega)
      .map((column) => weighted(this.state.basis.meanWeights, column));
    return means[0] * this.direction[0] + means[1] * this.direction[1];
  }

  /** How fast the driving accelerates fluid that is still at rest. */
  get acceleration(): number {
    return Math.abs(this.driving.pressure_gradient ?? 0) / this.density;
  }

  /** The gradient along x and y. */
  get vector(): number[] {
    return this.direction.map((component) => component * this.gradient[0]);
  }

  /** The speed that the driving gives the fluid within the first stage, whatever the step. */
  get imposedSpeed(): number {
    return Math.abs(this.driving.bulk_velocity ?? 0);
  }

  beginStep(): void {
    if (this.driving.power) this.bulkBefore = this.bulkVelocity();
    if (this.driving.pressure_gradient === undefined) this.gradient[0] = 0;
  }

  finishStage(stage: Stage, step: number): void {
    const { pressure_gradient = 0, bulk_velocity, power } = this.driving;
    const { space, direction } = this;
    this.respond.get(stage)?.();
    const [response] = this.line.meanColumn(this.response);
    const span = ((stage.to - stage.from) * step) / this.density;
    let impulse = -pressure_gradient * span;
    if (bulk_velocity !== undefined || power) {
      const [bulk, gain] = [this.bulkVelocity(), weighted(this.state.basis.meanWeights, response)];
      // At constant power, c times the mean of the bulk velocities before and after is the work: this holds from rest too.
      const sum = this.bulkBefore + bulk;
      impulse = power
        ? (4 * power * span) / (sum + Math.sqrt(sum * sum + 8 * gain * power * span))
        : ((bulk_velocity ?? 0) - bulk) / gain;
      this.bulkBefore = bulk + impulse * gain;
      this.gradient[0] -= (this.density * impulse) / step;
    }
    if (!space.holdsMean) return;
    direction.forEach((component, part) => {
      response.forEach(
        (value, n) => (this.state.omega[(part * space.rows + n) * space.lanes] += component * impulse * value),
      );
    });
  }
}
