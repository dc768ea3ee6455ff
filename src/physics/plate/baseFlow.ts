/** The laminar layer that `[boundary_layer]` describes, as formulas. It depends on no solver. */
import { derivative } from '../../formula/derivative';
import {
  add,
  apply,
  constant,
  divide,
  evaluate,
  type Expression,
  lookup,
  multiply,
  negate,
  substitute,
  subtract,
  variable,
} from '../../formula/expression';
import { spline } from '../../formula/piecewise';
import type { Domain } from '../term';
import type { BoundaryLayer } from './keys';
import { similarity } from './similarity';

export interface PlateCase {
  readonly grid: Domain;
  readonly fluid: { readonly viscosity: number };
}

export interface LaminarLayer {
  /** u, v and w: solenoidal formulas of x and z where the layer grows in space, and otherwise of z and t. */
  readonly velocity: readonly Expression[];
  /** u is its derivative along z, and it is 0 at the wall. */
  readonly streamFunction: Expression;
  readonly freeStream: Expression;
  readonly displacementThickness: Expression;
  /** The x at which the similar layer has no thickness. */
  readonly leadingEdge: number;
}

/** The inflow is the start of the x axis, and the plate is the start of the z axis. */
export function laminarLayer(layer: BoundaryLayer, { grid, fluid }: PlateCase): LaminarLayer {
  const { exponent, free_stream_velocity: given } = layer;
  const { f, g, displacement } = similarity(exponent);
  const inflow = grid.x?.range[0] ?? 0;
  const x = {
    spatial: variable('x'),
    temporal: add(inflow, multiply(layer.reference_speed, variable('t'))),
    none: constant(inflow),
  }[layer.growth];
  const outer = 'kind' in given ? given : lookup(spline(given.x, given.u), variable('x'));
  const unit = layer.displacement_thickness / displacement;
  const distance = ((exponent + 1) * evaluate(outer, { x: inflow }) * unit ** 2) / (2 * fluid.viscosity);
  const power = (order: number): Expression =>
    order ? apply('power', add(1, divide(subtract(x, inflow), distance)), order) : constant(1);

  const freeStream = outer.kind === 'constant' ? multiply(outer, power(exponent)) : substitute(outer, { x });
  const length = multiply(unit, power((1 - exponent) / 2));
  const eta = divide(subtract(variable('z'), grid.z?.range[0] ?? 0), length);
  const streamFunction = multiply(freeStream, length, lookup(f, eta));
  return {
    velocity: [
      multiply(freeStream, lookup(f.slope(0), eta)),
      multiply(layer.spanwise_velocity, lookup(g, eta)),
      negate(derivative(streamFunction, 'x')),
    ],
    streamFunction,
    freeStream,
    displacementThickness: multiply(displacement, length),
    leadingEdge: inflow - distance,
  };
}
