/** Turns the user's choices and one snapshot into what the stage draws. */
import type vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData';
import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import type { Block } from '../../analysis/fieldGrid';
import { type Swarm, swarmOf, type TrackRequest } from '../../analysis/tracks';
import { type Silhouettes, silhouettesIn } from '../../case/bodies/silhouettes';
import {
  automaticRange,
  type ColourMapName,
  extremesOf,
  isDiverging,
  suitedColourMap,
  type ValueRange,
} from '../../figure/colourMaps';
import { VELOCITY } from '../../physics/term';
import { type AxisEntry, blockOf, type Cut, DETAIL, PARTICLE_DETAIL } from '../../service/api/fields';
import { fetchDatasets } from '../api';
import { type Box, boxOf } from './camera';
import { arrowMesh, flowRegion, type FlowRegion, streamlineMeshes } from './flowMeshes';
import { inScene, isosurfaceMesh, placedMesh, sliceMesh, straightened, volumeImage } from './meshes';
import { particleMarks, trailTubes } from './particleMeshes';
import { flatAxisOf, type FlowLayer, type Layers, shownCuts } from './view';

export interface Isosurface {
  readonly field: string;
  readonly block: Block;
  readonly colours: Block;
  readonly level: number;
  readonly extremes: ValueRange;
  readonly opacity: number;
  readonly mesh: vtkPolyData;
}

/** Blocks are in the coordinates of the domain, and meshes in those of the scene. */
export interface Scene {
  readonly box: Box;
  readonly field: string;
  /** Unknown if nothing is shown. */
  readonly time?: number;
  readonly colourMap: ColourMapName;
  readonly range: ValueRange;
  /** Whether anything shown takes its colours from the field. */
  readonly isColoured: boolean;
  readonly slices: readonly { cut: Cut; block: Block; mesh: vtkPolyData }[];
  readonly bodies?: Silhouettes;
  readonly isosurface?: Isosurface;
  readonly volume?: { image: vtkImageData; opacity: number };
  readonly arrows?: ReturnType<typeof arrowMesh>;
  readonly streamlines?: ReturnType<typeof streamlineMeshes>;
  readonly particles?: { marks: vtkPolyData; trails?: vtkPolyData; isOnSlices: boolean };
}

/** The fields at one time. Sources with the same `key` give the same values. */
export interface BlockSource {
  readonly key: string;
  read(
    request: { field: string; cut?: Cut; maxPoints: number },
    signal?: AbortSignal,
  ): Promise<Block & { time: number; bodies?: Silhouettes }>;
  /** A set of particles at the saved times up to this one. */
  readTracks(request: TrackRequest, signal?: AbortSignal): Promise<Swarm[]>;
}

export const snapshotSource = (run: string, snapshot: number, time?: number): BlockSource => ({
  key: JSON.stringify([run, snapshot, time]),
  async read(request, signal) {
    const { result } = await fetchDatasets('fields/block', { query: { run }, body: { ...request, snapshot }, signal });
    return { ...blockOf(result), time: Number(result.attributes.time), bodies: silhouettesIn(result.attributes) };
  },
  async readTracks(request, signal) {
    const saves = await fetchDatasets('fields/tracks', { query: { run }, body: { ...request, snapshot }, signal });
    return Object.values(saves).map(swarmOf);
  },
});

/** A standard deviation from the mean, on the side of the vortices for lambda2, and well within the values. */
function suitedLevel(field: string, { values }: Block, [low, high]: ValueRange): number {
  let [count, sum, squares] = [0, 0, 0];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    count++;
    sum += value;
    squares += value * value;
  }
  const mean = sum / count || 0;
  const deviation = Math.sqrt(squares / count - mean * mean) || 0;
  return field === 'lambda2'
    ? Math.max(mean - deviation, (mean + low) / 2)
    : Math.min(mean + deviation, (mean + high) / 2);
}

/** Keeps the parts of the last scene, and no others, so that a change costs only what it touches. */
export class SceneBuilder {
  private parts = new Map<string, unknown>();
  /** What the last attempt had made, even if it was given up. */
  private attempted = new Map<string, unknown>();

  async build(source: BlockSource, axes: readonly AxisEntry[], layers: Layers, signal?: AbortSignal): Promise<Scene> {
    const known = new Map([...this.parts, ...this.attempted]);
    const used = (this.attempted = new Map<string, unknown>());
    const part = async <T>(inputs: unknown[], make: () => T | Promise<T>): Promise<T> => {
      signal?.throwIfAborted();
      const key = JSON.stringify([source.key, ...inputs]);
      if (!used.has(key)) used.set(key, known.has(key) ? known.get(key) : await make());
      return used.get(key) as T;
    };
    const { field, detail } = layers;
    const box = boxOf(axes, layers.hasEqualSides);
    const cuts = shownCuts({ axes }, layers);
    const isSolid = !flatAxisOf({ axes });
    const shaped = <T>(inputs: unknown[], make: () => T): Promise<T> => part([box, detail, ...inputs], make);
    let time: number | undefined;
    let bodies: Silhouettes | undefined;
    const read = async (name: string, cut?: Cut): Promise<Block> => {
      const request = { field: name, cut, maxPoints: DETAIL[detail][cut ? 'slice' : 'volume'] };
      const block = await part([request], () => source.read(request, signal));
      ({ time, bodies } = block);
      return block;
    };
    /** The values that the colours must span. */
    const coloured: ArrayLike<number>[] = [];

    const slices = [];
    for (const cut of cuts) {
      const block = await read(field, cut);
      slices.push({ cut, block, mesh: await shaped(['slice', field, cut], () => placedMesh(block, box, sliceMesh)) });
      coloured.push(block.values);
    }

    async function contour({ field: name, level: given, opacity }: Layers['isosurface']): Promise<Isosurface> {
      const [block, colours] = [await read(name), await read(field)];
      const { extremes, suited } = await shaped(['levels', name], () => {
        const found = extremesOf(block.values);
        return { extremes: found, suited: suitedLevel(name, block, found) };
      });
      const level = given ?? suited;
      const mesh = await shaped(['isosurface', name, level, field], () =>
        placedMesh(block, box, (placed) => isosurfaceMesh(placed, level, colours)),
      );
      // A surface coloured by its own field has one value, which is shown among all the others.
      coloured.push(name === field ? extremes : mesh.getPointData().getScalars().getData());
      return { field: name, block, colours, level, extremes, opacity, mesh };
    }
    const isosurface = isSolid && layers.isosurface.isShown ? await contour(layers.isosurface) : undefined;

    async function flow<T>(name: string, layer: FlowLayer, make: (regions: FlowRegion[]) => T): Promise<T | undefined> {
      if (!layer.isShown) return undefined;
      // On a mapped plane, only the cuts across y are flat.
      const flat = cuts.filter(({ axis }) => !box.map || axis === 'y');
      const places = isSolid && (layer.place === 'volume' || flat.length === 0) ? [undefined] : flat;
      const regions: (() => FlowRegion)[] = [];
      for (const cut of places) {
        const velocity: Block[] = [];
        for (const component of VELOCITY) velocity.push(await read(component, cut));
        const colours = cut ? undefined : await read(field);
        if (colours) coloured.push(colours.values);
        regions.push(() => flowRegion(box, velocity, colours));
      }
      return shaped([name, layer.density, places, field], () => make(regions.map((region) => region())));
    }
    const arrows = await flow('arrows', layers.vectors, (regions) => arrowMesh(box, regions, layers.vectors.density));
    const streamlines = await flow('streamlines', layers.streamlines, (regions) =>
      streamlineMeshes(regions, layers.streamlines.density),
    );

    async function scatter({
      isShown,
      set,
      colouredBy,
      size,
      trail,
      place,
    }: Layers['particles']): Promise<Scene['particles']> {
      if (!isShown || set === undefined) return undefined;
      const tracks = (saves: number, maxParticles: number): Promise<Swarm[]> => {
        const request = { set, field: colouredBy.includes(field) ? field : undefined, saves, maxParticles };
        return part([request], () => source.readTracks(request, signal));
      };
      const near = isSolid && place === 'slices' && cuts.length ? cuts : undefined;
      // Few of the particles lie near a slice.
      const [swarm] = await tracks(1, PARTICLE_DETAIL[near ? 'high' : detail].marks);
      if (!swarm) return undefined;
      const past = trail && !near ? await tracks(trail + 1, PARTICLE_DETAIL[detail].trails) : [];
      coloured.push(...[swarm, ...past].map(({ values }) => values ?? []));
      return shaped(['particles', layers.particles, near, field], () => ({
        marks: particleMarks(swarm, { box, axes, size }, near),
        trails: trailTubes(past, { box, axes, size }),
        isOnSlices: !isSolid || !!near,
      }));
    }
    const particles = await scatter(layers.particles);

    const filled = isSolid && layers.volume.isShown ? await read(field) : undefined;
    if (filled) coloured.push(filled.values);
    const present = coloured.filter(({ length }) => length > 0);
    const extremes = extremesOf(present.flatMap(extremesOf));
    const colourMap = layers.colourMap ?? suitedColourMap(layers.range ?? extremes);
    const range = layers.range ?? automaticRange(extremes, colourMap);
    const volume = filled && {
      image: await shaped(['volume', field, range, isDiverging(colourMap)], () =>
        volumeImage(inScene(straightened([filled], box)[0], box), range, isDiverging(colourMap) ? 0.5 : 0),
      ),
      opacity: layers.volume.opacity,
    };
    this.parts = used;
    return {
      box,
      field,
      time,
      colourMap,
      range,
      isColoured: present.length > 0,
      slices,
      bodies,
      isosurface,
      volume,
      arrows,
      streamlines,
      particles,
    };
  }
}
