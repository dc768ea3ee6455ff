/** The frame of a panel with its ticks and labels. The frame's top left corner is the origin. */
import { type Box, boundsOf, INK, type PathShape, polyline, rectangle, type Shape } from './shapes';
import { place, typeset } from './text';
import { type Scale, shareOf, type Ticks, ticksOf } from './ticks';

export interface Pen {
  readonly fontSize: number;
  readonly lineWidth: number;
  /** Of colour fields. */
  readonly dpi: number;
}

/** In ems. */
const TICK = { major: 0.36, minor: 0.2 };
const GAP = 0.35;
const MOST_INTERVALS = 7;

/** Journals refuse rules thinner than half a point. */
export const rule = (path: string, { fontSize }: Pen): PathShape => ({
  kind: 'path',
  path,
  stroke: INK,
  width: Math.max(0.5, fontSize / 18),
});

/** As many ticks as fit along a horizontal axis with room between their labels. */
function fittingTicks(scale: Scale, length: number, size: number): Ticks {
  for (let count = Math.min(MOST_INTERVALS, length / (3 * size)); ; count -= 0.5) {
    const found = ticksOf(scale, count);
    const edges = found.major.map(({ value, label }) => [
      shareOf(scale, value) * length,
      (size * typeset(label).width) / 2,
    ]);
    const fits = edges.every(([at, half], i) => i === 0 || at - half - edges[i - 1][0] - edges[i - 1][1] > 0.7 * size);
    if (fits || count <= 1) return found;
  }
}

const marksOf = ({ major, minor }: Ticks, size: number): { value: number; length: number }[] => [
  ...major.map(({ value }) => ({ value, length: TICK.major * size })),
  ...minor
    .filter((value) => !major.some((tick) => tick.value === value))
    .map((value) => ({ value, length: TICK.minor * size })),
];

export interface AxisOptions {
  /** Ticks point inward from both sides, but outward from one where a colour field would hide them. */
  readonly isOutward: boolean;
  /** On the right of the frame, as for a colour bar. */
  readonly isRight?: boolean;
  /** The least distance from the frame to the label, which lines up the labels of a column of panels. */
  readonly labelOffset?: number;
}

export function horizontalAxis(scale: Scale, label: string, frame: Box, pen: Pen, { isOutward }: AxisOptions): Shape[] {
  const size = pen.fontSize;
  const ticks = fittingTicks(scale, frame.width, size);
  const at = (value: number): number => shareOf(scale, value) * frame.width;
  const marks = marksOf(ticks, size).flatMap(({ value, length }) => {
    const mark = (y: number, by: number): string =>
      polyline([
        [at(value), y],
        [at(value), y + by],
      ]);
    return isOutward ? [mark(frame.height, length)] : [mark(frame.height, -length), mark(0, length)];
  });
  const top = frame.height + size * (GAP + (isOutward ? TICK.major : 0.1));
  const baseline = top + size * Math.max(0, ...ticks.major.map((tick) => typeset(tick.label).ascent));
  const below = baseline + 1.45 * size;
  return [
    rule(marks.join('') + rectangle(frame), pen),
    ...ticks.major.map((tick) => place(tick.label, at(tick.value), baseline, size, { along: 0.5 })),
    ...(label
      ? [place(label, frame.width / 2, below + size * Math.max(0, typeset(label).ascent - 1.1), size, { along: 0.5 })]
      : []),
    ...(ticks.factor ? [place(ticks.factor, frame.width, below, size, { along: 1 })] : []),
  ];
}

/** A label that is one short symbol stays upright. */
const SHORT_LABEL_EMS = 1.3;

export function verticalAxis(
  scale: Scale,
  label: string,
  frame: Box,
  pen: Pen,
  options: AxisOptions,
): { shapes: Shape[]; labelOffset: number } {
  const { isOutward, isRight = false } = options;
  const size = pen.fontSize;
  const ticks = ticksOf(scale, Math.min(MOST_INTERVALS - 1, frame.height / (2.4 * size)));
  const [edge, outward] = isRight ? [frame.x + frame.width, 1] : [frame.x, -1];
  const at = (value: number): number => (1 - shareOf(scale, value)) * frame.height;
  const marks = marksOf(ticks, size).flatMap(({ value, length }) => {
    const mark = (x: number, by: number): string =>
      polyline([
        [x, at(value)],
        [x + by, at(value)],
      ]);
    return isOutward ? [mark(edge, outward * length)] : [mark(0, length), mark(frame.width, -length)];
  });
  const inset = size * (GAP + (isOutward ? 0.7 * TICK.major : 0));
  const numbers = ticks.major.map((tick) =>
    place(tick.label, edge + outward * inset, at(tick.value), size, { along: isRight ? 0 : 1, across: 'middle' }),
  );
  const labelOffset = Math.max(
    options.labelOffset ?? 0,
    boundsOf(frame, numbers).width - frame.width + 1.3 * GAP * size,
  );
  const anchor =
    typeset(label).width <= SHORT_LABEL_EMS
      ? ({ along: isRight ? 0 : 1, across: 'middle' } as const)
      : ({ along: 0.5, across: isRight ? 'top' : 'bottom', isTurned: true } as const);
  const shapes = [
    rule(marks.join(''), pen),
    ...numbers,
    ...(label ? [place(label, edge + outward * labelOffset, frame.height / 2, size, anchor)] : []),
    ...(ticks.factor ? [place(ticks.factor, frame.x, -0.6 * size, size)] : []),
  ];
  return { shapes, labelOffset };
}
