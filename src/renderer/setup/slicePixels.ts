import { type ColourMapName, colourTable, type ValueRange } from '../../figure/colourMaps';

/** One side of a picture: where its points lie, and how far apart they are in the array. */
export interface Side {
  readonly points: Float64Array;
  readonly stride: number;
  /** Beyond the last point, a periodic axis returns to its first. */
  readonly range: readonly number[];
}

/** For each pixel, the two neighbouring points and the weight of the second. */
function neighbours({ points, stride, range }: Side, pixels: number): [number, number, number][] {
  let below = 0;
  return Array.from({ length: pixels }, (_, pixel) => {
    const position = range[0] + ((range[1] - range[0]) * (pixel + 0.5)) / pixels;
    while (points[below + 1] < position) below++;
    const weight = (position - points[below]) / ((points[below + 1] ?? range[1]) - points[below]);
    return [below * stride, ((below + 1) % points.length) * stride, weight];
  });
}

/** Fills an image with a plane of a field, interpolated on its true coordinates. */
export function paintSlice(
  image: ImageData,
  values: Float64Array,
  [across, up]: readonly Side[],
  map: ColourMapName,
  [low, high]: ValueRange,
): void {
  const table = colourTable(map);
  const columns = neighbours(across, image.width);
  let offset = 0;
  for (const [lower, upper, rise] of neighbours(up, image.height).reverse()) {
    for (const [left, right, run] of columns) {
      const along = (row: number): number => (1 - run) * values[row + left] + run * values[row + right];
      const fraction = ((1 - rise) * along(lower) + rise * along(upper) - low) / (high - low);
      image.data.set(table[Math.round(fraction * (table.length - 1))] ?? table[0], offset);
      image.data[offset + 3] = 255;
      offset += 4;
    }
  }
}
