/** A snapshot as a velocity file of SIMSON (Lundbladh et al. 1999, section 5.3), in this machine's byte order. */
import { writeFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { type Axis, AXES, coordinates, lengthOf } from '../../case/axes';
import type { Case } from '../../case/schema';
import { wallConditions } from '../../case/walls';
import { isZero } from '../../formula/expression';
import { interpolationMatrix } from '../../numerics/interpolation';
import { inflowOf } from '../../physics/inflow/keys';
import { layoutOf } from '../../physics/inflow/layout';
import { InputError } from '../../schema/problem';
import { bytesOf } from '../files';
import { loadLibraries } from '../foreign/libraries';
import { isSpatial } from '../foreign/simson/header';
import { axisOf } from '../savedAxes';
import type { Snapshot } from '../snapshot';

export interface SimsonOptions {
  /** SIMSON's `fltype`. By default that of the file that the snapshot came from, or the one that fits the walls. */
  readonly flowType?: number;
  readonly isSingle?: boolean;
  /** A SIMSON reads only files with as many scalars as it was compiled for. */
  readonly withScalars?: boolean;
}

/** Poiseuille flow between fixed walls, Couette flow between moving ones, and a boundary layer under a free top. */
function flowTypeOf(settings: Case | undefined): number {
  const layer = settings?.boundary_layer;
  if (settings && layer) {
    const kind = layer.spanwise_velocity ? 2 : layer.exponent ? 1 : 0;
    return layer.growth === 'spatial' ? 6 + kind : inflowOf(settings) ? 9 : [3, -1, -2][kind];
  }
  const walls = settings ? wallConditions(settings, 'u') : [];
  if (walls[1] && !walls[1].valueWeight) return 3;
  return walls.some(({ equals }) => !isZero(equals)) ? 2 : 1;
}

/** The reals that follow the flow type: the start and the length of the blending, the exponent and the sweep. */
function baseFlowReals(flowType: number, settings: Case | undefined, dstar: number): number[] {
  const { exponent = 0, spanwise_velocity: sweep = 0 } = settings?.boundary_layer ?? {};
  const blend = settings && layoutOf(settings)?.blend;
  const lengths = blend ? [blend.start - (settings.grid.x?.range[1] ?? 0), blend.length] : [0, 0];
  const reals = [...lengths.map((length) => length * dstar), exponent, 0 - sweep];
  return flowType < 0 ? reals.slice(2, 2 - flowType) : reals.slice(0, flowType >= 6 ? 4 : flowType >= 4 ? 2 : 0);
}

function writeRecord(descriptor: number, ...parts: readonly ArrayBufferView[]): void {
  const marker = Int32Array.of(parts.reduce((sum, { byteLength }) => sum + byteLength, 0));
  writeFileSync(descriptor, Buffer.concat([marker, ...parts, marker].map(bytesOf)));
}

function gridOf({ file, axes }: Snapshot): { x: Axis; y: Axis; z: Axis } {
  const [x, y, z] = AXES.map((name) => {
    const isPeriodic = axes.some((axis) => axis.name === name && axis.period);
    const axis = axisOf(file, name);
    if (name === 'z' ? !axis || isPeriodic : axis && !isPeriodic)
      throw new InputError(
        `${file.path} does not fit SIMSON, whose x and y are periodic and whose z lies between walls.`,
      );
    return axis ?? ({ basis: 'fourier', points: 1, range: [0, 2 * Math.PI] } as const);
  });
  return { x, y, z };
}

/** An odd number of points gains one, and heights that are not Chebyshev's are interpolated to those. */
export async function writeVelocityFile(
  descriptor: number,
  snapshot: Snapshot,
  settings: Case | undefined,
  options: SimsonOptions,
): Promise<void> {
  const { file, time, context } = snapshot;
  const { transforms } = await loadLibraries();
  const { x, y, z } = gridOf(snapshot);
  const viscosity = Number(file.attributes.viscosity ?? context.viscosity);
  if (!(viscosity > 0)) throw new InputError(`${file.path} has no viscosity, and SIMSON needs a Reynolds number.`);
  const flowType = options.flowType ?? Number(file.attributes.simson_flow_type ?? flowTypeOf(settings));
  const Reals = options.isSingle ? Float32Array : Float64Array;
  const even = (points: number): number => points + (points % 2);
  const [nx, nz, heights] = [even(x.points), y.points > 1 ? even(y.points) : 1, z.points];
  const scalars = options.withScalars
    ? context.fields.filter((name) => settings?.scalars.has(name) ?? !/^[uvwp]$/.test(name))
    : [];
  const prandtlOf = (name: string): number => viscosity / (settings?.scalars.get(name)?.diffusivity || viscosity);

  // Lengths and times are in half box heights.
  const dstar = 2 / lengthOf(z);
  const sizes = [lengthOf(x), lengthOf(y), time].map((size) => size * dstar);
  const rest = Reals.from([...sizes, 0, ...scalars.flatMap((name) => [prandtlOf(name), 0])]);
  writeRecord(descriptor, Reals.of(1 / (viscosity * dstar)), Int32Array.of(0), rest);
  writeRecord(descriptor, Int32Array.of(nx, heights, nz, 0));
  writeRecord(descriptor, Int32Array.of(flowType), Reals.of(dstar));
  const baseFlow = baseFlowReals(flowType, settings, dstar);
  if (baseFlow.length) writeRecord(descriptor, Reals.from(baseFlow));

  const toHeights = interpolationMatrix(z, coordinates({ basis: 'chebyshev', points: heights, range: z.range }));
  const slabs = Array.from({ length: nz }, () => new Reals(heights * nx));
  for (const name of ['u', 'w', 'v', ...scalars]) {
    for (const slab of slabs) slab.fill(0);
    // SIMSON's w is our -v. A spatial run starts its transform half a box along.
    const sign = name === 'v' ? -1 : 1;
    const oddSign = isSpatial(flowType) ? -sign : sign;
    for (const [height, weights] of context.fields.includes(name) ? toHeights.entries() : []) {
      const plane = new Float64Array(x.points * y.points);
      for (const [from, weight] of z.basis === 'chebyshev' ? [[height, 1]] : weights)
        file.read(name, [[from, from + 1]]).forEach((value, n) => (plane[n] += weight * value));
      const { re, im } = transforms.toModes(plane, x.points, y.points);
      slabs.forEach((slab, slot) => {
        if (2 * slot === nz) return;
        const mode = 2 * slot < nz ? slot : slot - nz;
        const [from, to] = [((y.points - mode) % y.points) * x.points, (heights - 1 - height) * nx];
        for (let k = 0; k < nx / 2; k++) {
          slab[to + 2 * k] = (k % 2 ? oddSign : sign) * re[from + k];
          slab[to + 2 * k + 1] = (k % 2 ? oddSign : sign) * im[from + k];
        }
      });
      await setImmediate();
    }
    for (const slab of slabs)
      for (let row = 0; row < slab.length; row += nx) writeRecord(descriptor, slab.subarray(row, row + nx));
  }
}
