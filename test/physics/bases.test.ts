import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { valuesOf } from '../../src/analysis/dataset';
import { coordinates } from '../../src/case/axes';
import { checkCase, overrideCase } from '../../src/case/check';
import { loadKernels } from '../../src/kernels/kernels';
import { startRun } from '../../src/run/run';
import { Trial } from '../../src/validation/trial';
import { scratch } from '../support/environment';
import { largestDifference } from '../support/numbers';
import { FLOWS, readDataset } from '../support/runs';

const kernels = await loadKernels({ threads: 1 });
afterAll(() => kernels.close());
const trial = (text, ...overrides) => new Trial(kernels, text, overrides);
const FORMS = ['rotational', 'skew-symmetric', 'divergence', 'convective'];

const SYMMETRIC = `
  grid = { x = { points = 12 }, y = { points = 9 }, z = { basis = "sine-cosine", points = 11, range = [0, "pi"] } }
  fluid = { viscosity = 0.02, rotation = [0, 0, 0.4] }
  scalars = { b = { diffusivity = 0.03, buoyancy = [0, 0, 1], background_gradient = [0, 0, 2] }, dye = { diffusivity = 0.01 } }
  initial = { u = "sin(x)*cos(y)*cos(z) + 0.2", v = "cos(x + 2*y)*cos(2*z)", w = "sin(y)*sin(z)", b = "sin(z) + cos(x)*sin(3*z)", dye = "cos(y)*cos(z) + 1" }
  probes.a = [1, 2, 0.7]
  time = { end = 0.5, step = 0.05 }`;

test.for(FORMS)('lids give the flow of a periodic box of twice the height, in the %s form', (form) => {
  const lids = trial(
    SYMMETRIC,
    `advection.form=${form}`,
    'boundaries={ z_min = { b = { value = 0 } }, z_max = { b = { value = 0 } } }',
  ).run();
  const doubled = trial(SYMMETRIC, 'grid.z={ points = 20 }').run();
  for (const name of ['u', 'v', 'w', 'p', 'b', 'dye', 'vorticity_x']) {
    expect(largestDifference(lids.field(name), doubled.field(name).subarray(0, 12 * 9 * 11)), name).toBeLessThan(1e-13);
  }
  for (const column of ['kinetic_energy', 'dissipation', 'dye_variance', 'a:w', 'a:u', 'a:b'])
    expect(lids.value(column), column).toBeCloseTo(doubled.value(column), 13);
});

test.for(['y = { points = 12 }, ', ''])('a random start between lids is real, and has its energy: { %s}', (y) => {
  const grid = `grid = { x = { points = 12 }, ${y}z = { basis = "sine-cosine", points = 9, range = [0, 3] } }`;
  const flow = trial(
    `${grid}\nfluid.viscosity = 0\ntime.end = 1\nstart.random = { spectrum = "k", kinetic_energy = 0.7 }`,
  );
  const plane = y ? 144 : 12;
  const squares = (name) =>
    flow.field(name).reduce((sum, value, n) => sum + value ** 2 * (n < plane || n >= 8 * plane ? 0.5 : 1), 0);
  expect((squares('u') + squares('v') + squares('w')) / (16 * plane)).toBeCloseTo(0.7, 12);
  expect(flow.value('kinetic_energy')).toBeCloseTo(0.7, 12);
});

const SMOOTH = `
  grid = { x = { points = 16 }, y = { points = 6 }, z = { basis = "chebyshev", points = 41, range = [0, 2] } }
  fluid = { viscosity = 0.1, horizontal_viscosity = 0.05, rotation = [0.1, 0.2, 0.3] }
  hyperviscosity = { order = 4, time = 2 }
  scalars.T = { diffusivity = 0.1, buoyancy = [0, 0, 0.5] }
  boundaries.z_min = { velocity = { u = "0.2*t*sin(y)", w = "0.1*t*cos(x)" }, T = { value_weight = 1, gradient_weight = -0.3, equals = "t" } }
  boundaries.z_max.velocity = { stress_x = "0.05*t", stress_y = "0.1*t*cos(x)" }
  forcing = { u = "t*sin(z + y)", w = "t*cos(x)*z", T = "t*sin(x)*cos(2*z)" }
  driving.pressure_gradient = -0.1
  probes.a = [1, 2, 0.7]
  time = { end = 1, step = 0.02 }`;

test.for([
  ['compact6', 2e-6],
  ['compact4', 2e-5],
  ['second-order', 2e-3],
])('%s agrees with Chebyshev for every kind of wall', ([basis, tolerance]) => {
  const [reference, flow] = [
    trial(SMOOTH).run(),
    trial(SMOOTH, `grid.z.basis=${basis}`, 'grid.z.points=65', 'grid.z.stretch.tanh=1').run(),
  ];
  for (const [column, value] of reference.simulation.measure()) {
    if (column !== 'cfl')
      expect(Math.abs(flow.value(column) - value) / (1 + Math.abs(value)), column).toBeLessThan(tolerance);
  }
  const [bottom, expected] = [flow, reference].map((run) => run.field('p').subarray(0, 96));
  // The stages leave a layer at the wall, as thin as sqrt(nu dt), which the pressure there feels and 65 points barely hold.
  expect(largestDifference(bottom, expected)).toBeLessThan(2e-4 + 5 * tolerance);
  const middle = (run, name) => valuesOf(run.statistics(), name).at((run.settings.grid.z.points - 1) / 2);
  for (const name of ['u_mean', 'uw', 'k_dissipation', 'T_flux_total'])
    expect(Math.abs(middle(flow, name) - middle(reference, name)), name).toBeLessThan(tolerance);
});

test.for(FORMS)('second-order differences conserve momentum and the mean of a scalar, in the %s form', (form) => {
  const text = `
    grid = { x = { points = 10 }, y = { points = 8 }, z = { basis = "second-order", points = 14, stretch = { geometric = 1.15 } } }
    fluid.viscosity = 0.01
    scalars = { T = { diffusivity = 0.02 }, uniform = { diffusivity = 0.02 } }
    boundaries = { z_min = { velocity = "free-slip" }, z_max = { velocity = "free-slip" } }
    initial = { u = "cos(z/2) + sin(x)*cos(z)", w = "-cos(x)*sin(z)", v = "sin(x + z)", T = "z + sin(x + y)", uniform = 300 }
    start.noise.amplitude = 0.5
    time.end = 2`;
  // The first step brings the start to its wall conditions.
  const flow = trial(text, `advection.form=${form}`).run(1e-9);
  const before = ['bulk_velocity', 'T_mean'].map((column) => flow.value(column));
  flow.run();
  expect(
    largestDifference(
      ['bulk_velocity', 'T_mean'].map((column) => flow.value(column)),
      before,
    ),
  ).toBeLessThan(1e-13);
  expect(flow.error({ uniform: '300' })).toBeLessThan(1e-11);
  expect(trial(text, `advection.form=${form}`, 'boundaries={}').run().error({ uniform: '300' })).toBeLessThan(1e-11);
});

test('second-order advection conserves the energy of the staggered field', () => {
  const text = `
    grid = { x = { points = 12 }, z = { basis = "second-order", points = 17, range = [0, 2], stretch = { tanh = 1.3 } } }
    fluid.viscosity = 1e-11
    boundaries = { z_min = { velocity = "free-slip" }, z_max = { velocity = "free-slip" } }
    start.noise.amplitude = 1
    time = { end = 0.5, step = 0.002, scheme = "rk4" }`;
  const flow = trial(text);
  const z = coordinates(flow.settings.grid.z);
  const energy = () => {
    const [u, w] = [flow.field('u'), flow.field('w')];
    let total = 0;
    for (let j = 0; j < 17; j++) {
      const width = (z[Math.min(j + 1, 16)] - z[Math.max(j - 1, 0)]) / 2;
      total +=
        width *
        ((u.subarray(12 * j, 12 * j + 12).reduce((a, b) => a + b) / 12) ** 2 +
          w.subarray(12 * j, 12 * j + 12).reduce((a, b) => a + b * b, 0) / 12);
      // On the face above, each mode has |u| = |dw/dz|/k.
      for (let k = 1; k <= 5 && j < 16; k++) {
        const slope = (wave) =>
          [...Array(12).keys()].reduce(
            (sum, i) => sum + wave((k * i * Math.PI) / 6) * (w[12 * j + 12 + i] - w[12 * j + i]),
            0,
          ) / 12;
        total += (2 * (slope(Math.cos) ** 2 + slope(Math.sin) ** 2)) / (k * k * (z[j + 1] - z[j]));
      }
    }
    return total;
  };
  const before = energy();
  flow.run();
  expect(Math.abs(energy() / before - 1)).toBeLessThan(1e-7);
});

test.for(['chebyshev', 'compact6'])('a filter of the fields on %s drains short waves and keeps the walls', (basis) => {
  const run = (...more) =>
    trial(
      FLOWS.layer,
      `grid.z.basis=${basis}`,
      'boundaries={}',
      'start.noise.amplitude=1',
      'time.end=0.3',
      ...more,
    ).run();
  const [plain, filtered] = [run(), run('filter.coupling=0')];
  expect(filtered.value('enstrophy')).toBeLessThan(0.9 * plain.value('enstrophy'));
  expect(filtered.wallSlip()).toBeLessThan(1e-12);
});

test.for(['compact6', 'compact4', 'second-order'])(
  'a filter of the fields feeds no wave on a strongly stretched %s axis',
  (basis) => {
    const flow = trial(`
    grid = { x = { points = 4, range = [0, 26] }, z = { basis = "${basis}", points = 97, range = [0, 30], stretch = { geometric = 1.04 } } }
    fluid.viscosity = 0.002
    filter.axes = ["z"]
    initial.w = "1e-12*sin(1000*z^2)*cos(2*pi*x/26)"
    time = { end = 30, step = 0.03 }`);
    const energy = flow.run(3).value('kinetic_energy');
    expect(flow.run().value('kinetic_energy')).toBeLessThan(energy);
  },
);

test('a saved field moves from Chebyshev points to stretched differences and on to lids', async () => {
  const folder = scratch();
  const text =
    'grid = { x = { points = 8 }, z = { basis = "chebyshev", points = 24, range = [0, "pi"] } }\nfluid.viscosity = 1\ntime.end = 0';
  const run = async (name, ...overrides) => {
    await startRun({ name, text, folder }, join(folder, name), { overrides, threads: 1 });
    const fields = readDataset(folder, name, 'fields/000000.nc');
    const [x, z] = ['x', 'z'].map((axis) => valuesOf(fields, axis));
    return largestDifference(
      valuesOf(fields, 'w'),
      valuesOf(fields, 'w').map((_, n) => -Math.cos(x[n % 8]) * Math.sin(z[n >> 3])),
    );
  };
  await run('first', 'initial={ u = "sin(x)*cos(z)", w = "-cos(x)*sin(z)" }');
  expect(
    await run('second', 'start.field.path=first', 'grid.z.basis=compact6', 'grid.z.points=50', 'grid.z.stretch.tanh=1'),
  ).toBeLessThan(1e-8);
  expect(await run('third', 'start.field.path=second', 'grid.z.basis=sine-cosine')).toBeLessThan(1e-8);
});

test('each stretching puts the points where it says', () => {
  const points = (stretch) =>
    coordinates(
      checkCase(overrideCase(SMOOTH, ['grid.z.basis=second-order', 'grid.z.points=7', `grid.z.stretch=${stretch}`]))
        .settings.grid.z,
    );
  const close = (found, expected) => expect(largestDifference(found, expected)).toBeLessThan(1e-14);
  close(
    points('{ geometric = 2 }'),
    [0, 1, 3, 7, 15, 31, 63].map((z) => (2 * z) / 63),
  );
  close(
    points('{ formula = "5 + s^2" }'),
    [0, 1, 4, 9, 16, 25, 36].map((z) => z / 18),
  );
  close(
    points('{ segments = [{ length = 1, cells = 4 }, { length = 3, cells = 2, growth = 4 }] }'),
    [0, 0.125, 0.25, 0.375, 0.5, 1, 2],
  );
  expect(points('{ tanh = 1.8 }')[5]).toBeCloseTo(1 + Math.tanh(1.2) / Math.tanh(1.8), 14);
});

test.for([
  [['grid.z.basis=compact6', 'grid.z.stretch.formula=s + sin(9*s)'], 'grid.z.stretch', 'folds the grid'],
  [['grid.z.basis=compact4', 'grid.z.stretch.formula=log(s)'], 'grid.z.stretch', 'folds the grid'],
  [['grid.z.basis=compact6', 'grid.z.stretch.tanh=40'], 'grid.z.stretch', 'folds the grid'],
  [['grid.z.stretch.tanh=1'], 'grid.z.stretch', 'has its own points'],
  [['grid.z.basis=compact6', 'filter={ kind = "spectral", axes = ["z"] }'], 'filter.axes', 'cannot act across'],
  [['grid.z.basis=sine-cosine', 'driving.pressure_gradient=-1'], 'driving', 'needs walls'],
])('%s is refused', ([changes, key, reason]) => {
  const [problem] = checkCase(overrideCase(SMOOTH, changes)).problems;
  expect([problem.path.join('.'), problem.message]).toEqual([key, expect.stringContaining(reason)]);
});

test.for([
  ['boundaries.z_min.velocity=no-slip', 'are free-slip'],
  ['boundaries.z_max.b.value=0', 'at both'],
])('lids refuse %s', ([change, reason]) =>
  expect(checkCase(overrideCase(SYMMETRIC, [change])).problems[0].message).toContain(reason),
);
