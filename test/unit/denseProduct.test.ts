// The dense product against a slow, obvious twin.
import { afterAll, describe, expect, test } from 'vitest';
import { denseProduct } from '../../src/kernels/dense';
import { Pass, View } from '../../src/kernels/pass';
import { everyKernels } from '../support/kernels';
import { largestDifference, seededRandom } from '../support/numbers';

const all = await everyKernels();
afterAll(() => all.forEach((kernels) => kernels.close()));

describe.each(all.map((kernels) => [kernels.instructionSet, kernels]))('%s', (_, kernels) => {
  const random = seededRandom(5);
  function filled(length) {
    const array = kernels.allocate(length);
    array.set(array.map(random));
    return array;
  }

  test('every shape of tile gives the sum, and touches nothing beside it', () => {
    for (const rows of [1, 7, 8, 23])
      for (const vectors of [1, 2, 3, 4, 7])
        for (const [inner, isTransposed, adds] of [
          [1, false, false],
          [13, true, true],
        ]) {
          const columns = vectors * kernels.lanes;
          const [pitch, strides] = [columns + 3, isTransposed ? [1, rows] : [inner, 1]];
          const [a, b, c] = [rows * inner, inner * pitch, rows * pitch].map(filled);
          const expected = c.map((old, n) => {
            const [i, j] = [Math.floor(n / pitch), n % pitch];
            let sum = adds ? old : 0;
            for (let k = 0; k < inner; k++) sum += a[i * strides[0] + k * strides[1]] * b[k * pitch + j];
            return j < columns ? sum : old;
          });
          const pass = new Pass(kernels, 1);
          const [right, target] = [b, c].map((array) => ({ view: new View(array), rowStride: pitch }));
          const left = { view: new View(a), rowStride: strides[0], columnStride: strides[1] };
          denseProduct(pass, { rows, inner, columns, left, right, target, adds });
          pass.build()();
          expect(largestDifference(c, expected)).toBeLessThan(1e-14);
        }
  });

  test('an operand that leaves its array is refused', () => {
    const [left, right, target] = [3, 64, 64].map((length) => ({ view: new View(filled(length)), rowStride: 8 }));
    const shape = { rows: 2, inner: 2, columns: 8 };
    expect(() => denseProduct(new Pass(kernels, 1), { ...shape, left, right, target })).toThrow(/reaches/);
  });
});
