/** Arrows and streamlines of the velocity as vtk.js data, in scene coordinates. */
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import vtkTubeFilter from '@kitware/vtk.js/Filters/General/TubeFilter';
import { cross, range } from 'd3-array';
import type { Block } from '../../analysis/fieldGrid';
import { cornersOf, type Point, pointOf, valueAtPoint } from '../../analysis/interpolation';
import { traceStreamlines, velocitySampler } from '../../analysis/streamlines';
import { extremesOf } from '../../figure/colourMaps';
import type { Box } from './camera';
import { dataArray, inScene, straightened } from './meshes';

/** The velocity on one slice or in the volume. Without `colours` its marks are drawn plain. */
export interface FlowRegion {
  readonly velocity: readonly Block[];
  readonly colours?: Block;
}

const TUBE_RADIUS = 0.0009;
const HEAD_LENGTH = 0.015;

export const flowRegion = (box: Box, velocity: readonly Block[], colours?: Block): FlowRegion => ({
  velocity: straightened(velocity, box).map((part, i) =>
    inScene({ ...part, values: part.values.map((value) => value * box.scale[i]) }, box),
  ),
  colours: colours && inScene(straightened([colours], box)[0], box),
});

/** Speeds below this are round-off, as in the plane across a parallel flow. */
const stillSpeed = (regions: readonly FlowRegion[]): number =>
  1e-10 *
  Math.max(0, ...regions.flatMap(({ velocity }) => velocity.flatMap(({ values }) => extremesOf(values).map(Math.abs))));

interface Mark {
  readonly at: Point;
  readonly vector: Point;
}

function cloud(points: readonly Point[], colours?: Block): vtkPolyData {
  const mesh = vtkPolyData.newInstance();
  mesh.getPoints().setData(Float32Array.from(points.flat()), 3);
  if (colours)
    mesh.getPointData().setScalars(
      dataArray(
        'colour',
        Float64Array.from(points, (at) => valueAtPoint(colours, at)),
      ),
    );
  return mesh;
}

function glyphs(marks: readonly Mark[], lengthFor: (speed: number) => number, colours?: Block): vtkPolyData {
  const mesh = cloud(
    marks.map(({ at }) => at),
    colours,
  );
  const vectors = marks.flatMap(({ vector }) => {
    const speed = Math.hypot(...vector);
    return vector.map((part) => (part * lengthFor(speed)) / speed);
  });
  mesh.getPointData().addArray(dataArray('vector', Float32Array.from(vectors), 3));
  return mesh;
}

/** Arrows on an even lattice, whatever the grid. The longest spans one cell of it, and stands for `longest`. */
export function arrowMesh(
  box: Box,
  regions: readonly FlowRegion[],
  density: number,
): { mesh: vtkPolyData; longest: number } {
  const still = stillSpeed(regions);
  const marks = regions.flatMap(({ velocity }) => {
    const [low, high] = cornersOf(velocity[0]);
    const [x, y, z] = low.map((from, i) => {
      const count = Math.max(1, Math.round((high[i] - from) * density));
      return range(count).map((n) => from + ((n + 0.5) * (high[i] - from)) / count);
    });
    const velocityAt = velocitySampler(velocity);
    return cross(cross(x, y), z, (inPlane, height): Point => [...inPlane, height])
      .map((at) => ({ at, vector: velocityAt(at) }))
      .filter(({ vector }) => Math.hypot(...vector) > still);
  });
  const greatest = (scale: Point): number =>
    extremesOf(marks.map(({ vector }) => Math.hypot(...pointOf((i) => vector[i] / scale[i]))))[1];
  const fastest = greatest([1, 1, 1]);
  return {
    mesh: glyphs(marks, (speed) => speed / fastest / density, regions[0]?.colours),
    longest: greatest(box.scale),
  };
}

/** Tubes keep their width in a picture of any size. `points` holds those of the lines in turn. */
export function tubesAlong(points: vtkPolyData, lines: readonly (readonly unknown[])[], radius: number): vtkPolyData {
  let next = 0;
  points.getLines().setData(Uint32Array.from(lines.flatMap((line) => [line.length, ...line.map(() => next++)])));
  const filter = vtkTubeFilter.newInstance({ radius, numberOfSides: 6 });
  filter.setInputData(points);
  const tubes: vtkPolyData = filter.getOutputData();
  if (points.getPointData().getScalars()) tubes.getPointData().setActiveScalars('colour');
  return tubes;
}

/** Tubes, and a head midway along each. */
export function streamlineMeshes(
  regions: readonly FlowRegion[],
  density: number,
): { tubes: vtkPolyData; heads: vtkPolyData } {
  const still = stillSpeed(regions);
  const colours = regions[0]?.colours;
  const traced = regions.flatMap(({ velocity }) => {
    const velocityAt = velocitySampler(velocity);
    return traceStreamlines(velocity, 1 / density, colours ? 2 * density : density ** 2, still).map((line) => {
      const at = line[line.length >> 1];
      return { line, head: { at, vector: velocityAt(at) } };
    });
  });
  const lines = cloud(
    traced.flatMap(({ line }) => line),
    colours,
  );
  const tubes = tubesAlong(
    lines,
    traced.map(({ line }) => line),
    colours ? 2.5 * TUBE_RADIUS : TUBE_RADIUS,
  );
  return {
    tubes,
    heads: glyphs(
      traced.map(({ head }) => head),
      () => (colours ? 1.6 : 1) * HEAD_LENGTH,
      colours,
    ),
  };
}
