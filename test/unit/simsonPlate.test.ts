import { readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { requireCase } from '../../src/case/check';
import { evaluate } from '../../src/formula/expression';
import { loadKernels } from '../../src/kernels/kernels';
import { startRun } from '../../src/run/run';
import { exportFields } from '../../src/store/export';
import { simsonInput } from '../../src/store/foreign/simson/case';
import { openRun } from '../../src/store/openRun';
import { Trial } from '../../src/validation/trial';
import { scratch } from '../support/environment';

const kernels = await loadKernels({ threads: 1 });
afterAll(() => kernels.close());

/** One value a line; T and F are logicals, and ~ joins the values of a line. */
function convert(files, folder = scratch()) {
  for (const [name, values] of Object.entries(files) as [string, string][])
    writeFileSync(
      join(folder, name),
      `${values
        .trim()
        .replace(/\s+/g, '\n')
        .replace(/^([TF])$/gm, '.$1.')
        .replaceAll('~', ' ')}\n`,
    );
  const { text, omissions } = simsonInput.convert(join(folder, 'bla.i')).finish();
  return { text, omissions, settings: requireCase(text).settings };
}
const outputs = (waves = '0') => `4 0 F 0 0 0 ${waves} 0`;

test('the temporal example of the paper becomes a growing layer with vortices', () => {
  const { settings, omissions } = convert({
    'bls.i': 'bl0.u 950. 100. 10. 50. 3 0. T 1 0.0002 0. 2. 0. 2. 2. 1 F F',
    'bla.i': `bl0.u bl10.u 10. 100 7200. 0.0 4 100. F .0 110 F F F 0.5 0 F 0 ${outputs()}`,
  });
  expect(settings.boundary_layer).toMatchObject({ growth: 'temporal', reference_speed: 0.5, top: 'asymptotic' });
  expect(settings.start.vortex_pair).toEqual({ amplitude: 0.0002, position: [0, 0], scales: [2, 2, 2], angle: 0 });
  expect(omissions.join()).not.toMatch(/base flow|top condition|growth|mend/);
});

test('oblique waves have the energy that is asked for, in their two modes', () => {
  const { text } = convert({
    'par.f': 'parameter(nx=8,ny=97,nz=8)',
    'bls.i': `a.u 500. ${20 * Math.PI} 10. ${10 * Math.PI} 3 0. F T 1e-6 0. 8. 3. 4. 0.1 0.2 F F`,
    'bla.i': `a.u b.u 10. 100 7200. 0.0 4 1. F .0 101 F F F 0. 0 F 0 ${outputs('2 w.d 1,1 1~-1')}`,
  });
  const flow = new Trial(kernels, text);
  for (const wave of ['wave_1_1', 'wave_1_-1']) expect(flow.value(`${wave}:amplitude`) / 1e-3).toBeCloseTo(1, 2);
});

test('a spatial run keeps its fringe, table, force, trip and blowing', () => {
  const { settings, omissions } = convert({
    'bls.i': 'a.u 400. 450. 20. 24. 8 0.2 0.5 -50. 40. 0. F F F F',
    'free.d': '3 0.~1. 200.~1.1 450.~1.15',
    'wave.d': '400. 0.3~0. (0.1,0.002) (0.,0.)',
    'bla.i': `a.u b.u 10. 100 7200. 0.0 4 450. F .0 150 F F T T free.d F 1.25 -50. .0 40. 10. 0. 1e-4
      1 0. 0. 0.3 2. 1. 1. 3. -5.  T 0. 0.2 4. 10. 1. 10 4. -1  1 0.01 0. 20. 30. 2. 2. 0. 0.5 ${outputs()}`,
  });
  expect(settings.boundary_layer).toMatchObject({
    exponent: 0.2,
    spanwise_velocity: -0.5,
    top: 'tangential',
    free_stream_velocity: { x: [0, 200, 450], u: [1, 1.1, 1.15] },
  });
  expect(settings.fringe).toMatchObject({
    start: 400,
    end: 450,
    strength: 1.25,
    rise: 40,
    fall: 10,
    blend_start: 400,
    blend_length: 40,
    waves: [{ frequency: 0.1, ky: 0, amplitude: 1e-4 }],
  });
  expect(settings.trip).toMatchObject({ position: 10, amplitude: 0.2, modes: 5, interval: 4 });
  expect(evaluate(settings.forcing.v, { x: 449, y: 3, z: 1, t: 2.5 })).toBeCloseTo(-0.15 * Math.exp(-3), 12);
  expect(evaluate(settings.boundaries.z_min.velocity['w'], { x: 21, y: 0, t: 1 })).toBeCloseTo(
    0.005 * Math.sin(0.5),
    12,
  );
  expect(omissions.join()).not.toMatch(/in bla.i\)|mend/);
});

test('a layer goes out as a velocity file and comes back with its base flow', async () => {
  const folder = scratch();
  const text = `
    grid = { x = { points = 16, range = [0, 100] }, z = { basis = "chebyshev", points = 17, range = [0, 8] } }
    fluid.viscosity = 0.002
    boundary_layer = { exponent = 0.1, spanwise_velocity = 0.4 }
    fringe = { start = 60, strength = 1, blend_length = 25 }
    time.end = 0`;
  await startRun({ name: 'plate', text, folder }, join(folder, 'run'), { threads: 1 });
  await exportFields(await openRun(join(folder, 'run')), join(folder, 'out'), { format: 'simson' });
  renameSync(join(folder, 'out', readdirSync(join(folder, 'out'))[0]), join(folder, 'a.u'));
  const back = convert(
    { 'bla.i': `a.u b.u 10. 100 7200. 0.0 4 1. F .0 110 F F T F F 1. -40. .0 30. 10. 0. 0. 0 F 0 ${outputs()}` },
    folder,
  );
  expect(back.settings.boundary_layer).toMatchObject({ growth: 'spatial', exponent: 0.1, spanwise_velocity: 0.4 });
  expect(back.settings.fringe).toMatchObject({ start: 60, blend_start: 60, blend_length: 25 });
  expect(back.settings.start.field?.path).toBe(join(folder, 'a.u'));
});
