/**
 * Weighted sums of three fields at scattered points, taken from the tiles of a grid as they pass through the cache.
 *
 * Each point has a record: its weights along a row, its weights across the rows, and then for each plane of its stencil
 * three sums, to which the kernel adds. No two planes add to one sum, so the order of the tasks does not matter.
 *
 * A stencil of 2 or 4 points a side wraps round the grid. Its record starts with its first point along the row
 * and a number for the caller's use; where a plane is one row, its weights across the rows are not read. The
 * records are sorted by first plane and then first row: `bins[plane rows + row]` is the first such record, and one
 * more entry closes the last bin. A stencil of the whole grid needs no bins: `bins[0]` is the number of records.
 */
import { type Pass, View } from './pass';

export const GATHERED_FIELDS = 3;
export type StencilWidth = 2 | 4 | 'whole';

export interface GatherGrid {
  readonly points: number;
  readonly rows: number;
  readonly planes: number;
}

export interface GatherData {
  readonly width: StencilWidth;
  readonly bins: Float64Array;
  readonly records: Float64Array;
}

/**
 * The lines that a pass visits, in groups of 2 lanes that move with `level`. At level 1 they are rows, and the task is
 * the plane; at level 0 they are planes of one row each.
 */
export interface VisitedLines {
  readonly level: number;
  readonly firstRow: number;
  readonly firstPlane: number;
  readonly count: number;
}

export const recordLength = (width: StencilWidth, { points, rows, planes }: GatherGrid): number =>
  width === 'whole' ? points + rows + GATHERED_FIELDS * planes : 2 + (2 + GATHERED_FIELDS) * width;

export const binCount = (width: StencilWidth, { rows, planes }: GatherGrid): number =>
  width === 'whole' ? 1 : rows * planes + 1;

export function gather(
  pass: Pass,
  grid: GatherGrid,
  { level, firstRow, firstPlane, count }: VisitedLines,
  tiles: readonly View[],
  { width, bins, records }: GatherData,
): void {
  const [rows, planes] = level ? [count, pass.countAt(0)] : [1, count];
  const isWithin = Math.min(firstRow, firstPlane) >= 0 && firstRow + rows <= grid.rows;
  if (!isWithin || firstPlane + planes > grid.planes || (!level && grid.rows > 1) || tiles.length !== GATHERED_FIELDS)
    throw new RangeError('A gather takes three tiles, whose lines lie within its grid');
  const capacity = Math.floor(records.length / recordLength(width, grid));
  const tileLength = 2 * pass.lanes * grid.points;
  const work = width === 'whole' ? capacity * grid.points : (capacity * width ** 3) / pass.countAt(0);
  pass.emit('gather', work, () => {
    pass.integers(width === 'whole' ? 0 : width, grid.points, grid.rows, grid.planes);
    pass.integers(firstRow, firstPlane, level, count, capacity);
    pass.address(new View(bins), binCount(width, grid));
    pass.address(new View(records), records.length);
    for (const tile of tiles) pass.address(tile, tileLength);
  });
}
