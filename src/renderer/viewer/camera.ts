/** A turntable camera with z up and parallel projection, and the box that it looks at. */
import { between, type Point, pointOf } from '../../analysis/interpolation';
import { MappedPlane } from '../../analysis/mappedPlane';
import { AXES, type AxisName } from '../../case/axes';
import type { PlaneMap } from '../../case/planeMap';
import type { AxisEntry } from '../../service/api/fields';

/** The domain. Scene coordinates are centred on it, and its longest side is 1 in them. */
export interface Box {
  readonly low: Point;
  readonly high: Point;
  readonly centre: Point;
  readonly scale: Point;
  /** The box then holds the true shape, and blocks are in the coordinates of the grid. */
  readonly map?: MappedPlane;
}

const planes = new WeakMap<PlaneMap, MappedPlane>();

function planeOf(axes: readonly AxisEntry[]): MappedPlane | undefined {
  const map = axes.find((axis) => axis.map)?.map;
  if (map && !planes.has(map)) planes.set(map, new MappedPlane(map));
  return map && planes.get(map);
}

export function boxOf(axes: readonly AxisEntry[], hasEqualSides = false): Box {
  const map = planeOf(axes);
  const [low, high] = [0, -1].map((end) =>
    pointOf((i) => (map?.extents[i / 2] ?? axes.find(({ name }) => name === AXES[i])?.points)?.at(end) ?? 0),
  );
  const sides = pointOf((i) => high[i] - low[i]);
  const longest = Math.max(...sides) || 1;
  return {
    low,
    high,
    ...(map && { map }),
    centre: between(low, high, 0.5),
    scale: pointOf((i) => 1 / ((hasEqualSides && sides[i]) || longest)),
  };
}

export const toScene = ({ centre, scale }: Box, at: Point): Point => pointOf((i) => (at[i] - centre[i]) * scale[i]);
export const fromScene = ({ centre, scale }: Box, at: Point): Point => pointOf((i) => centre[i] + at[i] / scale[i]);
export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Of the viewer, in degrees: from x toward y, and above the x-y plane. */
type Angles = readonly [azimuth: number, elevation: number];
export type Pixel = readonly [left: number, top: number];

export interface Camera {
  readonly angles: Angles;
  /** The box fills the view at these angles, so that its size stays the same while it is turned. */
  readonly fitted: Angles;
  readonly zoom: number;
  /** The middle of the view, rightward and upward from that of the box, in scene units. */
  readonly pan: readonly [number, number];
}

export type CameraPreset = AxisName | 'oblique';
const PRESETS: Record<CameraPreset, Angles> = { oblique: [-55, 24], x: [0, 0], y: [-90, 0], z: [-90, 90] };

export const presetCamera = (name: CameraPreset): Camera => ({
  angles: PRESETS[name],
  fitted: PRESETS[name],
  zoom: 1,
  pan: [0, 0],
});

export const turned = (camera: Camera, right: number, down: number): Camera => ({
  ...camera,
  angles: [camera.angles[0] - right, Math.max(-90, Math.min(90, camera.angles[1] + down))],
});

export const panned = (camera: Camera, right: number, up: number): Camera => ({
  ...camera,
  pan: [camera.pan[0] + right, camera.pan[1] + up],
});

/** Keeps still the point that lies `about` from the middle of the view. */
export function zoomed(camera: Camera, factor: number, about: readonly number[] = [0, 0]): Camera {
  const zoom = Math.max(0.25, Math.min(200, camera.zoom * factor));
  const shift = 1 - camera.zoom / zoom;
  return { ...panned(camera, shift * about[0], shift * about[1]), zoom };
}

function directionsAt(angles: Angles): { right: Point; up: Point; toward: Point } {
  const exact = (value: number): number => (Math.abs(value) < 1e-12 ? 0 : value);
  const [[cosA, sinA], [cosE, sinE]] = angles.map((degrees) =>
    [Math.cos, Math.sin].map((ratio) => exact(ratio((degrees * Math.PI) / 180))),
  );
  return { right: [-sinA, cosA, 0], up: [-sinE * cosA, -sinE * sinA, cosE], toward: [cosE * cosA, cosE * sinA, sinE] };
}

/** The room for the caption, the labels of the axes and the colour bar. */
export const MARGINS = { left: 66, right: 104, top: 34, bottom: 50 } as const;

/** Where the scene falls in a picture of a given size. Lengths are in CSS pixels. */
export class Projection {
  readonly right: Point;
  readonly up: Point;
  readonly toward: Point;
  /** Pixels per scene unit. */
  readonly scale: number;
  readonly middle: Pixel;
  /** Half of the width and the height within the margins, and of those that the box takes up of them. */
  readonly room: readonly number[];
  readonly reach: readonly number[];

  constructor(
    readonly box: Box,
    readonly camera: Camera,
    readonly width: number,
    readonly height: number,
  ) {
    ({ right: this.right, up: this.up, toward: this.toward } = directionsAt(camera.angles));
    const corner = toScene(box, box.high);
    const fitted = directionsAt(camera.fitted);
    const extents = [fitted.right, fitted.up].map((direction) =>
      dot(
        corner,
        pointOf((i) => Math.abs(direction[i])),
      ),
    );
    const { left, right, top, bottom } = MARGINS;
    this.room = [width - left - right, height - top - bottom].map((length) => Math.max(length, 20) / 2);
    this.scale = camera.zoom * Math.min(...extents.map((extent, i) => this.room[i] / Math.max(extent, 1e-6)));
    this.reach = extents.map((extent, i) => Math.min(this.room[i], extent * this.scale));
    this.middle = [left + this.room[0], top + this.room[1]];
  }

  /** Whether the view is straight along an axis. */
  get isFaceOn(): boolean {
    return this.toward.some((part) => Math.abs(part) === 1) && this.right.some((part) => Math.abs(part) === 1);
  }

  /** Of a point of the domain. */
  pixelOf(at: Point): Pixel {
    const inScene = toScene(this.box, at);
    return [
      this.middle[0] + this.scale * (dot(inScene, this.right) - this.camera.pan[0]),
      this.middle[1] - this.scale * (dot(inScene, this.up) - this.camera.pan[1]),
    ];
  }

  /** Rightward and upward from the middle of the view, in scene units. */
  offsetOf([left, top]: Pixel): [number, number] {
    return [(left - this.middle[0]) / this.scale, (this.middle[1] - top) / this.scale];
  }

  /** The scene point under a pixel, at a height toward the viewer above the middle of the box. */
  sceneAt(pixel: Pixel, height = 0): Point {
    const [across, above] = this.offsetOf(pixel).map((offset, i) => offset + this.camera.pan[i]);
    return pointOf((i) => across * this.right[i] + above * this.up[i] + height * this.toward[i]);
  }
}
