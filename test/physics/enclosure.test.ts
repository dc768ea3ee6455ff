import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { valuesOf } from '../../src/analysis/dataset';
import { checkCase, overrideCase } from '../../src/case/check';
import { loadKernels } from '../../src/kernels/kernels';
import { startRun } from '../../src/run/run';
import { formulaLines, Trial } from '../../src/validation/trial';
import { scratch } from '../support/environment';
import { largestDifference } from '../support/numbers';
import { readDataset } from '../support/runs';

const kernels = await loadKernels({ threads: 1 });
afterAll(() => kernels.close());
const trial = (text, ...overrides) => new Trial(kernels, text, overrides);

const CAVITY = `
  grid.x = { basis = "chebyshev", points = 16, range = [1, 2.5] }
  grid.z = { basis = "chebyshev", points = 13, range = [-0.4, 0.6] }
  fluid.viscosity = 0.1
  time.end = 0.2`;
const onWalls = (velocity, sides = ['x_min', 'x_max', 'z_min', 'z_max']) =>
  sides.map((side) => `\n[boundaries.${side}.velocity]\n${formulaLines(velocity)}`).join('');
const exactly = (velocity, sides) => `${CAVITY}\n[initial]\n${formulaLines(velocity)}${onWalls(velocity, sides)}`;

/** The flow of Arnold, Beltrami and Childress decays without changing its shape. */
const BELTRAMI = {
  u: '(sin(z) + cos(y))*exp(-0.1*t)',
  v: '(sin(x) + cos(z))*exp(-0.1*t)',
  w: '(sin(y) + cos(x))*exp(-0.1*t)',
};

test.for([
  ['a periodic y', [], undefined],
  ['a periodic z', ['grid.z={ points = 6 }'], ['x_min', 'x_max']],
])('a three-dimensional flow with %s is spectrally accurate', ([, overrides, sides]) => {
  const flow = trial(exactly(BELTRAMI, sides), 'grid.y={ points = 5 }', 'time.step=0.005', ...overrides).run();
  expect(flow.error(BELTRAMI)).toBeLessThan(1e-6);
  const pressure = flow.departure('p', `-((${BELTRAMI.u})^2 + (${BELTRAMI.v})^2 + (${BELTRAMI.w})^2)/2`);
  expect(Math.max(...pressure) - Math.min(...pressure)).toBeLessThan(1e-5);
  expect(flow.value('divergence')).toBeLessThan(1e-7);
});

test.for(['chebyshev', 'fourier-polynomial', 'second-order'])(
  'beside a %s x, differences in z are of second order',
  (basis) => {
    const error = (points) =>
      trial(
        exactly(BELTRAMI),
        'grid.y={ points = 3 }',
        'projection={}',
        'time.step=0.01',
        `grid.x.basis=${basis}`,
        `grid.x.points=${points}`,
        'grid.z.basis=second-order',
        'grid.z.stretch.tanh=0.8',
        `grid.z.points=${points}`,
      )
        .run()
        .error(BELTRAMI);
    expect(Math.log2(error(13) / error(25))).toBeGreaterThan(1.7);
  },
);

test.for([
  ['z_max', 'u'],
  ['z_min', 'u'],
  ['x_min', 'w'],
  ['x_max', 'w'],
])('a sliding %s keeps its speed up to its corners, and a coarse grid has the flow of a finer one', ([side, name]) => {
  const [coarse, fine] = [15, 23].map((points) =>
    trial(
      CAVITY,
      `boundaries.${side}.velocity.${name}=1`,
      `grid.x.points=${points}`,
      `grid.z.points=${points}`,
      'fluid.viscosity=1',
      'probes.a=[1.4, 0, 0.2]',
      'time={ end = 1, step = 0.01 }',
    ).run(),
  );
  expect(Math.max(...coarse.field(name))).toBeCloseTo(1, 3);
  expect(coarse.value('a:u')).toBeCloseTo(fine.value('a:u'), 3);
  const psi = coarse.field('streamfunction');
  expect(Math.max(...[...psi.subarray(0, 15), ...psi.subarray(-15)].map(Math.abs))).toBeLessThan(1e-5);
});

test.for(['chebyshev', 'fourier-polynomial'])('a channel flow leaves a %s x through its open end', (basis) => {
  const u = '4*(z + 0.4)*(0.6 - z)';
  const flow = trial(
    CAVITY,
    `grid.x.basis=${basis}`,
    `boundaries.x_min.velocity.u=${u}`,
    'boundaries.x_max.velocity=outflow',
    'time.end=6',
  ).run();
  expect(flow.error({ u, w: '0', p: '0.8*(2.5 - x)' })).toBeLessThan(1e-5);
});

test('a cavity starts at rest, whatever its lid is about to do', () => {
  const flow = trial(CAVITY, 'boundaries.z_max.velocity.u=1', 'probes.a=[1.4, 0, 0.2]');
  for (const name of ['kinetic_energy', 'dissipation', 'divergence', 'a:u'])
    expect(Math.abs(flow.value(name)), name).toBeLessThan(1e-12);
  expect(flow.simulation.solver.resolutionWarnings().size).toBe(0);
});

test('a stratified fluid at rest stays at rest, and conducts', () => {
  const heat = [
    'scalars.T={ diffusivity = 0.5, buoyancy = [0, 0, 3] }',
    'initial.T=2*z',
    'boundaries.z_min.T.value=-0.8',
    'boundaries.z_max.T.value=1.2',
  ];
  const flow = trial(CAVITY, ...heat).run();
  expect(flow.error({ u: '0', w: '0', T: '2*z' })).toBeLessThan(1e-11);
  expect(
    ['T_nusselt', 'T_flux_top', 'T_flux_left'].map((name) => flow.value(name).toFixed(9).replace('-0.0', '0.0')),
  ).toEqual(['1.000000000', '-1.000000000', '0.000000000']);
});

test('every kind of scalar wall holds a harmonic field, corners included', () => {
  const T = 'exp(x)*cos(z)';
  const flow = trial(
    CAVITY,
    'scalars.T.diffusivity=2',
    `initial.T=${T}`,
    `boundaries.x_min.T.gradient=${T}`,
    `boundaries.x_max.T.flux=-2*${T}`,
    `boundaries.z_min.T={ value_weight = 1, gradient_weight = -1, equals = "${T} + exp(x)*sin(z)" }`,
    'boundaries.z_max.T.gradient=-exp(x)*sin(z)',
  );
  expect(flow.run().error({ T })).toBeLessThan(1e-9);
});

test('a point source adds its rate to the whole', () => {
  const flow = trial(
    CAVITY,
    'scalars.C={ diffusivity = 0.01, point_sources = [{ position = [1.7, 0, 0.13], rate = 3 }] }',
    'grid.x.points=41',
    'grid.z.points=41',
  ).run();
  expect(1.5 * flow.value('C_mean')).toBeCloseTo(3 * 0.2, 2);
});

test.for([
  ['cylindrical', 'x', ['x_min', 'x_max', 'z_min', 'z_max'], []],
  ['spherical', 'z*sin(x)', ['x_min', 'x_max', 'z_min', 'z_max'], ['grid.z.range=[1, 2]']],
])('free-slip walls do not brake a %s solid rotation', ([geometry, v, sides, overrides]) => {
  const flow = trial(
    CAVITY,
    `grid.geometry=${geometry}`,
    `initial.v=${v}`,
    ...sides.map((side) => `boundaries.${side}.velocity=free-slip`),
    ...overrides,
  ).run();
  expect(flow.error({ u: '0', v, w: '0' })).toBeLessThan(1e-9);
  expect(flow.value('dissipation')).toBeLessThan(1e-16);
  expect(flow.value('enstrophy')).toBeCloseTo(2, 8);
});

test('a saved cavity moves to a finer grid with a third axis', async () => {
  const folder = scratch();
  const run = (out, ...overrides) =>
    startRun({ name: 'case', text: exactly({ u: 'x*z', w: '-z^2/2' }), folder }, join(folder, out), {
      threads: 1,
      overrides,
    });
  await run('flat');
  await run('deep', 'initial={}', 'start.field.path=flat', 'grid.x.points=31', 'grid.y={ points = 2 }', 'time.end=0');
  const [before, after] = [
    ['flat', '000001'],
    ['deep', '000000'],
  ].map(([name, file]) => valuesOf(readDataset(folder, name, 'fields', `${file}.nc`), 'u'));
  const shared = after.filter((_, n) => (n % 62) % 2 === 0 && n % 62 < 31);
  expect(largestDifference(shared, before)).toBeLessThan(1e-3);
});

test.for([
  [['boundaries.x_min.velocity.u=1'], /net inflow of 1\b/],
  [['grid.z.basis=compact6'], /no compact differences/],
  [['grid.z={ points = 8 }', 'boundaries.z_max.velocity.u=1'], /no ends along z/],
  [['grid.z.basis=sine-cosine'], /only carries scalars/],
  [['grid.x.subtraction=cubic'], /belongs to the basis/],
  [['grid.x.points=2000'], /at most 1025/],
  [['grid.geometry=cylindrical', 'grid.y={ points = 4 }'], /axisymmetric/],
  [['grid.geometry=spherical'], /positive inner radius/],
  [['grid.geometry=cylindrical', 'grid.x.range=[0, 1]', 'boundaries.x_min.velocity.w=1'], /axis of symmetry/],
  [['eddy_diffusivity.velocity=1'], /needs a column/],
  [['time.scheme=rk4'], /backward differences/],
  [['scalars.C={ diffusivity = 1, point_sources = [{ position = [0, 0, 0], rate = 1 }] }'], /outside the grid/],
])('%j is refused', ([overrides, reason]) => {
  expect(checkCase(overrideCase(CAVITY, overrides)).problems[0].message).toMatch(reason);
});
