import { afterAll, expect, test } from 'vitest';
import { valuesOf } from '../../src/analysis/dataset';
import { checkCase } from '../../src/case/check';
import { evaluate, lift } from '../../src/formula/expression';
import { loadKernels } from '../../src/kernels/kernels';
import { PrincipalStrains } from '../../src/physics/closures/principalStrains';
import { Trial } from '../../src/validation/trial';
import { largestDifference } from '../support/numbers';

const kernels = await loadKernels({ threads: 1 });
afterAll(() => kernels.close());
const trial = (text, ...overrides) => new Trial(kernels, text, overrides);
const largest = (values) => Math.max(...values.map(Math.abs));

const STIRRED = `
  fluid.viscosity = 0.01
  scalars.T = { diffusivity = 0.01, buoyancy = [0, 0, 1], background_gradient = [0, 0, 2] }
  initial.T = "sin(x)*sin(z)"
  start.noise.amplitude = 1
  les = { model = "smagorinsky", coefficient = 0.3 }
  energy_budget = {}
  time = { end = 0.02, step = 0.002 }
  grid = { x = { points = 12 }, y = { points = 10 }, z = { points = 33, range = [0, "pi"] } }`;
const LIDS = ['grid.z.basis=sine-cosine', 'boundaries.z_min.T={ value = 0 }', 'boundaries.z_max.T={ value = 0 }'];

test.for([
  ['a box', ['grid.z.range=[0, "2*pi"]'], 1e-3],
  ['lids', LIDS, 1e-3],
  ['lids, with the stretched vortex', [...LIDS, 'les.model=stretched-vortex'], 1e-3],
  ...['chebyshev', 'compact6', 'compact4'].map((basis) => [basis, [`grid.z.basis=${basis}`], 0.05]),
  ['second-order', ['grid.z.basis=second-order', 'grid.z.points=129', 'les.coefficient=0.6'], 0.05],
])('the flow loses the energy that the closure reports: %s', ([, overrides, tolerance]) => {
  const flow = trial(STIRRED, ...overrides).run();
  expect(flow.value('kinetic_by_subgrid')).toBeLessThan(-0.01);
  for (const energy of ['kinetic', 'potential'])
    expect(Math.abs(flow.value(`${energy}_residual`) / flow.value(`${energy}_by_subgrid`))).toBeLessThan(tolerance);
});

test.for([
  'x = { points = 12 }, y = { points = 10 }',
  'x = { points = 12 }, z = { basis = "chebyshev", points = 13 }',
  'z = { basis = "second-order", points = 9 }',
])('the eddy viscosities run on the grid { %s }', (axes) => {
  const text = `grid = { ${axes} }\nfluid.viscosity = 0.01\ninitial.u = "sin(x + y)*cos(z/2) + sin(2*y + z)"\ntime.end = 0.2`;
  const lost = (model) => trial(text, `les.model=${model}`).run().value('subgrid_dissipation');
  expect(lost('smagorinsky')).toBeGreaterThan(1e-4);
  expect(lost('dynamic-mixed')).not.toBeNaN();
  expect(checkCase(`${text}\nles.model = "stretched-vortex"`).problems[0].message).toMatch(/three axes/);
});

test('with a closure, every stress budget and the total stress still balance the rates of change', () => {
  const changes = ['grid.z.basis=chebyshev', 'grid.z.points=65', 'grid.dealias_z=true', 'time.step=1e-3', 'time.end=1'];
  const flow = trial(STIRRED, ...changes, 'initial.u=sin(z)', 'fluid.viscosity=0.05', 'les.wall_damping=2');
  const { solver } = flow.simulation;
  const [before, now, after] = [0.05, 0.051, 0.052].map((time) =>
    solver.describeAverages(solver.sample(flow.run(time - 1e-9).time)),
  );
  const rate = (name) => valuesOf(after, name).map((value, j) => (value - valuesOf(before, name)[j]) / 0.002);
  for (const stress of ['uu', 'ww', 'uw', 'k']) {
    const size = largest(valuesOf(now, `${stress}_subgrid_dissipation`));
    expect(largestDifference(valuesOf(now, `${stress}_residual`), rate(stress)) / size, stress).toBeLessThan(0.05);
  }
  const [z, total, speeding] = [valuesOf(now, 'z'), valuesOf(now, 'total_stress'), rate('u_mean')];
  const gained = z.slice(1, 25).reduce((sum, at, j) => sum + ((at - z[j]) * (speeding[j] + speeding[j + 1])) / 2, 0);
  expect(Math.abs(total[24] - total[0] - gained) / Math.abs(valuesOf(now, 'subgrid_stress')[24])).toBeLessThan(0.05);
});

test.for([
  [
    [-2, 1, 1],
    [0, 0.5, 0.5],
  ],
  [
    [2, -1, -1],
    [1, 0, 0],
  ],
  [
    [-1, 0, 1],
    [0, 0, 1],
  ],
])('the strain %j stretches along %j', ([diagonal, expected]) => {
  const strains = new PrincipalStrains([...diagonal, 0, 0, 0].map(lift));
  const projector = strains.projector([strains.largest, 1]).map((component) => evaluate(component));
  expect(largestDifference(projector, [...expected, 0, 0, 0])).toBeLessThan(1e-6);
});
