import { cross, multiply } from '../formula/expression';
import { defineTerm, VELOCITY } from './term';

/**
 * Momentum in rotational form, u x omega, which conserves energy even where products alias; the gradient of
 * |u|^2/2 joins the pressure. Scalars in flux form, -div(u T), which conserves their means.
 */
export const advection = defineTerm({
  name: 'advection',
  keys: {},
  apply({ scalars }, flow, equations) {
    cross(flow.velocity, flow.vorticity).forEach((force, i) => equations.addSource(VELOCITY[i], force));
    for (const name of scalars.keys()) {
      equations.addFlux(
        name,
        flow.velocity.map((component) => multiply(component, flow.field(name))),
      );
    }
  },
});
