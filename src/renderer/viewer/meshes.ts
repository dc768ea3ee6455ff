/** Slices, isosurfaces and volumes as vtk.js data, in scene coordinates. vtk.js has no rectilinear grid of its own. */
import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray';
import vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData';
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import vtkImageMarchingCubes from '@kitware/vtk.js/Filters/General/ImageMarchingCubes';
import { type Block, perAxis } from '../../analysis/fieldGrid';
import { alongLine, cornersOf, evenlySpaced, resample, valueAtIndex } from '../../analysis/interpolation';
import { AXES } from '../../case/axes';
import type { ValueRange } from '../../figure/colourMaps';
import { type Box, toScene } from './camera';

/** The least size of 3-D texture that WebGL 2 allows. */
const MAX_TEXTURE_POINTS = 256;

export const inScene = (block: Block, { centre, scale }: Box): Block => ({
  ...perAxis((name, i) => block[name].map((at) => (at - centre[i]) * scale[i])),
  values: block.values,
});

/** The most points along a side of the even grid to which a mapped slice, or volume, is brought. */
const STRAIGHT_POINTS = { slice: 400, volume: 192 };

/** In true coordinates. Three blocks are the velocity. */
export const straightened = (blocks: readonly Block[], { map }: Box): readonly Block[] =>
  map?.straighten(blocks, STRAIGHT_POINTS[blocks[0].y.length > 1 ? 'volume' : 'slice']) ?? blocks;

/** Makes a mesh of a block in the scene: on a mapped plane, in grid coordinates first, and then moves each vertex. */
export function placedMesh(block: Block, box: Box, make: (block: Block) => vtkPolyData): vtkPolyData {
  const { map, scale } = box;
  if (!map) return make(inScene(block, box));
  const mesh = make(block);
  const [points, normals] = [mesh.getPoints().getData(), mesh.getPointData().getNormals()?.getData()];
  for (let n = 0; n < points.length; n += 3) {
    const [x, y, z] = [points[n], points[n + 1], points[n + 2]];
    const [trueX, trueZ] = map.toTrue(x, z);
    toScene(box, [trueX, y, trueZ]).forEach((part, i) => (points[n + i] = part));
    if (!normals) continue;
    // A normal is a gradient, so it takes the inverse transpose of the map's Jacobian.
    const [[a, c], [b, d]] = map.tangents(x, z);
    const [byX, byZ] = [normals[n], normals[n + 2]].map((part) => part / (a * d - b * c));
    [d * byX - c * byZ, normals[n + 1], a * byZ - b * byX].forEach((part, i) => (normals[n + i] = part / scale[i]));
  }
  mesh.getPoints().dataChange();
  return mesh;
}

export const dataArray = (name: string, values: Float32Array | Float64Array, numberOfComponents = 1): vtkDataArray =>
  vtkDataArray.newInstance({ name, values, numberOfComponents });

/** A quadrilateral for each cell of a block that is flat along one axis. */
export function sliceMesh(block: Block): vtkPolyData {
  const points = new Float32Array(3 * block.values.length);
  let n = 0;
  for (const z of block.z)
    for (const y of block.y)
      for (const x of block.x) {
        points[n++] = x;
        points[n++] = y;
        points[n++] = z;
      }
  const [columns = 1, rows = 1] = AXES.map((name) => block[name].length).filter((count) => count > 1);
  const cells = new Uint32Array(5 * (columns - 1) * (rows - 1));
  n = 0;
  for (let row = 0; row < rows - 1; row++)
    for (let corner = row * columns; corner < (row + 1) * columns - 1; corner++) {
      cells[n++] = 4;
      cells[n++] = corner;
      cells[n++] = corner + 1;
      cells[n++] = corner + columns + 1;
      cells[n++] = corner + columns;
    }
  const mesh = vtkPolyData.newInstance();
  mesh.getPoints().setData(points, 3);
  mesh.getPolys().setData(cells);
  mesh.getPointData().setScalars(dataArray('colour', block.values));
  return mesh;
}

function imageOf({ x, y, z }: Block, values: Float32Array | Float64Array): vtkImageData {
  const image = vtkImageData.newInstance();
  image.setDimensions(x.length, y.length, z.length);
  image.getPointData().setScalars(dataArray('values', values));
  return image;
}

/** Contours in index space, then moves each vertex to its true place. `colours` is on the same grid as `block`. */
export function isosurfaceMesh(block: Block, level: number, colours: Block): vtkPolyData {
  const filter = vtkImageMarchingCubes.newInstance({ contourValue: level, computeNormals: true, mergePoints: true });
  filter.setInputData(imageOf(block, block.values));
  const mesh: vtkPolyData = filter.getOutputData();
  const points = mesh.getPoints().getData();
  const normals = mesh.getPointData().getNormals().getData();
  const scalars = new Float64Array(points.length / 3);
  const axes = AXES.map((name) => block[name]);
  // A normal is a gradient, so it is divided by dx/di, taken by the differences that the filter takes of the field.
  const spacings = axes.map((at) =>
    at.map((_, i) => {
      const [before, after] = [Math.max(i - 1, 0), Math.min(i + 1, at.length - 1)];
      return (at[after] - at[before]) / (after - before);
    }),
  );
  for (let n = 0; n < points.length; n += 3) {
    scalars[n / 3] = valueAtIndex(colours, points[n], points[n + 1], points[n + 2]);
    // Beside a value that is not finite there is none, and the surface would be black.
    const hasNormal = Number.isFinite(normals[n] + normals[n + 1] + normals[n + 2]);
    for (let i = 0; i < 3; i++) {
      normals[n + i] = hasNormal ? normals[n + i] / alongLine(spacings[i], points[n + i]) : 1;
      points[n + i] = alongLine(axes[i], points[n + i]);
    }
  }
  mesh.getPoints().dataChange();
  mesh.getPointData().setScalars(dataArray('colour', scalars));
  return mesh;
}

/** On an even grid that comes as near to the finest spacing as a texture allows, with `range` taken to [0, 1]. */
export function volumeImage(block: Block, [low, high]: ValueRange, clear = 0): vtkImageData {
  const [least, most] = cornersOf(block);
  const grid = perAxis((name, i) => {
    const at = block[name];
    const finest = Math.min(...at.subarray(1).map((next, j) => next - at[j]));
    const count = Math.round((most[i] - least[i]) / finest) + 1;
    return evenlySpaced(least[i], most[i], Math.min(count, 3 * at.length, MAX_TEXTURE_POINTS));
  });
  const even = resample(block, grid);
  const fractions = new Float32Array(even.values.length);
  for (let n = 0; n < fractions.length; n++)
    fractions[n] = Number.isNaN(even.values[n])
      ? clear
      : Math.max(0, Math.min(1, (even.values[n] - low) / (high - low))) || 0;
  const image = imageOf(even, fractions);
  image.setOrigin([...least]);
  image.setSpacing([grid.x[1] - grid.x[0], grid.y[1] - grid.y[0], grid.z[1] - grid.z[0]]);
  return image;
}
