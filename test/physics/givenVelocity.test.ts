import { afterAll, expect, test } from 'vitest';
import { checkCase, overrideCase } from '../../src/case/check';
import { loadKernels } from '../../src/kernels/kernels';
import { Trial } from '../../src/validation/trial';

const kernels = await loadKernels({ threads: 1 });
afterAll(() => kernels.close());
const BOX = 'grid = { x = { points = 24 }, z = { points = 25 } }\nfluid.viscosity = 0.3\ntime.end = 1\n';
const SHEAR = `${BOX}given_velocity.u = "sin(z)*cos(t)"\nscalars.c.diffusivity = 0\ninitial.c = "cos(x)"`;

test('a given velocity carries scalars and floats, and does not decay', () => {
  const flow = new Trial(kernels, SHEAR, ['time.step=0.01', 'particles.a.positions=[[1, 0, 2]]']).run();
  expect(flow.error({ c: 'cos(x - sin(z)*sin(t))' })).toBeLessThan(1e-6);
  expect(flow.error({ u: 'sin(z)*cos(t)', vorticity_y: 'cos(z)*cos(t)', p: '0' })).toBeLessThan(1e-14);
  expect(flow.value('kinetic_energy')).toBeCloseTo(Math.cos(1) ** 2 / 4, 14);
  expect(flow.particles('a')('x')[0]).toBeCloseTo(1 + Math.sin(2) * Math.sin(1), 4);
});

test('it need not be periodic, nor carry anything', () => {
  const flow = new Trial(kernels, `${BOX}given_velocity = { u = "x", w = "-z" }`).run();
  expect(flow.error({ u: 'x', w: '-z' })).toBe(0);
  expect(flow.simulation.solver.resolutionWarnings().size).toBe(0);
});

test.for([
  ['given_velocity.w=z', 'given_velocity', /divergence/],
  ['initial.u=1', 'initial.u', /given_velocity sets/],
  ['scalars.c.buoyancy=[0, 0, 1]', 'scalars.c.buoyancy', /given_velocity sets/],
])('%s is refused', ([override, key, message]) => {
  const [problem] = checkCase(overrideCase(SHEAR, [override])).problems;
  expect(problem.path.join('.')).toBe(key);
  expect(problem.message).toMatch(message);
});
