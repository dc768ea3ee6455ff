/** Rates of mixing on Gaussian particles: a random field in a plane, a steady flow in a cube, and turbulence. */
import { cross, least, mean, min, range, sum } from 'd3-array';
import { valuesOf } from '../analysis/dataset';
import { uniformStream } from '../numerics/random';
import { below, type Check, within, withinPercent } from './check';
import { KEY, ofParticles, paper } from './moeleker';
import type { Trial } from './trial';

/** The exponential rate at which the root of each column falls, by least squares over these times. */
function decayRates(
  trial: Trial,
  columns: readonly string[],
  times: readonly number[],
  afterStep?: (trial: Trial) => void,
): number[] {
  const rows = times.map((time) => trial.run(time, afterStep).simulation.measure());
  const offsets = times.map((time) => time - (mean(times) ?? 0));
  return columns.map(
    (column) =>
      -sum(rows, (row, n) => (offsets[n] * Math.log(row.get(column) ?? NaN)) / 2) /
      sum(offsets, (offset) => offset ** 2),
  );
}

/** Sines along each axis, which have random amplitudes once they are filtered. */
function sines(): string {
  const random = uniformStream(1);
  return cross(
    ['x', 'y', 'z'],
    [2, 4, 6, 8],
    (axis, n) => `${random() * Math.exp((n * Math.PI * 0.15) ** 2 / 4)}*sin(${n}*pi*${axis})`,
  ).join(' + ');
}

export const mixingChecks: Check[] = [
  {
    paper,
    name: 'Paths and diffusion in a cube',
    source: 'Exact solutions',
    run({ preset }) {
      const coarse = [`${KEY}.spacing=0.1`, `${KEY}.cutoff=0`, 'time={ end = 1, step = 0.01, scheme = "rk4" }'];
      const roll = preset('cube-mixing', 'constants.U1=1', ...coarse);
      const invariants = (): number[] => {
        const [x, y, z] = ['x', 'y', 'z'].map((axis) => ofParticles(roll, axis));
        return [...y, ...x.map((at, n) => Math.sin(Math.PI * at) * Math.sin(Math.PI * z[n]))];
      };
      const [before, , after] = [invariants(), roll.run(), invariants()];
      const still = preset(
        'cube-mixing',
        'given_velocity={}',
        'initial.dye=sin(2*pi*z)',
        `${KEY}.spacing=0.04`,
        'time.end=25',
      ).run();
      return [
        below(
          'drift of the invariants of a roll',
          Math.max(...after.map((value, n) => Math.abs(value - before[n]))),
          1e-7,
        ),
        below(
          'error of a mode at rest, remeshed twice',
          still.error({ dye: 'sin(2*pi*z)*exp(-pi^2*(0.15^2 + 4e-4*t))' }),
          1e-5,
        ),
      ];
    },
  },
  {
    paper,
    name: 'Random field in cells',
    source: 'Moeleker (2000), section 4.3.4',
    long: true,
    run({ preset }) {
      const start = (amplitude: number, frequency: number): Trial =>
        preset(
          'chaotic-mixing',
          ...['x', 'y'].map((axis) => `grid.${axis}={ points = 96, range = ["-pi", "pi"] }`),
          `given_velocity.v=cos(x)*cos(y) + ${amplitude}*sin(${frequency}*t)`,
          `${KEY}={ filter_width = 0.1, shape = "anisotropic", spacing = "pi/75", remesh_every = 1, noise = { amplitude = 1 } }`,
          'initial.dye=0',
          'time.end=10',
        );
      const sweep = cross([0.3, 0.7, 1.1, 1.5, 2.1], [0.2, 0.6, 1, 1.5, 2]);
      const variances = sweep.map(([amplitude, frequency]) => start(amplitude, frequency).run().value('dye_variance'));
      const best = least(range(sweep.length), (n) => variances[n]) ?? 0;
      return [
        within('r.m.s. at the start', Math.sqrt(start(0, 0).value('dye_variance')), 0.0965, 0.0065),
        within('amplitude that mixes best', sweep[best][0], 1.1, 0.3),
        within('frequency that mixes best', sweep[best][1], 0.6, 0.3),
      ];
    },
  },
  {
    paper,
    name: 'Steady flow in a cube',
    source: 'Moeleker (2000), section 5.2.2',
    long: true,
    run({ preset, progress }) {
      const [crossed, mixed, single] = [0, 0.25, 1].map((share) => {
        const flow = preset(
          'cube-mixing',
          `constants.U1=${share}`,
          `initial.dye=${sines()}`,
          'time={ end = 80, step = 0.0625, scheme = "rk4" }',
        );
        return decayRates(flow, ['dye_unfiltered_variance'], range(50, 81, 2), progress)[0];
      });
      return [
        below('rate of decay at U1 = 0 over that at 0.25', crossed / mixed, 1),
        below('rate of decay at U1 = 1 over that at 0.25', single / mixed, 1),
      ];
    },
  },
  {
    paper,
    name: 'Forced turbulence',
    source: 'Moeleker (2000), chapter 6',
    long: true,
    run({ preset, progress }) {
      const flow = preset('turbulent-mixing', 'statistics.start=20');
      const [filtered, direct] = decayRates(flow, ['filtered_variance', 'direct_variance'], range(62, 83), progress);
      const statistics = flow.statistics();
      const [[energy], [dissipation], k, spectrum] = ['kinetic_energy', 'dissipation', 'k', 'energy_spectrum'].map(
        (name) => valuesOf(statistics, name),
      );
      const [{ viscosity }, speed] = [flow.settings.fluid, Math.sqrt((2 * energy) / 3)];
      const integralScale =
        (Math.PI / (2 * speed ** 2)) * sum(range(1, k.length), (shell) => spectrum[shell] / k[shell]);
      const kolmogorov = (viscosity ** 3 / dissipation) ** 0.25;
      const stiff = preset('turbulent-mixing', 'constants.Sc=5').run(64);
      const [onGrid, onParticles] = ['direct', 'filtered'].map((name) => min(stiff.field(name)) ?? NaN);
      return [
        withinPercent('Taylor Reynolds number', speed ** 2 * Math.sqrt(15 / (viscosity * dissipation)), 19.3, 15),
        withinPercent('integral Reynolds number', (speed * integralScale) / viscosity, 26.4, 15),
        withinPercent('eta over the integral scale', kolmogorov / integralScale, 0.0846, 15),
        withinPercent('kmax eta', 16 * kolmogorov, 1.83, 15),
        withinPercent('turnover time', integralScale / speed, 2.96, 15),
        withinPercent('rate of mixing, against the direct scalar', filtered, direct, 20),
        withinPercent('final level', flow.value('filtered_mean'), 0.07576, 1),
        within('sign of the least direct value at Sc = 5', Math.sign(onGrid), -1, 0),
        within('sign of the least value on particles at Sc = 5', Math.sign(onParticles), 1, 0),
      ];
    },
  },
];
