import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evenlySpaced, valueAtPoint } from '../../src/analysis/interpolation';
import { traceStreamlines } from '../../src/analysis/streamlines';
import { coordinates } from '../../src/case/axes';
import { automaticRange, extremesOf, suitedColourMap } from '../../src/figure/colourMaps';
import { boxOf, fromScene, presetCamera, Projection, turned, zoomed } from '../../src/renderer/viewer/camera';
import { arrowMesh, flowRegion } from '../../src/renderer/viewer/flowMeshes';
import { closedBlock } from '../../src/renderer/viewer/liveSource';
import { isosurfaceMesh, volumeImage } from '../../src/renderer/viewer/meshes';
import { chebyshev } from '../support/snapshots';

const stretched = { x: evenlySpaced(-1, 1, 9), y: evenlySpaced(0, 3, 5), z: coordinates(chebyshev(17)) };
const blockOf = (valueAt, grid = stretched) => ({
  ...grid,
  values: Float64Array.from(
    [...grid.z].flatMap((z) => [...grid.y].flatMap((y) => [...grid.x].map((x) => valueAt(x, y, z)))),
  ),
});
const triples = (values) => Array.from({ length: values.length / 3 }, (_, n) => [...values.slice(3 * n, 3 * n + 3)]);
const box = boxOf(Object.entries(stretched).map(([name, points]) => ({ name, points: [...points] })));

test('the field f = z on a Chebyshev grid has its 0.9 isosurface at z = 0.9, coloured by a second field', () => {
  const mesh = isosurfaceMesh(
    blockOf((x, y, z) => z),
    0.9,
    blockOf((x, y, z) => x + y * z),
  );
  const points = triples(mesh.getPoints().getData());
  expect(points).toHaveLength(9 * 5);
  points.forEach(([x, y, z], n) => {
    expect(z).toBeCloseTo(0.9, 6);
    expect(mesh.getPointData().getScalars().getData()[n]).toBeCloseTo(x + 0.9 * y, 5);
  });
});

test('a slanted plane on a stretched grid is lit as a plane', () => {
  const block = blockOf((x, y, z) => x + z);
  const normals = triples(isosurfaceMesh(block, 0.3, block).getPointData().getNormals().getData());
  expect(normals.length).toBeGreaterThan(20);
  for (const [x, y, z] of normals) expect(Math.hypot(z / x - 1, y)).toBeLessThan(1e-5);
});

test('a volume is resampled from the true coordinates', () => {
  const image = volumeImage(
    blockOf((x, y, z) => z),
    [-1, 1],
  );
  const values = image.getPointData().getScalars().getData();
  const heightOf = (n) => image.getOrigin()[2] + Math.floor(n / 45) * image.getSpacing()[2];
  values.forEach((value, n) => expect(2 * value - 1).toBeCloseTo(heightOf(n), 6));
  expect(image.getDimensions()).toEqual([9, 5, 51]);
});

test('interpolation is exact for a trilinear field', () => {
  const field = (x, y, z) => (1 + x) * (2 - y) * (3 + z);
  const block = blockOf(field);
  const within = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(within(-1, 1), within(0, 3), within(-1, 1), (...at) => {
      expect(valueAtPoint(block, at)).toBeCloseTo(field(...at), 12);
    }),
    { seed: 3 },
  );
});

const plane = { ...stretched, y: Float64Array.of(0) };
const rotation = [(x, y, z) => -z, () => 5, (x) => x].map((part) => blockOf(part, plane));

test('streamlines of a rigid rotation on a stretched plane are circles, in the direction of the flow', () => {
  const lines = traceStreamlines(rotation, 0.1, 200);
  expect(lines.length).toBeGreaterThan(4);
  for (const line of lines) {
    const [least, most] = extremesOf(line.map((at) => Math.hypot(...at)));
    expect(most - least).toBeLessThan(1e-5);
    expect(line[0][0] * line[1][2] - line[0][2] * line[1][0]).toBeGreaterThan(0);
  }
  expect(
    traceStreamlines(
      rotation.map(() => blockOf(() => 0, plane)),
      0.1,
      200,
    ),
  ).toEqual([]);
});

test('arrows on a slice show the velocity within it', () => {
  const { mesh } = arrowMesh(box, [flowRegion(box, rotation)], 12);
  const vectors = triples(mesh.getPointData().getArrayByName('vector').getData());
  expect(vectors).toHaveLength(8 * 8);
  const scale = 1 / 12 / Math.hypot(0.875, 0.875);
  triples(mesh.getPoints().getData()).forEach((point, n) => {
    const [x, , z] = fromScene(box, point);
    [-z, 0, x].forEach((part, i) => expect(vectors[n][i]).toBeCloseTo(scale * part, 6));
  });
});

test('zooming keeps the point under the pointer where it is', () => {
  const before = new Projection(box, turned(presetCamera('oblique'), 30, 10), 800, 600);
  const pixel = before.pixelOf([0.5, 1, -0.2]);
  const after = new Projection(box, zoomed(before.camera, 3, before.offsetOf(pixel)), 800, 600);
  expect(after.scale).toBeCloseTo(3 * before.scale, 9);
  after.pixelOf([0.5, 1, -0.2]).forEach((part, i) => expect(part).toBeCloseTo(pixel[i], 9));
});

test('a live frame is closed along its periodic axes only', () => {
  const variables = Object.entries({ z: [-1, 1], x: [0, 1], u: [1, 2, 3, 4] }).map(([name, values]) => ({
    name,
    values: Float64Array.from(values),
  }));
  const axes = [
    { name: 'x', points: [0, 1, 2], isPeriodic: true },
    { name: 'y', points: [0, 5, 10], isPeriodic: true },
    { name: 'z', points: [-1, 1], isPeriodic: false },
  ];
  const { x, y, z, values } = closedBlock({ attributes: { position: 5 }, variables }, axes);
  expect([x, y, z, values].map(String)).toEqual(['0,1,2', '5', '-1,1', '1,2,1,3,4,3']);
});

test('automatic colours skip what is not finite, centre signed values on zero, and never span nothing', () => {
  const extremes = extremesOf([NaN, -2, Infinity, 3, -Infinity]);
  expect(automaticRange(extremes, suitedColourMap(extremes))).toEqual([-3, 3]);
  expect(automaticRange([-1e-17, 1], 'blue-red')).toEqual([0, 1]);
  expect(automaticRange(extremesOf([NaN]), 'viridis')).toEqual([-1, 1]);
  expect(automaticRange([10, 10], 'viridis')).toEqual([9, 11]);
});
