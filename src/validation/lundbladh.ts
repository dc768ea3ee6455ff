/** Boundary layers on a plate, in time and with a fringe. The paper prints no results: the values are those of linear theory. */
import { valuesOf } from '../analysis/dataset';
import { spatialModes, temporalModes } from '../analysis/stability';
import { coordinates } from '../case/axes';
import { complex, type ComplexNumber, modulus, product, stretched, sum } from '../numerics/dense/complexNumber';
import { TIME_SCHEMES, type TimeScheme } from '../numerics/timeSchemes';
import { similarity } from '../physics/plate/similarity';
import { below, type Check, type Comparison, type Laboratory, within, withinPercent } from './check';
import type { Trial } from './trial';

const paper = 'lundbladh-1999';
const THEORY = 'Orr-Sommerfeld theory';

/** The distance along a ray of the complex plane at which a step of du/dt = z u first amplifies. */
function stabilityLimit({ stages }: TimeScheme, direction: ComplexNumber): number {
  const gain = (distance: number): number => {
    let [state, register] = [complex(1), complex(0)];
    for (const { current, previous, carry } of stages) {
      const tendency = product(stretched(distance, direction), state);
      state = sum(state, sum(stretched(current, tendency), stretched(previous, register)));
      register = sum(tendency, stretched(carry, register));
    }
    return modulus(state);
  };
  let distance = 1;
  while (gain(distance) <= 1) distance += 1e-4;
  return distance;
}

const FROZEN_BLASIUS = `
  grid.x = { points = 6, range = [0, "2*pi/0.25"] }
  grid.z = { basis = "chebyshev", points = 65, range = [0, 10] }
  fluid.viscosity = 1e-3
  boundary_layer.growth = "none"
  start.mode = { kx = 0.25, amplitude = 1e-6 }
  mode_amplitudes.wave.waves_x = 1
  statistics.enabled = false
  time = { end = 100, step = 0.1 }`;

/** From the phase and the size of the first Fourier mode of w at a third of the points, over less than a period at a time. */
function temporalWave(wave: Trial): ComplexNumber {
  const phase = (): number => {
    const row = wave.field('w').subarray(6 * 20, 6 * 21);
    const part = (wave: (angle: number) => number): number =>
      row.reduce((total, value, i) => total + value * wave((Math.PI * i) / 3), 0);
    return Math.atan2(part(Math.sin), part(Math.cos));
  };
  const [amplitude, start] = [wave.run(50).value('wave:amplitude'), { phase: phase(), time: wave.time }];
  const growth = Math.log(wave.run().value('wave:amplitude') / amplitude);
  return stretched(
    1 / (wave.time - start.time),
    complex((phase() - start.phase + 2 * Math.PI) % (2 * Math.PI), growth),
  );
}

const LOCALISED = `
  grid.x = { points = 32, range = [-50, 50] }
  grid.y = { points = 32, range = [-25, 25] }
  grid.z = { basis = "chebyshev", points = 33, range = [0, 10] }
  fluid.viscosity = "1/950"
  boundary_layer = { growth = "temporal", reference_speed = 0.5 }
  start.vortex_pair = { amplitude = 0.0002, position = [0, 0], scales = [2, 2, 2] }
  time = { end = 10, step = 0.25, scheme = "rk3-four-stage" }`;

/** A force of one frequency near the bottom wall, switched on gently. */
const harmonicForce = (x: number, omega: number, length: number, height: string): string => `
  forcing.w = "1e-5*exp(-((x - ${x})/${length})^2 - (${height})^2)*sin(${omega}*t)*smooth_step(${omega}*t/10)"
  statistics.frequencies = [${omega}]
  statistics.every_steps = 7`;

const CHANNEL = `
  grid.x = { points = 192, range = [0, 120] }
  grid.z = { basis = "chebyshev", points = 41, range = [-1, 1] }
  fluid.viscosity = "1/3000"
  driving.pressure_gradient = "-2/3000"
  initial.u = "1 - z^2"
  fringe = { start = 80, strength = 0.5 }
  ${harmonicForce(30, 0.3, 1.5, 'z/0.7')}
  statistics.start = 360
  time = { end = 400, step = 0.25, scheme = "rk3-four-stage" }`;

const PLATE = `
  grid.x = { points = 256, range = [0, 800] }
  grid.z = { basis = "chebyshev", points = 37, range = [0, 10] }
  fluid.viscosity = 1e-3
  boundary_layer = {}
  fringe = { start = 400, strength = 0.1 }
  ${harmonicForce(200, 0.1, 5, 'z')}
  statistics.start = 2200
  time = { end = 2400, step = 1.25, scheme = "rk3-four-stage" }`;

/** The values of a curve along the plate, between two x. */
function between(flow: Trial, name: string, from: number, to: number): { x: number[]; values: number[] } {
  const statistics = flow.statistics();
  const [x, values] = ['x', name].map((variable) => valuesOf(statistics, variable));
  const [first, last] = [
    Math.max(from, Number(statistics.attributes.useful_start)),
    Math.min(to, Number(statistics.attributes.useful_end)),
  ];
  const indices = [...x.keys()].filter((i) => x[i] >= first && x[i] <= last);
  return { x: indices.map((i) => x[i]), values: indices.map((i) => values[i]) };
}

function spatialWave(
  flow: Trial,
  [from, to]: readonly number[],
  expected: ComplexNumber,
  percent: readonly number[],
): Comparison[] {
  const mean = (name: string): number => {
    const { values } = between(flow, name, from, to);
    return values.reduce((total, value) => total + value) / values.length;
  };
  return [
    withinPercent('wavenumber', mean('wave_wavenumber_1'), expected.re, percent[0]),
    withinPercent('growth rate', mean('wave_growth_rate_1'), -expected.im, percent[1]),
  ];
}

/** It passes if the wave that leaves the fringe is at least `decades` smaller than the one that enters it. */
function damping(flow: Trial, start: number, decades: number): Comparison {
  const peak = (from: number, to: number): number => Math.max(...between(flow, 'wave_amplitude_1', from, to).values);
  return below(
    'share of the wave that passes the fringe',
    peak(0, 0.03 * start) / peak(0.9 * start, start),
    10 ** -decades,
  );
}

/** The values farthest from Blasius's, from the inflow to a few thicknesses before the fringe. */
function blasiusIntegrals(flow: Trial, to: number): Comparison[] {
  const { viscosity } = flow.settings.fluid;
  const distance = 1 / (viscosity * 1.72079 ** 2);
  const worst = (name: string, values: number[], expected: number): Comparison =>
    withinPercent(
      name,
      values.reduce((a, b) => (Math.abs(a - expected) > Math.abs(b - expected) ? a : b)),
      expected,
      1,
    );
  const friction = between(flow, 'skin_friction', 0, to);
  return [
    worst(
      'Cf sqrt(Re_x)',
      friction.values.map((cf, i) => cf * Math.sqrt((friction.x[i] + distance) / viscosity)),
      0.664,
    ),
    worst('shape factor', between(flow, 'shape_factor', 0, to).values, 2.591),
  ];
}

const growingPlate = (top: string, long: boolean): Check => ({
  paper,
  name: `Blasius layer with a fringe, ${top} top`,
  source: 'Blasius; Lundbladh et al. (1999), appendix C.2',
  long,
  run({ trial }: Laboratory) {
    const flow = trial(PLATE, `boundary_layer.top="${top}"`).run();
    return [...blasiusIntegrals(flow, 390), damping(flow, 400, 3)];
  },
});

export const lundbladhChecks: Check[] = [
  {
    paper,
    name: 'Stability limits of the schemes',
    source: 'Lundbladh et al. (1999), section 2.5',
    run: () =>
      (['rk3', 'rk3-four-stage'] as const).flatMap((name, i) => [
        within(`${name}, advection`, stabilityLimit(TIME_SCHEMES[name], complex(0, 1)), Math.sqrt([3, 8][i]), 1e-3),
        within(`${name}, damping`, stabilityLimit(TIME_SCHEMES[name], complex(-1)), [2.513, 2.785][i], 1e-3),
      ]),
  },
  {
    paper,
    name: 'Falkner-Skan profiles',
    source: "The solutions of Hartree's equation",
    run: () =>
      [
        [0, 0.4696, 1.216781, 2.5911],
        [-0.18, 0.128636, 1.871575, 3.296727],
      ].flatMap(([beta, shear, thickness, shape]) => {
        const { wallShear, displacement, momentum } = similarity(beta / (2 - beta));
        return [
          within(`wall shear, beta = ${beta}`, wallShear, shear, 1e-5),
          within(`displacement thickness, beta = ${beta}`, displacement, thickness, 1e-5),
          within(`shape factor, beta = ${beta}`, displacement / momentum, shape, 1e-5),
        ];
      }),
  },
  ...Object.entries({ asymptotic: complex(0.087445, 0.0030213), value: complex(0.088286, 0.0029044) }).map(
    ([top, expected]): Check => ({
      paper,
      name: `Temporal wave in a Blasius layer, ${top} top`,
      source: THEORY,
      run({ trial }) {
        const wave = trial(FROZEN_BLASIUS, `boundary_layer.top="${top}"`);
        const found = { eigenvalue: temporalModes(wave.settings, 0.25, 0)[0].omega, simulation: temporalWave(wave) };
        return [
          ...Object.entries(found).flatMap(([way, omega]) => [
            withinPercent(`frequency, ${way}`, omega.re, expected.re, 0.01),
            withinPercent(`growth rate, ${way}`, omega.im, expected.im, 0.2),
          ]),
          below('divergence', wave.value('divergence'), 1e-11),
        ];
      },
    }),
  ),
  {
    paper,
    name: 'Localised disturbance in a layer that grows in time',
    source: 'Lundbladh et al. (1999), example D.1; Blasius',
    run({ trial }) {
      const [flow, finer] = [33, 65].map((points) => trial(LOCALISED, `grid.z.points=${points}`).run());
      const [height] = coordinates(finer.settings.grid.z).subarray(-1);
      const differences = ['u', 'v', 'w'].map((name) => {
        const fine = finer.field(name);
        return flow
          .field(name)
          .reduce((most, value, n) => Math.max(most, Math.abs(value - fine[n + 1024 * Math.floor(n / 1024)])), 0);
      });
      return [
        within(
          'displacement thickness',
          height * (1 - finer.value('bulk_velocity')),
          Math.sqrt(1 + (5 * 1.72079 ** 2) / 950),
          1e-5,
        ),
        below('change of v and w on twice the points in z', Math.max(...differences.slice(1)), 1e-6),
        below('divergence', flow.value('divergence'), 1e-11),
      ];
    },
  },
  {
    paper,
    name: 'Channel with a fringe',
    source: `${THEORY}; Lundbladh et al. (1999), appendix C.1`,
    run({ trial }) {
      const flow = trial(CHANNEL).run();
      return [...spatialWave(flow, [55, 75], complex(1.01924, 0.02201), [1, 1]), damping(flow, 80, 3)];
    },
  },
  {
    paper,
    name: 'Spatial wave in a parallel Blasius layer',
    source: THEORY,
    run({ trial }) {
      const [expected, shorter] = [
        complex(0.279827, -0.007287),
        ['grid.x={ points = 192, range = [0, 600] }', 'fringe.strength=0.3'],
      ];
      const flow = trial(
        PLATE,
        ...shorter,
        'boundary_layer.growth="none"',
        'time.end=1200',
        'statistics.start=1050',
        'time.step=1',
      ).run();
      const [{ kx }] = spatialModes(flow.settings, 0.1, 0, 1);
      return [
        withinPercent('wavenumber, eigenvalue', kx.re, expected.re, 0.2),
        withinPercent('growth rate, eigenvalue', -kx.im, -expected.im, 2),
        ...spatialWave(flow, [300, 380], expected, [0.2, 2]),
      ];
    },
  },
  growingPlate('asymptotic', false),
  growingPlate('gradient', true),
  growingPlate('tangential', true),
  {
    paper,
    name: 'Incoming wave in a parallel layer with an adverse gradient',
    source: THEORY,
    long: true,
    run({ trial }) {
      const flow = trial(
        PLATE,
        ...[
          'grid.x={ points = 192, range = [0, 240] }',
          'grid.z={ basis = "chebyshev", points = 49, range = [0, 12] }',
        ],
        'boundary_layer={ growth = "none", exponent = "-0.18/2.18", top = "tangential" }',
        'fringe={ start = 80, strength = 0.6, waves = [{ frequency = 0.13, amplitude = 1e-6 }] }',
        ...['forcing.w=0', 'statistics.frequencies=[0.13]', 'statistics.start=400', 'time.end=500', 'time.step=0.5'],
      ).run();
      return spatialWave(flow, [20, 60], complex(0.3578, -0.0735), [2, 2]);
    },
  },
  {
    paper: 'schlatter-2005',
    name: 'Blasius layer with a window',
    source: 'Blasius',
    run({ trial }) {
      const text = PLATE.replace(/fringe = .*/, 'window.flat = [190, 210]');
      const shorter = [
        'grid.x={ points = 128, range = [0, 400] }',
        'forcing.w=0',
        'statistics.start=780',
        'time.end=800',
      ];
      return blasiusIntegrals(trial(text, ...shorter).run(), 400);
    },
  },
];
