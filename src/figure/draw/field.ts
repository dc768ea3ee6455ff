/** Colour fields: bitmaps sampled at their true coordinates, so that a stretched grid is drawn as it lies. */
import { bisectRight } from 'd3-array';
import { encode } from 'fast-png';
import { clipRings } from '../../case/bodies/rings';
import { pathOf, SOLID_COLOURS } from '../../case/bodies/silhouettes';
import { InputError } from '../../schema/problem';
import { colourTable } from '../colourMaps';
import type { DrawnField } from '../content';
import { MAX_PIXELS } from '../files';
import { type Box, POINTS_PER_INCH, type Shape } from './shapes';
import { type Scale, shareOf, valueAt } from './ticks';

const LEVELS = 1024;
const PAPER = [255, 255, 255] as const;

/** For each pixel along an axis: the grid point before its centre, and the weight of the next. NaN off the grid. */
function stencils(points: Float64Array, scale: Scale, pixels: number): { before: Int32Array; weight: Float64Array } {
  const [before, weight] = [new Int32Array(pixels), new Float64Array(pixels)];
  for (let pixel = 0; pixel < pixels; pixel++) {
    const at = valueAt(scale, (pixel + 0.5) / pixels);
    const i = (before[pixel] = Math.min(Math.max(bisectRight(points, at) - 1, 0), points.length - 2));
    const share = (at - points[i]) / (points[i + 1] - points[i]);
    weight[pixel] = share >= 0 && share <= 1 ? share : NaN;
  }
  return { before, weight };
}

type Grid = Pick<DrawnField, 'x' | 'y' | 'values' | 'colourMap' | 'range' | 'isLog' | 'map'>;

/** Values are interpolated bilinearly and then coloured. */
export function fieldImage(field: Grid, scales: Record<'x' | 'y', Scale>, box: Box, dpi: number): Shape {
  const [width, height] = [box.width, box.height].map((length) => Math.ceil((length * dpi) / POINTS_PER_INCH));
  if (width * height > MAX_PIXELS)
    throw new InputError(`A colour field would have more than ${MAX_PIXELS} pixels. Lower the dpi.`);
  const [across, up] = [stencils(field.x, scales.x, width), stencils(field.y, scales.y, height)];
  const { values, isLog, map } = field;
  const block = { x: field.x, y: Float64Array.of(0), z: field.y, values };
  const range = isLog ? field.range.map(Math.log) : field.range;
  const colours = colourTable(field.colourMap, LEVELS);
  const data = new Uint8Array(3 * width * height);
  const line = new Float64Array(field.x.length);
  for (let row = height - 1, n = 0; row >= 0; row--) {
    const [start, weight] = [up.before[row] * line.length, up.weight[row]];
    for (let i = 0; i < line.length; i++)
      line[i] = (1 - weight) * values[start + i] + weight * values[start + line.length + i];
    for (let column = 0; column < width; column++) {
      const i = across.before[column];
      const plain = map
        ? map.valueAt(block, [valueAt(scales.x, (column + 0.5) / width), 0, valueAt(scales.y, (row + 0.5) / height)])
        : line[i] + across.weight[column] * (line[i + 1] - line[i]);
      const value = !isLog ? plain : plain > 0 ? Math.log(plain) : NaN;
      const level = Math.round((LEVELS - 1) * Math.min(Math.max((value - range[0]) / (range[1] - range[0]), 0), 1));
      const colour = colours[level] ?? PAPER;
      for (let part = 0; part < 3; part++) data[n++] = colour[part];
    }
  }
  return { kind: 'image', ...box, png: encode({ width, height, data, channels: 3 }) };
}

/** Bodies stay vectors, over the bitmap. */
export function bodyShapes({ bodies }: DrawnField, { x, y }: Record<'x' | 'y', Scale>, box: Box): Shape[] {
  const [low, high] = [Math.min, Math.max].map((end) => [end(x.from, x.to), end(y.from, y.to)] as const);
  return (bodies?.solids ?? []).flatMap((rings): Shape[] => {
    const path = pathOf(clipRings(rings, { low, high }), (a, b) => [
      box.x + box.width * shareOf(x, a),
      box.y + box.height * (1 - shareOf(y, b)),
    ]);
    if (!path) return [];
    return [
      { kind: 'path', path, fill: SOLID_COLOURS.fill, isEvenOdd: true },
      { kind: 'path', path, stroke: SOLID_COLOURS.edge, width: 0.4 },
    ];
  });
}

export function colourBarImage({ colourMap }: Grid, box: Box, dpi: number): Shape {
  const [ends, unit] = [Float64Array.of(0, 1), { from: 0, to: 1, isLog: false }];
  const ramp = { x: ends, y: ends, values: Float64Array.of(0, 0, 1, 1), colourMap, range: [0, 1] } as const;
  return fieldImage(ramp, { x: unit, y: unit }, box, dpi);
}
