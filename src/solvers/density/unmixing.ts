/**
 * The density at the end of a stage: its mean, its extremes and the source of the fringes,
 *   w_s = Lambda1 lambda1 (rho1/rho - 1) + Lambda2 lambda2 (rho2/rho - 1),
 * whose two rates are in the ratio that gives it no mean.
 */
import { fringesOf, mixtureOf } from '../../case/density';
import { add, apply, divide, type Expression, multiply, subtract } from '../../formula/expression';
import { Parameter } from '../../kernels/pointwise';
import type { Columns } from '../../numerics/columns';
import { combination, type Complex } from '../../numerics/complex';
import type { GridTile } from '../../numerics/gridTile';
import type { Discretisation } from '../spectral/discretisation';
import { volumeMean } from './gridMeans';
import { fringePattern, fringeProfiles } from './fringePattern';

export class Unmixing {
  private readonly rate: number;
  private readonly rates: Parameter[];
  private readonly program: () => void;
  private means: (() => Float64Array)[] = [];
  private peaks: (() => number)[] = [];

  constructor(private readonly discretisation: Discretisation) {
    const { settings, space, products } = discretisation;
    this.rate = fringesOf(settings)?.rate ?? 0;
    this.rates = this.rate ? [0, 1].map(() => new Parameter(space.kernels)) : [];
    this.program = products.compile({
      inputs: 1,
      compute: (tile) => {
        const density = apply('exp', tile.inputs[0]);
        const volume = divide(1, density);
        const fringes = this.fringes(tile, volume);
        const sources = fringes.map(({ strength, pure }) => multiply(strength, subtract(pure, 1)));
        const stiffness = add(...fringes.map(({ strength, pure }) => multiply(strength, pure)));
        this.means = [density, ...sources].map((value) => tile.planeMean(value));
        this.peaks = [density, volume, stiffness].map((value) => tile.maximum(value));
        return sources;
      },
    });
  }

  /** lambda, and the pure fluid's density over the local one. */
  private fringes(tile: GridTile, volume: Expression): { strength: Expression; pure: Expression }[] {
    const { settings, products } = this.discretisation;
    const [{ grid }, fringes, { atwood }] = [settings, fringesOf(settings), mixtureOf(settings)];
    if (!fringes || !grid.z) return [];
    const size = (['x', 'y'] as const).map((name) => (grid[name] ? products.coordinates(name).length : 1));
    return fringeProfiles(fringes, grid.z, products.coordinates('z')).map((profile, fluid) => {
      const hat = tile.along('z');
      hat.set(profile);
      const pattern = tile.overPlane(fringePattern(fringes, grid, size, fluid));
      return { strength: multiply(hat.expression, pattern), pure: multiply(fluid ? 1 + atwood : 1 - atwood, volume) };
    });
  }

  /** Collective. Takes s from work array 0. Returns the mean of rho/rho0, the middle of its range, and the fastest relaxation. */
  form(): { mean: number; pivot: number; rate: number } {
    this.program();
    const [mean, light, heavy] = this.means.map((planes) => volumeMean(planes()));
    const [heaviest, largestVolume, stiffness] = this.peaks.map((peak) => peak());
    // Where a fringe holds pure fluid already, or overshoots, neither can act without changing the mass.
    const scale = light < 0 && heavy > 0 ? this.rate / Math.max(-light, heavy) : 0;
    this.rates.forEach((rate, fluid) => rate.set(scale * (fluid ? -light : heavy)));
    return { mean, pivot: (heaviest + 1 / largestVolume) / 2, rate: this.rate * stiffness };
  }

  /** The modes of w_s, after `form`. */
  source(columns: Columns): Complex {
    return combination(
      this.rates.map(({ expression }) => expression),
      this.rates.map((_, i) => this.discretisation.products.take(columns, i)),
    );
  }
}
