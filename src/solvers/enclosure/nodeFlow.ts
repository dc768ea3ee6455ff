/** The flow at the nodes, where the physical terms, the history and the output see it. */
import { gradientOf } from '../../formula/derivative';
import { add, constant, type Expression, lift, multiply, select, type Value } from '../../formula/expression';
import { held } from '../../numerics/tensor/tensorGrid';
import { velocityGradient } from '../../physics/geometry';
import { givenComponents } from '../../physics/givenVelocity';
import { finiteSize } from '../../physics/scalarFormulas';
import { VELOCITY } from '../../physics/term';
import { lazily } from '../spectral/discretisation';
import { asGradient, binder, quantitiesIn, type Quantity, VORTICITY } from '../spectral/explicitTerms';
import { type Calculus, curlOfGradient } from './calculus';
import type { CornerFlow } from './cornerFlow';
import { type Field, type Formulas, NODES } from './mesh';
import type { Unknowns } from './unknowns';

const ZERO = constant(0);
const finite = (value: Expression): Expression => select(finiteSize(value), value, 0);

export class NodeFlow {
  private readonly fields = new Map<string, Field>();

  /** What the fields leave out. */
  readonly corners?: CornerFlow;

  /** The components named in `still` are taken as 0. Before the walls have moved, the flow is smooth only with its corners. */
  constructor(
    readonly calculus: Calculus,
    unknowns: Unknowns,
    private readonly formulas: Formulas,
    { still = [], isBeforeJumps = false }: { still?: readonly string[]; isBeforeJumps?: boolean } = {},
  ) {
    const { settings, centres } = calculus.mesh;
    this.corners = isBeforeJumps ? undefined : unknowns.corners;
    const merged = (name: string): Expression =>
      this.formula((isBeforeJumps && unknowns.corners?.fields.get(name)) || ZERO);
    for (const { name, value, place } of unknowns.all)
      this.fields.set(name, { value: still.includes(name) ? ZERO : add(value, merged(name)), place });
    givenComponents(settings)?.forEach((formula, i) =>
      this.fields.set(VELOCITY[i], { value: this.formula(formula), place: NODES }),
    );
    this.fields.set('p', { value: held(unknowns.pressure), place: centres });
  }

  readonly formula = (expression: Expression): Expression => this.formulas.bind(expression, NODES);

  /** Where it lives, and without the flow of the corners. */
  own(name: string): Field {
    return this.fields.get(name) as Field;
  }

  readonly smooth = (name: string): Expression => this.calculus.at(this.own(name), NODES, 'cubic');

  readonly field = (name: string): Expression =>
    add(this.smooth(name), this.formula(this.corners?.fields.get(name) ?? ZERO));

  /** Along x, y and z. */
  cornerGradient(name: string): Expression[] {
    return (this.corners?.gradients.get(name) ?? [ZERO, ZERO, ZERO]).map(this.formula);
  }

  readonly gradient = (name: string): Expression[] => {
    const given = givenComponents(this.calculus.mesh.settings)?.[VELOCITY.findIndex((component) => component === name)];
    if (!given) {
      const ofCorners = this.cornerGradient(name);
      return this.calculus
        .gradient({ value: this.smooth(name), place: NODES })
        .map((slope, axis) => add(slope, ofCorners[axis]));
    }
    // The shear of a wind such as z^0.2 is infinite on the ground, where it counts as 0.
    return gradientOf(given).map((slope, axis) =>
      this.formula(finite(multiply(slope, axis ? 1 : this.calculus.operators.overScale))),
    );
  };

  /** du_i/ds_j. */
  readonly velocityGradient = lazily((): Expression[][] => {
    const { mesh } = this.calculus;
    const slopes = VELOCITY.map(this.gradient);
    if (mesh.metric.spread.kind === 'constant') return slopes;
    return velocityGradient(VELOCITY.map(this.field), slopes, mesh.metric, (part) => mesh.table(part, NODES));
  });

  private quantity(name: Quantity): Expression {
    const gradient = asGradient(name);
    if (gradient) return this.gradient(gradient.field)[gradient.axis];
    return VORTICITY.includes(name)
      ? curlOfGradient(this.velocityGradient())[VORTICITY.indexOf(name)]
      : this.field(name);
  }

  /** Replaces the quantities of the terms by their values. */
  bind(value: Value): Expression {
    const names = quantitiesIn([lift(value)]);
    return binder(
      names,
      names.map((name) => this.quantity(name)),
    )(value);
  }
}
