/** The user's choices of what to show of a run. */
import { perAxis } from '../../analysis/fieldGrid';
import type { Point } from '../../analysis/interpolation';
import { AXES, type AxisName } from '../../case/axes';
import type { ColourMapName, ValueRange } from '../../figure/colourMaps';
import { PHASE } from '../../physics/phases/keys';
import {
  type Cut,
  type DETAIL,
  extendedAxes,
  type FieldIndex,
  firstSight,
  hasInterface,
} from '../../service/api/fields';
import { type Camera, presetCamera } from './camera';

export interface FlowLayer {
  isShown: boolean;
  /** About how many along the longest side. */
  density: number;
  place: 'slices' | 'volume';
}

export interface ParticleLayer {
  isShown: boolean;
  set?: string;
  /** While the colours show one of these sampled fields, the particles take them too. */
  colouredBy: string[];
  /** The diameter of a mark, over the longest side. */
  size: number;
  /** How many saved times a trail goes back. */
  trail: number;
  place: FlowLayer['place'];
}

/** All that decides what is in the scene. */
export interface Layers {
  /** What the colours show: a saved field, a derived one or a formula. */
  field: string;
  /** These two follow the values unless they are given. */
  colourMap?: ColourMapName;
  range?: ValueRange;
  slices: Record<AxisName, { isShown: boolean; position: number }>;
  /** With no level, one is chosen from the values. */
  isosurface: { isShown: boolean; field: string; level?: number; opacity: number };
  volume: { isShown: boolean; opacity: number };
  vectors: FlowLayer;
  streamlines: FlowLayer;
  particles: ParticleLayer;
  detail: keyof typeof DETAIL;
  hasEqualSides: boolean;
}

export interface Line {
  from: Point;
  to: Point;
}

export interface View {
  /** The number of its file. With none, the view follows the newest. */
  snapshot?: number;
  layers: Layers;
  camera: Camera;
  showsAxes: boolean;
  probe?: Line;
}

/** The axis along which a run of two dimensions is seen. */
export function flatAxisOf(index: Pick<FieldIndex, 'axes'>): AxisName | undefined {
  const extended = extendedAxes(index).map(({ name }) => name);
  return extended.length < 3 ? AXES.find((name) => !extended.includes(name)) : undefined;
}

/** A flat run is its own slice. */
export function shownCuts(index: Pick<FieldIndex, 'axes'>, { slices }: Layers): Cut[] {
  const flat = flatAxisOf(index);
  if (flat) return [{ axis: flat, position: 0 }];
  return AXES.filter((axis) => slices[axis].isShown).map((axis) => ({ axis, position: slices[axis].position }));
}

/** A few floats are large and have trails; a crowd is fine dust, which leaves the field to be seen. */
function defaultParticles({ particles }: FieldIndex): ParticleLayer {
  const { name, count = 0, isRemeshed } = particles?.[0] ?? {};
  const size = Math.min(Math.max(Math.round(300 / Math.sqrt(count)), 3), 12) / 1000;
  return {
    isShown: !isRemeshed,
    set: name,
    colouredBy: [],
    size,
    trail: count > 400 || isRemeshed ? 0 : 20,
    place: 'volume',
  };
}

export function defaultView(index: FieldIndex): View {
  const { field, cuts } = firstSight(index);
  const hasDrops = hasInterface(index);
  const hasQ = index.fields.some(({ name }) => name === 'Q');
  return {
    layers: {
      field,
      slices: perAxis((name) => ({
        isShown: !hasDrops,
        position: cuts.find(({ axis }) => axis === name)?.position ?? 0,
      })),
      isosurface: hasDrops
        ? { isShown: true, field: PHASE, level: 0, opacity: 1 }
        : { isShown: false, field: hasQ ? 'Q' : field, opacity: 1 },
      volume: { isShown: false, opacity: 0.5 },
      vectors: { isShown: false, density: flatAxisOf(index) ? 32 : 20, place: 'slices' },
      streamlines: { isShown: false, density: flatAxisOf(index) ? 56 : 30, place: 'slices' },
      particles: defaultParticles(index),
      detail: 'medium',
      hasEqualSides: false,
    },
    camera: presetCamera(flatAxisOf(index) ?? 'oblique'),
    showsAxes: true,
  };
}
