/** Fewer points that draw the same picture. */

export interface Points {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export interface View {
  /** The range of x in view; all of the data if left out. */
  readonly range?: readonly [number, number];
  readonly logX?: boolean;
  readonly logY?: boolean;
  /** The number of strips across the view: about one for each pixel. */
  readonly strips: number;
}

export const isDrawable = (value: number, isLog = false): boolean => Number.isFinite(value) && (!isLog || value > 0);

/** The least and the greatest value that can be drawn; [Infinity, -Infinity] if there is none. */
export function extentOf(values: ArrayLike<number>, isLog = false): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (!isDrawable(values[i], isLog)) continue;
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return [least, most];
}

/** The square of round-off lies some thirty decades below a spectrum's peak, and would take most of the axis. */
const ROUND_OFF = 1e-24;

/** For a logarithmic axis with no given range: gaps where values are zero but for round-off. */
export function withoutRoundOff(values: Float64Array): Float64Array {
  // The huge peak of a run that blew up must not hide what came before it.
  const floor = ROUND_OFF * Math.min(extentOf(values, true)[1], 1);
  return values.map((value) => (value > floor ? value : NaN));
}

export const pick = ({ x, y }: Points, rows: readonly number[]): Points => ({
  x: Float64Array.from(rows, (row) => x[row]),
  y: Float64Array.from(rows, (row) => y[row]),
});

/**
 * Of each stretch of rows in one strip: the first, the last and the extremes, with one undrawable row for each gap.
 * A stretch whose strip is negative lies out of view, and keeps only its ends.
 */
function outline({ x, y }: Points, { logX, logY }: View, stripOf: (row: number) => number): number[] {
  const kept: number[] = [];
  const isShown = (row: number): boolean => isDrawable(x[row], logX) && isDrawable(y[row], logY);
  for (let first = 0, next = 1; first < x.length; first = next++) {
    const strip = stripOf(first);
    let [low, high, left, right, last] = [first, first, first, first, first];
    if (!isShown(first)) {
      while (next < x.length && !isShown(next)) next++;
      kept.push(first);
      continue;
    }
    for (; next < x.length; next++) {
      // A gap inside a strip is too narrow to see.
      if (!isShown(next)) continue;
      if (stripOf(next) !== strip) break;
      if (y[next] < y[low]) low = next;
      if (y[next] > y[high]) high = next;
      if (x[next] < x[left]) left = next;
      if (x[next] > x[right]) right = next;
      last = next;
    }
    next = last + 1;
    kept.push(...new Set(strip < 0 ? [first, last] : [first, low, high, left, right, last].sort((a, b) => a - b)));
  }
  return kept;
}

/** The M4 reduction of Jugel et al. (2014), which loses no peak. Rows keep their order and their values. */
export function thin(points: Points, view: View): Points {
  const { x } = points;
  const { strips, logX } = view;
  if (x.length <= 4 * strips) return points;
  const scaled = logX ? Math.log : (value: number): number => value;
  const [from, to] = (view.range ?? extentOf(x, logX)).map((end) => scaled(end));
  const rows = outline(points, view, (row) => {
    const share = (scaled(x[row]) - from) / (to - from || 1);
    return share < 0 ? -1 : share > 1 ? -2 : Math.floor(share * strips);
  });
  const limit = 64 * strips;
  if (rows.length <= limit) return pick(points, rows);
  // A curve that doubles back very often, such as a phase portrait, is cut into stretches of equal length instead.
  return pick(
    points,
    outline(points, view, (row) => Math.floor((row / x.length) * (limit / 6))),
  );
}
