/** Arrays on a mesh as variables of expressions. A stencil is an expression that reads them at shifted places. */
import { apply, type Expression, fold, lift, type Value, variable, variablesOf } from '../../formula/expression';
import { View } from '../../kernels/pass';

/** Along x, y and z. */
export type Triple = readonly [number, number, number];

/** A read of an array, so many points away along each axis. */
export interface Tap {
  readonly array: MeshArray;
  readonly shift: Triple;
}

const taps = new WeakMap<Expression, Tap>();
export const tapOf = (leaf: Expression): Tap | undefined => taps.get(leaf);
export const tapsIn = (values: readonly Value[]): Tap[] =>
  variablesOf(...values.map(lift)).flatMap((leaf) => taps.get(leaf) ?? []);

export class MeshArray {
  private readonly leaves = new Map<string, Expression>();

  constructor(
    /** A work array has none until its program is built. */
    public values: Float64Array,
    /** Where the point (0, 0) of this rank's first plane lies. */
    readonly origin: number,
    /** 0 along an axis on which the array does not vary. */
    readonly strides: Triple,
    /** Whether whoever sets it fills its halos too, as for coefficients. */
    readonly hasOwnHalos = false,
  ) {}

  get value(): Expression {
    return this.at([0, 0, 0]);
  }

  at(offsets: readonly number[]): Expression {
    const shift = this.strides.map((stride, axis) => (stride ? offsets[axis] : 0)) as unknown as Triple;
    let leaf = this.leaves.get(`${shift}`);
    if (!leaf) {
      this.leaves.set(`${shift}`, (leaf = variable('mesh')));
      taps.set(leaf, { array: this, shift });
    }
    return leaf;
  }

  /** `plane` counts from this rank's first. */
  index(i: number, j: number, plane: number): number {
    return this.origin + i * this.strides[0] + j * this.strides[1] + plane * this.strides[2];
  }

  /** For a pass whose tasks are the planes. */
  view([i, j, plane]: Triple = [0, 0, 0]): View {
    return new View(this.values, this.index(i, j, plane)).stepping(0, this.strides[2]);
  }
}

/** A function that replaces each read of an array in an expression. */
export function replacingTaps(replace: (tap: Tap) => Expression): (value: Value) => Expression {
  const visit = fold<Expression>(
    (leaf) => {
      const tap = taps.get(leaf);
      return tap ? replace(tap) : leaf;
    },
    (node, operands) => apply(node.kind, ...operands),
  );
  return (value) => visit(lift(value));
}

/** The value that an expression has `by` points further along an axis. */
export const shifted = (value: Value, axis: number, by: number): Expression =>
  by === 0 ? lift(value) : replacingTaps(({ array, shift }) => array.at(shift.with(axis, shift[axis] + by)))(value);
