/**
 * Voelkl's (2000) physical-space stretched-vortex model: tau = K N, where N = I - e e is the plane across the subgrid
 * vortices. Their spectrum C k^(-5/3) is matched to the structure function over the four neighbours along x and y:
 *   C = pi F2/(2 Delta^(2/3) Q),   K = (3/2) C kc^(-2/3),   kc = pi/Delta,   Delta = dz.
 */
import {
  abs,
  add,
  apply,
  constant,
  divide,
  dot,
  type Expression,
  multiply,
  select,
  square,
  subtract,
  type Value,
} from '../../formula/expression';
import { VELOCITY } from '../term';
import type { Closure, ResolvedFlow, Subgrid } from './closure';
import { wholeGradient } from './eddyViscosity';
import type { LesSettings } from './keys';
import { PrincipalStrains } from './principalStrains';
import { approximateIntegral, exactIntegral } from './structureIntegral';
import { contraction, rowOf, type Tensor, tensorOf } from './tensor';

const NEWTON_STEPS = 10;

/**
 * The local balance of dissipation, 1 - P1 X^4 + 3 P4 X^4 (1 - (X/J)^(2/3)) = 0 with X = kc eta and P4 <= 0. In
 * Z = (J/X)^(2/3) it is Z^7 - a Z + b = 0, which is convex: Newton's method falls from a^(1/6) to the root wanted.
 */
export function localBalance(p1: Value, p4: Value, cutoff: number): { root: Expression; exists: Expression } {
  const b = multiply(-3 * cutoff ** 4, p4);
  const a = add(multiply(cutoff ** 4, p1), b);
  const first = apply('sqrt', apply('cbrt', apply('max', a, 0)));
  let root = first;
  for (let n = 0; n < NEWTON_STEPS; n++) {
    const sixth = square(multiply(square(root), root));
    root = divide(subtract(multiply(6, sixth, root), b), subtract(multiply(7, sixth), a));
  }
  return { root, exists: apply('less', b, multiply(6 / 7 ** (7 / 6), a, first)) };
}

/** The mean squared velocity difference to the neighbours along x and y, each scaled to the radius sqrt(dx dy). */
export function circularStructureFunction(flow: ResolvedFlow): Expression {
  const along = (axis: number): Expression =>
    multiply(
      flow.profile(({ spacing }) => Math.cbrt(spacing[1 - axis] / spacing[axis]) / 4),
      add(...VELOCITY.flatMap((name) => flow.differences(name, axis).map(square))),
    );
  return add(along(0), along(1));
}

/** The stress of vortices with energy K, and the flux of the scalars that they wind up (Pullin 2000). */
export function vortexTransport(
  flow: ResolvedFlow,
  alignment: Tensor,
  energy: Expression,
  width: Expression,
  mixingConstant: number,
): Omit<Subgrid, 'measures'> {
  const across = tensorOf((i, j, n) => subtract(Number(i === j), alignment[n]));
  const mixing = multiply(width, apply('sqrt', energy));
  const factor = multiply(-mixingConstant / 2, mixing);
  const flux = (name: string): Expression[] =>
    [0, 1, 2].map((i) => multiply(factor, dot(rowOf(across, i), wholeGradient(flow, name))));
  return {
    stress: across.map((component) => multiply(energy, component)),
    fluxes: new Map([...flow.scalars.keys()].map((name) => [name, flux(name)])),
    // The stress is quadratic in velocity differences, and answers a ripple about as a viscosity Delta sqrt(K)/4 would.
    diffusivity: multiply(Math.max(1 / 4, flow.scalars.size ? mixingConstant / 2 : 0), mixing),
  };
}

/** The vortices' e e, their C, and their energy if the spectrum never ends; Delta; the scale of the strain, and e.S.e. */
export function matchedVortices(
  { alignment: kind, structure_integral }: LesSettings,
  flow: ResolvedFlow,
): { alignment: Tensor } & Record<'coefficient' | 'whole' | 'width' | 'scale' | 'stretching', Expression> {
  const strains = new PrincipalStrains(flow.strain);
  const { largest, middle, scale } = strains;
  const share = divide(largest, add(largest, abs(middle)));
  const alignment =
    kind === 'e3' ? strains.projector([largest, 1]) : strains.projector([largest, share], [middle, subtract(1, share)]);
  const integral = (structure_integral === 'exact' ? exactIntegral : approximateIntegral)(
    (at) => flow.profile(({ spacing: [dx, dy, dz] }) => at(Math.sqrt(dx * dy) / dz)),
    subtract(1, alignment[2]),
  );
  const ofWidth = (at: (width: number) => number): Expression => flow.profile(({ spacing }) => at(spacing[2]));
  const whole = select(
    scale,
    divide(multiply(0.75 * Math.cbrt(Math.PI), circularStructureFunction(flow)), integral),
    0,
  );
  const coefficient = multiply(
    ofWidth((width) => (2 / 3) * (Math.PI / width) ** (2 / 3)),
    whole,
  );
  const axial = kind === 'e3' ? largest : add(multiply(share, subtract(largest, middle)), middle);
  return { alignment, coefficient, whole, width: ofWidth((width) => width), scale, stretching: multiply(scale, axial) };
}

export const stretchedVortex: Closure = {
  measures: ['coefficient', 'energy', 'clipped'],
  isTraceless: false,
  isThreeDimensional: true,
  cost: { fields: 17, fieldsPerScalar: 3, time: 2 },
  model(settings, flow) {
    const { alignment, whole, coefficient, width, scale } = matchedVortices(settings, flow);
    const { spectrum_cutoff: cutoff, mixing_constant } = settings;
    let [energy, clipped]: Expression[] = [whole, constant(0)];
    if (cutoff) {
      // P1 = 2 S:S T^2 and P4 = K S:N T^2/(3 nu), with the viscous time T = 1/(kc^2 nu).
      const time = square(
        divide(
          flow.profile(({ spacing }) => (spacing[2] / Math.PI) ** 2),
          flow.viscosity,
        ),
      );
      const p4 = divide(multiply(-1 / 3, whole, contraction(flow.strain, alignment), time), flow.viscosity);
      const { root, exists } = localBalance(multiply(12, square(scale), time), p4, cutoff);
      energy = select(exists, multiply(whole, apply('max', subtract(1, divide(1, root)), 0)), 0);
      clipped = multiply(subtract(1, exists), apply('less', 0, whole));
    }
    return {
      ...vortexTransport(flow, alignment, energy, width, mixing_constant),
      measures: { coefficient, energy, clipped },
    };
  },
};
