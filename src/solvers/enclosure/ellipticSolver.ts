/** (shift - Ax - Ay - Az) f = r by diagonalising the operator of each axis: two matrix products along each. */
import type { Matrix } from 'ml-matrix';
import { AXES, highestMode, lowestWavenumber } from '../../case/axes';
import type { WallCondition } from '../../case/walls';
import {
  add,
  constant,
  divide,
  type Expression,
  isZero,
  multiply,
  select,
  square,
  substitute,
  subtract,
  type Value,
} from '../../formula/expression';
import { periodicSynthesis } from '../../numerics/tensor/axisOperators';
import type { Diagonalised, Diagonaliser, EndRow } from '../../numerics/tensor/diagonalisation';
import { isIdentity } from '../../numerics/tensor/matrices';
import { waveOf } from '../../numerics/tensor/series';
import { held, type Program } from '../../numerics/tensor/tensorGrid';
import { InputError } from '../../schema/problem';
import type { Mesh, Place } from './mesh';

export interface AxisProblem {
  /** Along a periodic axis, a multiple of the second derivative. */
  readonly operator: Matrix | number;
  /** An end with no condition obeys the equation. */
  readonly conditions: readonly (WallCondition | undefined)[];
}

export interface End {
  readonly axis: number;
  readonly side: number;
  readonly condition: WallCondition;
}

/** Where the conditions of x and z meet. That of one axis holds: the point is its right side, less these of the line. */
interface Corner {
  readonly at: number;
  readonly weight: number;
  readonly offsets: Int32Array;
  readonly weights: Float64Array;
  datum: number;
}

/** A slope at one corner weighs the far corner too, by about 1/N². Each sweep gains the square of that. */
const CORNER_SWEEPS = 3;

export class EllipticSolver {
  /** 1 where the equation holds. */
  readonly interior: Expression;
  /** The same as a formula. */
  readonly interiorFormula: Expression;
  /** The right sides of the conditions, as a formula of x, y, z and t that is 0 elsewhere. */
  readonly wallFormula: Expression;
  private readonly systems: readonly (Diagonalised | undefined)[];
  private readonly ends: readonly End[];
  private readonly corners: Corner[] = [];
  /** Of the eigenvalues, as the first solve needs them. */
  private tables?: Expression;

  /** A given value wins a corner. Between two, or none, the condition of the axis `preferred` does. */
  constructor(
    private readonly mesh: Mesh,
    readonly place: Place,
    private readonly problems: readonly (AxisProblem | undefined)[],
    diagonaliser: Diagonaliser,
    private readonly preferred = 2,
  ) {
    this.systems = problems.map((problem, axis) => {
      if (typeof problem?.operator === 'number') return this.waves(axis, problem.operator);
      return (
        problem &&
        diagonaliser.diagonalise(
          problem.operator,
          [0, 1].map((side) => this.endRow(axis, side)),
        )
      );
    });
    if (this.systems.filter((system) => system?.coupling).length > 1)
      throw new InputError(
        'The operators along both x and z have complex eigenvalues. Give one of them another basis.',
      );
    this.ends = problems
      .flatMap((problem, axis) =>
        (problem?.conditions ?? []).flatMap((condition, side) => (condition ? [{ axis, side, condition }] : [])),
      )
      .sort((a, b) => this.rank(a.axis, a.side) - this.rank(b.axis, b.side));
    this.interiorFormula = subtract(
      1,
      this.onEnds(() => 1),
    );
    this.interior = mesh.table(this.interiorFormula, place);
    this.wallFormula = this.onEnds(({ axis, side, condition }) =>
      substitute(condition.equals, { [AXES[axis]]: mesh.axes[axis]?.axis.range[side] ?? 0 }),
    );
    for (const x of this.ends)
      for (const z of this.ends) if (x.axis === 0 && z.axis === 2) this.addCorners(x.side, z.side);
  }

  /** A formula that has these values where each end's condition holds, and is 0 elsewhere. */
  onEnds(valueAt: (end: End) => Value): Expression {
    return this.ends.reduce<Expression>((rest, end) => {
      const value = valueAt(end);
      return isZero(value) && isZero(rest) ? rest : select(this.mesh.atEnd(end.axis, end.side), value, rest);
    }, constant(0));
  }

  private rank(axis: number, side: number): number {
    return 2 * Number(this.problems[axis]?.conditions[side]?.gradientWeight === 0) + Number(axis === this.preferred);
  }

  private endRow(axis: number, side: number): EndRow {
    const [condition, site] = [this.problems[axis]?.conditions[side], this.mesh.site(axis, this.place)];
    if (!condition || !site) return undefined;
    const end = side * (site.points.length - 1);
    return site.endSlopes[side].map(
      (entry, j) => condition.gradientWeight * entry + (j === end ? condition.valueWeight : 0),
    );
  }

  private waves(index: number, factor: number): Diagonalised | undefined {
    const operators = this.mesh.axes[index];
    if (!operators) return undefined;
    const { axis, nodes } = operators;
    return {
      forward: operators.analysis(),
      backward: periodicSynthesis(axis, nodes.points, highestMode(axis, this.mesh.settings.grid)),
      eigenvalues: nodes.points.map((_, mode) => -factor * (waveOf(mode) * lowestWavenumber(axis)) ** 2),
    };
  }

  private addCorners(xSide: number, zSide: number): void {
    const [counts, { strides }] = [this.mesh.counts(this.place), this.mesh.grid];
    const [axis, side] = this.rank(0, xSide) > this.rank(2, zSide) ? [0, xSide] : [2, zSide];
    const [row, end] = [this.endRow(axis, side) as number[], side * (counts[axis] - 1)];
    const others = [...row.keys()].filter((j) => j !== end && row[j]);
    const offsets = Int32Array.from(others, (j) => (j - end) * strides[axis]);
    const weights = Float64Array.from(others, (j) => row[j]);
    for (let j = 0; j < counts[1]; j++) {
      const at = xSide * (counts[0] - 1) + j * strides[1] + zSide * (counts[2] - 1) * strides[2];
      this.corners.push({ at, weight: row[end], offsets, weights, datum: 0 });
    }
  }

  /** Less the sum of the eigenvalues in the slots of modes; not a number in those of conditions. */
  private stiffnessAt(index: readonly number[]): number {
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) sum -= this.systems[axis]?.eigenvalues[index[axis]] ?? 0;
    return sum;
  }

  /** Without a shift, and with gradients given all round, the constant is no part of the solution. */
  get isSingular(): boolean {
    return this.ends.every(({ condition }) => !condition.valueWeight);
  }

  private inverses(): Expression {
    const { isSingular } = this;
    const constants = this.systems.map((system) => {
      const sizes = [...(system?.eigenvalues ?? [0])].map((value) =>
        Number.isNaN(value) ? Infinity : Math.abs(value),
      );
      return sizes.indexOf(Math.min(...sizes));
    });
    return this.mesh.byIndex(this.place, (index) => {
      const stiffness = this.stiffnessAt(index);
      if (Number.isNaN(stiffness)) return 1;
      return isSingular && index.every((slot, axis) => slot === constants[axis]) ? 0 : 1 / stiffness;
    });
  }

  private divided(program: Program, modes: Expression, shift: Value | undefined): Expression {
    const { mesh, place } = this;
    if (shift === undefined) return multiply(modes, (this.tables ??= this.inverses()));
    this.tables ??= mesh.byIndex(place, (index) => this.stiffnessAt(index) || 0);
    const diagonal = add(shift, this.tables);
    const axis = this.systems.findIndex((system) => system?.coupling);
    const coupling = this.systems[axis]?.coupling;
    if (!coupling) return divide(modes, select(this.interior, diagonal, 1));
    // With J the coupling, (d - J)(d + J) = d^2 + b^2.
    const squares = coupling.to2DArray().map((row) => Math.hypot(...row) ** 2);
    const norm = add(
      square(diagonal),
      mesh.byIndex(place, (index) => squares[index[axis]]),
    );
    return select(
      this.interior,
      divide(add(multiply(diagonal, modes), program.along(axis, coupling, modes)), norm),
      modes,
    );
  }

  /** `walls` holds the right sides of the conditions. A solver is used always with a shift, or always without. */
  solve(program: Program, rightSide: Value, walls: Value, target: Float64Array, shift?: Value): void {
    const stages = (which: 'forward' | 'backward'): [number, Matrix][] =>
      this.systems.flatMap((system, axis) =>
        system && !isIdentity(system[which]) ? [[axis, system[which]] as [number, Matrix]] : [],
      );
    program.scope(() => {
      let [present, spare] = [program.scratch(), program.scratch()];
      const transform = ([axis, matrix]: [number, Matrix], to = spare): void => {
        program.along(axis, matrix, held(present), to);
        [present, spare] = [to, present];
      };
      const [{ corners }, given] = [this, present];
      program.assign([[given, select(this.interior, rightSide, walls)]]);
      if (corners.length)
        program.call(() => {
          for (const corner of corners) {
            corner.datum = given[corner.at];
            given[corner.at] = 0;
          }
        });
      for (const stage of stages('forward')) transform(stage);
      const back = stages('backward');
      program.assign([[back.length ? present : target, this.divided(program, held(present), shift)]]);
      back.forEach((stage, i) => transform(stage, i === back.length - 1 ? target : spare));
      if (corners.length)
        program.call(() => {
          for (let n = 0; n < CORNER_SWEEPS * corners.length; n++) {
            const { at, weight, offsets, weights, datum } = corners[n % corners.length];
            let rest = datum;
            for (let j = 0; j < offsets.length; j++) rest -= weights[j] * target[at + offsets[j]];
            target[at] = rest / weight;
          }
        });
    });
  }
}
