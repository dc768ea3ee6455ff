import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { valuesOf } from '../../src/analysis/dataset';
import { atStation, spatialModes, temporalModes } from '../../src/analysis/stability';
import { checkCase, overrideCase, requireCase } from '../../src/case/check';
import { loadKernels } from '../../src/kernels/kernels';
import { resumeRun, startRun } from '../../src/run/run';
import { Trial } from '../../src/validation/trial';
import { scratch } from '../support/environment';
import { largestDifference } from '../support/numbers';
import { expectSameBits, readDataset } from '../support/runs';

const kernels = await loadKernels({ threads: 1 });
afterAll(() => kernels.close());
const trial = (text, ...overrides) => new Trial(kernels, text, overrides);
const peak = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

const PARALLEL = `
  grid.x = { points = 6, range = [3, "3 + 2*pi/0.3"] }
  grid.z = { basis = "chebyshev", points = 40, range = [2, 10] }
  fluid.viscosity = "1/600"
  boundary_layer.growth = "none"
  time = { end = 10, step = 0.1 }`;
const GROWING = `
  grid.x = { points = 75, range = [10, 130] }
  grid.z = { basis = "chebyshev", points = 30, range = [1, 9] }
  fluid.viscosity = "1/300"
  boundary_layer = {}
  fringe = { start = 90, strength = 1 }
  statistics.start = 190
  time = { end = 200, scheme = "rk3-four-stage" }`;
const STREAM = `
  grid = { x = { points = 48, range = [0, 12] }, y = { points = 12 } }
  fluid.viscosity = 0.01
  initial.u = 1
  time.end = 1`;

test.for(['asymptotic', 'gradient', 'value', 'tangential'])(
  'under the %s top an oblique mode keeps its shape, and its pressure drives it',
  (top) => {
    const flow = trial(
      PARALLEL,
      ...['grid.y={ points = 4, range = [0, "2*pi/0.1"] }', 'start.mode={ kx = 0.3, ky = 0.1, amplitude = 1e-7 }'],
      `boundary_layer={ growth = "none", top = "${top}", exponent = -0.08, spanwise_velocity = 0.2 }`,
    );
    const [{ omega }] = temporalModes(flow.settings, 0.3, 0.1);
    // The modes lack the thin sheet of vorticity that a top without gradients makes.
    expect(flow.growthRate('w', 0, 10) / omega.im).toBeCloseTo(1, top === 'gradient' ? 1 : 2);
    // Just below the top the flow is potential, so p = -(U - c).u' with U = (1, 0.2) and v' = u'/3.
    const [u, p] = ['u', 'p'].map((name) => {
      const row = flow.field(name).subarray(24 * 32, 24 * 32 + 6);
      return Math.hypot(...row.map((value) => value - row.reduce((a, b) => a + b) / 6));
    });
    expect(p / u / (Math.hypot(0.32 - omega.re, omega.im) / 0.3)).toBeCloseTo(1, 1);
  },
);

test('a swept layer that grows in time stays similar', () => {
  const layer = 'boundary_layer={ growth = "temporal", reference_speed = 5, exponent = 0.3, spanwise_velocity = 1 }';
  const flow = trial(PARALLEL, layer).run();
  const later = { ...flow.settings.boundary_layer, growth: 'spatial' };
  const longer = { ...flow.settings, grid: { ...flow.settings.grid, x: { range: [3, 99] } }, boundary_layer: later };
  const { free_stream_velocity, displacement_thickness } = atStation(longer, 53).boundary_layer;
  const frozen = `growth = "none", displacement_thickness = ${displacement_thickness}, free_stream_velocity = ${free_stream_velocity.value}`;
  const expected = trial(PARALLEL, `boundary_layer={ ${frozen}, exponent = 0.3, spanwise_velocity = 1 }`);
  expect(displacement_thickness).toBeGreaterThan(1.01);
  for (const name of ['u', 'v']) expect(largestDifference(flow.field(name), expected.field(name))).toBeLessThan(1e-5);
});

test('an oblique spatial mode is the temporal one where it is neutral, whatever the height of the box', () => {
  const settingsAt = (height) => requireCase(overrideCase(PARALLEL, [`grid.z.range=[0, ${height}]`])).settings;
  const [low, high] = [7, 10].map((height) => spatialModes(settingsAt(height), 0.11, 0.1, 1)[0].kx);
  expect([low.re, low.im]).toEqual([expect.closeTo(high.re, 5), expect.closeTo(high.im, 5)]);
  const [{ omega }] = temporalModes(settingsAt(7), low.re, 0.1);
  expect(omega.re).toBeCloseTo(0.11, 3);
  expect(Math.abs(low.im)).toBeLessThan(2e-3);
});

test('the free stream follows its table, and a wave comes in with its amplitude', () => {
  const flow = trial(
    GROWING,
    'boundary_layer={ top = "gradient", free_stream_velocity = { x = [10, 50, 130], u = [1, 1.01, 1.06] } }',
    ...[
      'fringe.waves=[{ frequency = 0.12, amplitude = 1e-3 }]',
      'statistics={ start = 160, every_steps = 2, frequencies = [0.12] }',
    ],
  );
  const statistics = flow.run().statistics();
  expect(valuesOf(statistics, 'free_stream_velocity')[25]).toBeCloseTo(1.01, 3);
  expect(valuesOf(statistics, 'wave_amplitude_1')[0] / 1e-3).toBeCloseTo(1, 0.7);
});

test('a strong fringe limits the step, and a window does not', () => {
  const stepOf = (...overrides) => trial(STREAM, 'time.end=100', ...overrides).run(1e-9).simulation.clock.dt;
  expect(500 * stepOf('fringe={ start = 8, strength = 500 }')).toBeCloseTo(0.8 * 2.512, 0.8);
  expect(stepOf('window.flat=[5, 7]')).toBe(stepOf());
});

test.for(['fringe={ start = 7, strength = 8, toward = TARGET }', 'window={ flat = [5.5, 6.5], toward = TARGET }'])(
  'an unsteady scalar comes in as given, and leaves: %s',
  (keys) => {
    const text = `${STREAM}\nscalars.T.diffusivity = 0\ninitial.T = "exp(-(x - 4)^2)"`;
    const target = keys.replace('TARGET', '{ u = 1, T = "sin(x - t)*cos(y)" }');
    const dye = trial(text, target, 'time.end=14').run().field('T');
    for (const i of [10, 16, 24]) expect(dye[i]).toBeCloseTo(Math.sin(i / 4 - 14), 1.5);
  },
);

test('the trip is the same on any grid, and within its amplitude', () => {
  const keys = [
    'trip={ position = 3, length = 3, height = 1, amplitude = 0.01, modes = 2, interval = 0.4 }',
    'time.end=1',
  ];
  const [coarse, fine] = [6, 12].map((points) =>
    trial(PARALLEL, ...keys, `grid.y.points=${points}`)
      .run()
      .field('w'),
  );
  expect(peak(coarse)).toBeGreaterThan(2e-4);
  expect(peak(coarse)).toBeLessThan(0.01);
  expect(
    largestDifference(
      coarse,
      fine.filter((_, n) => Math.floor(n / 6) % 2 === 0),
    ) / peak(coarse),
  ).toBeLessThan(0.01);
});

test('localised vortices are solenoidal at any angle, and have the documented w', () => {
  const box = ['grid.x={ points = 24, range = [0, 16] }', 'grid.y={ points = 24, range = [-8, 8] }'];
  const flow = trial(
    PARALLEL,
    ...box,
    'start.vortex_pair={ amplitude = 1, position = [8, 0], scales = [1.8, 2, 1.5], angle = 90 }',
  );
  const w = '-y/1.8*(1 - (8 - x)^2/2)/2*((z - 2)/1.5)^3*exp(-(y/1.8)^2 - (8 - x)^2/4 - ((z - 2)/1.5)^2)';
  expect(flow.error({ w })).toBeLessThan(1e-4);
});

test('a saved base flow is the start and the target, and a resume needs its file no more', async () => {
  const folder = scratch();
  const run = (name, text, ...overrides) =>
    startRun({ name, text, folder }, join(folder, name), { overrides, threads: 1 });
  await run('long', STREAM, 'initial.u=1 + 0.2*sin(y)', 'initial.v=0.05*sin(pi*x/6)', 'time.end=0');
  const keys = [
    'grid.x={ points = 24, range = [2, 8] }',
    'initial.u=0',
    'time.step=0.05',
    'fringe={ start = 6, strength = 5, base_flow = "long" }',
  ];
  await run('whole', STREAM, ...keys, 'output.fields_every=0.5');
  await run('part', STREAM, ...keys, 'output.fields_every=0.5', 'time.end=0.5');
  expect(valuesOf(readDataset(folder, 'whole', 'fields', '000000.nc'), 'u')[3 * 24 + 8]).toBeCloseTo(1.2, 2);
  await expect(run('outside', STREAM, ...keys, 'grid.x.range=[2, 13]')).rejects.toThrow(
    /base_flow.*covers x = 0 to 12/,
  );
  rmSync(join(folder, 'long'), { recursive: true });
  renameSync(join(folder, 'part'), join(folder, 'moved'));
  await resumeRun(join(folder, 'moved'), { overrides: ['time.end=1'], threads: 1 });
  expectSameBits(join(folder, 'moved'), join(folder, 'whole'));
});

test.for([
  ['time.step=3', 'time.step', /unstable with a step over 2.785/],
  ['fringe.start=130', 'fringe.start', /inside the axis/],
  ['fringe.rise=50', 'fringe.rise', /must both fit/],
  ['fringe.blend_start=20', 'fringe.blend_start', /upstream of the leading edge/],
  ['fringe.blend_length=41', 'fringe.blend_length', /must end by/],
  ['fringe.toward={ u = "sqrt(x)" }', 'fringe.toward', /finite from x = -30/],
  ['fringe.waves=[{ frequency = 1, ky = 1, amplitude = 1 }]', 'fringe.waves.0.ky', /whole number/],
  ['window.flat=[50, 60]', 'fringe', /Keep one/],
  ['boundaries.z_max.velocity="free-slip"', 'boundaries.z_max.velocity', /free stream/],
  ['boundary_layer.free_stream_velocity="1 - x/100"', 'boundary_layer.free_stream_velocity', /positive/],
  ['boundary_layer.free_stream_velocity={ x = [1, 1], u = [1, 1] }', 'boundary_layer.free_stream_velocity.x.1', /rise/],
  ['boundary_layer.exponent=-0.1', 'boundary_layer.exponent', /at least -0.0904/],
  ['driving.bulk_velocity=1', 'driving', /own mean flow/],
  ['statistics.stations=[5]', 'statistics.stations.0', /outside/],
  ['mode_amplitudes.a.waves_y=1', 'mode_amplitudes.a.waves_y', /at most 0/],
])('%s is refused', ([override, key, message]) => {
  const { problems } = checkCase(overrideCase(GROWING, [override]));
  expect(problems.map(({ path, message: text }) => [path.join('.'), text])).toEqual([
    [key, expect.stringMatching(message)],
  ]);
});
