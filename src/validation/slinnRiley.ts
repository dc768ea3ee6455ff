/** Stratified flow over a slope: the diffusive boundary layer, and internal waves made, reflected and absorbed. */
import { coordinates, meanWeights } from '../case/axes';
import { evaluate } from '../formula/expression';
import { significant } from '../formula/rounding';
import { forceAmplitude } from '../physics/waveMaker';
import { below, type Check, within, withinPercent } from './check';
import type { Trial } from './trial';

const paper = 'slinn-riley-1998';

const PHILLIPS = {
  u: '2*gamma/(tan(alpha)*Pr*Re)*exp(-gamma*z)*sin(gamma*z)',
  rho: '-cos(alpha)/gamma*exp(-gamma*z)*cos(gamma*z)',
};
const STEADY = { peakSpeed: 0.0112433, wallDensity: -0.034874, transport: 6.16056e-4, kineticEnergy: 2.68554e-6 };

const WAVE_TANK = `
constants = { k = "2*pi/3", m = "2*pi", slope = 0, W = 1.9565e-3, H = 9, ramp = 60 }
grid.x = { points = 8, range = [0, "2*pi/k"] }
grid.z = { basis = "compact4", points = 181, range = [0, "H"] }
fluid = { viscosity = 1e-8, slope = "slope" }
scalars.rho = { diffusivity = 1e-8, buoyancy = [0, 0, -1], background_gradient = [0, 0, -1] }
boundaries.z_min = { velocity = "free-slip", rho = { value = 0 } }
boundaries.z_max = { velocity = "free-slip", rho = { value = 0 } }
wave_maker = { amplitude = "W*sin(pi/2*min(t/ramp, 1))^2", horizontal_wavenumber = "k", vertical_wavenumber = "m", height = "2*H/3", thickness = 0.5 }
time.end = 600
statistics.enabled = false
`;

/** Over a no-slip, insulating bottom, with the viscosity nu. */
const VISCOUS = ['fluid.viscosity=nu', 'scalars.rho.diffusivity=nu', 'boundaries.z_min={ rho = { flux = 0 } }'];

/** At each height, c such that the field's longest wave along x is the real part of c exp(i k x). */
function longestWave(trial: Trial, name: string): { z: number; re: number; im: number }[] {
  const [values, { x, z }] = [trial.field(name), trial.settings.grid];
  const points = x?.points ?? 1;
  return [...coordinates(z)].map((height, level) => {
    const row = values.subarray(level * points, (level + 1) * points);
    const [re, im] = [Math.cos, Math.sin].map((wave) =>
      row.reduce((sum, value, i) => sum + (2 * value * wave((-2 * Math.PI * i) / points)) / points, 0),
    );
    return { z: height, re, im };
  });
}

function amplitudesOfW(trial: Trial, low: number, high: number): number[] {
  return longestWave(trial, 'w').flatMap(({ z, re, im }) => (z >= low && z <= high ? [Math.hypot(re, im)] : []));
}

/** The kinetic energy below `top` in the wave exp(i (k x + m z)), as a function of m. */
function verticalSpectrum(trial: Trial, top: number): (m: number) => number {
  const weights = meanWeights(trial.settings.grid.z);
  const waves = ['u', 'w'].map((name) => longestWave(trial, name).filter(({ z }) => z < top));
  return (m) =>
    waves.reduce((energy, wave) => {
      let [real, imaginary] = [0, 0];
      wave.forEach(({ z, re, im }, j) => {
        real += weights[j] * (re * Math.cos(m * z) + im * Math.sin(m * z));
        imaginary += weights[j] * (im * Math.cos(m * z) - re * Math.sin(m * z));
      });
      return energy + real ** 2 + imaginary ** 2;
    }, 0);
}

export const slinnRileyChecks: Check[] = [
  {
    paper,
    name: 'S1, steady Phillips layer',
    source: 'Phillips (1970)',
    run({ preset }) {
      // 142 points put 10 inside 1/gamma.
      const [coarse, fine] = [142, 283].map((points) =>
        preset(
          'phillips-layer',
          `grid.z={ basis = "compact4", points = ${points}, range = [0, 0.5] }`,
          ...Object.entries(PHILLIPS).map(([name, formula]) => `initial.${name}="${formula}"`),
          'time.end=60',
        ).run(),
      );
      const [drift, finerDrift] = [coarse, fine].map((layer) => layer.error({ u: PHILLIPS.u }) / STEADY.peakSpeed);
      return [
        below('drift of u over its peak', drift, 0.005),
        below('drift on twice the points, over that', finerDrift / drift, 0.5),
        withinPercent('peak velocity', Math.max(...coarse.field('u')), STEADY.peakSpeed, 0.5),
        withinPercent('density at the wall', coarse.field('rho')[0], STEADY.wallDensity, 0.5),
        withinPercent('transport', 0.5 * coarse.value('bulk_velocity'), STEADY.transport, 0.5),
      ];
    },
  },
  {
    paper,
    name: 'S2, Phillips layer from rest',
    source: 'converged solution of the one-dimensional equations',
    run({ preset }) {
      const layer = preset('phillips-layer', 'time.end=130');
      const history: { time: number; ratio: number }[] = [];
      layer.run(Infinity, () =>
        history.push({ time: layer.time, ratio: layer.value('kinetic_energy') / STEADY.kineticEnergy }),
      );
      const nearest = (rows: typeof history, time: number): (typeof history)[number] =>
        rows.reduce((best, row) => (Math.abs(row.time - time) < Math.abs(best.time - time) ? row : best));
      const turns = history
        .slice(1, -1)
        .filter(({ ratio }, i) => (ratio - history[i].ratio) * (history[i + 2].ratio - ratio) < 0);
      return [
        ...[
          [10, 0.2886],
          [20, 1.3214],
        ].map(([time, ratio]) =>
          withinPercent(`energy over the steady one at t = ${time}`, nearest(history, time).ratio, ratio, 1),
        ),
        ...[
          [24.5, 1.4842],
          [44.9, 0.8316],
          [64.25, 1.1397],
          [123.75, 0.9577],
        ].flatMap(([time, ratio]) => [
          withinPercent(`energy at its turn near t = ${time}`, nearest(turns, time).ratio, ratio, 1),
          within(`time of the turn near t = ${time}`, nearest(turns, time).time, time, 0.5),
        ]),
      ];
    },
  },
  {
    paper,
    name: 'S3, wave maker',
    source: 'linear theory',
    run({ trial }) {
      const tank = trial(WAVE_TANK, 'sponges.bottom={ side = "z_min", thickness = 3, rate = 0.3 }').run(140);
      const { settings } = tank;
      const emitted = 1.9565e-3;
      const [under, over] = [amplitudesOfW(tank, 4.2, 4.6), amplitudesOfW(tank, 7.5, 8)].map((values) =>
        Math.max(...values),
      );
      // An echo would make the amplitude vary with height.
      const late = amplitudesOfW(tank.run(400), 3.4, 4.6);
      return [
        withinPercent(
          'amplitude of the force',
          settings.wave_maker ? evaluate(forceAmplitude(settings.wave_maker, settings), { t: 100 }) : NaN,
          1e-4,
          0.01,
        ),
        withinPercent('amplitude of w under the maker', under, emitted, 5),
        below('amplitude over the maker, relative', over / emitted, 0.05),
        below('echo of a sponge, relative', (Math.max(...late) - Math.min(...late)) / (2 * emitted), 0.05),
      ];
    },
  },
  {
    paper,
    name: 'S6, conservation in a critical reflection at 20 degrees',
    source: 'Slinn and Riley (1998)',
    run({ trial }) {
      // Re = 1100 and Ri = 110, built on the current U of the waves.
      const tank = trial(
        WAVE_TANK,
        'constants={ m = "2*pi", k = "m*tan(2*pi/9)", slope = 20, U = "1/sqrt(110)", W = "U*k/hypot(k, m)", H = 3, ramp = 18, nu = "U*2*pi/hypot(k, m)/1100" }',
        ...VISCOUS,
        'grid.x.points=32',
        'grid.z={ basis = "compact4", points = 130, range = [0, "H"], stretch = { formula = "0.4*s + 3.1*s^2" } }',
        ...['wave_maker.thickness=0.4', 'sponges.top={ side = "z_max", thickness = 0.6, rate = 1 }'],
        ...['energy_budget.potential_energy="available"', 'time.end=45'],
      );
      const rows: Map<string, number>[] = [];
      tank.run(Infinity, () => rows.push(tank.simulation.measure()));
      const largest = (column: string): number => Math.max(...rows.map((row) => Math.abs(row.get(column) ?? NaN)));
      return [
        below(
          'divergence over the r.m.s. vorticity',
          largest('divergence') / Math.sqrt(2 * largest('enstrophy')),
          1e-5,
        ),
        ...['kinetic', 'potential'].map((energy) =>
          below(
            `largest residual of ${energy} energy over the largest work`,
            largest(`${energy}_residual`) / largest(`${energy}_by_wave_maker`),
            0.02,
          ),
        ),
      ];
    },
  },
  {
    paper,
    name: 'S4, reflection from a slope of 5 degrees',
    source: 'Slinn and Riley (1998); linear theory',
    long: true,
    run({ trial, progress }) {
      const top = 3.5;
      // A thirtieth of the overturning amplitude is a current of 0.00655, on which Re = 2350 is built.
      const peaks = (...changes: string[]): number[] => {
        const tank = trial(
          WAVE_TANK,
          'constants={ k = 1.2658, m = 5, slope = 5, W = "0.00655*k/hypot(k, m)", H = 7.5, ramp = 120, nu = "0.00655*2*pi/hypot(k, m)/2350" }',
          ...VISCOUS,
          'grid.z={ basis = "compact4", points = 400, range = [0, "H"], stretch = { formula = "0.1*s + 3.4*s^2" } }',
          ...['wave_maker.thickness=0.6', 'sponges.top={ side = "z_max", thickness = 1, rate = 0.2 }', 'time.end=1000'],
          ...changes,
        );
        const energy = verticalSpectrum(tank.run(Infinity, progress), top);
        const wavenumbers = Array.from({ length: 4000 }, (_, i) => i / 100);
        return [1, -1].map((sign) =>
          wavenumbers.reduce((best, m) => (energy(sign * m) > energy(sign * best) ? m : best)),
        );
      };
      const [incident, reflected] = peaks('grid.x.points=16');
      // A bin of the mirrored spectrum. At the paper's amplitude a near-resonant second harmonic shifts the peak by most of one.
      const bin = significant(Math.PI / top, 3);
      return [
        within('incident wavenumber', incident, 5, bin),
        within('reflected wavenumber', reflected, 17.209, bin),
        withinPercent(
          'reflected wavenumber of weak waves',
          peaks('grid.x.points=4', 'constants.W=1.6e-5')[1],
          17.209,
          1,
        ),
      ];
    },
  },
];
