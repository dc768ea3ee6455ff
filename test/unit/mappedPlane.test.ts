import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { selectPoints } from '../../src/analysis/fieldGrid';
import { evenlySpaced } from '../../src/analysis/interpolation';
import { MappedPlane } from '../../src/analysis/mappedPlane';
import { requireCase } from '../../src/case/check';
import { sphericalMap } from '../../src/case/planeMap';
import { boxOf, presetCamera, Projection } from '../../src/renderer/viewer/camera';
import { pick } from '../../src/renderer/viewer/pick';
import { startRun } from '../../src/run/run';
import { loadHdf5 } from '../../src/store/hdf5';
import { writeNetcdf } from '../../src/store/netcdfWriter';
import { RunDirectory } from '../../src/store/runDirectory';
import { withSnapshot } from '../../src/store/snapshot';
import { scratch } from '../support/environment';
import { fourier, writeFieldsRun } from '../support/snapshots';

/** A solid rotation about the polar axis, and a uniform flow along it. */
const SHELL = `
  grid = { geometry = "spherical", x = { basis = "chebyshev", points = 33, range = [0, 2] }, z = { basis = "chebyshev", points = 9, range = [1, 2] } }
  fluid.viscosity = 1
  initial = { u = "-sin(x)", v = "z*sin(x)", w = "cos(x)" }
  boundaries = { x_max.velocity.u = "-sin(x)", z_min.velocity.w = "cos(x)", z_max.velocity.w = "cos(x)" }
  time.end = 0`;
const plane = new MappedPlane(sphericalMap(requireCase(SHELL).settings));

const largest = async (snapshot, field) => {
  const { values } = await snapshot.sample(field, selectPoints(snapshot.axes, { maxPoints: 99 }));
  return Math.max(...values.map(Math.abs));
};

test('a point goes to its true place and back, and the hollow of a shell is outside', () => {
  const within = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(within(0, 2), within(1, 2), (x, z) => {
      const at = plane.toTrue(x, z);
      expect(Math.hypot(at[0] - z * Math.sin(x), at[1] - z * Math.cos(x))).toBeLessThan(0.01);
      const back = plane.toGrid(...at);
      expect(Math.hypot(back[0] - x, back[1] - z)).toBeLessThan(1e-5);
    }),
    { seed: 1 },
  );
  expect(plane.toGrid(0.3, 0.2)).toBeUndefined();
});

test("a shell's snapshot has its true shape, its vorticity and its Cartesian velocity", async () => {
  const folder = scratch();
  await startRun({ name: 'case', text: SHELL, folder }, join(folder, 'run'), { threads: 1 });
  await withSnapshot(RunDirectory.open(join(folder, 'run')), 0, async (snapshot) => {
    expect(snapshot.fields.map(({ name }) => name)).toEqual(['u', 'v', 'w', 'p', 'streamfunction']);
    for (const error of ['vorticity - 2', 'divergence', 'dissipation', 'v - true_x', 'streamfunction + true_x^2/2'])
      expect(await largest(snapshot, error), error).toBeLessThan(1e-9);
    const all = selectPoints(snapshot.axes, { maxPoints: 99 });
    const blocks = await Promise.all(['u', 'v', 'w'].map((name) => snapshot.sample(name, all)));
    const [u, , w] = snapshot.map.straighten(blocks, 20).map(({ values }) => values.filter(Number.isFinite));
    // A cell is straight, so its direction is off by up to half its angle.
    expect(Math.max(...u.map(Math.abs), ...w.map((value) => Math.abs(value - 1)))).toBeLessThan(0.05);

    const box = boxOf([
      { name: 'x', points: [0, 2], map: snapshot.map.thinned(99) },
      { name: 'z', points: [1, 2] },
    ]);
    const projection = new Projection(box, presetCamera('y'), 800, 600);
    const under = (x, z) =>
      pick({ box, slices: [{ cut: { axis: 'y' }, block: blocks[1] }] }, projection, projection.pixelOf([x, 0, z]));
    expect(under(1.2, 0.9).value).toBeCloseTo(1.2, 2);
    expect(under(0.3, 0.3)).toBeUndefined();
  });
});

test('on a grid fitted to a wavy wall, derivatives are Cartesian', async () => {
  const path = join(scratch(), 'run');
  mkdirSync(path);
  const run = await writeFieldsRun(path, { grid: { x: fourier(4) } });
  const [x, y, z] = [evenlySpaced(0, 2 * Math.PI, 17).slice(0, 16), Float64Array.of(0, 1), evenlySpaced(0, 1, 9)];
  const height = (i, k) => z[k] + 0.2 * (1 - z[k]) * Math.sin(x[i]);
  const filled = (name, rows, valueAt) => ({
    name,
    dimensions: rows > 1 ? ['z', 'y', 'x'] : ['z', 'x'],
    values: Float64Array.from({ length: 16 * rows * 9 }, (_, n) => valueAt(n % 16, Math.floor(n / 16 / rows))),
  });
  writeNetcdf(await loadHdf5(), join(path, 'fields', '000000.nc'), {
    attributes: { time: 0, coordinates: 'true_x true_z' },
    variables: [
      ...Object.entries({ x, y, z }).map(([name, values]) => ({
        name,
        dimensions: [name],
        values,
        attributes: { basis: name === 'x' ? 'fourier' : '' },
      })),
      filled('true_x', 1, (i) => x[i]),
      filled('true_z', 1, height),
      filled('T', 2, (i, k) => Math.cos(x[i]) + height(i, k) ** 2),
    ],
  });
  await withSnapshot(run, 0, async (snapshot) => {
    expect(await largest(snapshot, 'abs(dT_dx + sin(true_x)) + abs(dT_dz - 2*true_z)')).toBeLessThan(1e-11);
    expect(snapshot.map.extents[0][1]).toBeCloseTo(2 * Math.PI, 12);
  });
});
