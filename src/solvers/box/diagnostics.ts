/** Volume means and shell spectra of a periodic box, from its modes. */
import { type Dataset, described, type Variable } from '../../analysis/dataset';
import type { Quantities } from '../../analysis/runningAverages';
import type { Case } from '../../case/schema';
import { type Shells, shellsOf } from '../../case/shells';
import { apply, type Expression, multiply } from '../../formula/expression';
import { type Column, Columns } from '../../numerics/columns';
import { combination, correlation, energyOf } from '../../numerics/complex';
import type { ModeSpace } from '../../numerics/modeSpace';
import { ModeTotals } from '../../numerics/totals';
import { VELOCITY } from '../../physics/term';
import { extraDampingRate } from '../spectral/damping';
import { lazily } from '../spectral/discretisation';
import type { SpectrumExtension } from '../spectral/subgrid/spectrumExtension';
import { imaginaryOffset, isSineSeries, shellOf } from './modes';

const SPECTRUM = 'spectrum:';
const EXTENSION = 'spectrum below the grid';

export class BoxDiagnostics {
  private readonly shells: Shells;
  private readonly scalars: string[];

  constructor(
    private readonly settings: Case,
    private readonly space: ModeSpace,
    private readonly modes: ReadonlyMap<string, Float64Array>,
    /** It uses the work arrays. */
    private readonly extension?: SpectrumExtension,
  ) {
    this.shells = shellsOf(settings.grid);
    this.scalars = [...settings.scalars.keys()];
  }

  /** A collective function that gives the volume mean of each named product of modes. */
  private means(products: (columns: Columns, fields: Column[]) => [string, Expression][]): () => Map<string, number> {
    const totals = new ModeTotals(this.space);
    const pass = Columns.compile(this.space, (columns) => {
      const fields = [...this.modes.values()].map((array) => columns.of(array));
      columns.assign(
        [],
        products(columns, fields).map(([name, value]) => totals.add(columns, name, multiply(columns.rowWeight, value))),
      );
    });
    return () => {
      totals.clear();
      pass();
      return totals.totals();
    };
  }

  /** Collective. */
  mean(name: string): number {
    if (isSineSeries(this.settings, name)) {
      // The mean of 2i c sin(n pi s) over 0 < s < 1 is 4i c/(n pi) for odd n.
      const [, imaginary] = this.space.meanColumn(this.modes.get(name) as Float64Array);
      return imaginary.reduce((sum, value, n) => (n % 2 ? sum - (4 * value) / (n * Math.PI) : sum), 0);
    }
    const mean = Float64Array.of(this.space.holdsMean ? (this.modes.get(name) as Float64Array)[0] : 0);
    this.space.world.broadcast(mean);
    return mean[0];
  }

  private readonly historyMeans = lazily(() =>
    this.means((columns, fields) => {
      const { k, kSquared } = columns;
      const velocity = fields.slice(0, 3);
      return [
        ['speed', energyOf(...velocity)],
        ['vorticity', multiply(kSquared, energyOf(...velocity))],
        ['divergence', energyOf(combination(k, velocity))],
        ['damping', multiply(extraDampingRate(this.settings, 'u', columns), energyOf(...velocity))],
        ...this.scalars.map((name, i): [string, Expression] => [
          `variance:${name}`,
          multiply(apply('less', 0, kSquared), energyOf(fields[3 + i])),
        ]),
      ];
    }),
  );

  history(): Map<string, number> {
    const [speed, vorticity, divergence, damping, ...variances] = this.historyMeans()().values();
    return new Map([
      ['kinetic_energy', speed / 2],
      ['dissipation', this.settings.fluid.viscosity * vorticity + damping],
      ['divergence', Math.sqrt(divergence)],
      ['enstrophy', vorticity / 2],
      ...this.scalars.flatMap((name, i): [string, number][] => [
        [`${name}_mean`, this.mean(name)],
        [`${name}_variance`, variances[i] - (isSineSeries(this.settings, name) ? this.mean(name) ** 2 : 0)],
      ]),
    ]);
  }

  /** Half the squares of the fields, by shell and per unit wavenumber. Shell 0 holds the mean, so the sum misses nothing. */
  private shellSpectrum(names: readonly string[]): Float64Array {
    const { space, shells } = this;
    const { down } = space;
    const downSquared = Float64Array.from({ length: space.rows }, (_, slot) => (down.modeIn(slot) * down.unit) ** 2);
    const arrays = names.map((name) => this.modes.get(name) as Float64Array);
    const [spectrum, imaginary] = [new Float64Array(shells.count), imaginaryOffset(space)];
    space.forEachColumn((column) => {
      const across = (column.fast * space.fast.unit) ** 2 + (column.middle * space.middle.unit) ** 2;
      for (let slot = 0, at = space.indexOf(column); slot < space.rows; slot++, at += space.lanes) {
        let energy = 0;
        for (const array of arrays) energy += array[at] * array[at] + array[at + imaginary] * array[at + imaginary];
        spectrum[shellOf(Math.sqrt(across + downSquared[slot]), shells.width)] +=
          (0.5 * column.weight * down.weightOf(slot) * energy) / shells.width;
      }
    });
    space.world.reduce(spectrum, 'sum');
    return spectrum;
  }

  shellSpectra(): Quantities {
    return new Map([
      [SPECTRUM, this.shellSpectrum(VELOCITY)],
      ...this.scalars.map((name) => [SPECTRUM + name, this.shellSpectrum([name])] as const),
      ...(this.extension ? [[EXTENSION, this.extension.shells()] as const] : []),
    ]);
  }

  describeSpectra(spectra: Quantities): Dataset {
    const { count, width } = this.shells;
    const k = Float64Array.from({ length: count }, (_, shell) => shell * width);
    const variables = [...spectra]
      .filter(([key]) => key.startsWith(SPECTRUM))
      .map(([key, values]): Variable => {
        const scalar = key.slice(SPECTRUM.length);
        const [name, group] = scalar
          ? [`spectrum_of_${scalar}`, 'Scalar spectra']
          : ['energy_spectrum', 'Energy spectrum'];
        return described(name, ['k'], values, scalar ? `spectrum of ${scalar}` : 'E(k)', { group, scale: 'log' });
      });
    const [below, modelled] = [this.extension?.wavenumbers, spectra.get(EXTENSION)];
    if (below && modelled) {
      const hints = { group: 'Energy spectrum', scale: 'log' } as const;
      variables.push(
        described('k_subgrid', ['k_subgrid'], below, 'k', { scale: 'log' }),
        described('subgrid_energy_spectrum', ['k_subgrid'], modelled, 'E(k) below the grid', hints),
      );
    }
    return {
      attributes: { shell_width: width },
      variables: [described('k', ['k'], k, 'k', { scale: 'log' }), ...variables],
    };
  }

  /** Each velocity component with itself, the later ones and the scalars. */
  private readonly covariances = lazily(() =>
    this.means(({ kSquared }, fields) => {
      const names = [...this.modes.keys()];
      return VELOCITY.flatMap((first, i) =>
        names.slice(i).flatMap((second, j): [string, Expression][] => {
          // The mean product of a sine and a cosine series is no sum over like modes, and is left out.
          if (isSineSeries(this.settings, first) !== isSineSeries(this.settings, second)) return [];
          const name = i + j < 3 ? first + second : `${second}_flux_${'xyz'[i]}`;
          return [[name, multiply(apply('less', 0, kSquared), correlation(fields[i], fields[i + j]))]];
        }),
      );
    }),
  );

  sample(): Quantities {
    const means = VELOCITY.map((name): [string, number] => [`${name}_mean`, this.mean(name)]);
    const numbers = [...this.history(), ...means, ...this.covariances()()].filter(([name]) => name !== 'divergence');
    return new Map([
      ...this.shellSpectra(),
      ...numbers.map(([name, value]) => [name, Float64Array.of(value)] as const),
    ]);
  }

  describeAverages(means: Quantities): Dataset {
    const { attributes, variables } = this.describeSpectra(means);
    const numbers = [...means].filter(([name]) => !name.startsWith(SPECTRUM) && name !== EXTENSION);
    return {
      attributes,
      variables: [
        ...variables,
        ...numbers.map(([name, values]) => described(name, [], values, name.replaceAll('_', ' '))),
      ],
    };
  }
}
