/** Users' formulas of x, y, z and t as expressions on a mesh. */
import { apply, type Expression, fold, substitute, variablesOf } from '../../formula/expression';
import { planeSampler, type SampleGrid } from '../../formula/sample';
import type { Mesh } from './mesh';
import type { MeshArray } from './meshArray';

const COORDINATES = ['x', 'y', 'z', 't'];

/** Sets an array to a formula of x, y and z, at the given coordinates of the mesh's points. */
export function sampleInto(mesh: Mesh, array: MeshArray, formula: Expression, points: SampleGrid): MeshArray {
  const [x, y, z] = [points.x, points.y, points.z].map((along, axis) =>
    array.strides[axis] ? along : along.subarray(0, 1),
  );
  const sample = planeSampler(formula, { x, y, z });
  let [sampled, plane]: [number, Float64Array] = [-1, x];
  return mesh.fill(array, (i, j, k) => {
    if (k !== sampled) plane = sample((sampled = k));
    return plane[j * x.length + i];
  });
}

/**
 * Only the parts of a formula that vary both in time and throughout space are left to the kernels. The rest are
 * tables: by z, or by x and y, or, if they are steady, at every point.
 */
export class MeshFormulas {
  private readonly updates: ((time: number) => void)[] = [];
  private readonly known = new Map<SampleGrid, Map<Expression, Expression>>();
  private time = 0;

  constructor(private readonly mesh: Mesh) {}

  setTime(time: number): void {
    if (time !== this.time) for (const update of this.updates) update(time);
    this.time = time;
  }

  /** Other variables stay as they are. Give the same `points` again, and the tables are shared. */
  at(formula: Expression, points: SampleGrid): Expression {
    const known = this.known.get(points) ?? new Map<Expression, Expression>();
    this.known.set(points, known);
    const tabulate = (part: Expression, array: MeshArray, isSteady: boolean): Expression => {
      const update = (t: number): void => void sampleInto(this.mesh, array, substitute(part, { t }), points);
      update(this.time);
      if (!isSteady) this.updates.push(update);
      return array.value;
    };
    const translate = (part: Expression, operands: (() => Expression)[]): Expression => {
      const names = variablesOf(part).map(({ name }) => name);
      const [isLevel, isSteady] = [!names.includes('x') && !names.includes('y'), !names.includes('t')];
      const withOperands = (): Expression =>
        'operands' in part ? apply(part.kind, ...operands.map((operand) => operand())) : part;
      if (names.length === 0 || names.some((name) => !COORDINATES.includes(name))) return withOperands();
      if (isLevel) return tabulate(part, this.mesh.column(), isSteady);
      if (!names.includes('z')) return tabulate(part, this.mesh.sheet(), isSteady);
      return isSteady ? tabulate(part, this.mesh.array(), true) : withOperands();
    };
    const deferred =
      (part: Expression, operands: (() => Expression)[] = []) =>
      (): Expression => {
        if (!known.has(part)) known.set(part, translate(part, operands));
        return known.get(part) as Expression;
      };
    return fold<() => Expression>(deferred, deferred)(formula)();
  }
}
