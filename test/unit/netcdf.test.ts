import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { described } from '../../src/analysis/dataset';
import { loadHdf5 } from '../../src/store/hdf5';
import { withNetcdf } from '../../src/store/netcdfReader';
import { writeNetcdf } from '../../src/store/netcdfWriter';
import { needs, scratch } from '../support/environment';

const hdf5 = await loadHdf5();
const ramp = (length) => Float64Array.from({ length }, (_, i) => i / 7);

function write(path, shape, title = 'A title') {
  const dimensions = ['z', 'y', 'x'].slice(-shape.length);
  const values = ramp(shape.reduce((a, b) => a * b));
  const axes = dimensions.map((name, i) => described(name, [name], ramp(shape[i]), name));
  const field = { name: 'θ', dimensions, gather: (take) => take(values) };
  writeNetcdf(hdf5, path, { attributes: { time: 2, title }, variables: [...axes, field] });
  return { dimensions, values };
}

test('any shape and title survive a round trip', () => {
  const path = join(scratch(), 'a.nc');
  const shapes = fc.array(fc.integer({ min: 1, max: 70 }), { minLength: 1, maxLength: 3 });
  const property = fc.property(shapes, fc.string({ unit: 'grapheme', minLength: 1 }), (shape, title) => {
    const { dimensions, values } = write(path, shape, title);
    withNetcdf(hdf5, path, (file) => {
      expect(file.attributes).toEqual({ time: 2, title });
      expect(file.variable('θ')).toMatchObject({ dimensions, shape });
      expect(Buffer.from(file.read('θ').buffer).equals(Buffer.from(values.buffer))).toBe(true);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test('a strided block holds the values asked for', () => {
  const path = join(scratch(), 'a.nc');
  write(path, [5, 4, 3]);
  const block = withNetcdf(hdf5, path, (file) => file.read('θ', [[1, 5, 2], [2, 3], undefined]));
  expect([...block].map((value) => Math.round(7 * value))).toEqual([18, 19, 20, 42, 43, 44]);
});

test('a cut-off file is named', () => {
  const path = join(scratch(), 'a.nc');
  write(path, [9, 9, 9]);
  writeFileSync(path, readFileSync(path).subarray(0, 3000));
  expect(() => withNetcdf(hdf5, path, (file) => file.read('θ'))).toThrow(/a\.nc is missing, damaged/);
});

test('ncdump reads it as NetCDF-4 with fixed dimensions', (context) => {
  needs(context, 'ncdump');
  const path = join(scratch(), 'a.nc');
  write(path, [5, 4, 3]);
  const header = execFileSync('ncdump', ['-h', path], { encoding: 'utf8' });
  expect(header).toMatch(/z = 5 ;\s+y = 4 ;\s+x = 3 ;/);
  expect(header).toContain('double θ(z, y, x)');
  expect(header).toContain(':time = 2.');
});
