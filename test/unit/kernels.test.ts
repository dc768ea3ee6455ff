// Each kernel against a slow, obvious twin, on every instruction set that this machine runs and on WebAssembly.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { SOURCE_SECTION, sourceHash, WASM_FILE } from '../../build/wasm.js';
import { add, apply, evaluate, operations, substitute, variable } from '../../src/formula/expression';
import {
  applyMatrix,
  bandedFactor,
  bandedSolve,
  continuedFraction,
  recurrence,
  sparseRow,
} from '../../src/kernels/linear';
import { Pass, View } from '../../src/kernels/pass';
import { pointwise, read } from '../../src/kernels/pointwise';
import { copyRows, rowsToTile, tileToRows } from '../../src/kernels/realRows';
import { copyLines, cosine, evenlySpaced, fourier, mirrored } from '../../src/kernels/transforms';
import { everyKernels } from '../support/kernels';
import { largestDifference, seededRandom } from '../support/numbers';

const all = await everyKernels();
afterAll(() => all.forEach((kernels) => kernels.close()));
const LENGTHS = [...evenlySpaced(66, 1).slice(1), 77, 96, 97, 121, 128, 135, 192, 210, 256, 360, 384, 512];

describe.each(all.map((kernels) => [kernels.instructionSet, kernels]))('%s', (_, kernels) => {
  const { lanes } = kernels;
  const random = seededRandom(1);
  const filled = (length) => {
    const array = kernels.allocate(length);
    array.set(array.map(random));
    return array;
  };
  const column = (rows) => {
    const [re, im] = [filled(rows * lanes), filled(rows * lanes)];
    return { values: { re, im }, re: new View(re), im: new View(im), offsets: evenlySpaced(rows, lanes) };
  };
  const run = (build, tasks = 1) => {
    const pass = new Pass(kernels, tasks);
    build(pass);
    pass.build()();
  };
  /** sum_j weight(i, j) x_j in every lane. */
  const product = (rows, weight, x) =>
    Float64Array.from({ length: rows * lanes }, (_, at) =>
      evenlySpaced(x.length / lanes, 1).reduce(
        (sum, j) => sum + weight(Math.floor(at / lanes), j) * x[j * lanes + (at % lanes)],
        0,
      ),
    );

  test('the Fourier transform equals the direct sum at any length, in both directions', () => {
    for (const n of LENGTHS) {
      const [source, target, sign] = [column(n), column(n), n % 3 ? -1 : 1];
      run((pass) => fourier(pass, sign < 0 ? 'forward' : 'inverse', source, target));
      const [cos, sin] = [Math.cos, Math.sin].map((f) => (q, j) => f((sign * 2 * Math.PI * ((j * q) % n)) / n));
      const { re, im } = source.values;
      const [imSin, reSin] = [product(n, sin, im), product(n, sin, re)];
      expect(
        largestDifference(
          target.values.re,
          product(n, cos, re).map((v, i) => v - imSin[i]),
        ),
        `${n}`,
      ).toBeLessThan(1e-15 * (n + 4));
      expect(
        largestDifference(
          target.values.im,
          product(n, cos, im).map((v, i) => v + reSin[i]),
        ),
        `${n}`,
      ).toBeLessThan(1e-15 * (n + 4));
    }
  });

  test('the cosine transform equals the direct sum, and forward undoes inverse', () => {
    for (const n of LENGTHS) {
      const [source, values, back] = [column(n + 1), column(n + 1), column(n + 1)];
      run((pass) => {
        cosine(pass, 'inverse', source, values);
        cosine(pass, 'forward', values, back);
      });
      const expected = product(n + 1, (j, k) => Math.cos((Math.PI * ((j * k) % (2 * n))) / n), source.values.im);
      expect(largestDifference(values.values.im, expected), `${n}`).toBeLessThan(2e-15 * (n + 4));
      expect(largestDifference(back.values.re, source.values.re), `${n}`).toBeLessThan(5e-14);
    }
  });

  test.each([false, true])(
    'the mirrored transform equals the direct sum, and forward undoes inverse; odd: %s',
    (isOdd) => {
      for (const n of LENGTHS.slice(1, 40)) {
        const [source, values, back, copy] = [1, 2, 3, 4].map(() => column(n + 1));
        const kept = { ...source, offsets: source.offsets.with(n, -1) };
        run((pass) => {
          mirrored(pass, 'inverse', isOdd, kept, values);
          copyLines(pass, values, copy);
          mirrored(pass, 'forward', isOdd, copy, back);
        });
        const wave = (j, k) => (k === n ? 0 : (k ? 2 : 1) * (isOdd ? Math.sin : Math.cos)((Math.PI * j * k) / n));
        expect(
          largestDifference(values.values.im, product(n + 1, wave, source.values[isOdd ? 're' : 'im'])),
          `${n}`,
        ).toBeLessThan(3e-13);
        const inner = (array) => array.subarray(lanes, n * lanes);
        expect(largestDifference(inner(back.values.re), inner(source.values.re)), `${n}`).toBeLessThan(1e-13);
      }
    },
  );

  test.each([1, 2, 3])('a banded solve of half width %i meets its equations in every lane', (half) => {
    const [rows, bands] = [9, evenlySpaced(2 * half + 1, 1)];
    const [matrix, right, solution] = [filled(bands.length * rows * lanes), column(rows), column(rows)];
    matrix.forEach((value, at) => {
      const [shift, row] = [Math.floor(at / lanes / rows) - half, Math.floor(at / lanes) % rows];
      matrix[at] = row + shift < 0 || row + shift >= rows ? 0 : value + (shift ? 0 : 8);
    });
    const original = matrix.slice();
    run((pass) => {
      bandedFactor(pass, rows, half, new View(matrix));
      bandedSolve(pass, rows, half, new View(matrix), right, solution);
    });
    const x = solution.values.im;
    const applied = x.map((_, at) =>
      bands.reduce((sum, band) => sum + original[band * rows * lanes + at] * (x[at + (band - half) * lanes] ?? 0), 0),
    );
    expect(largestDifference(applied, right.values.im)).toBeLessThan(1e-15);
  });

  test('real rows are truncated to their kept modes, for any number of rows', () => {
    const sizes = fc.tuple(
      fc.integer({ min: 1, max: 40 }),
      fc.integer({ min: 1, max: 21 }),
      fc.integer({ min: 2, max: 3 }),
    );
    const property = fc.property(sizes, ([points, total, divisor]) => {
      const modes = Math.floor((points - 1) / divisor) + 1;
      const axis = { points, modes, blocks: evenlySpaced(Math.ceil(modes / lanes), 2 * lanes) };
      const rowLength = 2 * lanes * axis.blocks.length;
      const [input, spectrum, output] = [filled(total * points), filled(total * rowLength), filled(total * points)];
      const group = (array, stride) => ({
        first: new View(array).stepping(0, 2 * lanes * stride),
        stride,
        level: 0,
        total,
      });
      run(
        (pass) => {
          const tile = pass.scratch(2 * lanes * points);
          copyRows(pass, 'into tile', group(input, points), points, tile);
          tileToRows(pass, axis, tile, group(spectrum, rowLength), 1 / points);
          rowsToTile(pass, axis, group(spectrum, rowLength), tile);
          copyRows(pass, 'out of tile', group(output, points), points, tile);
        },
        Math.ceil(total / (2 * lanes)),
      );
      const dirichlet = (d) =>
        evenlySpaced(modes, 1).reduce((sum, k) => sum + (k ? 2 : 1) * Math.cos((2 * Math.PI * k * d) / points), 0) /
        points;
      const expected = input.map((_, at) =>
        evenlySpaced(points, 1).reduce(
          (sum, j) => sum + dirichlet((at % points) - j) * input[at - (at % points) + j],
          0,
        ),
      );
      expect(largestDifference(output, expected)).toBeLessThan(1e-13);
      const sine = evenlySpaced(points, 1).reduce(
        (sum, j) => sum - (input[j] * Math.sin((2 * Math.PI * j) / points)) / points,
        0,
      );
      expect(spectrum[lanes + 1]).toBeCloseTo(modes > 1 ? sine : 0, 14);
    });
    fc.assert(property, { seed: 2, numRuns: 40 });
  });

  test.each([1, 2, -1, -2])('recurrences and continued fractions with gap %i', (gap) => {
    const rows = 11;
    const [factors, source, target, pivots] = [column(rows), column(rows), column(rows), column(rows)];
    const diagonal = filled(rows * lanes).fill(3);
    run((pass) => {
      recurrence(pass, rows, gap, { scale: factors.re, carry: factors.im }, source, target);
      continuedFraction(pass, rows, gap, new View(diagonal), factors.im, pivots.re);
    });
    const [y, d, { re: scale, im: carry }] = [target.values.im, pivots.values.re, factors.values];
    expect(
      largestDifference(
        y,
        y.map((_, i) => scale[i] * source.values.im[i] + carry[i] * (y[i - gap * lanes] ?? 0)),
      ),
    ).toBeLessThan(1e-15);
    expect(
      largestDifference(
        d,
        d.map((_, i) => 1 / (3 - carry[i] * (d[i - gap * lanes] ?? 0))),
      ),
    ).toBeLessThan(1e-15);
  });

  test('a sparse matrix acts on every lane', () => {
    const dense = evenlySpaced(6, 1).map((i) => evenlySpaced(9, 1).map((j) => (j < 2 * i ? random() : 0)));
    const [source, target] = [column(9), column(6)];
    run((pass) => applyMatrix(pass, dense.map(sparseRow), source, target));
    expect(
      largestDifference(
        target.values.re,
        product(6, (i, j) => dense[i][j], source.values.re),
      ),
    ).toBeLessThan(1e-15);
  });

  test('every operation means in the kernel what it means in TypeScript', () => {
    const values = [-800, -7.5, -2.1, -1, -0.3, 0, 1e-9, 0.4, 1, 1.9, 2.5, 30, 300, 709, 800, NaN];
    const [a, b, out] = [1, 2, 3].map(() => kernels.allocate(256));
    a.forEach((_, i) => ([a[i], b[i]] = [values[i % 16], values[i >> 4]]));
    for (const [name, meaning] of Object.entries(operations)) {
      run((pass) =>
        pointwise(pass, 256, [
          [new View(out), apply(name, ...[read(new View(a)), read(new View(b)), 5].slice(0, meaning.length))],
        ]),
      );
      out.forEach((got, i) => {
        const expected = meaning(a[i], b[i], 5);
        // C defines 1^NaN as 1, and JavaScript does not.
        if (name === 'power' && a[i] === 1) return;
        if (Number.isFinite(expected))
          expect(Math.abs(got - expected), `${name}(${a[i]}, ${b[i]})`).toBeLessThanOrEqual(
            1e-14 * Math.abs(expected) + 1e-300,
          );
        else expect(got, `${name}(${a[i]}, ${b[i]})`).toBe(expected);
      });
    }
  });

  test('random programs that overwrite their own inputs equal their evaluation', () => {
    const names = ['a', 'b', 'c'];
    const { tree } = fc.letrec((again) => ({
      tree: fc.oneof(
        { maxDepth: 5 },
        fc.constantFrom(...names.map(variable), 0.5, -1, 0),
        fc
          .tuple(fc.constantFrom('add', 'subtract', 'multiply', 'max'), again('tree'), again('tree'))
          .map(([op, x, y]) => apply(op, x, y)),
        fc.tuple(fc.constantFrom('abs', 'negate'), again('tree')).map(([op, x]) => apply(op, x)),
      ),
    }));
    const property = fc.property(
      fc.array(tree.map(add), { minLength: 4, maxLength: 4 }),
      fc.integer({ min: 1, max: 120 }),
      (trees, vectors) => {
        const arrays = names.map(() => filled(vectors * lanes));
        const before = arrays.map((array) => array.slice());
        const total = kernels.allocate(2 * lanes);
        const bound = trees.map((formula) =>
          substitute(formula, Object.fromEntries(names.map((name, i) => [name, read(new View(arrays[i]))]))),
        );
        run((pass) =>
          pointwise(pass, vectors * lanes, [
            ...arrays.map((array, i) => [new View(array), bound[i]]),
            [new View(total), bound[3], 'sum'],
          ]),
        );
        const expected = trees.map((formula) =>
          before[0].map((a, i) => evaluate(formula, { a, b: before[1][i], c: before[2][i] })),
        );
        arrays.forEach((array, i) => expect(largestDifference(array, expected[i])).toBeLessThan(1e-13));
        expect(total.reduce((x, y) => x + y)).toBeCloseTo(
          expected[3].reduce((x, y) => x + y),
          9,
        );
      },
    );
    fc.assert(property, { seed: 3, numRuns: 120 });
  });

  test('a maximum does not hide a value that is not a number', () => {
    const [values, peak] = [filled(500 * lanes), kernels.allocate(2 * lanes)];
    values[4 * lanes] = NaN;
    run((pass) => pointwise(pass, values.length, [[new View(peak), read(new View(values)), 'maximum']]));
    expect(peak[0]).toBeNaN();
    expect(peak[1]).toBe(Math.max(...values.filter((_, i) => i % (2 * lanes) === 1)));
  });

  test('a wrong length or type throws before anything runs', () => {
    const view = new View(kernels.allocate(4 * lanes));
    expect(() => run((pass) => pointwise(pass, 5 * lanes, [[view, 1]]))).toThrow(RangeError);
    expect(() => run((pass) => pointwise(pass, lanes, [[view.stepping(0, lanes), 1]]), 5)).toThrow(RangeError);
    expect(() => run((pass) => pointwise(pass, lanes, [[new View(new Float32Array(64)), 1]]))).toThrow(TypeError);
    expect(() => run((pass) => fourier(pass, 'forward', column(4), column(5)))).toThrow(RangeError);
  });
});

test('kernels.wasm was built from the present sources (npm run build:wasm)', () => {
  const [section] = WebAssembly.Module.customSections(new WebAssembly.Module(readFileSync(WASM_FILE)), SOURCE_SECTION);
  expect(Buffer.from(section).toString()).toBe(sourceHash());
});
