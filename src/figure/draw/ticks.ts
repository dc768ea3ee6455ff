/** The range of an axis and its ticks. */
import { nice, range as sequence, ticks, tickStep } from 'd3-array';

export interface Scale {
  readonly from: number;
  readonly to: number;
  readonly isLog: boolean;
}

export interface Ticks {
  readonly major: readonly { value: number; label: string }[];
  readonly minor: readonly number[];
  /** A power of ten by which every label is to be multiplied. */
  readonly factor?: string;
}

const LARGEST = 1e300;
const power = (exponent: number): number => Number(`1e${exponent}`);

/** 0 at the start of the axis and 1 at its end. */
export const shareOf = ({ from, to, isLog }: Scale, value: number): number =>
  isLog ? (Math.log(value) - Math.log(from)) / (Math.log(to) - Math.log(from)) : (value - from) / (to - from);

export const valueAt = ({ from, to, isLog }: Scale, share: number): number =>
  isLog ? from ** (1 - share) * to ** share : from + share * (to - from);

/** A range that holds the extent. It ends on round numbers where that wastes little room, and never on a peak. */
export function automaticScale(extent: readonly [number, number], isLog: boolean, isAbscissa: boolean): Scale {
  if (!(extent[0] <= extent[1])) return { from: isLog ? 1 : 0, to: isLog ? 10 : 1, isLog };
  const [low, high] = extent.map((end) => Math.min(Math.max(end, isLog ? 1 / LARGEST : -LARGEST), LARGEST));
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low <= 1e-13 * size || size < 1 / LARGEST) {
    const room = size < 1 / LARGEST ? 1 : size / 10;
    return isLog ? { from: low / 10, to: high * 10, isLog } : { from: low - room, to: high + room, isLog };
  }
  const [least, most] = isLog ? [Math.log10(low), Math.log10(high)] : [low, high];
  const span = most - least;
  const [roundFrom, roundTo] = isLog ? [Math.floor(least), Math.ceil(most)] : nice(least, most, 6);
  const [margin, waste] = isAbscissa ? [0, 0.08 * span] : [0.03 * span, 0.22 * span];
  const end = (data: number, round: number, outward: number): number => {
    // Data that start from zero, but for round-off, keep zero as the end of the axis.
    if (!isLog && Math.abs(data) <= 1e-4 * span) return 0;
    const gap = Math.abs(round - data);
    return gap <= waste && (gap >= margin / 2 || (!isLog && round === 0)) ? round : data + outward * 1.5 * margin;
  };
  const [from, to] = [end(least, roundFrom, -1), end(most, roundTo, 1)];
  if (!isLog) return { from, to, isLog };
  return {
    from: from === least ? low : Math.max(10 ** from, 1 / LARGEST),
    to: to === most ? high : Math.min(10 ** to, LARGEST),
    isLog,
  };
}

const withMinus = (text: string): string => text.replace('-', '−');

function linearTicks({ from, to }: Scale, wanted: number): Ticks {
  let count = wanted;
  while (count < 6 && ticks(from, to, count).length < Math.min(3, wanted + 1)) count += 0.5;
  const step = tickStep(from, to, count);
  const magnitude = Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to))) + 1e-9);
  const exponent = magnitude >= 5 || magnitude <= -3 ? magnitude : 0;
  const decimals = Math.min(20, Math.max(0, exponent - Math.floor(Math.log10(step) + 1e-9)));
  const label = (value: number): string => (value === 0 ? '0' : withMinus((value / power(exponent)).toFixed(decimals)));
  return {
    major: ticks(from, to, count).map((value) => ({ value, label: label(value) })),
    minor: [],
    factor: exponent ? `($\\times 10^{${exponent}}$)` : undefined,
  };
}

function logTicks(scale: Scale, count: number): Ticks {
  const isInside = (value: number): boolean => Math.abs(shareOf(scale, value) - 0.5) <= 0.5 + 1e-9;
  const decades = sequence(Math.floor(Math.log10(scale.from)), Math.ceil(Math.log10(scale.to)) + 1);
  const multiples = (factors: readonly number[]): number[] =>
    decades.flatMap((decade) => factors.map((factor) => Number(`${factor}e${decade}`))).filter(isInside);
  const whole = decades.filter((decade) => isInside(power(decade)));
  const stride = Math.max(1, Math.ceil((whole.length - 1) / (1.3 * count)));
  const minor = multiples(stride > 1 || whole.length > 9 ? [1] : sequence(1, 10));
  if (whole.length >= 2) {
    const shown = whole.filter((decade) => decade % stride === 0);
    return {
      major: shown.map((decade) => ({ value: power(decade), label: `$10^{${decade}}$` })),
      minor: whole.length > 60 ? [] : minor,
    };
  }
  const values = multiples([1, 2, 5]);
  if (values.length < 3) return linearTicks(scale, count);
  const label = (value: number): string =>
    value >= 1e-3 && value < 1e5 ? String(value) : `$${value.toExponential().replace(/e\+?(.*)/, '\\times 10^{$1}')}$`;
  return { major: values.map((value) => ({ value, label: label(value) })), minor };
}

/** About `count` intervals. */
export const ticksOf = (scale: Scale, count: number): Ticks =>
  (scale.isLog ? logTicks : linearTicks)(scale, Math.max(1, count));
