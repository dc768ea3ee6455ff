/**
 * Real transforms of a group of rows, twice as many as there are lanes. On the grid the group is a tile, in which
 * point j of row i lies at j * 2 lanes + i.
 */
import { type Pass, roundUp, type View } from './pass';
import { evenlySpaced, fourier, interleaved, type Lines } from './transforms';

export interface RowGroup {
  /** The first row of the group; it moves from group to group with `level`. */
  readonly first: View;
  readonly stride: number;
  readonly level: number;
  /** Rows in all the groups together. The last group is filled with copies of its last row. */
  readonly total: number;
}

export interface RealAxis {
  readonly points: number;
  /** Modes 0 to modes - 1 are kept; the Nyquist mode is never among them. */
  readonly modes: number;
  /** Where each block of `lanes` modes starts within a row: its real parts, and then its imaginary parts. */
  readonly blocks: readonly number[];
}

function writeGroup(pass: Pass, { first, stride, level, total }: RowGroup, rowReach: number): void {
  const [size, groups] = [2 * pass.lanes, pass.countAt(level)];
  const lastRows = total - size * (groups - 1);
  if (groups > 0 && !(lastRows >= 1 && lastRows <= size && stride >= 0))
    throw new RangeError(`${total} rows do not make ${groups} groups`);
  // Only the last group may be short, and a whole one before it must not reach further.
  const beyondLast = groups > 1 ? Math.max(0, (size - lastRows) * stride - first.strides[level]) : 0;
  pass.address(first, (lastRows - 1) * stride + rowReach + beyondLast);
  pass.integers(stride, level, total);
}

/** Scratch for the modes of A + i B, and an emitter of the instruction that moves them to or from the rows. */
function packedModes(
  pass: Pass,
  group: RowGroup,
  { points, modes, blocks }: RealAxis,
): { lines: Lines; write(): void } {
  const row = 2 * pass.lanes;
  if (2 * modes - 1 > points || blocks.length * pass.lanes < modes || blocks.some((block) => block < 0)) {
    throw new RangeError(`${modes} modes do not fit ${points} points and ${blocks.length} blocks`);
  }
  const half = roundUp(modes, pass.lanes) * row;
  const space = pass.scratch(2 * half);
  const offsets = Array.from({ length: points }, (_, j) =>
    j < modes ? j * row : points - j < modes ? half + (points - j) * row : -1,
  );
  return {
    lines: { ...interleaved(pass, space), offsets },
    write() {
      writeGroup(pass, group, blocks.reduce((a, b) => Math.max(a, b)) + row);
      pass.integers(modes);
      pass.table(blocks);
      pass.pair({ re: space, im: space.at(half) }, half);
    },
  };
}

const tileLines = (pass: Pass, tile: View, points: number): Lines => ({
  ...interleaved(pass, tile),
  offsets: evenlySpaced(points, 2 * pass.lanes),
});

/** f_j = sum over -modes < k < modes of c_k exp(2 pi i j k/points), where c_-k is the conjugate of c_k. */
export function rowsToTile(pass: Pass, axis: RealAxis, group: RowGroup, tile: View): void {
  pass.scope(() => {
    const { lines, write } = packedModes(pass, group, axis);
    pass.emit('pack', 8 * axis.modes, write);
    fourier(pass, 'inverse', lines, tileLines(pass, tile, axis.points));
  });
}

/** c_k = scale sum_j f_j exp(-2 pi i j k/points). */
export function tileToRows(pass: Pass, axis: RealAxis, tile: View, group: RowGroup, scale: number): void {
  pass.scope(() => {
    const { lines, write } = packedModes(pass, group, axis);
    fourier(pass, 'forward', tileLines(pass, tile, axis.points), lines);
    pass.emit('unpack', 8 * axis.modes, () => {
      write();
      pass.address(
        pass.constants(scale, () => [scale]),
        1,
      );
    });
  });
}

/** Copies plain rows of grid values into a tile, or out of it. */
export function copyRows(
  pass: Pass,
  direction: 'into tile' | 'out of tile',
  group: RowGroup,
  points: number,
  tile: View,
): void {
  pass.emit('copyRows', 2 * pass.lanes * points, () => {
    writeGroup(pass, group, points);
    pass.integers(points, Number(direction === 'into tile'));
    pass.address(tile, 2 * pass.lanes * points);
  });
}
