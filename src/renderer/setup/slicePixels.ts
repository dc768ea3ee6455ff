import type { MappedPlane } from '../../analysis/mappedPlane';
import { type ColourMapName, colourTable, type ValueRange } from '../../figure/colourMaps';

/** One side of a picture: where its points lie, and how far apart they are in the array. */
export interface Side {
  readonly points: Float64Array;
  readonly stride: number;
  /** Beyond the last point, a periodic axis returns to its first. */
  readonly range: readonly number[];
}

/** The two points beside a position, and the weight of the second. */
function neighbours({ points, stride, range }: Side, position: number): [number, number, number] {
  const below = Math.max(
    0,
    points.findLastIndex((point) => point < position),
  );
  const weight = (position - points[below]) / ((points[below + 1] ?? range[1]) - points[below]);
  return [below * stride, ((below + 1) % points.length) * stride, weight];
}

const pixelCentres = ([low, high]: readonly number[], pixels: number): number[] =>
  Array.from({ length: pixels }, (_, pixel) => low + ((high - low) * (pixel + 0.5)) / pixels);

/** Fills an image with a plane of a field, interpolated on its true coordinates. Outside a mapped plane it stays clear. */
export function paintSlice(
  image: ImageData,
  values: Float64Array,
  [across, up]: readonly Side[],
  map: ColourMapName,
  [low, high]: ValueRange,
  plane?: MappedPlane,
): void {
  const table = colourTable(map);
  const xs = pixelCentres(plane?.extents[0] ?? across.range, image.width);
  const columns = xs.map((x) => neighbours(across, x));
  pixelCentres(plane?.extents[1] ?? up.range, image.height)
    .reverse()
    .forEach((z, row) => {
      const level = neighbours(up, z);
      xs.forEach((x, column) => {
        const at = plane?.toGrid(x, z);
        if (plane && !at) return;
        const [[left, right, run], [lower, upper, rise]] = at
          ? [neighbours(across, at[0]), neighbours(up, at[1])]
          : [columns[column], level];
        const along = (start: number): number => (1 - run) * values[start + left] + run * values[start + right];
        const fraction = ((1 - rise) * along(lower) + rise * along(upper) - low) / (high - low);
        image.data.set(
          [...(table[Math.round(fraction * (table.length - 1))] ?? table[0]), 255],
          4 * (row * image.width + column),
        );
      });
    });
}
