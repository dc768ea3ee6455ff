/** Inflow from the planes that another run recorded, on any grid of the same cross-section and at any times. */
import { type Axis, lengthOf } from '../../case/axes';
import { lagrangeWeights, windowStart } from '../../case/polynomials';
import type { Case } from '../../case/schema';
import { significant } from '../../formula/rounding';
import type { SparseMatrix } from '../../kernels/linear';
import { axisThrough, resamplePlane, resamplingMatrix } from '../../numerics/mesh/resampling';
import type { Problem } from '../../schema/problem';
import type { Inflow, InflowHost, PlanePoints, Planes } from './inflow';

export interface PlaneRecord {
  /** Rising. */
  readonly times: Float64Array;
  readonly points: ReadonlyMap<string, PlanePoints>;
  /** The period along y; 0 if the run had no y. */
  readonly width: number;
  read(field: string, index: number): Float64Array;
}

/** Planes through which the polynomial in time goes. A straight line would lose a good part of the small eddies. */
const TIME_POINTS = 4;
/** The share of a repeated record that fades into its beginning. */
const FADE = 0.05;
/** Lengths that differ by less than this share are the same, typed to fewer digits. */
const SAME = 1e-6;

const shown = (value: number): number => significant(value, 7);

/** Why a record cannot feed a case. */
export function* recordProblems(settings: Case, { times, points, width }: PlaneRecord): Iterable<Problem> {
  const { grid, inflow, time, scalars, boundaries } = settings;
  const at = (key: string): string[] => ['inflow', 'record', key];
  const [first, last] = [times[0], times[times.length - 1]];
  const { start = first, repeat } = inflow?.record ?? {};
  if (times.length < TIME_POINTS)
    return yield {
      path: at('path'),
      message: `The record has ${times.length} planes, and needs ${TIME_POINTS} or more.`,
    };
  if (start < first || start >= last)
    yield {
      path: at('start'),
      message: `The record goes from t = ${shown(first)} to ${shown(last)}. Begin within it.`,
    };
  else if (!repeat && time.end > (last - start) * (1 + 1e-12)) {
    const message = `The record is too short: it lasts ${shown(last - start)}, and time.end is ${shown(time.end)}. Record more, end sooner, or set inflow.record.repeat.`;
    yield { path: at('path'), message };
  }
  const copies = (grid.y ? lengthOf(grid.y) : 0) / width;
  if (width && !(copies > 0.5 && Math.abs(copies - Math.round(copies)) < SAME * copies))
    yield {
      path: ['grid', 'y'],
      message: `The record is ${shown(width)} wide. Give y that width, or a whole multiple of it.`,
    };
  const [low, high] = grid.z?.range ?? [];
  const { z } = points.get('u') as PlanePoints;
  if (Math.max(z[0] - low, high - z[z.length - 1]) > SAME * (high - low) || low - z[0] > SAME * (high - low)) {
    const message = `The record goes from z = ${shown(z[0])} to ${shown(z[z.length - 1])}. Start z there too, and end it no higher.`;
    yield { path: ['grid', 'z', 'range'], message };
  }
  for (const name of scalars.keys()) {
    if (!points.has(name) && !('value' in (boundaries.x_min.scalars.get(name) ?? {})))
      yield {
        path: ['boundaries', 'x_min', name],
        message: `The record has no ${name}. Give it here, as { value = ... }.`,
      };
  }
}

export class RecordedInflow implements Inflow {
  readonly fields: string[];
  readonly state = new Map<string, Float64Array>();
  private readonly resamplings: SparseMatrix[][];
  /** Resampled planes of every field, by their index in the record, the last used last. */
  private readonly held = new Map<number, Float64Array[]>();

  /** A scalar comes from the record, unless the case gives its value. */
  constructor(
    private readonly settings: Case,
    private readonly record: PlaneRecord,
    host: InflowHost,
  ) {
    const { scalars } = settings.boundaries.x_min;
    this.fields = ['u', 'v', 'w', ...[...scalars].flatMap(([name, given]) => ('value' in given ? [] : [name]))];
    this.resamplings = this.fields.map((field) => {
      const [theirs, ours] = [record.points.get(field) as PlanePoints, host.pointsOf(field)];
      const span: Axis = {
        basis: 'fourier',
        points: theirs.y.length,
        range: [theirs.y[0], theirs.y[0] + record.width],
      };
      return [
        resamplingMatrix(record.width ? span : undefined, ours.y),
        resamplingMatrix(axisThrough(theirs.z), ours.z),
      ];
    });
  }

  private planesAt(index: number): Float64Array[] {
    const { held, record } = this;
    const planes =
      held.get(index) ??
      this.fields.map((field, n) => {
        const [alongY, alongZ] = this.resamplings[n];
        return resamplePlane(
          record.read(field, index),
          (record.points.get(field) as PlanePoints).y.length,
          alongY,
          alongZ,
        );
      });
    held.delete(index);
    held.set(index, planes);
    for (const old of held.keys()) if (held.size > 3 * TIME_POINTS) held.delete(old);
    return planes;
  }

  private add(time: number, share: number, planes: Planes): void {
    const { times } = this.record;
    let [low, high] = [0, times.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (times[middle] <= time) low = middle;
      else high = middle;
    }
    const first = windowStart(times.length, low, TIME_POINTS);
    lagrangeWeights(times.subarray(first, first + TIME_POINTS), time).forEach((weight, offset) =>
      this.planesAt(first + offset).forEach((values, n) => {
        const plane = planes.get(this.fields[n]) as Float64Array;
        for (let i = 0; i < values.length; i++) plane[i] += share * weight * values[i];
      }),
    );
  }

  advance(time: number, _span: number, planes: Planes): void {
    const { times } = this.record;
    const { start = times[0], repeat } = this.settings.inflow?.record ?? {};
    const length = times[times.length - 1] - start;
    const lap = (1 - FADE) * length;
    const elapsed = repeat ? time % lap : time;
    const fresh = repeat && time >= lap ? Math.sin((Math.PI / 2) * Math.min(1, elapsed / (length - lap))) ** 2 : 1;
    this.add(start + elapsed, fresh, planes);
    if (fresh < 1) this.add(start + lap + elapsed, 1 - fresh, planes);
  }
}
