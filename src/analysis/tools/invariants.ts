/**
 * The eigenvalues of the velocity gradient A solve s^3 + P s^2 + Q s + R = 0 (Chong, Perry and Cantwell 1990):
 * P = -tr A, Q = (P^2 - tr A^2)/2 and R = -det A. S and W are its symmetric and antisymmetric parts.
 */
import { AXES } from '../../case/axes';
import { VELOCITY } from '../../physics/term';
import type { Variable } from '../dataset';
import { result } from './region';
import { moments, type Reader, readFormulas, type Stream } from './stream';

/** By name: the description and the group of each mean. */
const INVARIANTS = new Map<string, readonly [string, string]>([
  ...['P', 'Q', 'R'].map((name) => [name, [`mean ${name}`, 'Mean invariants']] as const),
  ['Q_strain', ['mean Q of the strain', 'Strain and rotation']],
  ['R_strain', ['mean R of the strain', 'Strain and rotation']],
  ['Q_rotation', ['mean Q of the rotation', 'Strain and rotation']],
  ['focus_stretching', ['stable focus, stretching', 'Shares of the topologies']],
  ['focus_compressing', ['unstable focus, compressing', 'Shares of the topologies']],
  ['node_stable', ['stable node, saddle, saddle', 'Shares of the topologies']],
  ['node_unstable', ['unstable node, saddle, saddle', 'Shares of the topologies']],
]);
const NAMES = [...INVARIANTS.keys()];
const GRADIENT = VELOCITY.flatMap((component) => AXES.map((axis) => `d${component}_d${axis}`));

// prettier-ignore
function invariantsAt(gradient: readonly Float64Array[], n: number, into: Float64Array): void {
  const a = gradient[0][n], b = gradient[1][n], c = gradient[2][n];
  const d = gradient[3][n], e = gradient[4][n], f = gradient[5][n];
  const g = gradient[6][n], h = gradient[7][n], i = gradient[8][n];
  const xy = (b + d) / 2, xz = (c + g) / 2, yz = (f + h) / 2;
  const P = (into[0] = -(a + e + i));
  const Q = (into[1] = a * e + a * i + e * i - b * d - c * g - f * h);
  const R = (into[2] = -(a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)));
  into[3] = a * e + a * i + e * i - xy * xy - xz * xz - yz * yz;
  into[4] = -(a * e * i + 2 * xy * xz * yz - a * yz * yz - e * xz * xz - i * xy * xy);
  into[5] = Q - into[3];
  // The topology is that of the part of A without trace. A positive discriminant gives complex eigenvalues.
  const q = Q - (P * P) / 3, r = R - (P * Q) / 3 + (2 * P * P * P) / 27;
  into.fill(0, 6);
  into[(27 * r * r + 4 * q * q * q > 0 ? 6 : 8) + Number(r > 0)] = 1;
}

export const readInvariants: Reader = async (names, frame, selection) => {
  const gradient = await readFormulas(GRADIENT, frame, selection);
  const [places, point] = [names.map((name) => NAMES.indexOf(name)), new Float64Array(NAMES.length)];
  // Each point's gradient is read before its invariants take its place.
  const values = names.map((_, i) => gradient[i] ?? new Float64Array(gradient[0].length));
  for (let n = 0; n < gradient[0].length; n++) {
    invariantsAt(gradient, n, point);
    for (let i = 0; i < places.length; i++) values[i][n] = point[places[i]];
  }
  return values;
};

export async function meanInvariants(stream: Stream): Promise<Variable[]> {
  const mean = await moments(
    stream,
    NAMES.map((name) => [name]),
  );
  return [...INVARIANTS].map(([name, [label, group]]) =>
    result(/^[PQR]/.test(name) ? `${name}_mean` : name, stream.region.dimensions, mean(name), label, { group }),
  );
}
