import { abs, dot, multiply, negate, subtract } from '../formula/expression';
import { vector } from '../schema/keys';
import { defineTerm, VELOCITY } from './term';

/** The Boussinesq force of each scalar, and the advection of its uniform background gradient. */
export const buoyancy = defineTerm({
  keys: {
    scalar: {
      buoyancy: vector({
        label: 'Buoyancy',
        help: 'Acceleration per unit of the scalar: [0, 0, g alpha] for temperature, [0, 0, -g/rho0] for density.',
        unit: 'L/T²',
        equation: String.raw`\partial_t\mathbf{u} = \dots + \mathbf{b}\,T`,
        default: [0, 0, 0],
      }),
      background_gradient: vector({
        label: 'Background gradient',
        help: 'A uniform gradient G. The scalar is then the departure from G·x.',
        unit: '1/L',
        equation: String.raw`\partial_t T = \dots - \mathbf{u}\cdot\mathbf{G}`,
        default: [0, 0, 0],
      }),
    },
  },
  apply({ scalars }, flow, equations) {
    let frequencySquared = 0;
    for (const [name, { buoyancy: force, background_gradient: gradient }] of scalars) {
      const anomaly = subtract(flow.field(name), flow.hydrostaticPart(name));
      force.forEach((component, i) => equations.addSource(VELOCITY[i], multiply(component, anomaly)));
      equations.addSource(name, negate(dot(gradient, flow.velocity)));
      equations.addAcceleration(multiply(Math.hypot(...force), abs(anomaly)));
      frequencySquared += Math.hypot(...force) * Math.hypot(...gradient);
    }
    equations.addFrequency(Math.sqrt(frequencySquared));
  },
});
