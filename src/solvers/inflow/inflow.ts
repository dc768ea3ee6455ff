/** Sources of inlet planes. They know nothing of the solver but where its points lie. */
import { inletLayer } from '../../case/inflowKeys';
import type { Case } from '../../case/schema';
import { uniformStream } from '../../numerics/random';
import { VELOCITY } from '../../physics/term';
import { type PlaneRecord, RecordedInflow } from './recorded';
import { Recycling } from './recycling';
import { SyntheticTurbulence } from './synthetic';

/** Where a field is held on a plane across x. y is periodic and even; values go y fastest. */
export interface PlanePoints {
  readonly y: Float64Array;
  readonly z: Float64Array;
}

/** By field. An array may be longer than its points need. */
export type Planes = ReadonlyMap<string, Float64Array>;

export interface InflowHost {
  pointsOf(field: string): PlanePoints;
  /** Collective. Writes the present values at x, on every rank. */
  sample(field: string, x: number, plane: Float64Array): void;
}

export interface Inflow {
  readonly fields: readonly string[];
  /** All that a resume needs, the same on every rank. */
  readonly state: ReadonlyMap<string, Float64Array>;
  /** Collective. Writes into planes of zeros the inlet at `time`, which is `span` after the time of the host's fields. The span is 0 at the start. */
  advance(time: number, span: number, planes: Planes): void;
}

/** Ferrante and Elghobashi's two stages: synthetic turbulence, and then recycling. Either may be left out. */
function turbulentInflow(settings: Case, host: InflowHost): Inflow | undefined {
  const [{ inflow, grid }, layer] = [settings, inletLayer(settings)];
  if (!inflow || !layer) return undefined;
  const wall = grid.z?.range[0] ?? 0;
  const points = VELOCITY.map((name) => host.pointsOf(name));
  const mean = points[0].z.map((z) => layer.velocity(z - wall));
  const synthetic = inflow.synthetic && new SyntheticTurbulence(settings, inflow.synthetic, layer, points);
  const recycling = inflow.recycling && new Recycling(inflow, inflow.recycling, host, wall);
  return {
    fields: VELOCITY,
    state: recycling?.state ?? new Map(),
    advance(time, span, planes) {
      const velocity = VELOCITY.map((name) => planes.get(name) as Float64Array);
      if (span > 0) recycling?.observe(time, span);
      if (recycling && time > recycling.start) return recycling.write(velocity);
      synthetic?.write(time, velocity);
      for (let n = 0; n < mean.length * points[0].y.length; n++)
        velocity[0][n] += mean[Math.floor(n / points[0].y.length)];
    },
  };
}

/** Undefined if the case's inflow is a formula. `record` must be given if the case names one. */
export const createInflow = (settings: Case, host: InflowHost, record?: PlaneRecord): Inflow | undefined =>
  record ? new RecordedInflow(settings, record, host) : turbulentInflow(settings, host);

/** The share of the fluctuations, or without any of the speed, that the start adds as white noise. */
const NOISE = 0.1;

/**
 * The start of a run with such an inflow, as a function of a point's indices: the first plane copied along x, with
 * noise (Ferrante and Elghobashi 2004). Recycling alone has no fluctuations yet, and takes Lund's noise within the layer.
 */
export function inflowStart(
  { inflow, grid }: Case,
  field: string,
  { y, z }: PlanePoints,
  plane: Float64Array,
): (i: number, j: number, k: number) => number {
  const component = (VELOCITY as readonly string[]).indexOf(field);
  const means = z.map((_, k) => plane.subarray(k * y.length, (k + 1) * y.length).reduce((a, b) => a + b) / y.length);
  const isPlain = inflow?.recycling && !inflow.synthetic;
  return (i, j, k) => {
    if (k >= z.length) return 0;
    const value = plane[k * y.length + j];
    const isWithin = isPlain && z[k] - (grid.z?.range[0] ?? 0) < inflow.thickness;
    const size = component < 0 ? 0 : isWithin ? inflow.free_stream : value - means[k];
    return value + NOISE * size * (2 * uniformStream(inflow?.synthetic?.seed ?? 1, component, i, j, k)() - 1);
  };
}
