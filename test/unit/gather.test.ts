// The gather kernel against a slow, obvious twin.
import { range } from 'd3-array';
import { afterAll, describe, expect, test } from 'vitest';
import { binCount, gather, recordLength } from '../../src/kernels/gather';
import { Pass, View } from '../../src/kernels/pass';
import { everyKernels } from '../support/kernels';
import { largestDifference, seededRandom } from '../support/numbers';

const all = await everyKernels();
afterAll(() => all.forEach((kernels) => kernels.close()));
const GRIDS = [
  { points: 7, rows: 19, planes: 5 },
  { points: 3, rows: 2, planes: 1 },
  { points: 6, rows: 1, planes: 21 },
];

describe.each(all.map((kernels) => [kernels.instructionSet, kernels]))('%s', (_, kernels) => {
  const random = seededRandom(3);
  const group = 2 * kernels.lanes;
  const below = (count) => Math.floor(Math.abs(random()) * count) % count;

  /** Runs the kernel over three random fields, and returns them as a function of the field and the point. */
  function gatherOver(grid, data) {
    const level = Number(grid.rows > 1);
    const count = level ? grid.rows : grid.planes;
    const [groups, tile] = [Math.ceil(count / group), grid.points * group];
    const fields = range(3).map(() => kernels.allocate(grid.planes * groups * tile));
    for (const field of fields) field.set(field.map(random));
    const pass = new Pass(kernels, level ? grid.planes : groups);
    const tiles = fields.map((field) => new View(field).stepping(level, tile).stepping(0, level * groups * tile));
    const emit = () => gather(pass, grid, { level, firstRow: 0, firstPlane: 0, count }, tiles, data);
    if (level) pass.loop(groups, emit);
    else emit();
    pass.build()();
    return (f, point, row, plane) => {
      const line = level ? row % grid.rows : plane % grid.planes;
      const first = (level * (plane % grid.planes) * groups + Math.floor(line / group)) * tile;
      return fields[f][first + (point % grid.points) * group + (line % group)];
    };
  }
  const dataFor = (width, grid, count) => ({
    width,
    bins: kernels.allocate(binCount(width, grid)),
    records: kernels.allocate(count * recordLength(width, grid)),
  });

  test.each([2, 4, 'whole'])('a stencil of %s gives the direct sums', (width) => {
    for (const grid of GRIDS) {
      const [data, length, isWhole] = [dataFor(width, grid, 30), recordLength(width, grid), width === 'whole'];
      const [along, across, planes] = isWhole ? Object.values(grid) : [width, width, width];
      const bins = range(30)
        .map(() => (isWhole ? 0 : below(grid.rows * grid.planes)))
        .sort((a, b) => a - b);
      data.bins.set(isWhole ? [30] : data.bins.map((_, bin) => bins.filter((own) => own < bin).length));
      const stencils = bins.map((bin, n) => {
        const [point, weights] = [isWhole ? 0 : below(grid.points), range(along + across).map(random)];
        if (grid.rows === 1) weights.fill(0, along).fill(1, along, along + 1);
        data.records.set(isWhole ? weights : [point, NaN, ...weights], n * length);
        return { point, weights, row: bin % grid.rows, plane: Math.floor(bin / grid.rows) };
      });
      const at = gatherOver(grid, data);
      stencils.forEach(({ point, weights, row, plane }, n) => {
        const expected = new Float64Array(3 * planes);
        for (const slot of expected.keys())
          for (const i of range(along))
            for (const j of range(across))
              expected[slot] +=
                weights[i] * weights[along + j] * at(slot % 3, point + i, row + j, plane + Math.floor(slot / 3));
        expect(
          largestDifference(data.records.subarray((n + 1) * length - 3 * planes, (n + 1) * length), expected),
        ).toBeLessThan(1e-12);
      });
    }
  });

  test('indices that are out of range, or not numbers, stay within the arrays', () => {
    const data = dataFor(2, GRIDS[0], 4);
    const whole = kernels.allocate(data.records.length + 64);
    data.bins.set(data.bins.map((_, bin) => [-5, 1e300, NaN, 3][bin % 4]));
    gatherOver(GRIDS[0], { ...data, records: whole.subarray(32, -32).fill(1e12) });
    expect([...whole.subarray(0, 32), ...whole.subarray(-32)]).toEqual(Array(64).fill(0));
  });
});
