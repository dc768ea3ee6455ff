import { afterAll, expect, test } from 'vitest';
import { valuesOf } from '../../src/analysis/dataset';
import { checkCase, overrideCase } from '../../src/case/check';
import { loadKernels } from '../../src/kernels/kernels';
import { Trial } from '../../src/validation/trial';
import { largestDifference } from '../support/numbers';

const kernels = await loadKernels({ threads: 1 });
afterAll(() => kernels.close());
const trial = (text, ...overrides) => new Trial(kernels, text, overrides);
const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
const set = (assignment) => `variable_density.${assignment}`;

const SWIRL = `
grid = { x = { points = 32 }, z = { points = 32 } }
fluid.viscosity = 0
initial = { u = "sin(z) + 0.3*cos(x + z)", v = "cos(x)", w = "0.5*cos(x) - 0.3*cos(x + z)" }
time = { end = 0.2, step = 0.005 }
[variable_density]
light_density = 1
heavy_density = 4
diffusivity = 0
initial_mole_fraction = "0.5 + 0.4*sin(x)*cos(z - 1)"
tolerance = 1e-10
`;

test.for([false, true])('viscosity takes the energy that the history reports; uniform nu: %s', (isKinematic) => {
  const flow = trial(SWIRL, 'fluid.viscosity=0.05', set(`uniform_kinematic_viscosity=${isKinematic}`));
  let [lost, rate] = [0, flow.value('dissipation')];
  const energy = flow.value('density_weighted_energy');
  flow.run(Infinity, () => (lost += (0.005 * (rate + (rate = flow.value('dissipation')))) / 2));
  expect((energy - flow.value('density_weighted_energy')) / lost).toBeCloseTo(1, 4);
});

test('vortices of pure heavy fluid are steady, under a pressure in proportion to their density', () => {
  const uniform = trial(
    SWIRL,
    'initial={ u = "sin(x)*cos(z)", w = "-cos(x)*sin(z)" }',
    set('initial_mole_fraction=1'),
  ).run();
  expect(
    uniform.error({ u: 'sin(x)*cos(z)', p: '1.6*(cos(2*x) + cos(2*z))/4', density: '4', mole_fraction: '1' }),
  ).toBeLessThan(1e-12);
  expect(uniform.value('sweeps')).toBe(1);
});

test('layers at rest stay at rest, under their hydrostatic pressure', () => {
  const flow = trial(
    SWIRL,
    'initial={}',
    set('gravity=[0, 0, -3]'),
    set('initial_mole_fraction="(1 + cos(z))/2"'),
  ).run();
  expect(flow.error({ u: '0', w: '0' })).toBeLessThan(1e-12);
  expect(flow.error({ p: '-3*0.6*sin(z)' })).toBeLessThan(1e-6);
});

test('a step is of second order, with gravity, diffusion and fringes', () => {
  const more = [
    'fluid.viscosity=0.1',
    ...['diffusivity=0.1', 'gravity=[0, 0, -1]', 'fringe={ rate = 1, ramp = 2, wavenumber = 1 }'].map(set),
  ];
  const [coarse, medium, fine] = [0.02, 0.01, 0.005].map((step) =>
    trial(SWIRL, ...more, `time.step=${step}`)
      .run()
      .field('u'),
  );
  expect(Math.log2(largestDifference(coarse, medium) / largestDifference(medium, fine))).toBeGreaterThan(1.8);
});

test('the mass fraction, carried as a scalar, follows the density, and the mass is kept', () => {
  const fraction = 'initial.Y="(4/(2.5 + 1.2*sin(x)*cos(z - 1)) - 1)/3"';
  const flow = trial(SWIRL, set('diffusivity=0.2'), 'scalars.Y.diffusivity=0.2', fraction).run();
  expect(
    largestDifference(
      flow.field('Y'),
      flow.field('density').map((density) => (4 / density - 1) / 3),
    ),
  ).toBeLessThan(1e-6);
  expect(flow.value('density_mean')).toBeCloseTo(2.5, 8);
});

test.for(['mid-plane', 'volume'])('the %s mean of the velocity is held', (held) => {
  const flow = trial(
    SWIRL,
    set(`mean_flow=${held}`),
    set('gravity=[0.5, 0, -1]'),
    set('diffusivity=0.1'),
    'initial.v=2',
  ).run();
  const means = ['u', 'v', 'w']
    .map((name) => flow.field(name))
    .map((values) => mean(held === 'volume' ? values : values.subarray(512, 544)));
  expect(largestDifference(means, [0, 2, 0])).toBeLessThan(1e-13);
});

test('profiles and ring spectra are those of the fields', () => {
  const grid = 'grid={ x = { points = 24 }, y = { points = 20 }, z = { points = 16 } }';
  const waves = ['initial={ u = "2*sin(x)*cos(z)", w = "-2*cos(x)*sin(z) + cos(2*y)" }', 'fluid.viscosity=0.01'];
  const flow = trial(SWIRL, grid, ...waves, set('initial_mole_fraction="0.5 + 0.01*cos(z)*cos(2*y)"'));
  const { profiles, spectra } = flow.simulation.solver.curves(0);
  const bottom = (name) => valuesOf(profiles, name)[0];
  expect(bottom('mole_fraction_mean')).toBeCloseTo(0.5, 9);
  expect(bottom('density_rms')).toBeCloseTo(0.03 / Math.SQRT2, 7);
  expect(bottom('density_wavelength')).toBeCloseTo(Math.PI, 7);
  expect(bottom('density_correlation')).toBeCloseTo(-1, 7);
  expect(bottom('taylor_reynolds_z')).toBeCloseTo(0.5 / (0.01 * Math.SQRT2), 5);
  expect(valuesOf(spectra, 'planar_spectrum_horizontal')[1]).toBeCloseTo(1, 9);
  expect(valuesOf(spectra, 'planar_spectrum_vertical')[2]).toBeCloseTo(0.5, 9);
  expect(valuesOf(spectra, 'planar_cospectrum')[2]).toBeCloseTo(0.015, 7);
  expect(valuesOf(profiles, 'pdf_quarter')[30]).toBeCloseTo(50, 9);
});

test('an iteration that is cut short is reported', () => {
  expect(trial(SWIRL, set('max_sweeps=2')).simulation.solver.resolutionWarnings().get('iteration')).toMatch(/Raise/);
});

test.for([
  [set('heavy_density=7.5'), /ratio is 7.5.*at most 7/],
  [set('heavy_density=1'), /more than the light/],
  [set('initial_mole_fraction="cos(x)"'), /between 0 and 1/],
  [set('blobs.spectrum=1'), /not both/],
  [set('fringe={}'), /Without gravity/],
  [set('fringe={ rate = 1, thickness = 3 }'), /passes the mid-plane/],
  ['scalars.density.diffusivity=1', /name is taken/],
  ['grid.z.basis=sine-cosine', /periodic box/],
  ['grid.z.basis=chebyshev', /needs a box/],
  ['energy_budget={}', /Boussinesq/],
])('%s is refused', ([assignment, message]) => {
  expect(checkCase(overrideCase(SWIRL, [assignment])).problems[0].message).toMatch(message);
});

const STIRRED = `
grid = { x = { points = 12 }, y = { points = 12 }, z = { points = 12 } }
fluid.viscosity = 0.001
start.random = { spectrum = "k^(-5/3)", kinetic_energy = 1 }
les = { model = "spiral-vortex", saved_fields = "all" }
time = { end = 1e-5, step = 1e-5 }
`;
const TWO_FLUIDS =
  'variable_density={ light_density = 1, heavy_density = 3, diffusivity = 0, initial_mole_fraction = "0.5 + 0.3*sin(x + z)*cos(y)", tolerance = 1e-10 }';

test.for(['spiral-vortex', 'smagorinsky'])(
  'the stress of %s takes its work from the density-weighted energy',
  (model) => {
    const rate = (...more) => {
      const flow = trial(
        STIRRED,
        TWO_FLUIDS,
        'les.mixing_constant=0',
        'les.prandtl=1e12',
        `les.model=${model}`,
        ...more,
      );
      const before = flow.value('density_weighted_energy');
      return { flow, loss: (before - flow.run().value('density_weighted_energy')) / 1e-5 };
    };
    const [{ flow, loss }, plain] = [rate(), rate('les.model=none')];
    const density = flow.field('density');
    const weighted = mean(flow.field('subgrid_dissipation').map((work, i) => (work * density[i]) / 2));
    expect((loss - plain.loss) / weighted).toBeCloseTo(1, 2);
  },
);

test('the subgrid flux mixes the density, and the velocity expands to conserve mass', () => {
  const flow = trial(STIRRED, TWO_FLUIDS, 'time={ end = 0.02, step = 0.002 }');
  const variance = flow.value('density_variance');
  expect(flow.run().value('density_variance')).toBeLessThan(0.998 * variance);
  expect(flow.value('dilatation')).toBeGreaterThan(0.01);
  expect(flow.value('divergence')).toBeLessThan(1e-13);
  expect(flow.value('density_mean')).toBeCloseTo(2, 7);
});

test('with no viscosity, the spectra below the grid hold the subgrid energy', () => {
  const box = trial(STIRRED, 'fluid.viscosity=0', 'grid.z.points=7');
  const { spectra } = box.simulation.solver.curves(0);
  const [k, energy] = ['k_subgrid', 'subgrid_energy_spectrum'].map((name) => valuesOf(spectra, name));
  // On the grid, the gamma function is a polynomial that is right to 1e-7.
  expect(1.5 * k[0] * energy[0]).toBeCloseTo(box.value('subgrid_energy'), 7);
  expect(energy[12] / energy[0]).toBeCloseTo(1 / 32, 10);
});
