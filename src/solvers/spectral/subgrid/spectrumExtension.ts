/** Spectra below the grid: the mean of those of each cell's spiral vortices (Chung and Pullin 2010, section 6.1). */
import { type Grid, pointCount } from '../../../case/axes';
import { dot, type Expression, subtract } from '../../../formula/expression';
import type { SpiralVortices } from '../../../physics/closures/closure';
import { balancedSpiral, fluxSpectrum, ringSpectra, spiralSpectrum } from '../../../physics/closures/spiralSpectrum';
import { rowOf } from '../../../physics/closures/tensor';
import type { Discretisation } from '../discretisation';
import type { SubgridTerms } from './subgridTerms';

/** Each cell takes a nonlinear solve and many exponentials, so about this many stand for the rest. */
const MOST_CELLS = 1024;
const ANGLES = 12;
const [OCTAVES, PER_OCTAVE] = [6, 4];

const commonFactor = (a: number, b: number): number => (b ? commonFactor(b, a % b) : a);

/** One that shares no factor with the count visits every row and column alike. */
function strideOver(count: number): number {
  let stride = Math.ceil(count / MOST_CELLS);
  while (commonFactor(stride, count) > 1) stride++;
  return stride;
}

const planeSize = (grid: Grid): number => pointCount({ ...grid, z: undefined });

export class SpectrumExtension {
  /** From the cut-off upward. */
  readonly wavenumbers: Float64Array;
  private readonly lean: Expression;

  constructor(
    private readonly discretisation: Discretisation,
    private readonly subgrid: SubgridTerms,
    private readonly spiral: SpiralVortices,
  ) {
    const cutoff = Math.PI / subgrid.flow.places[0].spacing[2];
    this.wavenumbers = Float64Array.from(
      { length: OCTAVES * PER_OCTAVE + 1 },
      (_, n) => cutoff * 2 ** (n / PER_OCTAVE),
    );
    this.lean = subtract(1, spiral.alignment[2]);
  }

  /**
   * Collective. The mean of some numbers over the cells from `first` on, counted through the whole grid with x fastest.
   * `others` are expressions that `numbers` needs beside the vortices.
   */
  private mean(
    [first, count]: readonly number[],
    others: readonly Expression[],
    length: number,
    numbers: (spiral: ReturnType<typeof balancedSpiral>, others: number[]) => number[],
  ): Float64Array {
    const { saved, buffer, space } = this.discretisation;
    const { size, planes, rows } = saved;
    const stride = strideOver(count);
    const places: number[] = [];
    for (let cell = first; cell < first + count; cell += stride) {
      const line = Math.floor(cell / size.fast);
      const [row, plane] = [(line % size.middle) - rows.first, Math.floor(line / size.middle) - planes.first];
      if (row >= 0 && row < rows.count && plane >= 0 && plane < planes.count)
        places.push((plane * rows.count + row) * size.fast + (cell % size.fast));
    }
    const { coefficient, viscosity, resolvedDissipation, stretching } = this.spiral.cell;
    const columns = [coefficient, viscosity, resolvedDissipation, stretching, ...others].map((value) => {
      if (value.kind === 'constant') return places.map(() => value.value);
      this.subgrid.write(value);
      return places.map((at) => buffer.values[at]);
    });
    const sums = new Float64Array(length);
    for (const n of places.keys()) {
      const [c, nu, resolved, rate, ...rest] = columns.map((values) => values[n]);
      const cell = { coefficient: c, viscosity: nu, resolvedDissipation: resolved, stretching: rate };
      numbers(balancedSpiral(cell, this.wavenumbers[0]), rest).forEach((value, i) => (sums[i] += value));
    }
    space.world.reduce(sums, 'sum');
    return sums.map((sum) => sum / Math.ceil(count / stride));
  }

  /** E(k) of the whole volume. Collective, and uses the work arrays, like `ringSampler`. */
  shells(): Float64Array {
    const { wavenumbers } = this;
    return this.mean([0, pointCount(this.discretisation.settings.grid)], [], wavenumbers.length, (spiral) =>
      Array.from(wavenumbers, (k) => spiralSpectrum(spiral, k)),
    );
  }

  /**
   * On one plane: the ring spectra (Euu + Evv)/2 and Eww; the cospectrum of w and a scalar, times a weight; and the
   * resolved and subgrid dissipation together.
   */
  ringSampler(plane: number, scalar: string, weight: Expression): () => Map<string, Float64Array> {
    const { wavenumbers, discretisation, subgrid } = this;
    const { grid, les } = discretisation.settings;
    const gradient = subgrid.flow.gradient(scalar);
    const others = [this.lean, subtract(gradient[2], dot(rowOf(this.spiral.alignment, 2), gradient)), weight];
    const [cells, count] = [[plane * planeSize(grid), planeSize(grid)], wavenumbers.length];
    return () => {
      const means = this.mean(cells, others, 3 * count + 1, (spiral, [tilt, slope, factor]) => {
        const lean = Math.min(1, Math.max(0, tilt));
        const rings = (spectrum: typeof spiralSpectrum): number[][] =>
          Array.from(wavenumbers, (kr) => ringSpectra((k) => spectrum(spiral, k), lean, kr, ANGLES));
        const energy = rings(spiralSpectrum);
        return [
          ...energy.map(([whole, vertical]) => whole - vertical),
          ...energy.map(([, vertical]) => 2 * vertical),
          ...rings(fluxSpectrum).map(([flux]) => -(les?.mixing_constant ?? 1) * factor * slope * flux),
          spiral.dissipation,
        ];
      });
      const names = ['horizontal', 'vertical', 'flux', 'dissipation'];
      return new Map(names.map((name, i) => [name, means.subarray(i * count, (i + 1) * count)]));
    };
  }
}
