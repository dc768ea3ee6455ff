import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { valuesOf } from '../../src/analysis/dataset';
import { traceRings } from '../../src/case/bodies/rings';
import { polygons } from '../../src/case/bodies/shapes';
import { silhouettesIn } from '../../src/case/bodies/silhouettes';
import { checkCase, overrideCase } from '../../src/case/check';
import { loadKernels } from '../../src/kernels/kernels';
import { makeFrame } from '../../src/run/liveFrames';
import { resumeRun, startRun } from '../../src/run/run';
import { formatPath } from '../../src/schema/problem';
import { openRun } from '../../src/store/openRun';
import { readSlice } from '../../src/store/snapshot';
import { Trial } from '../../src/validation/trial';
import { scratch } from '../support/environment';
import { expectSameBits, readDataset } from '../support/runs';

const kernels = await loadKernels({ threads: 1 });
afterAll(() => kernels.close());
const trial = (text, ...overrides) => new Trial(kernels, text, overrides);
const BOX = `
grid = { x = { points = 36, range = [-3, 3] }, z = { points = 33, range = [-2.5, 3] } }
fluid.viscosity = 0.05
time.end = 0.2`;
const SWING = 'bodies.a={ radius = 0.8, position = ["0.3*sin(2*t)", 0.1] }';

test('a traced formula has the sign and the distance of its shape', () => {
  const annulus = (a, b) => a.map((x, n) => Number(Math.abs(Math.hypot(x, b[n]) - 1) < 0.4));
  const shape = polygons(traceRings(annulus, { low: [-2, -2], high: [2, 2] }, [81, 90]), 1);
  expect(shape.rings.length).toBe(2);
  const place = fc.double({ min: -1.5, max: 1.5, noNaN: true });
  const isRight = (x, y) =>
    Math.abs(shape.depthAt(x, y, new Float64Array(2)) - 0.4 + Math.abs(Math.hypot(x, y) - 1)) < 2e-3;
  fc.assert(fc.property(place, place, isRight), { seed: 1 });
});

test('a circle and a square are the same however they are given', () => {
  const flow = (shape) =>
    trial(BOX, `bodies.a={ ${shape}, position = ["t", 0.1], angle = "20 + 40*t" }`).run(0.05).value('fluid_energy');
  expect(flow('radius = 0.8') / flow('formula = "x^2 + z^2 < 0.64"')).toBeCloseTo(1, 2);
  const corners = 'vertices = [[-0.7, -0.5], [-0.7, 0.5], [0.7, 0.5], [0.7, -0.5]]';
  expect(flow('size = [1.4, 1]')).toBeCloseTo(flow(corners), 12);
});

test('walls take the force that drives a channel, and a sliding one drags the fluid', () => {
  const channel = `
    grid = { y = { points = 8, range = [0, 0.5] }, z = { points = 48, range = [-1.5, 1.5] } }
    fluid.viscosity = 1
    bodies.walls.formula = "abs(z) > 1.03"
    time.end = 0.3`;
  const driven = trial(channel, 'forcing.v=2', 'initial.v=max(0, 1.03^2 - z^2)', 'probes.middle=[0, 0, 0]').run();
  expect(driven.value('walls:force_y')).toBeCloseTo(2 * 0.5 * 3, 1);
  expect(driven.value('middle:v') / 1.03 ** 2).toBeCloseTo(1, 1);
  const dragged = trial(channel, 'bodies.walls.velocity={ u = 1 }', 'probes.middle=[0, 0, 0]').run();
  expect(dragged.value('middle:u')).toBeCloseTo(1 - (4 / Math.PI) * Math.exp(-0.3 * (Math.PI / 2.06) ** 2), 1);
});

test('an accelerating cylinder meets its added mass, and the pressure that goes with it', () => {
  const flow = trial(
    `grid = { x = { points = 96, range = [-3, 3] }, y = { points = 96, range = [-3, 3] } }
    fluid.viscosity = 0
    bodies.a = { radius = 0.8, position = ["t^2/2", 0] }
    bodies.tank = { radius = 2.6, solid = "outside" }
    immersed_boundary = { passes = 6, extrapolation_order = 0 }
    time = { end = 0.05, step = 0.005 }`,
  ).run();
  const [inner, outer] = [0.8 ** 2, 2.6 ** 2];
  expect(Math.abs(flow.value('a:force_x') / (-Math.PI * inner * ((outer + inner) / (outer - inner))) - 1)).toBeLessThan(
    0.1,
  );
  const p = flow.field('p');
  const ahead = (p[48 * 96 + 72] - p[48 * 96 + 24]) / 2;
  expect(Math.abs(ahead / ((inner / (outer - inner)) * (1.5 + outer / 1.5)) - 1)).toBeLessThan(0.1);
});

test.for([
  ['bodies.a={ size = [2, 0.1] }', 'bodies.a', /thinner than the grid/],
  ['bodies.a={ formula = "abs(hypot(x, z) - 1) < 0.05" }', 'bodies.a', /thinner than the grid/],
  ['bodies.a={ formula = "x > 100" }', 'bodies.a', /No part of its outline/],
  ['bodies.a={ radius = 1, position = ["20*t", 0] }', 'bodies.a', /leaves the box through x = 3 by t = 0\.10/],
  ['bodies.a={ radius = 1, position = [0, -2] }', 'bodies.a', /leaves the box through z = -2.5/],
  ['bodies.a={ radius = 1, size = [1, 1] }', 'bodies.a', /exactly one/],
  ['bodies.a={ vertices = [[0, 0], [1, 1]] }', 'bodies.a.vertices', /3 to/],
  ['immersed_boundary.margin=20', 'immersed_boundary.margin', /cells/],
  ['grid.y={ points = 8 }', 'bodies', /two Fourier axes/],
])('%s is refused', ([override, key, message]) => {
  const [problem] = checkCase(overrideCase(BOX, [SWING, override])).problems;
  expect(formatPath(problem.path)).toBe(key);
  expect(problem.message).toMatch(message);
});

test('a body that leaves between the times that are checked stops the run', () => {
  const dart = 'bodies.a={ radius = 1, position = ["if(abs(t - 0.15) < 0.01, 2.5, 0)", 0] }';
  expect(() => trial(BOX, dart, 'time={ end = 100, step = 0.01 }').run(1)).toThrow(
    /The body a leaves the box through x = 3 at t = 0\.14/,
  );
});

test('a run resumes with the same bits, and its slices carry the bodies', async () => {
  const folder = scratch();
  const text = overrideCase(BOX, [
    SWING,
    'immersed_boundary={ margin = 2, extrapolation_order = 2 }',
    'output.fields_every=0.1',
  ]);
  const run = (name, ...overrides) => startRun({ name, text, folder }, join(folder, name), { overrides, threads: 1 });
  await run('whole');
  await run('broken', 'time.end=0.1');
  await resumeRun(join(folder, 'broken'), { overrides: ['time.end=0.2'], threads: 2 });
  expectSameBits(join(folder, 'broken'), join(folder, 'whole'));

  const solid = valuesOf(readDataset(folder, 'whole', 'fields/000002.nc'), 'solid');
  expect(solid.reduce((a, b) => a + b) / 36).toBeCloseTo(33 - (32 * 29) / 36 + Math.PI * 0.64, 1);
  const request = { field: 'u', axis: 'y', position: 0, maxPoints: 64 } as const;
  const saved = silhouettesIn((await readSlice(await openRun(join(folder, 'whole')), request)).attributes);
  expect(saved.axes).toEqual([0, 2]);
  expect(saved.solids[1][0][0]).toEqual([0.8 + 0.3 * Math.sin(0.4), 0.1]);
  expect(silhouettesIn(makeFrame(trial(text).run().simulation, request).slice.attributes)).toEqual(saved);
});
