import { afterAll, describe, expect, test } from 'vitest';
import { swarmOf } from '../../src/analysis/tracks';
import { checkCase, overrideCase, requireCase } from '../../src/case/check';
import { estimateSize } from '../../src/case/estimate';
import { loadKernels } from '../../src/kernels/kernels';
import { makeFrame } from '../../src/run/liveFrames';
import { formatProblem } from '../../src/schema/problem';
import { Trial } from '../../src/validation/trial';
import { largestDifference } from '../support/numbers';

const kernels = await loadKernels({ threads: 1 });
afterAll(() => kernels.close());
const trial = (text, ...overrides) => new Trial(kernels, text, overrides);
const WALLS = 'basis = "chebyshev", range = [-1, 2]';
const STRETCHED = (n) => `z = { points = ${n + 1}, basis = "second-order", range = [-1, 2], stretch.tanh = 1 }`;

describe('sampling', () => {
  /** The largest error of a sampled scalar. The last two particles sit on grid points. */
  function samplingError(grid, interpolation) {
    const has = (axis) => Number(grid.includes(`${axis} =`));
    const formula = `sin(${has('x')}*x + 0.3)*cos(${has('y')}*y - 1)*cos(${has('z')}*z)`;
    const run = trial(`
      grid = { ${grid} }
      fluid.viscosity = 1
      scalars.T.diffusivity = 1
      initial.T = "${formula}"
      particles.a = { random.count = 400, interpolation = "${interpolation}" }
      particles.b = { positions = [[0, 0, 0], [0, 0, ${grid.includes('-1, 2') ? 2 : 0}]], interpolation = "${interpolation}" }
      time.end = 1`);
    const errors = ['a', 'b'].map((set) => {
      const [x, y, z, T] = ['x', 'y', 'z', 'T'].map(run.particles(set));
      return largestDifference(
        T,
        x.map((_, i) => Math.sin(x[i] + 0.3) * Math.cos(y[i] - 1) * Math.cos(z[i])),
      );
    });
    return Math.max(...errors);
  }

  test.each([
    'x = { points = 6 }, y = { points = 21 }, z = { points = 5 }, dealias = "none"',
    `x = { points = 5 }, y = { points = 4 }, z = { points = 21, ${WALLS} }`,
    'x = { points = 8 }, y = { points = 19 }',
    'y = { points = 8 }, z = { points = 6 }',
    'x = { points = 7 }',
  ])('spectral sums are exact on %s', (grid) => expect(samplingError(grid, 'spectral')).toBeLessThan(1e-12));

  test('between lids, spectral sums tell sine series from cosine series', () => {
    const sampled = trial(`
      grid = { x = { points = 4 }, z = { basis = "sine-cosine", points = 6, range = [0, "pi"] } }
      fluid.viscosity = 0
      initial = { u = "-sin(x)*cos(z)", w = "cos(x)*sin(z)" }
      particles.a = { random.count = 20, interpolation = "spectral" }
      time.end = 1`).particles('a');
    const [x, z, u, w] = ['x', 'z', 'u', 'w'].map(sampled);
    expect(
      largestDifference(
        u,
        x.map((at, i) => -Math.sin(at) * Math.cos(z[i])),
      ),
    ).toBeLessThan(1e-13);
    expect(
      largestDifference(
        w,
        x.map((at, i) => Math.cos(at) * Math.sin(z[i])),
      ),
    ).toBeLessThan(1e-13);
  });

  test('on an axis of differences, spectral sums are local quintics', () => {
    expect(samplingError(STRETCHED(32), 'spectral')).toBeLessThan(1e-7);
  });

  test.each([
    ['linear', 2],
    ['cubic', 4],
  ])('%s interpolation has order %i, on even and stretched axes', (interpolation, order) => {
    for (const grid of [
      (n) => `x = { points = ${n} }, y = { points = ${n} }, z = { points = ${n} }`,
      (n) => `z = { points = ${n + 1}, ${WALLS} }`,
      STRETCHED,
    ]) {
      const [coarse, fine] = [12, 24].map((n) => samplingError(grid(n), interpolation));
      expect(Math.abs(Math.log2(coarse / fine) - order)).toBeLessThan(0.3);
    }
  });
});

describe('stepping', () => {
  /** Vortices that decay and drift. */
  const VORTICES = `
    grid = { x = { points = 4 }, z = { points = 4 } }
    fluid.viscosity = 0.2
    initial = { u = "0.5 - sin(x)*cos(z)", w = "cos(x)*sin(z)" }
    particles.a = { random.count = 6, interpolation = "spectral" }
    time.end = 1`;
  const ends = (step, ...overrides) => {
    const sampled = trial(VORTICES, `time.step=${step}`, ...overrides)
      .run()
      .particles('a');
    return Float64Array.from([...sampled('x'), ...sampled('z')]);
  };
  const orderOf = (...overrides) => {
    const [coarse, middle, fine] = [0.05, 0.025, 0.0125].map((step) => ends(step, ...overrides));
    return Math.log2(largestDifference(coarse, middle) / largestDifference(middle, fine));
  };
  const inertia = (keys) => `particles.a.inertia={ ${keys} }`;

  test.each([
    ['rk3', 3],
    ['rk3-four-stage', 3],
    ['rk4', 4],
  ])('with %s, floats have order %i, and particles with next to no inertia follow them', (name, order) => {
    const scheme = `time.scheme="${name}"`;
    expect(orderOf(scheme)).toBeGreaterThan(order - 0.2);
    expect(orderOf(scheme, inertia('response_time = 0.5, gravity = [0, 0, -1]'))).toBeGreaterThan(2.8);
    expect(largestDifference(ends(0.1, scheme), ends(0.1, scheme, inertia('response_time = 1e-9')))).toBeLessThan(1e-8);
  });

  test('multistep floats have order 3 in uneven steps, and pass over a sliver of a step', () => {
    const multistep = ['particles.a.stepping="multistep"', 'output.history_every=0.23'];
    const exact = ends(0.005, 'time.scheme="rk4"');
    const error = (step, ...more) => largestDifference(ends(step, ...multistep, ...more), exact);
    expect(Math.log2(error(0.02) / error(0.01))).toBeCloseTo(3, 0);
    expect(error(0.02, 'output.tracks_every=0.4600000000003')).toBeLessThan(1.2 * error(0.02));
  });

  test('Schiller-Naumann drag has order 2', () => {
    const keys = 'response_time = 0.5, drag = "schiller-naumann", diameter = 5, velocity = [3, 0, 3]';
    expect(orderOf(inertia(keys))).toBeGreaterThan(1.8);
  });

  test('a particle lags an oscillating flow as the exact solution does', () => {
    const sampled = trial(`
      grid.x.points = 4
      fluid.viscosity = 0
      forcing.v = "cos(t)"
      particles.a = { positions = [[1, 0, 0]], inertia.response_time = 0.5 }
      time = { end = 2, step = 0.01 }`)
      .run()
      .particles('a');
    expect(sampled('particle:v')[0]).toBeCloseTo((Math.sin(2) - 0.5 * Math.cos(2) + 0.5 * Math.exp(-4)) / 1.25, 6);
  });

  const STILL = `
    grid.z = { points = 7, ${WALLS} }
    fluid.viscosity = 1e-3
    particles.a = { positions = [[0, 0, 0]], inertia = { response_time = 2, diameter = 0.2 } }
    time = { end = 1, step = 0.25 }`;
  const fall = (...keys) =>
    ['z', 'particle:w']
      .map(
        trial(STILL, ...keys.map((key) => `particles.a.${key}`))
          .run()
          .particles('a'),
      )
      .map(([value]) => value);

  test.each([
    [-2, -0.9, 1],
    [4, 1.9, 0.5],
  ])('thrown at %i, a particle rebounds half a diameter from the wall', (speed, wall, restitution) => {
    const [z, w] = fall(`inertia.velocity=[0, 0, ${speed}]`, `inertia.restitution=${restitution}`);
    expect(z).toBeCloseTo(wall - restitution * (2 * speed * (1 - Math.exp(-0.5)) - wall), 12);
    expect(w).toBeCloseTo(-restitution * speed * Math.exp(-0.5), 12);
  });

  test('a particle that settles within the step comes to rest on the floor', () => {
    expect(fall('inertia.response_time=1e-5', 'inertia.gravity=[0, 0, -2e5]')).toEqual([-0.9, 0]);
  });

  test('nonlinear drag finds the terminal speed in steps far longer than the response time', () => {
    const [, w] = fall('inertia.response_time=1e-7', 'inertia.gravity=[0, 0, -2e7]', 'inertia.drag="schiller-naumann"');
    expect(-w * (1 + 0.15 * (-200 * w) ** 0.687)).toBeCloseTo(2, 5);
  });

  test('a set waits for its release, on which a step lands', () => {
    const [z] = fall('inertia.velocity=[0, 0, 1]', 'release_time=0.6');
    expect(z).toBeCloseTo(2 * (1 - Math.exp(-0.2)), 12);
  });

  test('a live frame holds the particles where they are', () => {
    const run = trial(VORTICES).run();
    const { particles } = makeFrame(run.simulation, { field: 'u', axis: 'y', position: 0, maxPoints: 8 });
    expect(swarmOf(particles).z).toEqual(run.particles('a')('z'));
  });

  test('particles leave the flow as it is without them', () => {
    const bare = overrideCase(VORTICES, ['particles={}']);
    expect(trial(VORTICES).run().field('u')).toEqual(trial(bare).run().field('u'));
  });
});

describe('placing', () => {
  const CHANNEL = `
    grid = { x = { points = 4, range = [0, 4] }, z = { points = 7, ${WALLS} } }
    fluid.viscosity = 1
    time.end = 1`;
  const placed = (keys) =>
    ['x', 'y', 'z'].map(trial(CHANNEL, `particles.a={ ${keys} }`).particles('a')).map((values) => [...values]);

  test('a lattice has the centres of equal cells', () => {
    expect(placed('lattice = [2, 1, 2], region.z = [0, 1]')).toEqual([
      [1, 3, 1, 3],
      [0, 0, 0, 0],
      [0.25, 0.25, 0.75, 0.75],
    ]);
  });

  test('random places follow the seed, the region and the planes', () => {
    const [x, , z] = placed('random = { count = 300, heights = [0, 1.5] }, region.x = [1, 2]');
    expect([Math.min(...x), Math.max(...x)].map((end) => Math.round(10 * end))).toEqual([10, 20]);
    expect(z).toEqual(z.map((_, i) => (i % 2) * 1.5));
    expect(placed('random = { count = 3, seed = 2 }')).not.toEqual(placed('random.count = 3'));
  });

  test.each([
    ['positions = [[1, 0, 0], [1, 0, 2.5]]', 'particles.a.positions[1]: z = 2.5 lies outside the grid'],
    ['positions = [[5, 0, 0]]', 'particles.a.positions[0]: x = 5 lies outside the grid'],
    ['positions = [[1, 1, 0]]', 'has no y axis'],
    ['positions = []', 'exactly one of'],
    ['positions = [[1, 0, 2]], inertia = { response_time = 1, diameter = 0.1 }', 'half a diameter from a wall'],
    ['random.count = 1, region.z = [0, 3]', 'particles.a.region.z: z = 3 lies outside'],
    ['random = { count = 1, heights = [-2] }', 'particles.a.random.heights[0]: z = -2 lies outside'],
    ['lattice = [2, 2, 2]', 'particles.a.lattice[1]: There is no room along y'],
    ['lattice = [1e4, 1, 1e4]', 'at most 10000000 particles'],
    ['random.count = 1e5, interpolation = "spectral"', 'Spectral sums serve at most'],
    ['random.count = 1, lattice = [1, 1, 1]', 'exactly one of'],
    ['random.count = 1, inertia = { response_time = 1, diameter = 3 }', 'do not fit'],
    ['random.count = 1, inertia = { response_time = 1, drag = "schiller-naumann" }', 'positive diameter'],
  ])('%s is refused', (keys, message) => {
    const { problems } = checkCase(overrideCase(CHANNEL, [`particles.a={ ${keys} }`]));
    expect(problems.map((problem) => formatProblem('case', problem)).join()).toContain(message);
  });

  test('the estimate counts particles and their tracks', () => {
    const size = (...overrides) => estimateSize(requireCase(overrideCase(CHANNEL, overrides)).settings);
    const [bare, laden] = [size(), size('particles.a.random.count=1e6', 'output.tracks_every=0.1')];
    expect(laden.diskBytes - bare.diskBytes).toBeGreaterThan(11 * 56e6);
    expect(laden.memoryBytes - bare.memoryBytes).toBeGreaterThan(250e6);
  });
});
