/** f = (P/2E) u in the modes with k_0 < |k| <= k_f, whose energy is E: a constant power P (Ghosal et al. 1995). */
import type { Case } from '../../case/schema';
import { apply, type Expression, multiply } from '../../formula/expression';
import { Parameter } from '../../kernels/pointwise';
import type { Columns } from '../../numerics/columns';
import type { ModeSpace } from '../../numerics/modeSpace';
import { orientation } from '../../numerics/random';
import { refuseKey } from '../spectral/initialFields';
import { type BoxMode, forEachMode, imaginaryOffset } from './modes';

/** The gain counts as a frequency this many times its size, so that a step changes the forced modes by little. */
const GAIN_AS_FREQUENCY = 10;

export class LowWavenumberForcing {
  private readonly band: BoxMode[] = [];
  private readonly floor: number;
  private readonly limit: number;
  private readonly parameter: Parameter;
  /** Modes with no fast wavenumber are stored along with their opposites; each such pair has a place here. */
  private readonly pairs: { mode: BoxMode; place: number; sign: number }[] = [];
  private readonly pairSums: Float64Array;

  constructor(
    private readonly settings: NonNullable<Case['low_wavenumber_forcing']>,
    private readonly space: ModeSpace,
    private readonly velocity: readonly Float64Array[],
  ) {
    this.limit = settings.max_wavenumber * (1 + 1e-12);
    this.floor = settings.min_wavenumber * (1 + 1e-12);
    this.parameter = new Parameter(space.kernels);
    forEachMode(space, this.limit, (mode) => mode.magnitude > this.floor && this.band.push(mode));
    const reach = Float64Array.of(this.band.reduce((most, { numbers }) => Math.max(most, ...numbers.map(Math.abs)), 0));
    space.world.reduce(reach, 'max');
    const side = 2 * reach[0] + 1;
    const strides = space.alongAxes(0, side, 1, 0);
    for (const mode of this.band.filter(({ weight }) => weight === 1)) {
      const sign = orientation(mode.numbers);
      this.pairs.push({
        mode,
        sign,
        place: 6 * mode.numbers.reduce((sum, number, i) => sum + sign * number * strides[i], 0),
      });
    }
    this.pairSums = new Float64Array(6 * side * side);
  }

  /** P/2E within the band, and 0 outside it. */
  gain({ kSquared }: Columns): Expression {
    return multiply(
      this.parameter.expression,
      apply('less', this.floor ** 2, kSquared),
      apply('lessOrEqual', kSquared, this.limit ** 2),
    );
  }

  private energy(): number {
    const [sum, imaginary] = [new Float64Array(1), imaginaryOffset(this.space)];
    for (const array of this.velocity) {
      for (const { index, weight } of this.band)
        sum[0] += 0.5 * weight * (array[index] ** 2 + array[index + imaginary] ** 2);
    }
    this.space.world.reduce(sum, 'sum');
    return sum[0];
  }

  requireEnergy(total: number): void {
    if (this.energy() > 1e-20 * total) return;
    throw refuseKey(
      ['low_wavenumber_forcing'],
      'The start has no energy in the forced modes. Add [start.random] or [start.noise], or widen the band.',
    );
  }

  updateGain(): number {
    const gain = this.settings.power / (2 * this.energy());
    this.parameter.set(gain);
    return gain;
  }

  /**
   * Returns the rate that limits the step. First makes each stored pair exact conjugates: the products cannot see
   * a departure from that, so nothing would drain it, and the forcing would amplify it from round-off.
   */
  beginStep(): number {
    const { pairs, pairSums, velocity } = this;
    const imaginary = imaginaryOffset(this.space);
    pairSums.fill(0);
    velocity.forEach((array, i) => {
      for (const { mode, place, sign } of pairs) {
        pairSums[place + i] += array[mode.index];
        pairSums[place + 3 + i] += sign * array[mode.index + imaginary];
      }
    });
    this.space.world.reduce(pairSums, 'sum');
    velocity.forEach((array, i) => {
      for (const { mode, place, sign } of pairs) {
        array[mode.index] = pairSums[place + i] / 2;
        array[mode.index + imaginary] = (sign * pairSums[place + 3 + i]) / 2;
      }
    });
    return GAIN_AS_FREQUENCY * this.updateGain();
  }
}
