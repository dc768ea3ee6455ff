/**
 * The head of SIMSON's binary files (Lundbladh et al. 1999, section 5.3). Its lengths and times are in half box
 * heights; `dstar` is the user's unit of length in those.
 */
import type { Axis, AxisName } from '../../../case/axes';
import type { BinaryFile, Width } from '../binaryFile';
import { isSoundAxis } from '../gridFile';

const MAX_SCALARS = 64;

/** In the user's units. */
export interface Header {
  readonly width: Width;
  readonly reynolds: number;
  readonly time: number;
  /** Of each scalar. */
  readonly prandtl: readonly number[];
  readonly flowType: number;
  readonly dstar: number;
  /** Our axes. */
  readonly axes: Readonly<Record<AxisName, Axis>>;
  /** The spanwise modes that are stored: half of them, if the flow is symmetric. */
  readonly storedModes: number;
  readonly isSymmetric: boolean;
  /** Where the records begin that depend on the flow type. */
  readonly end: number;
}

export const isChannel = (flowType: number): boolean => [1, 2, 4, 5].includes(flowType);
export const isSpatial = (flowType: number): boolean => (flowType >= 4 && flowType <= 9) || flowType === 20;

/** Record 1 holds five reals, a logical, and two more reals for each scalar. */
function firstRecordWidth(length: number): Width | undefined {
  return ([8, 4] as const).find((width) => {
    const scalars = (length - 4 - 5 * width) / (2 * width);
    return Number.isInteger(scalars) && scalars >= 0 && scalars <= MAX_SCALARS;
  });
}

/** Sets the byte order of the file. The logical in the first record is always false. */
export function beginsLikeSimson(file: BinaryFile): boolean {
  return (
    file.size >= 16 &&
    file.findByteOrder(() => {
      const [length] = file.integers(0, 1);
      const width = firstRecordWidth(length);
      if (!width || file.integers(4 + width, 1)[0] !== 0) return false;
      return file.size < length + 8 || file.integers(4 + length, 1)[0] === length;
    })
  );
}

/** Undefined for the files of planes, whose third record is another. */
export function readHeader(file: BinaryFile): Header | undefined {
  if (!beginsLikeSimson(file)) throw file.fault('is damaged: it does not begin like a velocity file of SIMSON');
  const first = file.record(0);
  const width = firstRecordWidth(first.length) as Width;
  const [reynolds] = file.reals(first.start, 1, width);
  const [xl, zl, time, shift, ...scalars] = file.reals(first.start + width + 4, (first.length - 4) / width - 1, width);
  let second = file.record(first.end);
  // Statistics have a record of magnetic parameters here, marked by a letter.
  if (second.length === 1 + 4 * width) second = file.record(second.end);
  if (second.length !== 16) throw file.fault('is damaged: its second record is not the four sizes');
  const [nx, nyp, storedModes, symmetry] = file.integers(second.start, 4);
  const third = file.record(second.end);
  if (third.length !== 4 + width) return undefined;
  const [[flowType], [dstar]] = [file.integers(third.start, 1), file.reals(third.start + 4, 1, width)];
  const nz = symmetry ? 2 * storedModes : storedModes;
  file.requirePoints([nx, nyp, nz]);
  if (nx % 2 || nyp < 2) throw file.fault(`is damaged: it claims ${nx} x ${nyp} x ${nz} points`);

  const [length, span, height] = [xl / dstar, zl / dstar, 2 / dstar];
  // The transform starts in the middle of the box's x and z. A spatial run is shown from its inflow to its fringe.
  const inflow = shift / dstar - (isSpatial(flowType) ? 0 : length / 2);
  const wall = isChannel(flowType) ? -height / 2 : 0;
  const axes = {
    x: { basis: 'fourier', points: nx, range: [inflow, inflow + length] },
    y: { basis: 'fourier', points: nz, range: [-span / 2, span / 2] },
    z: { basis: 'chebyshev', points: nyp, range: [wall, wall + height] },
  } as const;
  if (!Object.values(axes).every(isSoundAxis) || !Number.isFinite(time / dstar + reynolds))
    throw file.fault(`is damaged: it claims a box of ${length} x ${height} x ${span} at the time ${time / dstar}`);
  return {
    width,
    reynolds: reynolds * dstar,
    time: time / dstar,
    prandtl: scalars.filter((_, i) => i % 2 === 0),
    flowType,
    dstar,
    axes,
    storedModes,
    isSymmetric: symmetry !== 0,
    end: third.end,
  };
}
