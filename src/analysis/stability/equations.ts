/**
 * The linearised equations for waves exp(i(kx x + ky y - omega t)), in the wall-normal velocity w, the wall-normal
 * vorticity eta and the scalars. With D = d/dz, L = D^2 - k^2 and A = -i omega + i k.U + W D:
 *
 *     (A - nu L) L w - i k.U'' w + 2 (Omega.grad) eta + k^2 b_z T + i k.b DT        = 0    Orr-Sommerfeld
 *     (A - nu L) eta + i (k x U')_z w - 2 (Omega.grad) w - i (k x b)_z T            = 0    Squire
 *     (A - kappa L) T + (T' + G_z) w + G_x u + G_y v                                = 0    each scalar
 *
 * where k^2 u = i (kx Dw + ky eta) and k^2 v = i (ky Dw - kx eta). A Stokes drift S joins U in A, and
 * gives w the force -S'.u; a sponge damps each field at its rate. They are written here in weak form.
 */
import {
  complex,
  type Polynomial,
  polynomialProduct as times,
  polynomialSum as plus,
  quotient,
} from '../../numerics/dense/complexNumber';
import type { BaseFlow, Profile } from './baseFlow';
import { wallValue } from './chebyshevSeries';

/** Fields are numbered: these two, and then the scalars. */
export const [NORMAL_VELOCITY, NORMAL_VORTICITY, FIRST_SCALAR] = [0, 1, 2];

/** Either kx or omega is a polynomial in the unknown of the eigenproblem, and the other is a constant. */
export interface Wave {
  readonly kx: Polynomial;
  readonly ky: number;
  readonly omega: Polynomial;
}

/** A profile, or 'walls' for the value at the top less that at the bottom in place of an integral. */
export type Weight = Profile | 'walls';

/** `factor` times the integral of `weight` times a derivative of the test function and one of the field. */
export interface Term {
  readonly equation: number;
  readonly field: number;
  readonly factor: Polynomial;
  readonly derivatives: readonly [test: number, trial: number];
  readonly weight: Weight;
}

const I = [complex(0, 1)];
const UNIFORM = Float64Array.of(1);

/** k, with a positive real part, to first order in the unknown. That is exact where ky is 0. */
function modulusOf(kx: Polynomial, k2: Polynomial): Polynomial {
  const [{ re, im }] = k2;
  const [size, angle] = [Math.sqrt(Math.hypot(re, im)), Math.atan2(im, re) / 2];
  const k = complex(size * Math.cos(angle), size * Math.sin(angle));
  return kx.length > 1 ? [k, quotient(kx[0], k)] : [k];
}

export function linearisedTerms(flow: BaseFlow, { kx, ky, omega }: Wave): Term[] {
  const { velocity, shear, drift, driftShear, throughFlow, viscosity, rotation } = flow;
  const [w, eta] = [NORMAL_VELOCITY, NORMAL_VORTICITY];
  const ik = [times(I, kx), times(I, ky)];
  const k2 = plus(times(kx, kx), ky * ky);
  const rate = times(-1, I, omega);
  /** i k.a and i (k x a)_z. */
  const along = (a: readonly number[]): Polynomial => plus(times(ik[0], a[0]), times(ik[1], a[1]));
  const across = (a: readonly number[]): Polynomial => along([a[1], -a[0]]);

  const terms: Term[] = [];
  const block =
    (equation: number, field: number, scale: Polynomial | number = 1) =>
    (value: Polynomial | number, derivatives: Term['derivatives'], weight: Weight = UNIFORM): void => {
      const factor = times(scale, value);
      if (factor.length && weight.length) terms.push({ equation, field, factor, derivatives, weight });
    };
  /** The parts of A that vary with z, as factors and profiles. */
  const varying = (damping: Profile): [Polynomial | number, Profile][] => [
    ...[...velocity, ...drift].map((profile, i): [Polynomial, Profile] => [ik[i % 2], profile]),
    [1, damping],
  ];
  /** A - diffusivity L. */
  const addTransport = (add: ReturnType<typeof block>, diffusivity: number, damping: Profile): void => {
    add(plus(rate, times(diffusivity, k2)), [0, 0]);
    add(diffusivity, [1, 1]);
    add(-diffusivity, [0, 1], 'walls');
    add(throughFlow, [0, 1]);
    for (const [factor, profile] of varying(damping)) add(factor, [0, 0], profile);
  };

  // The sign of this equation is reversed, which makes its mass matrix positive. Its terms at a wall vanish.
  const orrSommerfeld = block(w, w);
  orrSommerfeld(times(k2, plus(rate, times(viscosity, k2))), [0, 0]);
  orrSommerfeld(plus(rate, times(2 * viscosity, k2)), [1, 1]);
  orrSommerfeld(viscosity, [2, 2]);
  orrSommerfeld(times(throughFlow, k2), [0, 1]);
  orrSommerfeld(throughFlow, [1, 2]);
  for (const [factor, profile] of varying(flow.damping)) {
    orrSommerfeld(times(factor, k2), [0, 0], profile);
    orrSommerfeld(factor, [1, 1], profile);
  }
  ik.forEach((factor, i) => {
    orrSommerfeld(times(-1, factor), [1, 0], shear[i]);
    orrSommerfeld(factor, [0, 1], driftShear[i]);
    block(w, eta, -1)(across([1 - i, i]), [0, 0], driftShear[i]);
  });

  if (flow.freeStream) {
    // These make the natural conditions Lw = 0, and A Dw = 0 or, with the potential flow above, A (Dw + k w) = 0.
    orrSommerfeld(times(-viscosity, k2), [0, 1], 'walls');
    orrSommerfeld(times(-viscosity, k2), [1, 0], 'walls');
    const carried = plus(rate, along(velocity.map((profile) => wallValue(profile, 1))));
    if (flow.freeStream === 'unbounded') orrSommerfeld(times(carried, modulusOf(kx, k2)), [0, 0], 'walls');
  }

  addTransport(block(eta, eta), viscosity, flow.damping);
  block(eta, w)(across([1, 0]), [0, 0], shear[0]);
  block(eta, w)(across([0, 1]), [0, 0], shear[1]);

  for (const coriolis of [block(w, eta, -2), block(eta, w, -2)]) {
    coriolis(along(rotation), [0, 0]);
    coriolis(rotation[2], [0, 1]);
  }

  flow.scalars.forEach(({ diffusivity, buoyancy, backgroundGradient: gradient, slope, damping }, index) => {
    const scalar = FIRST_SCALAR + index;
    block(w, scalar, -1)(times(k2, buoyancy[2]), [0, 0]);
    block(w, scalar, -1)(along(buoyancy), [0, 1]);
    block(eta, scalar, -1)(across(buoyancy), [0, 0]);
    // A horizontal gradient brings in u and v, and the equation is multiplied by k^2 to stay a polynomial in kx.
    const scale = gradient[0] || gradient[1] ? k2 : 1;
    addTransport(block(scalar, scalar, scale), diffusivity, damping);
    block(scalar, w, scale)(1, [0, 0], slope);
    block(scalar, w, scale)(gradient[2], [0, 0]);
    block(scalar, w)(along(gradient), [0, 1]);
    block(scalar, eta, -1)(across(gradient), [0, 0]);
  });
  return terms;
}

/**
 * The sets of fields that drive one another both ways, each after all that drive it. The matrix is block triangular in
 * these, so each set has eigenvalues of its own.
 */
export function coupledSets(terms: readonly Term[]): number[][] {
  const fields = [...new Set(terms.map(({ field }) => field))].sort((a, b) => a - b);
  const drivers = fields.map((field) => {
    const found = new Set([field]);
    for (const driven of found) for (const term of terms) if (term.equation === driven) found.add(term.field);
    return found;
  });
  return fields
    .map((field) => fields.filter((other) => drivers[field].has(other) && drivers[other].has(field)))
    .filter((set, field) => set[0] === field)
    .sort((a, b) => drivers[a[0]].size - drivers[b[0]].size);
}
