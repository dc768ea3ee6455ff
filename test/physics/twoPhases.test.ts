import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { valuesOf } from '../../src/analysis/dataset';
import { coordinates } from '../../src/case/axes';
import { checkCase, overrideCase } from '../../src/case/check';
import { loadKernels } from '../../src/kernels/kernels';
import { startRun } from '../../src/run/run';
import { DropCensus } from '../../src/solvers/phases/dropCensus';
import { Trial } from '../../src/validation/trial';
import { scratch } from '../support/environment';
import { largestDifference } from '../support/numbers';
import { historyOf, readDataset } from '../support/runs';

const kernels = await loadKernels({ threads: 1 });
afterAll(() => kernels.close());
const trial = (text, ...overrides) => new Trial(kernels, text, overrides);

describe('the census', () => {
  const periodic = (points) => ({ basis: 'fourier', points, range: [0, 4] });
  const walls = { basis: 'chebyshev', points: 49, range: [0, 4] };
  const wrapped = (offset) => offset - 4 * Math.round(offset / 4);
  function census(axes, phi) {
    const [x, y, z] = [0, 1, 2].map((i) => coordinates(axes[i]));
    const counter = new DropCensus(axes);
    for (const c of z) for (const b of y) counter.add(x.map((a) => phi(a, b, c)));
    return counter.drops();
  }

  test('a tilted ellipsoid is one drop of its own size and shape, whichever faces it crosses', () => {
    const position = fc.double({ min: 0, max: 4, noNaN: true });
    fc.assert(
      fc.property(position, position, position, (x0, y0, z0) => {
        const drops = census([periodic(36), periodic(33), periodic(40)], (x, y, z) => {
          const [a, b, c] = [x - x0, y - y0, z - z0].map(wrapped);
          return 1 - Math.hypot((0.6 * a + 0.8 * c) / 1.5, b / 1.2, 0.8 * a - 0.6 * c);
        });
        expect(drops).toHaveLength(1);
        expect(drops[0].diameter).toBeCloseTo(2 * Math.cbrt(1.8), 1.7);
        expect(drops[0].deformation).toBeCloseTo(0.2, 2);
        for (const [i, at] of [x0, y0, z0].entries()) expect(wrapped(drops[0].centre[i] - at)).toBeCloseTo(0, 2);
      }),
      { numRuns: 12, seed: 1 },
    );
  });

  test('walls part what periodic faces join, and a layer has no shape', () => {
    const ends = (x, z) => 1 - Math.hypot(x - 2, wrapped(z));
    expect(census([periodic(40), periodic(40)], ends)).toHaveLength(1);
    expect(census([periodic(40), walls], ends).map(({ volume }) => volume)).toEqual(
      [0, 1].map(() => expect.closeTo(Math.PI / 2, 1)),
    );
    expect(census([periodic(8), walls], () => 1)).toMatchObject([{ volume: expect.closeTo(16, 12), deformation: 0 }]);
    expect(census([periodic(30), periodic(30)], (x, y) => Math.cos((Math.PI * (x + y)) / 2))).toMatchObject([
      { volume: expect.closeTo(8, 2), deformation: 0 },
    ]);
    expect(census([walls], (z) => z - 1.3)).toMatchObject([{ diameter: expect.closeTo(2.7, 12) }]);
  });
});

const PLANE = `
  grid = { x = { points = 54, range = [0, 4] }, z = { basis = "chebyshev", points = 41, range = [-1, 1] } }
  fluid.viscosity = 0.1
  phase_field = { thickness = 0.1, mobility = 0.001, surface_tension = 0 }
  start.drops = [{ centre = [0, 0, 0], radius = 0.6 }]
  time.end = 0.02`;

test('an array has its count, area and sizes', () => {
  const flow = trial(
    PLANE,
    'start={ drop_array = { counts = [3, 1, 1], radius = 0.4, height = 0.1 } }',
    'phase_field.thickness=0.05',
  );
  expect(flow.value('drop_count')).toBe(3);
  expect(flow.value('interface_area') / (3 * 2 * Math.PI * 0.4)).toBeCloseTo(1, 1.7);
  expect(flow.value('drop_diameter_sauter')).toBeCloseTo(0.8, 1.7);
  expect(flow.value('drop_z')).toBeCloseTo(0.1, 1.7);
});

test('each force gives its own phase the acceleration f/rho', () => {
  const layers = ['start={ layers = [{ bottom = 0 }] }', 'phase_field.density_ratio=4', 'fluid.viscosity=1e-6'];
  const probes = 'probes={ drops = [0, 0, 0.8], carrier = [0, 0, -0.8] }';
  for (const [changes, drops, carrier] of [
    [['phase_field.drop_force=[0, 2, 0]'], 0.5, 0],
    [['phase_field.opposed_force=[0, 2, 0]'], 0.5, -2],
    [['phase_field.gravity=[0, 2, 0]'], 1.5, 0],
    [['phase_field.gravity=[0, 2, 0]', 'phase_field.weight=full'], 2, 2],
    [['driving={ pressure_gradient = -2, angle = 90 }', 'phase_field.density_ratio=0.25'], 8, 2],
  ]) {
    const slip = ['z_min', 'z_max'].map((wall) => `boundaries.${wall}.velocity=free-slip`);
    const flow = trial(PLANE, 'grid.x.points=4', ...layers, ...slip, probes, ...changes).run();
    expect([flow.value('drops:v') / 0.02, flow.value('carrier:v') / 0.02], changes[0]).toEqual(
      [drops, carrier].map((value) => expect.closeTo(value, 2)),
    );
  }
});

test('repulsion parts two drops that nearly touch', () => {
  const pair = 'start.drops=[{ centre = [1.4, 0, 0], radius = 0.5 }, { centre = [2.6, 0, 0], radius = 0.5 }]';
  const flow = trial(
    PLANE,
    pair,
    'phase_field.repulsion=1',
    'probes={ left = [1.6, 0, 0], right = [2.4, 0, 0] }',
  ).run();
  expect(flow.value('left:u')).toBeLessThan(-1e-5);
  expect(flow.value('right:u')).toBeCloseTo(-flow.value('left:u'), 8);
});

test('drops are injected into a saved flow, and a branch keeps them', async () => {
  const folder = scratch();
  const run = async (name, text, ...overrides) => {
    await startRun({ name, text, folder }, join(folder, name), { threads: 1, overrides });
    return [0, 1].map((index) => readDataset(folder, name, `fields/00000${index}.nc`));
  };
  const single = PLANE.replace(/phase_field.*\n.*/, 'start.noise.amplitude = 1');
  const [, saved] = await run('single', single);
  const [injected, last] = await run('injected', PLANE, 'start.field.path=single');
  const [branch] = await run('branch', PLANE, 'start={ field = { path = "injected" } }');
  expect(largestDifference(valuesOf(injected, 'w'), valuesOf(saved, 'w'))).toBeLessThan(1e-6);
  expect(historyOf(join(folder, 'injected')).drop_count[0]).toBe(1);
  expect(largestDifference(valuesOf(branch, 'phi'), valuesOf(last, 'phi'))).toBeLessThan(1e-12);
  const [diameter] = historyOf(join(folder, 'injected')).drop_diameter_max.slice(-1);
  expect([...valuesOf(readDataset(folder, 'injected/drops/000001.nc'), 'diameter')]).toEqual([diameter]);
  expect(valuesOf(readDataset(folder, 'injected/statistics.nc'), 'drops_by_size').reduce((a, b) => a + b)).toBe(1);
  await expect(run('twice', PLANE, 'start.field.path=injected')).rejects.toThrow(/has a phase field already/);
});

test.for([
  ['phase_field.density_ratio=0.001', 'phase_field.density_ratio', /from 0.05 to 20/],
  ['phase_field.viscosity_ratio=1000', 'phase_field.viscosity_ratio', /from 0.01 to 100/],
  ['scalars.phi.diffusivity=1', 'scalars.phi', /has a field of this name/],
  ['forcing.phi=1', 'forcing.phi', /conserved/],
  ['boundaries.z_min.phi={ value = 1 }', 'boundaries.z_min.phi', /right angle/],
  ['time.scheme=rk4', 'time.scheme', /rk3/],
  ['energy_budget={}', 'energy_budget', /surface energy/],
  ['start.surfactant.bulk=0.1', 'start.surfactant', /Add \[surfactant\]/],
  ['start.layers=[{}]', 'start.layers.0', /a bottom, a top/],
  ['start.drop_array={ counts = [9, 1, 1], radius = 0.3 }', 'start.drop_array.counts', /6 of this radius fit along x/],
])('%s is refused', ([change, key, message]) => {
  const [problem] = checkCase(overrideCase(PLANE, [change])).problems;
  expect([problem.path.join('.'), problem.message]).toEqual([key, expect.stringMatching(message)]);
});

test('a thin interface is warned of along the axes that it faces, with sizes that end the warning', () => {
  const warnings = (...changes) => checkCase(overrideCase(PLANE, changes)).warnings.map(({ message }) => message);
  expect(warnings()).toEqual([]);
  const cures = warnings('phase_field.thickness=0.02').map((message) => /Raise (\S+) from \d+ to (\d+)/.exec(message));
  expect(cures.map(([, key]) => key)).toEqual(['grid.x.points', 'grid.z.points']);
  expect(warnings('phase_field.thickness=0.02', ...cures.map(([, key, points]) => `${key}=${points}`))).toEqual([]);
  expect(warnings('grid.x.points=8', 'start={ layers = [{ bottom = "0.01*sin(pi*x/2)" }] }')).toEqual([]);
});
