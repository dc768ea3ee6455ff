import { afterAll, expect, test } from 'vitest';
import { add, multiply, subtract, variable } from '../../src/formula/expression';
import { parseFormula, scopeOf } from '../../src/formula/parse';
import { singleProcess } from '../../src/numerics/communicator';
import { MeshFormulas } from '../../src/numerics/mesh/formulas';
import { BandedSystem, cellCosineLines, periodicLines, waveLines } from '../../src/numerics/mesh/lineOperators';
import { Mesh } from '../../src/numerics/mesh/mesh';
import { MeshProgram } from '../../src/numerics/mesh/program';
import { everyKernels } from '../support/kernels';
import { largestDifference } from '../support/numbers';

const all = await everyKernels();
afterAll(() => all.forEach((kernels) => kernels.close()));

const noise = (i, j, k) => Math.sin(1 + 7 * i * i + 3 * j * j * j + 11 * k * k + i * j * k);
const SIZES = [
  [13, 6, 7],
  [16, 5, 4],
  [7, 1, 19],
];
const cases = all.flatMap((kernels) => SIZES.map((size) => [kernels.instructionSet, size, kernels]));

function setUp(kernels, size, isPeriodic) {
  const axes = size.map((count) => ({ size: count, isPeriodic, halo: count > 1 ? 2 : 0 }));
  const mesh = new Mesh({ kernels, communicator: singleProcess }, axes);
  const [source, target] = [mesh.fill(mesh.array(), noise), mesh.array()];
  const valuesOf = (array) => {
    let values;
    mesh.spread(array).gather((whole) => (values = whole.slice()));
    return values;
  };
  const expectResult = (write, exact) => {
    MeshProgram.compile(mesh, (program) => program.assign([target, write(program, source.value)]))();
    const expected = mesh.fill(mesh.array(), (...at) => exact(at));
    expect(largestDifference(valuesOf(target), valuesOf(expected))).toBeLessThan(1e-12);
  };
  /** The sum along the line through a point. */
  const along = (axis, at, weight) =>
    Array.from({ length: size[axis] }, (_, n) => weight(n) * noise(...at.with(axis, n))).reduce((a, b) => a + b);
  return { mesh, source, valuesOf, expectResult, along, present: [0, 1, 2].filter((axis) => size[axis] > 1) };
}

test.for(cases)('stencils wrap round, through stored fields and corners too: %s, %j', ([, size, kernels]) => {
  const { expectResult, present } = setUp(kernels, size, true);
  // Twice along z reaches beyond the halo, so the first result must be stored.
  const steps = [...present, present.at(-1)];
  const exact = (at, [axis, ...rest]) =>
    axis === undefined
      ? noise(...at)
      : 0.5 * exact(at.with(axis, (at[axis] + 2) % size[axis]), rest) -
        0.25 * exact(at.with(axis, (at[axis] + size[axis] - 1) % size[axis]), rest);
  expectResult(
    (program, value) => steps.reduce((given, axis) => program.stencil(given, axis, -1, [-0.25, 0, 0, 0.5]), value),
    (at) => exact(at, steps),
  );
});

test.for(cases)('line operators equal their sums along every axis: %s, %j', ([, size, kernels]) => {
  const { expectResult, along, present } = setUp(kernels, size, false);
  for (const axis of present) {
    const n = size[axis];
    const through =
      (...operators) =>
      (program, value) =>
        operators.reduce((given, operator) => program.lines(given, axis, operator), value);
    expectResult(through(cellCosineLines('forward', 0, n)), (at) =>
      along(axis, at, (j) => Math.cos((Math.PI * at[axis] * (j + 0.5)) / n) / n),
    );
    for (const make of [(direction) => cellCosineLines(direction, 0, n), waveLines])
      expectResult(through(make('forward'), make('inverse')), (at) => noise(...at));
    const step = periodicLines((mode) => [Math.cos((2 * Math.PI * mode) / n), Math.sin((2 * Math.PI * mode) / n)]);
    expectResult(through(step), (at) => noise(...at.with(axis, (at[axis] + 1) % n)));
    const matrix = Array.from({ length: n }, (_, row) =>
      [-2, 0, 1]
        .map((shift) => [row + shift, shift ? noise(row, shift, 0) : 3])
        .filter(([column]) => column >= 0 && column < n),
    );
    const system = new BandedSystem(kernels, [[2, matrix]]);
    system.factor();
    expectResult(through(system.solver(matrix)), (at) => noise(...at) / 2);
  }
});

test.for(cases)('means and maxima leave out the padding, and formulas follow the time: %s, %j', ([, size, kernels]) => {
  for (const isPeriodic of [false, true]) {
    const { mesh, source, valuesOf, expectResult, along } = setUp(kernels, size, isPeriodic);
    const [[sum], [peak]] = MeshProgram.compile(mesh, (program) => [
      program.reduce('sum', [add(source.value, 1)]),
      program.reduce('maximum', [subtract(source.value, 5)]),
    ])();
    expect(sum).toBeCloseTo(
      valuesOf(source).reduce((total, value) => total + value + 1, 0),
      10,
    );
    expect(peak).toBe(Math.max(...valuesOf(source)) - 5);
    expectResult(
      (program, value) => program.spanMeans([value])[0].value,
      (at) => along(1, at, () => 1 / size[1]),
    );
    expectResult(
      (program, value) => program.planeMean(value, [0, 2]),
      (at) => along(1, at.with(0, 1), () => 2 / size[1]),
    );
    const [formulas, [x, y, z]] = [
      new MeshFormulas(mesh),
      size.map((length) => Float64Array.from({ length }, (_, n) => n / 3)),
    ];
    const scope = scopeOf(Object.fromEntries([...'xyzt'].map((name) => [name, variable(name)])));
    const formula = formulas.at(parseFormula('sin(x*z + y*t) + cos(z - t)', scope), { x, y, z });
    formulas.setTime(2);
    expectResult(
      (_, value) => multiply(formula, value),
      ([i, j, k]) => (Math.sin(x[i] * z[k] + 2 * y[j]) + Math.cos(z[k] - 2)) * noise(i, j, k),
    );
  }
});
