import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { valuesOf } from '../../src/analysis/dataset';
import { checkCase, overrideCase } from '../../src/case/check';
import { loadKernels } from '../../src/kernels/kernels';
import { resumeRun, startRun } from '../../src/run/run';
import { Trial } from '../../src/validation/trial';
import { scratch } from '../support/environment';
import { largestDifference } from '../support/numbers';
import { historyOf, readDataset } from '../support/runs';

const kernels = await loadKernels({ threads: 1 });
afterAll(() => kernels.close());
const trial = (text, ...overrides) => new Trial(kernels, text, overrides);
const OPEN_FLOW = readFileSync(join(import.meta.dirname, '../fixtures/flows/recycling.toml'), 'utf8');
const BASES = ['second-order', 'compact4'];
const SIDES = ['x_min', 'x_max', 'z_min', 'z_max'];
const grid = (basis, cells, more = '') => `
  grid.x = { basis = "${basis}", points = ${cells + 1}, range = [1, 3] ${more} }
  grid.z = { basis = "${basis}", points = ${cells + 2}, range = [-1, 0.5], stretch.tanh = 0.8 }`;

// A Beltrami flow carried along by a uniform stream, with a scalar that is one of its components.
const [X, DECAY] = ['(x - t/2)', 'exp(-0.05*t)'];
const BELTRAMI = {
  u: `0.5 + (sin(z) + cos(y))*${DECAY}/3`,
  v: `(sin(${X}) + cos(z))*${DECAY}/3`,
  w: `(sin(y) + cos(${X}))*${DECAY}/3`,
};
const inline = (formulas) => `{ ${Object.entries(formulas).map(([name, formula]) => `${name} = "${formula}"`)} }`;

test.for([
  ['second-order', ''],
  ['second-order', ', stretch.tanh = 0.7'],
  ['compact4', ''],
])('an exact unsteady flow converges at second order or better: %s %s', ([basis, stretch]) => {
  const T = `cos(${X})*${DECAY}`;
  const [coarse, fine] = [12, 24].map((cells) => {
    const flow = trial(`${grid(basis, cells, stretch)}
      grid.y.points = ${cells}
      fluid.viscosity = 0.05
      scalars.T.diffusivity = 0.05
      forcing.T = "-(${BELTRAMI.u} - 0.5)*sin(${X})*${DECAY}"
      initial = ${inline({ ...BELTRAMI, T })}
      ${SIDES.map((side) => `boundaries.${side}.velocity = ${inline(BELTRAMI)}`).join('\n')}
      boundaries.x_min.T.value = "${T}"
      boundaries.x_max.T = { value_weight = 2, gradient_weight = 1, equals = "2*${T} - sin(${X})*${DECAY}" }
      time = { end = 0.5, step = ${0.3 / cells} }`).run();
    expect(flow.value('divergence_max')).toBeLessThan(1e-11);
    return [flow.error(BELTRAMI), flow.error({ T })];
  });
  // Interpolation along y to the saved points alone is off by (1 - cos(pi/24))/3 = 0.0029.
  expect(Math.max(...fine)).toBeLessThan(4e-3);
  for (const n of [0, 1]) expect(coarse[n] / fine[n]).toBeGreaterThan(3.3);
});

test('second-order advection conserves energy between free-slip walls, on stretched axes', () => {
  const flow = trial(`${grid('second-order', 11, ', stretch.geometric = 1.15')}
    grid.y.points = 7
    fluid.viscosity = 1e-14
    ${SIDES.map((side) => `boundaries.${side}.velocity = "free-slip"`).join('\n')}
    start.noise.amplitude = 1
    time = { end = 0.1, step = 0.002, scheme = "rk4" }`);
  const before = flow.field('u');
  expect(flow.value('kinetic_energy')).toBeCloseTo(0.5, 12);
  expect(flow.run().value('kinetic_energy')).toBeCloseTo(0.5, 9);
  expect(largestDifference(flow.field('u'), before)).toBeGreaterThan(0.1);
});

test.for(BASES)('a stratified fluid rests under its hydrostatic pressure, and conducts: %s', (basis) => {
  const flow = trial(`${grid(basis, 9)}
    fluid.viscosity = 0.1
    scalars.T = { diffusivity = 0.2, buoyancy = [0, 0, 3] }
    initial.T = "2*z"
    boundaries = { z_min.T.value = -2, z_max.T.flux = -0.4 }
    probes.a = [1.3, 0, 0.11]
    time.end = 0.3`).run();
  expect(flow.error({ u: '0', w: '0', T: '2*z' })).toBeLessThan(1e-12);
  expect(flow.error({ p: '3*z^2 - 0.75' })).toBeLessThan(0.06);
  for (const [name, value] of Object.entries({ 'a:T': 0.22, T_flux_bottom: -0.4, T_flux_left: 0, T_mean: -0.5 }))
    expect(flow.value(name), name).toBeCloseTo(value, 11);
});

const STREAM = `
  grid.x = { basis = "second-order", points = 81, range = [0, 8] }
  grid.z = { basis = "second-order", points = 41, range = [-2, 2] }
  fluid.viscosity = 0.002
  boundaries = { x_min.velocity.u = 1, x_max.velocity = "outflow", z_min.velocity = "free-slip", z_max.velocity = "free-slip" }
  initial.u = 1
  time.end = 7`;

test.for(BASES)('a vortex leaves through the outflow with little reflection: %s', (basis) => {
  const blob = '0.5*exp(-2*((x - 5)^2 + z^2))';
  const flow = trial(
    STREAM.replaceAll('second-order', basis),
    `initial={ u = "1 - z*${blob}", w = "(x - 5)*${blob}" }`,
  );
  const before = flow.error({ u: '1', w: '0' });
  expect(flow.run().error({ u: '1', w: '0' }) / before).toBeLessThan(0.03);
});

const MODELS = ['smagorinsky', 'dynamic', 'dynamic-mixed', 'stretched-vortex'];

test.for(MODELS)('the %s closure leaves a uniform stream alone, and drains the energy that it reports', (model) => {
  const box = `${grid('second-order', 20)}
    grid.y = { points = 20, range = [0, 2] }
    fluid.viscosity = 1e-9
    scalars.T.diffusivity = 1e-9
    les = { model = "${model}", saved_fields = "all" }
    time.end = 0.5
    ${SIDES.map((side) => `boundaries.${side}.velocity = "free-slip"`).join('\n')}`;
  const stream = trial(
    box,
    'initial.u=1',
    'boundaries.x_min={ velocity.u = 1, T.value = 0 }',
    'boundaries.x_max.velocity="outflow"',
    'time.end=0.05',
  );
  expect(stream.run().error({ u: '1', w: '0', T: '0', subgrid_dissipation: '0' })).toBeLessThan(1e-12);
  const flow = trial(box, 'start.noise.amplitude=1', 'initial.T=sin(5*x)').run(0.3);
  const names = ['time', 'kinetic_energy', 'subgrid_dissipation', 'T_variance'];
  const [before, after] = [0, 1].map(() => (flow.simulation.step(), names.map((name) => flow.value(name))));
  const ratio = (before[1] - after[1]) / (after[0] - before[0]) / ((before[2] + after[2]) / 2);
  // The edges see more shear than the centres, at which the dissipation is reported.
  expect([ratio > 0.9, ratio < 2, before[2] > 0, after[3] < before[3]], `${ratio}`).toEqual([true, true, true, true]);
});

test('the Smagorinsky stress of a uniform shear is its formula', () => {
  const flow = trial(
    STREAM,
    'grid.x.points=21',
    'initial.u=3 + z',
    'boundaries.x_min.velocity.u=3 + z',
    'les={ model = "smagorinsky", coefficient = 0.2 }',
    'time.end=0',
  );
  expect(flow.field('subgrid_uw')[20 * 21 + 10]).toBeCloseTo(-(0.2 ** 2) * 0.4 * 0.1, 12);
});

test.for([
  [['grid.z.basis="chebyshev"', 'grid.z.stretch={ tanh = 0 }'], /staggered grid \(x and z axes/],
  [['grid.dealias="3/2"'], /not padded/],
  [['boundaries.x_min.velocity="no-slip"'], /Set this to "inflow"/],
  [['boundaries.x_min.T={ gradient = 0 }'], /Fluid enters here/],
  [['boundaries.x_max.T={ value = 1 }'], /carries out whatever/],
  [['boundaries.z_max.velocity="free-slip"'], /gives the top its condition/],
  [['inflow.recycling.x=4'], /between the ends/],
  [['inflow.recycling.start=0'], /takes over/],
  [['inflow.synthetic.uw=1'], /No flow has these stresses/],
  [['inflow.record.path="a"'], /just one of/],
  [['fluid.viscosity=0.1'], /law of the wall needs/],
  [['grid.x.basis="compact4"'], /Upwinding needs/],
  [['particles.a.random.count=3'], /This needs/],
])('%j is refused', ([overrides, message]) => {
  expect(checkCase(overrideCase(OPEN_FLOW, overrides)).problems[0].message).toMatch(message);
});

test('a closed domain with a net inflow is refused, and a near recycling plane is warned of', () => {
  expect(checkCase(overrideCase(STREAM, ['boundaries.x_max.velocity="no-slip"'])).problems[0].message).toMatch(
    /net flow of 4/,
  );
  expect(checkCase(OPEN_FLOW).warnings[0].message).toMatch(/false period/);
});

function runner() {
  const folder = scratch();
  const run = async (name, text, ...overrides) => {
    const record = await startRun({ name, text, folder }, join(folder, name), { overrides, threads: 1 });
    expect(record.status, record.message).toBe('finished');
    return join(folder, name);
  };
  return { folder, run };
}

const WAVE = 'sin(pi*z)*(1 + 0.3*sin(y - 3*t))';
const RECORDER = `
  grid = { x = { points = 4 }, y = { points = 8 }, z = { basis = "chebyshev", points = 17, range = [0, 1] } }
  fluid.viscosity = 0.01
  scalars.T.diffusivity = 0.01
  initial = { u = "${WAVE}", T = "cos(pi*z)" }
  forcing.u = "sin(pi*z)*(0.01*pi^2 + 0.003*(pi^2 + 1)*sin(y - 3*t) - 0.9*cos(y - 3*t))"
  planes.a = { axis = "x", every_steps = 2 }
  time = { end = 1, step = 0.02 }`;
const FED = `
  grid.x = { basis = "second-order", points = 9, range = [0, 2] }
  grid.y = { points = 11, range = [0, "4*pi"] }
  grid.z = { basis = "second-order", points = 25, range = [0, 1] }
  fluid.viscosity = 0.01
  scalars.T.diffusivity = 0.01
  boundaries = { x_min.velocity = "inflow", x_max.velocity = "outflow" }
  inflow.record = { path = "source", start = 0.1 }
  probes.inlet = [0, "2*pi*(1 + 1/11)", 0.3]
  time.end = 0.85`;

test("a layer's planes feed another grid at other times, or are refused", async () => {
  const { folder, run } = runner();
  await run('source', RECORDER);
  const history = historyOf(await run('fed', FED));
  const [y, time] = [2 * Math.PI * (1 + 1 / 11), history.time.map((t) => t + 0.1)];
  expect(
    largestDifference(
      history['inlet:u'],
      time.map((t) => Math.sin(0.3 * Math.PI) * (1 + 0.3 * Math.sin(y - 3 * t))),
    ),
  ).toBeLessThan(1e-4);
  expect(
    largestDifference(
      history['inlet:T'],
      time.map((t) => Math.cos(0.3 * Math.PI) * Math.exp(-0.01 * Math.PI ** 2 * t)),
    ),
  ).toBeLessThan(1e-4);
  await expect(resumeRun(join(folder, 'fed'), { overrides: ['time.end=1'] })).rejects.toThrow(
    /too short: it lasts 0.9/,
  );
  for (const [change, message] of [
    ['time.end=0.91', /too short/],
    ['inflow.record.start=2', /Begin within it/],
    ['grid.y.range=[0, 7]', /6.283185 wide/],
    ['grid.z.range=[0, 1.1]', /no higher/],
    ['scalars.S.diffusivity=1', /has no S/],
    ['inflow.record.plane="b"', /has no plane b/],
    ['inflow.record.path="fed"', /has no planes/],
  ])
    await expect(run('refused', FED, change)).rejects.toThrow(message);
  const repeated = historyOf(
    await run('repeated', FED, 'inflow.record.repeat=true', 'time.end=1.9', 'output.history_every=0.095'),
  );
  expect(repeated['inlet:u'][12]).toBeCloseTo(repeated['inlet:u'][3], 12);
});

test('staggered planes survive a resume and feed their own grid exactly; a gap in them is refused', async () => {
  const { run } = runner();
  const changes = ['les.model="none"', 'planes.a={ axis = "x", staggered = true }', 'time.end=1.4'];
  const source = await run('source', OPEN_FLOW, ...changes, 'time.end=0.7');
  await resumeRun(source, { overrides: ['time.end=1.4'] });
  const fed = ['inflow={ record.path = "source" }', 'upwinding.velocity=0', 'les.model="none"', 'time.end=0.7'];
  const [first, second] = [await run('fed', OPEN_FLOW, ...fed), source].map((path) =>
    valuesOf(readDataset(path, 'fields/000001.nc'), 'w').filter((_, n) => n % 22 === 0),
  );
  expect(Math.max(...first)).toBeGreaterThan(0.01);
  expect(largestDifference(first, second)).toBeLessThan(1e-13);
  copyFileSync(join(source, 'planes/a/000000.nc'), join(source, 'planes/a/000002.nc'));
  await expect(run('gap', OPEN_FLOW, ...fed)).rejects.toThrow(/000001.nc is missing/);
});

test('a snapshot starts a run on another grid', async () => {
  const { run } = runner();
  const stream = 'initial={ u = "1 + 0.1*sin(pi*x/4)*sin(pi*z/2)", w = "0.05*cos(pi*x/4)*(1 + cos(pi*z/2))" }';
  await run('first', STREAM, stream, 'time.end=0', 'boundaries.x_min.velocity={ u = 1, w = "0.05*(1 + cos(pi*z/2))" }');
  const second = await run(
    'second',
    STREAM,
    'initial={}',
    'start.field.path="first"',
    'time.end=0',
    'grid.x.points=50',
    'grid.z.points=30',
    'probes.a=[2, 0, 1]',
  );
  expect(historyOf(second)['a:u'][0]).toBeCloseTo(1.1, 2);
});
