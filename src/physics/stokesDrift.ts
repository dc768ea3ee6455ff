/**
 * The mean effect of surface waves (Craik and Leibovich 1976). With the Stokes drift S(z), the vortex force is
 *   S x omega = -S.grad u - (u + S).S' e_z + grad(u.S + |S|^2/2).
 * Its last part is left out, so that the pressure stays the static one, and does not become their Pi.
 */
import { derivative, gradientOf } from '../formula/derivative';
import {
  abs,
  add,
  apply,
  cross,
  dot,
  type Expression,
  multiply,
  negate,
  subtract,
  variable,
} from '../formula/expression';
import { number, optional, table, type ValueOf } from '../schema/keys';
import { type StratifiedCase, wholeBackground } from './background';
import { rotationOf } from './rotation';
import { defineTerm, VELOCITY } from './term';

const key = table(
  {
    label: 'Stokes drift',
    help: 'Waves on the top wall, in water as deep as the layer: the Craik-Leibovich vortex force. The drift also carries the scalars and feels the rotation.',
    equation: String.raw`\partial_t\mathbf{u} = \dots + \mathbf{u}_s\times(\boldsymbol{\omega} + 2\boldsymbol{\Omega}),\quad u_s = U_s\frac{\cosh 2k(z - z_{\min})}{2\sinh^2 kH}`,
    families: ['layer'],
    example: { speed: 1, wavelength: 12 },
  },
  {
    speed: number({
      label: 'Speed Us',
      help: 'Frequency times wavenumber times amplitude squared, or uτ/La². In deep water, the drift at the surface.',
      unit: 'L/T',
    }),
    wavelength: number({ label: 'Wavelength', help: '2π/k.', unit: 'L', above: 0 }),
    angle: number({ label: 'Direction', help: 'From x toward y.', unit: 'degrees', default: 0 }),
  },
);

type Waves = ValueOf<typeof key>;

/** Along x and y. Written with decaying exponentials, since cosh and sinh overflow under short waves. */
export function driftOf({ speed, wavelength, angle }: Waves, [bottom, top]: readonly number[]): Expression[] {
  const decay = (4 * Math.PI) / wavelength;
  const depth = subtract(top, variable('z'));
  const [direct, image] = [depth, subtract(2 * (top - bottom), depth)].map((path) =>
    apply('exp', multiply(-decay, path)),
  );
  const drift = multiply(speed / Math.expm1(-decay * (top - bottom)) ** 2, add(direct, image));
  return [Math.cos, Math.sin].map((part) => multiply(part((angle * Math.PI) / 180), drift));
}

export const stokesDrift = defineTerm({
  keys: { top: { stokes_drift: optional(key) } },
  apply(
    { stokes_drift: waves, grid, fluid, scalars }: StratifiedCase & { readonly stokes_drift: Waves | undefined },
    flow,
    equations,
  ) {
    if (!waves || !grid.z) return;
    const profiles = driftOf(waves, grid.z.range);
    const drift = [...profiles.map(flow.formula), 0];
    const shear = profiles.map((profile) => flow.formula(derivative(profile, 'z')));
    for (const name of [...VELOCITY, ...scalars.keys()])
      equations.addFlux(
        name,
        drift.map((component) => multiply(component, flow.field(name))),
      );
    equations.addSource('w', negate(add(dot(shear, flow.velocity), dot(shear, drift))));
    cross(drift, rotationOf(fluid)).forEach((force, i) => equations.addSource(VELOCITY[i], multiply(2, force)));
    for (const [name, scalar] of scalars)
      equations.addSource(name, negate(flow.formula(dot(profiles, gradientOf(wholeBackground(scalar))))));
    equations.addDrift(drift);
    equations.addAcceleration(abs(dot(shear, flow.velocity)));
  },
});
