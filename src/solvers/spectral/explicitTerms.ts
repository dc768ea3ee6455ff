/** Gathers what the physical terms add to the equations, as expressions on a tile of the grid. */
import { AXES } from '../../case/axes';
import { isSetDirectly } from '../../case/givenFields';
import type { Case } from '../../case/schema';
import {
  add,
  constant,
  type Expression,
  lift,
  substitute,
  type Value,
  variable,
  variablesOf,
} from '../../formula/expression';
import { terms as allTerms } from '../../physics';
import { givenComponents } from '../../physics/givenVelocity';
import { type Equations, type Flow, type Term, VELOCITY } from '../../physics/term';

/** A field or, with a space in front that no scalar's name has, a component of the vorticity or of a gradient. */
export type Quantity = string;
export const VORTICITY: readonly Quantity[] = [' vorticity x', ' vorticity y', ' vorticity z'];

const GRADIENT = /^ gradient ([012]) (.*)$/s;
export const gradientOf = (field: string, axis: number): Quantity => ` gradient ${axis} ${field}`;

/** The field and the axis of a quantity that is a derivative. */
export function asGradient(name: Quantity): { field: string; axis: number } | undefined {
  const match = GRADIENT.exec(name);
  return match ? { field: match[2], axis: Number(match[1]) } : undefined;
}

const PREFIX = 'flow:';
export const quantity = (name: Quantity): Expression => variable(PREFIX + name);

export const gradientQuantities = ({ grid }: Case, field: string): Expression[] =>
  AXES.map((name, axis) => (grid[name] ? quantity(gradientOf(field, axis)) : constant(0)));

export class ExplicitTerms implements Equations {
  readonly sources = new Map<string, Expression>();
  readonly jumps = new Map<string, Expression>();
  readonly fluxes = new Map<string, Expression[]>();
  /** The parts of the sources whose plane means are taken out. */
  readonly meanFree = new Map<string, Expression>();
  frequency = 0;
  pressureExcess: Expression = constant(0);
  acceleration: Expression = constant(0);
  relaxation: Expression = constant(0);
  diffusivity: Expression[] = AXES.map(() => constant(0));
  /** The velocity that carries the fields. */
  carrier = VELOCITY.map(quantity);

  constructor(settings: Case, family: Pick<Flow, 'hydrostaticPart' | 'formula'>, terms: readonly object[] = allTerms) {
    this.carrier = givenComponents(settings)?.map(family.formula) ?? this.carrier;
    const flow: Flow = {
      ...family,
      velocity: this.carrier,
      vorticity: VORTICITY.map(quantity),
      field: quantity,
      gradient: (field) => gradientQuantities(settings, field),
      isLowOrder: settings.grid.z?.basis === 'second-order',
    };
    for (const term of terms as readonly Term[]) term.apply(settings, flow, this);
    for (const parts of [this.sources, this.jumps, this.fluxes, this.meanFree])
      for (const field of parts.keys()) if (isSetDirectly(settings, field)) parts.delete(field);
    if (settings.given_velocity) this.pressureExcess = constant(0);
  }

  addSource(field: string, source: Value): void {
    this.sources.set(field, add(this.sources.get(field) ?? 0, source));
  }

  addJump(field: string, change: Value): void {
    this.jumps.set(field, add(this.jumps.get(field) ?? 0, change));
  }

  addFlux(field: string, flux: readonly Value[]): void {
    this.fluxes.set(
      field,
      flux.map((component, i) => add(this.fluxes.get(field)?.[i] ?? 0, component)),
    );
  }

  addToPressure(excess: Value): void {
    this.pressureExcess = add(this.pressureExcess, excess);
  }

  addFrequency(frequency: number): void {
    this.frequency += frequency;
  }

  addAcceleration(magnitude: Value): void {
    this.acceleration = add(this.acceleration, magnitude);
  }

  addRelaxation(rate: Value): void {
    this.relaxation = add(this.relaxation, rate);
  }

  addDiffusivity(diffusivity: readonly Value[]): void {
    this.diffusivity = this.diffusivity.map((component, i) => add(component, diffusivity[i]));
  }

  addDrift(velocity: readonly Value[]): void {
    this.carrier = this.carrier.map((component, i) => add(component, velocity[i]));
  }

  removePlaneMean(field: string, source: Value): void {
    this.meanFree.set(field, add(this.meanFree.get(field) ?? 0, source));
  }
}

/** The quantities that the expressions need on the grid. */
export function quantitiesIn(expressions: readonly Expression[]): Quantity[] {
  const names = variablesOf(...expressions).map(({ name }) => name);
  return [...new Set(names.filter((name) => name.startsWith(PREFIX)).map((name) => name.slice(PREFIX.length)))];
}

/** Replaces each quantity by its values. */
export function binder(quantities: readonly Quantity[], values: readonly Value[]): (value: Value) => Expression {
  const table = Object.fromEntries(quantities.map((name, i) => [PREFIX + name, values[i]]));
  return (value) => substitute(lift(value), table);
}
