/** The energy of each mode along each axis: Fourier waves, or between two ends the cosine series in the index, which is Chebyshev's. */
import { type Dataset, described } from '../../analysis/dataset';
import { AXES, lowestWavenumber } from '../../case/axes';
import { add, square } from '../../formula/expression';
import { waveOf } from '../../numerics/tensor/series';
import { VELOCITY } from '../../physics/term';
import { lazily } from '../spectral/discretisation';
import { coarsenessWarning, endsOf } from '../spectral/resolution';
import { NODES } from './mesh';
import type { Output } from './output';

interface Spectrum {
  readonly axis: number;
  /** A scalar, or undefined for the velocity. */
  readonly scalar?: string;
  measure(): Float64Array;
}

export class Spectra {
  private readonly all = lazily(() => {
    const { settings, axes } = this.output.mesh;
    const groups = [...(settings.given_velocity ? [] : [undefined]), ...settings.scalars.keys()];
    return axes.flatMap((along, axis) => (along ? groups.map((scalar) => this.compile(axis, scalar)) : []));
  });

  constructor(private readonly output: Output) {}

  private compile(axis: number, scalar: string | undefined): Spectrum {
    const [{ mesh }, flow] = [this.output, this.output.newFlow()];
    const { program } = flow.calculus;
    const along = mesh.axes[axis] as NonNullable<(typeof mesh.axes)[number]>;
    const analysis = along.analysis();
    const squares = (scalar ? [scalar] : VELOCITY).map((name) =>
      square(program.along(axis, analysis, flow.smooth(name))),
    );
    const energies = program.store(add(...squares));
    const counts = mesh.counts(NODES).with(axis, analysis.rows);
    const [x, y, z] = counts.map((count, other) =>
      other === axis
        ? Float64Array.from({ length: count }, (_, mode) => (mode ? 0.5 : 1))
        : (mesh.site(other, NODES)?.weights ?? [1]),
    );
    return {
      axis,
      scalar,
      measure() {
        program.run();
        const modes = new Float64Array(analysis.rows);
        for (let k = 0; k < z.length; k++)
          for (let j = 0; j < y.length; j++)
            for (let i = 0, n = k * mesh.grid.strides[2] + j * mesh.grid.strides[1]; i < x.length; i++, n++)
              modes[axis === 0 ? i : axis === 1 ? j : k] += x[i] * y[j] * z[k] * energies[n];
        if (along.axis.basis !== 'fourier') return modes;
        const waves = new Float64Array(waveOf(modes.length - 1) + 1);
        modes.forEach((energy, mode) => (waves[waveOf(mode)] += energy));
        return waves;
      },
    };
  }

  describe(): Dataset {
    const variables = this.all().flatMap(({ axis, scalar, measure }, n, all) => {
      const [name, along, energies] = [AXES[axis], this.output.mesh.axes[axis]?.axis, measure()];
      const unit = along?.basis === 'fourier' ? lowestWavenumber(along) : undefined;
      const k = unit ? `k${name}` : `mode_${name}`;
      const field = scalar ?? 'velocity';
      const hints = { group: `Spectra along ${name}`, scale: 'log' } as const;
      const spectrum = described(
        `${field}_spectrum_${name}`,
        [k],
        energies.map((energy) => energy / (unit ?? 1)),
        `spectrum of ${field}`,
        hints,
      );
      if (all[n - 1]?.axis === axis) return [spectrum];
      return [
        described(
          k,
          [k],
          energies.map((_, mode) => mode * (unit ?? 1)),
          unit ? k : `mode along ${name}`,
          unit ? { scale: 'log' } : {},
        ),
        spectrum,
      ];
    });
    return { attributes: {}, variables };
  }

  warnings(): Map<string, string> {
    const warnings = new Map<string, string>();
    for (const { axis, scalar, measure } of this.all()) {
      const [name, energies] = [AXES[axis], measure()];
      const total = energies.reduce((a, b) => a + b);
      const warning = coarsenessWarning(
        this.output.mesh.settings,
        name,
        scalar ?? 'the velocity',
        endsOf(energies),
        total,
      );
      if (warning && !warnings.has(name)) warnings.set(name, warning);
    }
    return warnings;
  }
}
