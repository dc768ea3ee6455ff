/** Takes every line of a mesh along one axis through an operator, two vectors of lines at a time. */
import { type Pair, Pass, View } from '../../kernels/pass';
import { copyRows } from '../../kernels/realRows';
import { evenlySpaced, interleaved, type Lines } from '../../kernels/transforms';
import { Share } from '../decomposition';
import type { Mesh } from './mesh';
import type { MeshArray } from './meshArray';

/**
 * Writes every point of the target, which may be the source. The two parts of each are separate real lines.
 * Along z, `sheetAt` gives the two vectors of a sheet of coefficients that belong to these lines.
 */
export type LineOperator = (pass: Pass, source: Lines, target: Lines, sheetAt: (sheet: MeshArray) => Pair) => void;

export interface LineJob {
  readonly axis: number;
  readonly operator: LineOperator;
  readonly source: MeshArray;
  readonly target: MeshArray;
}

function noSheet(): never {
  throw new RangeError('Only lines along z have one coefficient of a sheet each');
}

/** Whether the lines of each plane of z make a task. Otherwise the job needs a pass of its own. */
export const liesInPlanes = (mesh: Mesh, axis: number): boolean => axis === 1 || (axis === 0 && mesh.size[1] > 1);

/** Rows are turned into a tile, so that each lies in a lane. `across` is the axis along which they follow each other. */
function emitRows(pass: Pass, mesh: Mesh, job: LineJob, level: number, across: number, total: number): void {
  const group = 2 * pass.lanes;
  const stride = job.source.strides[across];
  const [from, to] = [job.source, job.target].map((array) => {
    const start = level ? array.view() : new View(array.values, array.origin);
    return { first: start.stepping(level, group * stride), stride, level, total };
  });
  const tile = pass.scratch(group * mesh.rowLength);
  const lines = { ...interleaved(pass, tile), offsets: evenlySpaced(mesh.size[0], group) };
  copyRows(pass, 'into tile', from, mesh.rowLength, tile);
  job.operator(pass, lines, lines, noSheet);
  copyRows(pass, 'out of tile', to, mesh.rowLength, tile);
}

/** Into a pass whose tasks are the planes. */
export function emitPlaneLines(pass: Pass, mesh: Mesh, job: LineJob): void {
  const [group, rows] = [2 * pass.lanes, mesh.size[1]];
  if (job.axis === 0) return pass.loop(Math.ceil(rows / group), (level) => emitRows(pass, mesh, job, level, 1, rows));
  pass.loop(mesh.rowLength / group, (level) => {
    const [source, target] = [job.source, job.target].map((array) => ({
      ...interleaved(pass, array.view().stepping(level, group)),
      offsets: evenlySpaced(rows, mesh.rowLength),
    }));
    job.operator(pass, source, target, noSheet);
  });
}

const exchanges = new WeakMap<Mesh, Float64Array>();

/** With several ranks, each takes a share of the columns, whole, and hands the results back. */
function compileColumns(mesh: Mesh, { operator, source, target }: LineJob): () => void {
  const { kernels, world, planes } = mesh;
  const group = 2 * kernels.lanes;
  const groups = new Share((mesh.rowLength * mesh.size[1]) / group, world);
  const pass = new Pass(kernels, groups.count);
  const linesIn = (values: Float64Array, start: number, offsets: number[]): Lines => ({
    ...interleaved(pass, new View(values, start).stepping(0, group)),
    offsets,
    ahead: group,
  });
  const sheetAt = ({ values, origin }: MeshArray): Pair => linesIn(values, origin + groups.first * group, []);
  if (world.size === 1) {
    const offsets = evenlySpaced(planes.total, mesh.planeLength);
    const [from, to] = [source, target].map(({ values, origin }) => linesIn(values, origin, offsets));
    operator(pass, from, to, sheetAt);
    return pass.build();
  }
  const width = groups.most * group;
  const part = planes.most * width;
  const buffer = exchanges.get(mesh) ?? kernels.allocate(world.size * part);
  exchanges.set(mesh, buffer);
  const offsets = Array.from({ length: planes.total }, (_, k) => planes.offset(k, width, part));
  if (groups.count) operator(pass, linesIn(buffer, 0, offsets), linesIn(buffer, 0, offsets), sheetAt);
  const run = groups.count ? pass.build() : undefined;
  const piecesOf = (array: MeshArray): Float64Array[][] =>
    Array.from({ length: world.size * planes.count }, (_, n) => {
      const [rank, plane] = [n % world.size, Math.floor(n / world.size)];
      const { first, count } = groups.of(rank);
      return [
        array.values.subarray(array.index(first * group, 0, plane)).subarray(0, count * group),
        buffer.subarray(rank * part + plane * width).subarray(0, count * group),
      ];
    });
  const [outward, homeward] = [source, target].map(piecesOf);
  return () => {
    for (const [own, travelling] of outward) travelling.set(own);
    world.transpose(buffer);
    run?.();
    world.transpose(buffer);
    for (const [own, travelling] of homeward) own.set(travelling);
  };
}

/** Collective. For a job that does not lie in planes. */
export function compileLines(mesh: Mesh, job: LineJob): () => void {
  if (job.axis === 2) return compileColumns(mesh, job);
  const pass = new Pass(mesh.kernels, Math.ceil(mesh.planes.count / (2 * mesh.kernels.lanes)));
  emitRows(pass, mesh, job, 0, 2, mesh.planes.count);
  return pass.build();
}
