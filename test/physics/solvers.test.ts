import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { valuesOf } from '../../src/analysis/dataset';
import { coordinates, meanWeights } from '../../src/case/axes';
import { loadKernels } from '../../src/kernels/kernels';
import { startRun } from '../../src/run/run';
import { presetNames, readPreset } from '../../src/store/caseFiles';
import { Trial } from '../../src/validation/trial';
import { scratch } from '../support/environment';
import { largestDifference } from '../support/numbers';
import { FLOWS, readDataset } from '../support/runs';

const kernels = await loadKernels({ threads: 1 });
afterAll(() => kernels.close());
const trial = (text, ...overrides) => new Trial(kernels, text, overrides);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const STILL = 'fluid.viscosity = 0.01\ntime.end = 1\n';
const WALLS = 'z = { basis = "chebyshev", points = 25, range = [1, 3] }';

test.for(['3/2', '2/3', 'none'])(
  'energy is the same on the grid, in the modes and in the shells of a long box, with dealiasing %s',
  (rule) => {
    const grid = `grid = { x = { points = 16, range = [0, 20] }, y = { points = 8 }, z = { points = 10, range = [0, 3] }, dealias = "${rule}" }`;
    const flow = trial(
      `${STILL}${grid}\ninitial = { u = "1 + cos(4*y) + mod(37*x*y*z, 1)", w = "mod(91*x + y^2, 1)" }`,
    ).run(0.1);
    const onGrid = sum(['u', 'v', 'w'].map((name) => sum(flow.field(name).map((value) => value ** 2)))) / 2 / 1280;
    const { spectra } = flow.simulation.solver.curves(0);
    expect(flow.value('kinetic_energy')).toBeCloseTo(onGrid, 13);
    expect(sum(valuesOf(spectra, 'energy_spectrum')) * spectra.attributes.shell_width).toBeCloseTo(onGrid, 13);
  },
);

// The highest kept mode K, advecting itself, makes 2K, which must vanish and not come back as a lower mode.
test.for(
  ['x', 'y', 'z'].flatMap((axis) => [
    [axis, '3/2', 5],
    [axis, '2/3', 3],
  ]),
)('products do not alias along %s with the %s rule', ([axis, rule, K]) => {
  const [across, component] = axis === 'x' ? ['y', 'v'] : ['x', 'u'];
  const grid = `grid = { x = { points = 12 }, y = { points = 12 }, z = { points = 12 }, dealias = "${rule}" }`;
  const start = `initial = { ${component} = "cos(${K}*${axis})", T = "cos(${K}*${axis})*sin(${across})" }`;
  const flow = trial(
    `${grid}\n${start}\nfluid.viscosity = 0\nscalars.T.diffusivity = 0\ntime = { end = 1e-5, step = 1e-5 }`,
  ).run();
  expect(flow.error({ T: `cos(${K}*${axis})*sin(${across}) - t/2*cos(${across})` })).toBeLessThan(1e-9);
});

test.for([
  ['x = { points = 9 }', { v: 'sin(2*x - t)*exp(-0.04*t)', u: '0.5' }],
  ['y = { points = 9 }, z = { points = 8 }', { u: 'sin(y + z - t)*exp(-0.02*t)', v: '1' }],
  [`y = { points = 9 }, ${WALLS}`, { u: 'sin(pi*z)*cos(y)*exp(-0.01*(1 + pi^2)*t)' }],
])('all three components remain on the grid { %s }', ([axes, exact]) => {
  const initial = Object.entries(exact).map(([name, formula]) => `initial.${name}="${formula}"`);
  expect(
    trial(`${STILL}grid = { ${axes} }`, 'time.step=0.002', ...initial)
      .run()
      .error(exact),
  ).toBeLessThan(1e-8);
});

test.for(['z = { points = 24, range = [1, 3] }', WALLS])(
  'a stratified fluid at rest stays at rest, under its hydrostatic pressure: %s',
  (z) => {
    const text = `${STILL}grid = { x = { points = 6 }, ${z} }\nscalars.b = { diffusivity = 1e-12, buoyancy = [0, 0, 2] }`;
    const flow = trial(text, z === WALLS ? 'initial.b=cos(pi*z)' : 'initial.b=5 + cos(pi*z)').run();
    expect(flow.error({ u: '0', w: '0', p: '2*sin(pi*z)/pi' })).toBeLessThan(1e-9);
  },
);

test('an adaptive step follows a forcing that starts from nothing, and an inertial oscillation', () => {
  const box = `fluid.viscosity = 0\ntime.end = 5\ngrid = { x = { points = 4 }, y = { points = 4 } }`;
  expect(trial(box, 'forcing.w=sin(3*t)').run().error({ w: '(1 - cos(3*t))/3' })).toBeLessThan(1e-5);
  expect(
    trial(box, 'fluid.rotation=[0, 0, 0.5]', 'initial.u=1', 'time.cfl=0.05').run().error({ u: 'cos(t)', v: '-sin(t)' }),
  ).toBeLessThan(1e-4);
});

test('a random start has its spectrum, is solenoidal, and follows its seed', () => {
  const text = `${STILL}grid = { x = { points = 16 }, y = { points = 18 }, z = { points = 17 } }\nstart.random.spectrum = "k^2/1000"`;
  const flow = trial(text);
  const spectrum = valuesOf(flow.simulation.solver.curves(0).spectra, 'energy_spectrum');
  expect(
    largestDifference(
      spectrum,
      spectrum.map((_, k) => (k <= 7 ? k ** 2 / 1000 : 0)),
    ),
  ).toBeLessThan(1e-15);
  expect(
    sum(['u', 'v', 'w'].flatMap((name) => [...flow.field(name)]).map((value) => value ** 2)) / 2 / (16 * 18 * 17),
  ).toBeCloseTo(0.14, 13);
  expect(flow.value('divergence')).toBeLessThan(1e-15);
  expect(trial(text).field('u')).toEqual(flow.field('u'));
  expect(largestDifference(trial(text, 'start.random.seed=2').field('u'), flow.field('u'))).toBeGreaterThan(0.1);
});

test.for(['z = { points = 9 }', WALLS])(
  'noise has its amplitude; a gradient is removed from the start; probes read between the points: %s',
  (z) => {
    const text = `${STILL}grid = { x = { points = 12, range = [1, "1 + 2*pi"] }, y = { points = 10 }, ${z} }`;
    expect(trial(text, 'start.noise.amplitude=0.3').value('kinetic_energy')).toBeCloseTo(0.045, 9);
    const flow = trial(text, 'initial.u=2 + cos(x) + sin(2*y)*cos(z)', 'probes.a=[0.4, 0.7, 1.9]');
    expect(flow.error({ u: '2 + sin(2*y)*cos(z)', w: '0' })).toBeLessThan(1e-12);
    expect(flow.value('a:u')).toBeCloseTo(2 + Math.sin(1.4) * Math.cos(1.9), 12);
  },
);

test.for(Object.keys(FLOWS))('a saved %s moves to a finer grid and back unchanged', async (family) => {
  const folder = scratch();
  const run = (name, text, ...overrides) =>
    startRun({ name, text, folder }, join(folder, name), { overrides, threads: 1 });
  await run('first', FLOWS[family], 'time.end=0.3');
  const plain = ['initial={}', 'time.end=0', 'boundaries={}'];
  // The mean on one plane is not that of the waves that both grids hold, and a closure's dilatation depends on the grid.
  if (family === 'mixture') plain.push('variable_density.mean_flow=volume', 'les.model=none');
  await run('calm', FLOWS[family], ...plain, 'start={ field = { path = "first" } }');
  await run(
    'fine',
    FLOWS[family],
    ...plain,
    'start={ field = { path = "calm" } }',
    'grid.x.points=25',
    'grid.y.points=32',
    'grid.z.points=27',
  );
  await run('back', FLOWS[family], ...plain, 'start={ field = { path = "fine/fields/000000.nc" } }');
  const [calm, back] = ['calm', 'back'].map((name) => readDataset(folder, name, 'fields/000000.nc'));
  expect(Math.max(...valuesOf(calm, 'w'))).toBeGreaterThan(0.01);
  for (const name of ['u', 'v', 'w', 'T'])
    expect(largestDifference(valuesOf(back, name), valuesOf(calm, name))).toBeLessThan(1e-11);
});

test('every stress budget sums to the rate of change of its stress, and the spectra to the variance', () => {
  const changes = [
    'grid.z.points=65',
    'grid.dealias_z=true',
    'fluid.viscosity=0.05',
    'time.step=1e-3',
    'boundaries.z_min.velocity={ w = 0.1 }',
    'boundaries.z_max.velocity={ w = 0.1 }',
  ];
  const flow = trial(FLOWS.layer, ...changes, 'forcing.v=0.1*sin(x)*z', 'statistics.enabled=false');
  const { solver } = flow.simulation;
  const [before, now, after] = [0.3, 0.301, 0.302].map((time) =>
    solver.describeAverages(solver.sample(flow.run(time).time)),
  );
  for (const stress of ['uu', 'vv', 'ww', 'uv', 'uw', 'vw', 'k']) {
    const rate = valuesOf(after, stress).map((value, j) => (value - valuesOf(before, stress)[j]) / 0.002);
    expect(
      largestDifference(valuesOf(now, `${stress}_residual`), rate) / Math.max(...rate.map(Math.abs)),
      stress,
    ).toBeLessThan(1e-3);
  }
  // The second height is the middle point.
  const [ky, spectrum] = [valuesOf(now, 'ky'), valuesOf(now, 'w_spectrum_y')];
  expect(sum(spectrum.subarray(ky.length)) * ky[1]).toBeCloseTo(valuesOf(now, 'ww')[32], 14);
});

test('moments, fluxes and wall quantities of a known field', () => {
  const text = `${STILL}grid = { x = { points = 16 }, y = { points = 5 }, ${WALLS} }\nscalars.T.diffusivity = 0.5`;
  const flow = trial(
    text,
    'initial.u=(z - 1)*(3 - z)',
    'initial.v=cos(x) + cos(2*x)',
    'initial.T=z^2 + z*cos(x)',
    'time.end=0',
  );
  const at = (name) => valuesOf(flow.statistics(), name)[12];
  const expected = { u_mean: 1, v_rms: 1, v_skewness: 0.75, v_flatness: 2.25, T_flux_y: 1, T_flux_molecular: -2 };
  for (const [name, value] of Object.entries(expected)) expect(at(name), name).toBeCloseTo(value, 11);
  const history = {
    bulk_velocity: 2 / 3,
    wall_stress_top: 0.02,
    re_tau: 100 * Math.sqrt(0.02),
    T_nusselt: 1,
    T_flux_top: -3,
    dissipation: 0.01 * (4 / 3 + 2.5),
  };
  for (const [name, value] of Object.entries(history)) expect(flow.value(name), name).toBeCloseTo(value, 11);
  const weights = meanWeights(flow.settings.grid.z);
  expect(flow.value('T_mean')).toBeCloseTo(
    sum(coordinates(flow.settings.grid.z).map((z, j) => weights[j] * z * z)),
    12,
  );
});

test.for([
  ['x', 'v', 'tanh(9*sin(x))'],
  ['y', 'u', 'tanh(9*sin(y))'],
  ['z', 'u', 'tanh(20*(z - 2))'],
  [undefined, 'u', 'sin(y)*tanh(z - 2)'],
])('a warning names the axis that is too coarse: %s', ([axis, field, formula]) => {
  const flow = trial(
    `${STILL}grid = { x = { points = 12 }, y = { points = 12 }, ${WALLS} }`,
    `initial.${field}=${formula}`,
  );
  const warnings = flow.simulation.solver.resolutionWarnings();
  expect([...warnings]).toEqual(axis ? [[axis, expect.stringContaining(`raise grid.${axis}.points`)]] : []);
});

test.for(presetNames())('the preset %s runs, shrunk', (name) => {
  const { text } = readPreset(name);
  const axes = [...text.matchAll(/^([xyz]) = .*points/gm)].map(
    ([, axis]) => `grid.${axis}.points=${axis === 'z' ? 25 : 12}`,
  );
  // Bodies must not be thinner than the grid.
  const { simulation } = trial(text, ...(/^\[(bodies|immersed)/m.test(text) ? [] : axes));
  for (let step = 0; step < 3; step++) simulation.step();
  expect(simulation.measure().get('kinetic_energy')).toBeGreaterThan(0);
});
