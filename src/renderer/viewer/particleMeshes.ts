/** Particles and their trails as vtk.js data, in scene coordinates. */
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { range } from 'd3-array';
import { pointOf } from '../../analysis/interpolation';
import { inBox, type Side, type Swarm, type TrackPoint, trailsInBox } from '../../analysis/tracks';
import { AXES } from '../../case/axes';
import type { AxisEntry, Cut } from '../../service/api/fields';
import { type Box, toScene } from './camera';
import { tubesAlong } from './flowMeshes';
import { dataArray } from './meshes';

/** A slice shows the particles within this fraction of the box on either side of it. */
const SLAB = 0.025;
const TRAIL_RADIUS = 0.12;

export interface ParticleLook {
  readonly box: Box;
  readonly axes: readonly AxisEntry[];
  /** The diameter of a mark, in the scene. */
  readonly size: number;
}

const sidesOf = ({ box: { low, high }, axes }: ParticleLook): Side[] =>
  AXES.map((axis, i) => ({
    low: low[i],
    length: high[i] - low[i],
    isPeriodic: high[i] > low[i] && axes.some(({ name, isPeriodic }) => name === axis && isPeriodic),
  }));

const trackPoint = ({ x, y, z, values }: Swarm, n: number): TrackPoint => [x[n], y[n], z[n], values?.[n] ?? 0];

function cloud(points: readonly TrackPoint[], box: Box, isColoured: boolean): vtkPolyData {
  const mesh = vtkPolyData.newInstance();
  mesh.getPoints().setData(
    Float32Array.from(
      points.flatMap((at) =>
        toScene(
          box,
          pointOf((i) => at[i]),
        ),
      ),
    ),
    3,
  );
  if (isColoured)
    mesh.getPointData().setScalars(
      dataArray(
        'colour',
        Float64Array.from(points, (at) => at[3]),
      ),
    );
  return mesh;
}

/** With `cuts`, only the particles near those planes, which are drawn on them. */
export function particleMarks(swarm: Swarm, look: ParticleLook, cuts?: readonly Cut[]): vtkPolyData {
  const sides = sidesOf(look);
  const all = range(swarm.x.length).map((n) => inBox(trackPoint(swarm, n), sides));
  const points = cuts?.flatMap(({ axis, position }) => {
    const i = AXES.indexOf(axis);
    const { length, isPeriodic } = sides[i];
    const isNear = (at: TrackPoint): boolean => {
      const gap = Math.abs(at[i] - position) / length;
      return gap <= SLAB || (isPeriodic && gap >= 1 - SLAB);
    };
    return all.filter(isNear).map((at) => at.with(i, position));
  });
  const mesh = cloud(points ?? all, look.box, !!swarm.values);
  const sizes = new Float32Array(3 * mesh.getNumberOfPoints()).map((_, i) => (i % 3 ? 0 : look.size));
  mesh.getPointData().addArray(dataArray('vector', sizes, 3));
  return mesh;
}

export function trailTubes(swarms: readonly Swarm[], look: ParticleLook): vtkPolyData | undefined {
  const sides = sidesOf(look);
  const lines = range(swarms[0]?.x.length ?? 0).flatMap((n) =>
    trailsInBox(
      swarms.map((swarm) => trackPoint(swarm, n)),
      sides,
    ),
  );
  if (lines.length === 0) return undefined;
  return tubesAlong(cloud(lines.flat(), look.box, !!swarms[0].values), lines, TRAIL_RADIUS * look.size);
}
