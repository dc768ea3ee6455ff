/** Two miscible fluids at large density ratios. */
import { type Axis, coordinates } from '../case/axes';
import { type Fringes, fringesOf } from '../case/density';
import { evaluate } from '../formula/expression';
import {
  energyBeyond,
  fluxSpectrum,
  ringSpectra,
  spiralSpectrum,
  survivingShareOf,
} from '../physics/closures/spiralSpectrum';
import { fringePattern, fringeProfiles, smoothStep } from '../solvers/density/fringePattern';
import { mixingBands } from './buoyantMixing';
import { below, type Check, within } from './check';
import type { Trial } from './trial';

const paper = 'chung-pullin-2010';

const LAYERS = `
constants = { a = 0.5, D = 0.1 }
grid.z = { points = 64 }
fluid.viscosity = 0.1
time = { end = 1, step = 0.01 }
[variable_density]
light_density = 0.5
heavy_density = 1.5
diffusivity = "D"
gravity = [0, 0, -2]
initial_mole_fraction = "(1 + cos(z))/2"
`;

const STRIPES = `
constants.a = 0.5
grid = { x = { points = 64 }, z = { points = 4 } }
fluid.viscosity = 0
time = { end = 0.1, step = 0.05 }
[variable_density]
light_density = "1 - a"
heavy_density = "1 + a"
diffusivity = 0
gravity = [0, 0, -1]
initial_mole_fraction = "(1 + cos(x))/2"
tolerance = 1e-12
`;

const FRINGED = `
grid = { x = { points = 12 }, y = { points = 10 }, z = { points = 24, range = [0, "4*pi"] }, dealias = "2/3" }
fluid.viscosity = 0.2
start.noise.amplitude = 0.5
time.end = 0.5
[variable_density]
light_density = 0.25
heavy_density = 1.75
diffusivity = 0.2
gravity = [0, 0, "-4/3"]
fringe.wavenumber = 2
`;

/** w_s at each point of the grid, from the saved density by the paper's formulas. */
function fringeSource(flow: Trial): Float64Array {
  const { grid } = flow.settings;
  const [fringes, density] = [fringesOf(flow.settings) as Fringes, flow.field('density')];
  const size = [grid.x, grid.y].map((axis) => axis?.points ?? 1);
  const [light, heavy] = fringeProfiles(fringes, grid.z as Axis, coordinates(grid.z)).map((hat, fluid) => {
    const [pattern, pure] = [fringePattern(fringes, grid, size, fluid), [0.25, 1.75][fluid]];
    return density.map(
      (rho, i) => hat[Math.floor(i / pattern.length)] * pattern[i % pattern.length] * (pure / rho - 1),
    );
  });
  const [loss, gain] = [light, heavy].map((part) => Math.abs(part.reduce((a, b) => a + b)));
  return light.map((value, i) => (fringes.rate * (gain * value + loss * heavy[i])) / Math.max(loss, gain));
}

/** The largest kept mode of div u + D lap s + w_s over the largest of w_s, by direct sums over the saved fields. */
function massError(flow: Trial): number {
  const fields = [
    ...['u', 'v', 'w'].map((name) => flow.field(name)),
    flow.field('density').map(Math.log),
    fringeSource(flow),
  ];
  const [x, y, z] = (['x', 'y', 'z'] as const).map((name) => coordinates(flow.settings.grid[name]));
  let [error, scale] = [0, 0];
  for (let kx = 0; kx <= 3; kx++) {
    for (let ky = -3; ky <= 3; ky++) {
      for (let kz = -3.5; kz <= 3.5; kz += 0.5) {
        const [re, im] = [new Float64Array(5), new Float64Array(5)];
        for (let i = 0; i < fields[0].length; i++) {
          const row = Math.floor(i / x.length);
          const phase = kx * x[i % x.length] + ky * y[row % y.length] + kz * z[Math.floor(row / y.length)];
          const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
          for (let f = 0; f < 5; f++) {
            re[f] += cos * fields[f][i];
            im[f] -= sin * fields[f][i];
          }
        }
        const along = (part: Float64Array): number => kx * part[0] + ky * part[1] + kz * part[2];
        const rest = (part: Float64Array): number => part[4] - 0.2 * (kx * kx + ky * ky + kz * kz) * part[3];
        error = Math.max(error, Math.hypot(rest(re) - along(im), rest(im) + along(re)));
        scale = Math.max(scale, Math.hypot(re[4], im[4]));
      }
    }
  }
  return error / scale;
}

export const chungPullinChecks: Check[] = [
  {
    paper,
    name: '1, layered diffusion',
    source: 'exact solution',
    run({ trial }) {
      const flow = trial(LAYERS).run();
      const density = '(1 + a*exp(-D*t)*cos(z))';
      return [
        below('error of the density', flow.error({ density }), 1e-6),
        below('error of the velocity', flow.error({ u: '0', v: '0', w: `D*a*exp(-D*t)*sin(z)/${density}` }), 1e-6),
        within('mean pressure gradient over g', flow.value('pressure_gradient_z') / 2, -1, 1e-6),
      ];
    },
  },
  {
    paper,
    name: '2, vertical stripes from rest',
    source: 'exact solution',
    run: ({ trial }) =>
      [
        [0.5, -0.8660254, 6, 37],
        [0.75, -0.6614378, 10, 84],
      ].flatMap(([a, gradient, loose, tight]) => {
        const flow = trial(STRIPES, `constants.a=${a}`);
        const sweeps = [trial(STRIPES, `constants.a=${a}`, 'variable_density.tolerance=0.01'), flow].map((start) =>
          start.value('sweeps'),
        );
        const error = flow.run().error({ u: '0', w: 't*(sqrt(1 - a^2)/(1 + a*cos(x)) - 1)' }) / flow.time;
        return [
          within(`mean pressure gradient, a = ${a}`, flow.value('pressure_gradient_z'), gradient, 1e-6),
          below(`error of dw/dt, a = ${a}`, error, 1e-6),
          within(`sweeps to 1e-2, a = ${a}`, sweeps[0], loose, 1),
          within(`sweeps to 1e-12, a = ${a}`, sweeps[1], tight, 1),
        ];
      }),
  },
  {
    paper,
    name: '3, mass constraint',
    source: 'the continuity equation',
    run: ({ trial }) => [
      below('with the iteration', massError(trial(FRINGED).run()), 1e-11),
      below('with none', massError(trial(FRINGED, 'variable_density.max_sweeps=0').run()), 1e-11),
      within('smooth step at 1/4', smoothStep(0.25), 0.0649692, 1e-6),
      within('smooth step at 1/2', smoothStep(0.5), 0.5, 1e-6),
    ],
  },
  {
    paper,
    name: '4, kernels of the spiral vortex',
    source: 'quadrature',
    run() {
      const unit = { coefficient: 1, core: 1 };
      // The midpoint rule in ln k, from 1/2 to 8.
      const [points, span] = [4000, Math.log(16)];
      const wavenumbers = Array.from({ length: points }, (_, n) => 0.5 * Math.exp((span * (n + 0.5)) / points));
      const flux = wavenumbers.reduce((sum, k) => sum + (fluxSpectrum(unit, k) * k * span) / points, 0);
      const [whole, vertical] = ringSpectra((k) => spiralSpectrum(unit, k), Math.sin(1.2) ** 2, 0.4, 32);
      return [
        ...[
          [0.01, 9.931898],
          [0.1, 2.717784],
          [1, 0.19035],
        ].map(([x, gamma]) =>
          within(`Gamma(-1/3, ${x})`, (3 * evaluate(survivingShareOf(x))) / Math.cbrt(x), gamma, 1e-6),
        ),
        ...[
          [0.5, 3.85194],
          [1, 0.554035],
        ].map(([k, shape]) => within(`F(${k})`, fluxSpectrum(unit, k) / (Math.PI * Math.sqrt(2 / 3)), shape, 1e-6)),
        within('subgrid energy', energyBeyond(unit, 0.5), 0.633422, 1e-6),
        within('integral of the cospectrum', flux, 2.500324, 1e-6),
        within('ring spectrum Eqq', whole, 2.605133, 1e-6),
        within('ring spectrum E33', vertical, 1.467147, 1e-6),
      ];
    },
  },
  {
    paper,
    name: 'Decaying blobs on 64^3',
    source: 'Chung and Pullin (2010), figure 2',
    long: true,
    run({ preset, progress }) {
      let peak = { time: 0, energy: 0 };
      preset('decaying-blobs', 'time.end=4', 'statistics.enabled=false').run(Infinity, (flow) => {
        const energy = flow.value('density_weighted_energy');
        if (energy > peak.energy) peak = { time: flow.time, energy };
        progress(flow);
      });
      return [within('time of the peak of kinetic energy', peak.time, 2.25, 0.75)];
    },
  },
  {
    paper,
    name: 'E1, LES of buoyant mixing',
    source: 'Chung and Pullin (2010), whose DNS the bands surround',
    long: true,
    run: ({ preset, progress }) => mixingBands(preset('buoyant-mixing').run(Infinity, progress).statistics()),
  },
];
