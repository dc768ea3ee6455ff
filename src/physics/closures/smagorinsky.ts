import { multiply } from '../../formula/expression';
import type { Closure } from './closure';
import { eddyTransport } from './eddyViscosity';
import { strainRate } from './tensor';

/** Lilly (1967) for isotropic turbulence; Deardorff (1970) for a channel. */
const CONSTANT = { free: 0.17, withWalls: 0.1 };

/** nu_t = (Cs D Delta)^2 |S|, with van Driest's damping D. The coefficient reported is (Cs D)^2. */
export const smagorinsky: Closure = {
  measures: ['coefficient', 'viscosity'],
  isTraceless: true,
  cost: { fields: 5, fieldsPerScalar: 3, time: 0.7 },
  model({ coefficient, wall_damping: length, prandtl }, flow) {
    const damped = (distance: number): number =>
      (coefficient ?? (distance === Infinity ? CONSTANT.free : CONSTANT.withWalls)) *
      (length ? -Math.expm1(-distance / length) : 1);
    const area = flow.ofWallDistance((distance, { width }) => (damped(distance) * width) ** 2);
    const viscosity = multiply(area, strainRate(flow.strain));
    return {
      ...eddyTransport(flow, viscosity, () => multiply(1 / prandtl, viscosity)),
      measures: { coefficient: flow.ofWallDistance((distance) => damped(distance) ** 2), viscosity },
    };
  },
};
