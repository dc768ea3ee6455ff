/** The conditions on all four boundaries of a flow with an inflow, a laminar layer or an open top. */
import { derivative } from '../formula/derivative';
import { add, constant, type Expression } from '../formula/expression';
import { laminarLayer } from '../physics/plate/baseFlow';
import { VELOCITY } from '../physics/term';
import type { Case } from './schema';
import { type BoundedAxisName, gradient, value, type WallCondition, wallConditions } from './walls';

export const laminarVelocity = (settings: Case): readonly Expression[] | undefined =>
  settings.boundary_layer && laminarLayer(settings.boundary_layer, settings).velocity;

/** At an inflow of planes, this is what is added to them. */
export function boundaryConditions(settings: Case, field: string, across: BoundedAxisName): WallCondition[] {
  const { boundaries, inflow, open_top: open, boundary_layer: layer } = settings;
  const [lower, upper] = wallConditions(settings, field, across);
  const component = VELOCITY.findIndex((name) => name === field);
  if (component < 0) return [lower, upper];
  const laminar = laminarVelocity(settings)?.[component] ?? constant(0);
  if (across === 'x')
    return [
      boundaries.x_min.velocity === 'inflow' ? value(add(laminar, inflow?.added[VELOCITY[component]] ?? 0)) : lower,
      upper,
    ];
  if (open) return [lower, field === 'u' ? value(constant(open.free_stream)) : gradient()];
  if (!layer || layer.top === 'wall') return [lower, upper];
  // The suction through the top is what imposes the pressure gradient, so w is always given.
  return [lower, layer.top === 'value' || field === 'w' ? value(laminar) : gradient(derivative(laminar, 'z'))];
}
