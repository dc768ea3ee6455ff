/** The values on the four boundaries, and the balance of the flow through them. Every rank holds them whole. */
import { hasOpenTop } from '../../case/inflowKeys';
import { boundaryConditions } from '../../case/openBoundaries';
import type { WallCondition } from '../../case/walls';
import { derivative } from '../../formula/derivative';
import { dependsOn, type Expression, substitute } from '../../formula/expression';
import { planeSampler } from '../../formula/sample';
import type { SparseMatrix } from '../../kernels/linear';
import type { MeshArray } from '../../numerics/mesh/meshArray';
import { VELOCITY } from '../../physics/term';
import type { Inflow } from '../inflow/inflow';
import { balanceMass, bulkSpeed, convectOutflow, type Opening } from '../inflow/outflow';
import type { BoundedAxis } from './boundedAxis';
import { CENTRE } from './staggeredAxis';
import { locationOf, type StaggeredGrid } from './staggeredGrid';

/** One field on one boundary. */
interface Patch {
  readonly field: string;
  readonly axis: BoundedAxis;
  readonly side: number;
  /** Of the boundary point. */
  readonly index: number;
  readonly kind: 'formula' | 'inflow' | 'outflow' | 'open';
  readonly isNormal: boolean;
  /** The condition is that this row, times the line of values across the boundary, equals `values`. */
  readonly row: SparseMatrix[number];
  readonly formula: Expression;
  readonly values: Float64Array;
}

export class Boundaries {
  readonly formulas: Expression[];
  private readonly patches: Patch[];
  /** The patches of the velocity across a boundary, if that is given. */
  private readonly openings: Map<Patch, Opening>;
  private readonly steadyValues = new Map<Patch, Float64Array>();
  /** By field, if the inflow is one of planes. */
  readonly inletPlanes: Map<string, Float64Array>;
  private readonly exit?: Opening;
  private readonly inner: Float64Array[];

  constructor(
    private readonly grid: StaggeredGrid,
    private readonly inflow?: Inflow,
  ) {
    const {
      settings,
      mesh,
      axes: [x, y, z],
    } = grid;
    // Where two boundaries meet, the later one gives the value.
    this.patches = [z, x].flatMap((axis) =>
      [...grid.fields.keys()].flatMap((field) =>
        boundaryConditions(settings, field, axis === x ? 'x' : 'z').map((condition, side) =>
          this.patchOf(field, axis, side, condition),
        ),
      ),
    );
    this.formulas = this.patches.map(({ formula }) => formula);
    this.inletPlanes = new Map(
      this.patches.filter(({ kind }) => kind === 'inflow').map(({ field, values }) => [field, values]),
    );
    const [alongX, alongZ] = [x, z].map(({ widths }) => widths[CENTRE].map((width) => width / y.size));
    const areas = (axis: BoundedAxis): Float64Array =>
      Float64Array.from({ length: mesh.sliceLength(axis.direction) }, (_, n) =>
        axis === x ? alongZ[Math.floor(n / y.size)] : alongX[n % x.size],
      );
    this.openings = new Map(
      this.patches
        .filter(({ isNormal, kind }) => isNormal && kind !== 'open')
        .map((patch) => [patch, { velocity: patch.values, areas: areas(patch.axis), outward: 2 * patch.side - 1 }]),
    );
    this.exit = [...this.openings].find(([{ kind }]) => kind === 'outflow')?.[1];
    this.inner = [0, 1].map(() => new Float64Array(mesh.sliceLength(0)));
  }

  private patchOf(field: string, axis: BoundedAxis, side: number, condition: WallCondition): Patch {
    const { settings, mesh } = this.grid;
    const { direction } = axis;
    const [place, isNormal] = [locationOf(field)[direction], field === VELOCITY[direction]];
    const index = axis.end(place, side);
    const common = { field, axis, side, index, isNormal, formula: condition.equals };
    const values = new Float64Array(mesh.sliceLength(direction));
    if (direction === 0 && side === 0 && this.inflow?.fields.includes(field))
      return { ...common, values, kind: 'inflow', row: [[index, 1]] };
    if (direction === 0 && side === 1 && settings.boundaries.x_max.velocity === 'outflow')
      return { ...common, values, kind: 'outflow', row: [[index, 1]] };
    if (direction === 2 && side === 1 && isNormal && hasOpenTop(settings))
      return {
        ...common,
        values,
        kind: 'open',
        row: [
          [index, 1],
          [index - 1, -1],
        ],
      };
    const { valueWeight, gradientWeight } = condition;
    const slope = gradientWeight ? axis.slopeWeights(place, side) : [[index, 0]];
    const row = slope.map(([point, weight], n) => [point, gradientWeight * weight + (n ? 0 : valueWeight)] as const);
    return { ...common, values, kind: 'formula', row };
  }

  private sample({ field, axis, side }: Patch, formula: Expression, time: number): Float64Array {
    const { x, y, z } = this.grid.pointsAt(locationOf(field));
    const [at, flat] = [axis.axis.range[side], Float64Array.of(0)];
    if (axis.direction === 2) return planeSampler(substitute(formula, { t: time, z: at }), { x, y, z: flat })(0);
    const sampler = planeSampler(substitute(formula, { t: time, x: at }), { x: flat, y, z });
    const values = new Float64Array(y.length * z.length);
    z.forEach((_, k) => values.set(sampler(k), k * y.length));
    return values;
  }

  /** A Fourier span has no derivative of its zigzag, so no pressure could carry a zigzag of flow away. */
  private removeZigzag({ axis, values }: Patch): void {
    const [x, { size }] = this.grid.axes;
    if (!x.isCompact || size % 2) return;
    const [stride, gap] = axis === x ? [1, size] : [x.size, 1];
    for (let line = 0; line < values.length / size; line++) {
      let sum = 0;
      for (let j = 0; j < size; j++) sum += (j % 2 ? -1 : 1) * values[line * gap + j * stride];
      for (let j = 0; j < size; j++) values[line * gap + j * stride] -= ((j % 2 ? -1 : 1) * sum) / size;
    }
  }

  private convect({ field, axis, index, values }: Patch, travel: number): void {
    const [array, points] = [this.grid.array(field), axis.points[locationOf(field)[0]]];
    const read = (depth: number): Float64Array =>
      this.grid.mesh.readSlice(array, 0, index - depth, depth ? this.inner[depth - 1] : values);
    convectOutflow(read, [points[index] - points[index - 1], points[index] - points[index - 2]], travel, values);
  }

  /** Finds the values at `time`, which is `span` after that of the fields. With no span, the exit is given its share of the flow. */
  advance(time: number, span: number): void {
    const { settings, mesh } = this.grid;
    for (const plane of this.inletPlanes.values()) plane.fill(0);
    this.inflow?.advance(time, span, this.inletPlanes);
    let speed = settings.outflow?.speed;
    for (const patch of this.patches) {
      const { kind, formula, values, field, index } = patch;
      if (kind === 'outflow') {
        if (patch.isNormal && speed === undefined) mesh.readSlice(this.grid.array(field), 0, index, values);
        this.convect(patch, span * (speed ??= bulkSpeed(this.exit as Opening)));
      }
      if (kind !== 'formula' && kind !== 'inflow') continue;
      const given = this.steadyValues.get(patch) ?? this.sample(patch, formula, time);
      if (!dependsOn(formula, 't')) this.steadyValues.set(patch, given);
      if (kind === 'formula') values.set(given);
      else for (let n = 0; n < values.length; n++) values[n] += given[n];
    }
    this.balance(span === 0);
  }

  /** An open top lets out whatever the rest lets in. */
  private balance(isStart: boolean): void {
    for (const patch of this.openings.keys()) this.removeZigzag(patch);
    if (!hasOpenTop(this.grid.settings) || (isStart && this.exit)) balanceMass([...this.openings.values()], this.exit);
  }

  /** The rows of a field's conditions along z, by the index of their boundary points. */
  rowsAlongZ(field: string): Map<number, SparseMatrix[number]> {
    return new Map(this.alongZ(field).map(({ index, row }) => [index, row]));
  }

  /** Puts the right sides of those rows into an array. That of an open top comes with the array. */
  setRightSides(field: string, array: MeshArray): void {
    for (const { index, values, kind } of this.alongZ(field))
      if (kind !== 'open') this.grid.mesh.writeSlice(array, 2, index, values);
  }

  private alongZ(field: string): Patch[] {
    return this.patches.filter((patch) => patch.field === field && patch.axis.direction === 2);
  }

  /** Sets boundary points from their conditions: those of the flow through the boundaries, or all the others. */
  impose(which: 'normal' | 'others'): void {
    const { mesh } = this.grid;
    for (const { field, axis, index, row, values: given, kind, isNormal } of this.patches) {
      if (kind === 'open' || isNormal !== (which === 'normal')) continue;
      const array = this.grid.array(field);
      const { values, strides } = array;
      const [[, own], ...inner] = row;
      if (inner.length === 0 && own === 1) mesh.writeSlice(array, axis.direction, index, given);
      else
        mesh.forSlice(array, axis.direction, index, (at, n) => {
          let rest = given[n];
          for (const entry of inner) rest -= entry[1] * values[at + (entry[0] - index) * strides[axis.direction]];
          values[at] = rest / own;
        });
    }
  }

  /** Puts the acceleration through the boundaries into the tendencies of u, v and w. It is 0 where no formula gives it. */
  setAccelerations(time: number, tendencies: readonly MeshArray[]): void {
    for (const patch of this.openings.keys()) {
      const rates = this.sample(patch, derivative(patch.formula, 't'), time);
      patch.values.set(rates.map((rate) => (Number.isFinite(rate) ? rate : 0)));
    }
    this.balance(true);
    for (const { axis, index, values } of this.openings.keys())
      this.grid.mesh.writeSlice(tendencies[axis.direction], axis.direction, index, values);
  }
}
