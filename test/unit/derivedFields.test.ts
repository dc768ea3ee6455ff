import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { fieldRecipe } from '../../src/analysis/derivedFields';
import { recogniseAxis, selectPoints } from '../../src/analysis/fieldGrid';
import { sampleField } from '../../src/analysis/sampleField';
import { coordinates } from '../../src/case/axes';
import { evaluate } from '../../src/formula/expression';
import { scopeOf } from '../../src/formula/parse';
import { readSlice, withSnapshot } from '../../src/store/snapshot';
import { scratch } from '../support/environment';
import { chebyshev, fourier, writeFieldsRun } from '../support/snapshots';

const { sin, cos, exp, tanh } = Math;
const context = { fields: ['u', 'v', 'w'], axes: ['x', 'y', 'z'], time: 0, constants: scopeOf({}), viscosity: 0.1 };

const largest = (run, field, extent = {}) =>
  withSnapshot(run, 0, async (snapshot) => {
    const { values } = await snapshot.sample(field, selectPoints(snapshot.axes, { maxPoints: 999, ...extent }));
    return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  });

test('derivatives are spectral on any slice or thinning of odd, even and Chebyshev axes', async () => {
  const grid = { x: fourier(12), y: fourier(7, [1, 1 + Math.PI]), z: chebyshev(20, [0.5, 2]) };
  const run = await writeFieldsRun(scratch(), { grid, fields: { T: (x, y, z) => sin(5 * x) * cos(6 * y) * exp(z) } });
  const errors = [
    'dT_dx - 5*cos(5*x)*cos(6*y)*exp(z)',
    'dT_dy + 6*sin(5*x)*sin(6*y)*exp(z)',
    'dT_dz - sin(5*x)*cos(6*y)*exp(z)',
  ].map((error) => `abs(${error})`);
  const cut = fc.record({ axis: fc.constantFrom('x', 'y', 'z'), position: fc.double({ min: 0, max: 7, noNaN: true }) });
  const extents = fc.record({ cut: fc.option(cut), maxPoints: fc.integer({ min: 2, max: 21 }), closed: fc.boolean() });
  await fc.assert(
    fc.asyncProperty(extents, async (extent) => {
      expect(await largest(run, errors.join('+'), extent)).toBeLessThan(1e-11);
    }),
    { seed: 1, numRuns: 40 },
  );
  expect(await largest(run, 'dT_dx')).toBeGreaterThan(30);
});

test('a derivative summed over several slabs is exact, and a plain slice reads only its plane', async () => {
  const sizes = { z: 70, y: 96, x: 100 };
  const axes = Object.entries(sizes).map(([name, n]) => recogniseAxis(name, coordinates(fourier(n)), 'fourier'));
  const reads = [];
  const read = (_, spans) => {
    reads.push(spans);
    const planeSize = (spans[1][1] - spans[1][0]) * (spans[2][1] - spans[2][0]);
    const planes = axes[0].points.subarray(...spans[0]);
    return new Float64Array(planes.length * planeSize).map((_, n) => sin(3 * planes[Math.floor(n / planeSize)]));
  };
  const selection = selectPoints(axes, { cut: { axis: 'z', position: 1 }, maxPoints: 999 });
  const sample = (text) => sampleField({ axes, read, pause: async () => {} }, fieldRecipe(text, context), selection);
  await sample('2*u');
  expect(reads.map(String)).toEqual(['11,12,0,96,0,100']);
  const { z, values } = await sample('du_dz');
  expect(reads.length).toBeGreaterThan(2);
  expect(values.at(-1)).toBeCloseTo(3 * cos(3 * z[0]), 11);
});

test('differences on a stretched axis converge at sixth order', async () => {
  const errorWith = async (count) => {
    const at = Array.from({ length: count }, (_, j) => tanh(1.5 * ((2 * j) / (count - 1) - 1)));
    const grid = { x: fourier(4), z: { basis: 'compact6', at } };
    const run = await writeFieldsRun(scratch(), { grid, fields: { u: (x, y, z) => sin(3 * z) } });
    return largest(run, 'vorticity_y - 3*cos(3*z)');
  };
  expect(Math.log2((await errorWith(41)) / (await errorWith(81)))).toBeGreaterThan(5.7);
});

test('the derived fields of the Taylor-Green vortex are the exact ones', async () => {
  const run = await writeFieldsRun(scratch(), { grid: { x: fourier(8), y: fourier(9), z: fourier(6) } });
  const exact = {
    speed: 'sqrt(u^2 + v^2)',
    vorticity_x: '-cos(x)*sin(y)*sin(z)',
    vorticity_y: '-sin(x)*cos(y)*sin(z)',
    vorticity_z: '2*sin(x)*sin(y)*cos(z)',
    Q: '(sin(x)^2*sin(y)^2 - cos(x)^2*cos(y)^2)*cos(z)^2',
    dissipation: '(vorticity^2 - 4*Q)/Re',
    divergence: 't',
  };
  for (const [name, formula] of Object.entries(exact))
    expect(await largest(run, `${name} - (${formula})`), name).toBeLessThan(1e-13);
});

test('lambda2 is the middle eigenvalue of S^2 + W^2, in still fluid too', () => {
  const { expression, ingredients } = fieldRecipe('lambda2', context);
  const entries = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 9, maxLength: 9 });
  fc.assert(
    fc.property(entries, (values) => {
      const gradient = Matrix.from1DArray(3, 3, values);
      const [strain, spin] = [1, -1].map((sign) => gradient.transpose().mul(sign).add(gradient).div(2));
      const { realEigenvalues } = new EigenvalueDecomposition(strain.mmul(strain).add(spin.mmul(spin)));
      const given = [...ingredients]
        .filter(([, { along }]) => along)
        .map(([name, { field, along }]) => [name, gradient.get('uvw'.indexOf(field), 'xyz'.indexOf(along))]);
      // At a double root the cubic gives half the digits.
      expect(evaluate(expression, Object.fromEntries(given))).toBeCloseTo(realEigenvalues.sort((a, b) => a - b)[1], 6);
    }),
    { seed: 2, examples: [[Array(9).fill(0)], [[0, -1, 0, 1, 0, 0, 0, 0, 0]]] },
  );
});

test('a slice has its coordinates and then the field, and runs of fewer dimensions come whole', async () => {
  const fields = { u: (x, y, z) => x + 10 * y + 100 * z };
  const [x, y, z] = [fourier(2, [0, 2]), fourier(4, [0, 4]), chebyshev(3)];
  const slice = async (grid, more) => {
    const run = await writeFieldsRun(scratch(), { grid, fields, times: [0, 0.5] });
    const { attributes, variables } = await readSlice(run, { field: 'u', axis: 'y', position: 2.2, ...more });
    return { ...attributes, ...Object.fromEntries(variables.map(({ name, values }) => [name, [...values]])) };
  };
  expect(await slice({ x, y, z })).toMatchObject({ time: 0.5, position: 2, u: [-80, -79, 20, 21, 120, 121] });
  expect(await slice({ x, z })).toMatchObject({ x: [0, 1], z: [-1, 0, 1], u: [-100, -99, 0, 1, 100, 101] });
  expect(await slice({ x }, { closed: true })).toMatchObject({ x: [0, 1, 2], u: [0, 1, 0] });
});

test('a faulty formula is refused with its cure, and a faulty case costs only what needs it', async () => {
  const run = await writeFieldsRun(scratch(), { grid: { x: fourier(8), y: fourier(8) } });
  await expect(largest(run, '2*vorticty')).rejects.toThrow('Did you mean "vorticity"?');
  await expect(largest(run, 'constructor')).rejects.toThrow('Unknown name');
  writeFileSync(run.file('case.toml'), '[[[');
  expect(await largest(run, 'vorticity_z')).toBeCloseTo(2, 12);
  await expect(largest(run, 'dissipation')).rejects.toThrow('needs fluid.viscosity');
});
