// Each analysis against the exact result for fields of a few modes.
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { valuesOf } from '../../src/analysis/dataset';
import { ANALYSES, ANALYSIS_NAMES } from '../../src/analysis/tools/catalogue';
import { readOptions } from '../../src/analysis/tools/options';
import { scopeOf } from '../../src/formula/parse';
import { Analysis } from '../../src/run/analyze';
import { InputError } from '../../src/schema/problem';
import { RunDirectory } from '../../src/store/runDirectory';
import { scratch } from '../support/environment';
import { largestDifference, seededRandom } from '../support/numbers';
import { chebyshev, fourier, writeFieldsRun } from '../support/snapshots';

const { sin, cos, exp, round, sqrt, PI } = Math;
const stretched = (count) => ({
  basis: 'compact6',
  at: Array.from({ length: count }, (_, i) => (i / (count - 1)) ** 1.5),
});
const LAYER = { x: fourier(16), y: fourier(9, [0, PI]), z: chebyshev(7) };

/** A run of these fields, and a function that analyses it and gives the result's variables by name. */
async function runOf(grid, fields, times = [0]) {
  const { path } = await writeFieldsRun(join(scratch(), 'run'), { grid, fields, times });
  async function analyse(name, options = {}, run = path) {
    const dataset = await new Analysis(name, new RunDirectory(run), options).result();
    return Object.assign((variable) => valuesOf(dataset, variable), dataset);
  }
  return Object.assign(analyse, { path });
}

/** `exact` is a function of the variable's coordinates, in the order of its dimensions. */
function expectExact(result, name, exact, tolerance = 1e-12) {
  const { dimensions, values } = result.variables.find((variable) => variable.name === name);
  const points = dimensions.reduce(
    (outer, axis) => outer.flatMap((point) => Array.from(result(axis), (at) => [...point, at])),
    [[]],
  );
  expect(values.length, name).toBe(points.length);
  expect(values.every(Number.isFinite), name).toBe(true);
  expect(
    largestDifference(
      values,
      points.map((point) => exact(...point)),
    ),
    name,
  ).toBeLessThan(tolerance);
}

describe('averages', () => {
  const fields = {
    u: (x, y, z, t) => 1e3 * z + t + 2 * cos(x),
    w: (x, y, z) => z * cos(x) + cos(2 * x),
    rho: (x) => 2 + cos(x),
  };

  test('over planes and time, over each plane, over time alone and over the volume', async () => {
    const analyse = await runOf(LAYER, fields, [0, 1, 2]);
    const all = await analyse('averages');
    expectExact(all, 'u_mean', (z) => 1e3 * z + 1, 1e-11);
    expectExact(all, 'uu', () => 2 + 2 / 3);
    expectExact(all, 'uw', (z) => z);
    expectExact(all, 'k', (z) => (2 + 2 / 3 + (z * z + 1) / 2) / 2);
    expectExact(all, 'rho_flux_x', () => 1);
    expectExact(all, 'rho_flatness', () => 1.5);
    expectExact(all, 'w_skewness', (z) => (0.75 * z * z) / ((z * z + 1) / 2) ** 1.5);
    const each = await analyse('averages', { each: true, from: '0.5', fields: 'u, twice=max(2*u, 2*u)' });
    expect([...each('time')]).toEqual([1, 2]);
    expectExact(each, 'twice_mean', (t, z) => 2e3 * z + 2 * t, 1e-11);
    expectExact(each, 'u_rms', () => sqrt(2));
    expectExact(await analyse('averages', { over: 'none', order: '1' }), 'u_mean', (z, y, x) => fields.u(x, y, z, 1));
    const box = await runOf({ x: fourier(6), y: fourier(5) }, { u: (x, y) => 3 + sin(y) });
    expectExact(await box('averages'), 'u_mean', (y) => 3 + sin(y));
    expectExact(await box('averages', { over: 'x,y' }), 'uu', () => 0.5);
  });

  test('Favre and conditional', async () => {
    const analyse = await runOf(LAYER, fields);
    const favre = await analyse('averages', { density: 'rho' });
    expectExact(favre, 'u_mean', (z) => 1e3 * z + 0.5, 1e-11);
    expectExact(favre, 'uu', () => 2 - 0.25);
    expectExact(favre, 'weight', () => 2);
    // The points x = 0 and x = +-pi/8.
    const gated = await analyse('conditional', { where: 'rho > 2.9' });
    expectExact(gated, 'intermittency', () => 3 / 16);
    expectExact(gated, 'rho_mean', () => 2 + (1 + 2 * cos(PI / 8)) / 3);
  });

  test('a bounded x is kept, and refused for an average or a spectrum', async () => {
    const analyse = await runOf(
      { x: stretched(9), y: fourier(5), z: chebyshev(6) },
      { u: (x, y, z) => x * z + x * sin(y) },
    );
    expectExact(await analyse('averages'), 'u_mean', (z, x) => x * z);
    expectExact(await analyse('budgets'), 'uu_advection', (z, x) => -x * z * x, 1e-11);
    expectExact(await analyse('spectra', { x: '1', z: '0:' }), 'u_spectrum_local', (z, ky) =>
      round(ky) === 1 ? 0.5 : 0,
    );
    await expect(analyse('spectra', { along: 'x' })).rejects.toThrow(/--along: .* x is bounded. Choose among y/);
    await expect(analyse('averages', { over: 'x' })).rejects.toThrow(/--over: .* x is bounded/);
  });
});

test('the budgets of a Taylor-Green vortex that a stream carries add up to its decay, slab by slab', async () => {
  const stream = 0.7;
  const analyse = await runOf(
    { x: fourier(48), y: fourier(40), z: fourier(45) },
    {
      u: (x, y, z) => sin(x) * cos(z),
      w: (x, y, z) => stream - cos(x) * sin(z),
      p: (x, y, z) => (cos(2 * x) + cos(2 * z)) / 4,
      T: (x, y, z) => sin(x) * sin(z),
    },
  );
  const [budget, viscosity] = [await analyse('budgets', { diffusivity: '5/Re' }), 1 / 50];
  expectExact(budget, 'k_dissipation', () => -viscosity);
  expectExact(budget, 'uu_residual', (z) => -2 * viscosity * cos(z) ** 2 + (stream / 2) * sin(2 * z), 1e-11);
  expectExact(budget, 'ww_residual', (z) => -2 * viscosity * sin(z) ** 2 - (stream / 2) * sin(2 * z), 1e-11);
  expectExact(budget, 'T_variance_residual', (z) => -0.2 * sin(z) ** 2 - (stream / 2) * sin(2 * z), 1e-11);
  expectExact(budget, 'T_flux_x_residual', (z) => -0.06 * sin(2 * z) - (stream / 2) * cos(2 * z), 1e-11);
});

describe('densities', () => {
  // With 16 points, x/(2 pi) + 1/32 fills four bins of (0, 1) equally.
  const ramp = (x) => x / (2 * PI) + 1 / 32;

  test('weigh a point by its volume, and obey a condition', async () => {
    const analyse = await runOf(
      { x: fourier(16), z: { basis: 'compact6', at: [0, 0.1, 0.3, 1] } },
      { u: ramp, w: (x, y, z) => Number(z > 0.2) },
    );
    const pdf = await analyse('pdf', { bins: '4', range: '0, 1' });
    expectExact(pdf, 'u_density_local', () => 1);
    expectExact(pdf, 'w_density', (w) => (w < 0.25 ? 0.8 : w > 0.75 ? 3.2 : 0));
    expectExact(await analyse('pdf', { bins: '4', range: '0,1', where: 'u < 0.5' }), 'u_density', (u) =>
      u < 0.5 ? 2 : 0,
    );
    expectExact(await analyse('pdf', { fields: 'u', bins: '2' }), 'u_density', () => 16 / 15);
  });

  test('joint and conditional', async () => {
    const analyse = await runOf(LAYER, { u: ramp, w: (x, y, z) => 2 * z + 1 - ramp(x) });
    const options = { bins: '4', first_range: '-0.5,0.5', second_range: '-0.5,0.5', fluctuations: true };
    const joint = await analyse('joint-pdf', options);
    expectExact(joint, 'joint_density', (w, u) => (w === -u ? 4 : 0));
    expectExact(joint, 'conditional_density', (w, u) => (w === -u ? 4 : 0));
    expectExact(joint, 'conditional_mean', (u) => -u);
    expectExact(joint, 'marginal_density', () => 1);
  });
});

describe('spectra and correlations', () => {
  const waves = { u: (x, y, z) => 5 + z * cos(3 * x + 4 * y) + cos(8 * x), w: (x, y) => 2 * cos(3 * x + 4 * y + 0.5) };

  test('hold each mode, the Nyquist mode among them, in its place', async () => {
    const analyse = await runOf(LAYER, waves);
    const line = await analyse('spectra');
    expectExact(line, 'u_spectrum_local', (z, k) => (round(k) === 3 ? (z * z) / 2 : Number(round(k) === 8)));
    expectExact(line, 'u_premultiplied', (k) => (round(k) === 3 ? 3 / 6 : round(k) === 8 ? 8 : 0));
    const plane = await analyse('spectra', { along: 'x,y', fields: 'w' });
    expectExact(plane, 'w_spectrum', (ky, kx) => Number(round(kx) === 3 && round(ky) === 4));
    expectExact(plane, 'w_premultiplied', (ky, kx) => 12 * Number(round(kx) === 3 && round(ky) === 4));
    const cross = await analyse('spectra', { fields: 'u', with: 'w', z: '1' });
    expectExact(cross, 'u_w_cospectrum', (k) => (round(k) === 3 ? cos(0.5) : 0));
    expectExact(cross, 'u_w_quadrature', (k) => (round(k) === 3 ? sin(0.5) : 0));
    expect([cross('u_w_coherence')[3], cross('u_w_phase')[3]]).toEqual(
      [1, 0.5].map((value) => expect.closeTo(value, 12)),
    );
  });

  test('sum to the variance, for noise on any grid', async () => {
    const random = seededRandom(3);
    const sizes = fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: 2, max: 14 })));
    const property = fc.asyncProperty(sizes, async ([nx, ny, nz]) => {
      const grid = { x: fourier(nx, [0, 3]), y: fourier(ny, [-1, 0.3]), z: fourier(nz, [0, 11]) };
      const samples = [];
      const analyse = await runOf(grid, { u: () => samples[samples.push(100 + random()) - 1] }, [0, 1]);
      const mean = samples.reduce((a, b) => a + b) / samples.length;
      const variance = samples.reduce((sum, value) => sum + (value - mean) ** 2, 0) / samples.length;
      for (const along of ['y', 'x,z', 'x,y,z']) {
        const result = await analyse('spectra', { fields: 'u', along, over: 'x,y,z' });
        const spectra = result.variables.filter(({ name }) => name.endsWith('spectrum'));
        expect(spectra).toHaveLength(along === 'x,z' ? 2 : 1);
        for (const { dimensions, values } of spectra) {
          const sum = dimensions.reduce(
            (total, k) => total * result(k)[1],
            values.reduce((a, b) => a + b),
          );
          expect(Math.abs(sum / variance - 1)).toBeLessThan(1e-12);
        }
      }
    });
    await fc.assert(property, { seed: 8, numRuns: 6 });
  });

  test('a wave is correlated as a cosine, shifted by its lead on another', async () => {
    const analyse = await runOf(LAYER, { ...waves, v: (x) => sin(2 * x) });
    const own = await analyse('correlations', { fields: 'v' });
    expectExact(own, 'v_correlation_local', (z, r) => cos(2 * r));
    // The trapezoidal rule on the three points up to the first zero.
    expectExact(own, 'v_integral_scale', () => (PI / 8) * (0.5 + cos(PI / 4)));
    const cross = await analyse('correlations', { fields: 'u', with: 'w', along: 'x,y', z: '1' });
    expectExact(cross, 'u_w_correlation', (ry, rx) => cos(3 * rx + 4 * ry + 0.5) / sqrt(3));
  });
});

test('the invariants of a linear flow are those of its matrix', async () => {
  // Eigenvalues -1 +- 2i and 3, then the same with the flow reversed.
  const sign = (t) => 1 - 2 * t;
  const fields = {
    u: (x, y, z, t) => sign(t) * (-x - 2 * y),
    v: (x, y, z, t) => sign(t) * (2 * x - y),
    w: (x, y, z, t) => sign(t) * 3 * z,
  };
  const analyse = await runOf({ x: chebyshev(4), y: stretched(5), z: chebyshev(3) }, fields, [0, 1]);
  const result = await analyse('invariants', { each: true, bins: '2', first_range: '-20,20', second_range: '-2,2' });
  const exact = {
    P_mean: [-1, 1],
    Q_mean: [-1, -1],
    R_mean: [-15, 15],
    Q_strain_mean: [-5, -5],
    R_strain_mean: [-3, 3],
    Q_rotation_mean: [4, 4],
  };
  for (const [name, values] of Object.entries({
    ...exact,
    focus_stretching: [1, 0],
    focus_compressing: [0, 1],
    node_stable: [0, 0],
  }))
    expectExact(result, name, (t) => values[t], 1e-11);
  expectExact(result, 'joint_density', (t, Q, R) => (Q < 0 && R * sign(t) < 0 ? 1 / 40 : 0));
});

describe('new fields', () => {
  const wave = (x, y, z) => z ** 3 * sin(3 * x + 4 * y);

  test('a filter multiplies each mode by its gain', async () => {
    const analyse = await runOf(LAYER, { u: (x, y, z) => z + wave(x, y, z) });
    const gains = { gaussian: exp(-25 / 24), box: (sin(1.5) / 1.5) * (sin(2) / 2), sharp: 0, helmholtz: 24 / 49 };
    for (const [shape, gain] of Object.entries(gains))
      expectExact(await analyse('filter', { shape, width: '1' }), 'u', (z, y, x) => z + gain * wave(x, y, z));
    expectExact(await analyse('filter', { shape: 'sharp', width: '1', along: 'x', keep: 'small' }), 'u', () => 0);
  });

  test('a crop and a new grid keep the field, and make runs whose difference from it is zero', async () => {
    const analyse = await runOf(LAYER, { u: (x, y, z, t) => wave(x, y, z) + t }, [0, 2]);
    const exact = (z, y, x) => wave(x, y, z) + 2;
    const crop = await analyse('crop', { x: '1:pi', z: ':0' });
    expect(['x', 'y', 'z'].map((name) => crop(name).length)).toEqual([6, 9, 4]);
    expectExact(crop, 'u', exact);
    expectExact(await analyse('remesh', { points: '11,14,10', uniform: true }), 'u', exact);
    const other = join(scratch(), 'finer');
    await new Analysis('remesh', new RunDirectory(analyse.path), { points: '21,10,12' }).write(other);
    expectExact(await analyse('difference', { other }), 'u_difference_largest', () => 0);
    const shifted = await analyse('difference', { other: analyse.path, other_time: '0' }, other);
    expectExact(shifted, 'u_difference_rms', (t) => t);
    expectExact(shifted, 'u_difference_relative', (t) => t * sqrt(14), 1e-11);
    expectExact(shifted, 'u_difference', () => 2);
  });
});

test('any text for any option is read or refused', () => {
  const text = fc.oneof(fc.string(), fc.stringMatching(/^[xyz0-9,:()=*. -]{0,12}$/));
  const property = fc.property(fc.constantFrom(...ANALYSIS_NAMES), fc.nat(), text, (name, pick, value) => {
    const keys = Object.keys(ANALYSES[name].keys);
    try {
      expect(Object.keys(readOptions(name, { [keys[pick % keys.length]]: value }, scopeOf({})))).toEqual(keys);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
