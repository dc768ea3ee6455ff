/**
 * The explicit fluxes of the phase field and the surfactant, besides advection. The solvers add what is linear and
 * stiff: -M eps^2 lap^2 phi in the Cahn-Hilliard models, M lap phi in Allen-Cahn's, and M Pi lap psi.
 */
import {
  add,
  apply,
  divide,
  dot,
  type Expression,
  multiply,
  negate,
  square,
  subtract,
  type Value,
  variable,
} from '../../formula/expression';
import type { Domain, Flow } from '../term';
import { DEFAULT_CORRECTION, PHASE, type PhaseField, SURFACTANT, type Surfactant } from './keys';
import { PHASE_LAPLACIAN } from './mixture';

/** Below this eps |grad phi| there is no normal, and n goes to 0 with the gradient. */
const FLAT = 1e-6;
/** Below this one the flux correction fades. In the bulk it would cancel the damping of ripples along their own normals. */
const FAINT = 0.01;

export const isCorrected = ({ model }: PhaseField): boolean => model.endsWith('-corrected');
export const correctionOf = (phases: PhaseField): number =>
  isCorrected(phases) ? (phases.correction ?? DEFAULT_CORRECTION) : 0;

export interface InterfaceGeometry {
  readonly phi: Expression;
  readonly gradient: readonly Expression[];
  readonly steepness: Expression;
  /** The steepness of the tanh profile at this phi. */
  readonly restingSteepness: Expression;
  /** n = grad phi/|grad phi| is the gradient times this. */
  readonly toNormal: Expression;
}

export function interfaceGeometry(
  { thickness }: PhaseField,
  flow: Pick<Flow, 'field' | 'gradient'>,
): InterfaceGeometry {
  const [phi, gradient] = [flow.field(PHASE), flow.gradient(PHASE)];
  const steepness = apply('sqrt', dot(gradient, gradient));
  return {
    phi,
    gradient,
    steepness,
    restingSteepness: multiply(Math.SQRT1_2 / thickness, subtract(1, square(phi))),
    toNormal: divide(1, apply('max', steepness, FLAT / thickness)),
  };
}

/** 1 where the corrections act, and 0 where they do not. */
function correctionMask(phases: PhaseField, grid: Domain, flow: Flow, steepness: Expression): Value {
  const { wall_clearance: clearance, gradient_threshold: threshold, thickness } = phases;
  const fading = (clearance ? (grid.z?.range ?? []) : []).map((wall) => {
    const distance = divide(apply('abs', subtract(variable('z'), wall)), clearance as number);
    return multiply(0.5, add(1, apply('tanh', multiply(4, subtract(distance, 1)))));
  });
  return multiply(flow.formula(multiply(...fading)), threshold ? apply('less', threshold / thickness, steepness) : 1);
}

/** Every flux is along the gradient of phi; this is the factor. */
export function phaseFluxFactor(phases: PhaseField, grid: Domain, flow: Flow, at: InterfaceGeometry): Expression {
  const { mobility, thickness, model } = phases;
  const sharpening = multiply(at.restingSteepness, at.toNormal);
  if (model === 'allen-cahn') return multiply(mobility, sharpening);
  // grad kappa = (3 phi^2 - 1) grad phi - eps^2 grad lap phi.
  const curvature = subtract(multiply(3, square(at.phi)), 1);
  const alongNormal =
    model === 'flux-corrected'
      ? divide(
          subtract(
            multiply(curvature, square(at.steepness)),
            multiply(thickness ** 2, dot(at.gradient, flow.gradient(PHASE_LAPLACIAN))),
          ),
          add(square(at.steepness), (FAINT / thickness) ** 2),
        )
      : 0;
  const correction = add(multiply(correctionOf(phases), subtract(sharpening, 1)), alongNormal);
  return multiply(
    mobility,
    subtract(multiply(correctionMask(phases, grid, flow, at.steepness), correction), curvature),
  );
}

/** Likewise: -M psi (1 - psi) dm/dphi, with m = phi^2/(2 Ex) - (1 - phi^2)^2/2. */
export function surfactantFluxFactor({ mobility, solubility }: Surfactant, flow: Flow): Expression {
  const [phi, psi] = [flow.field(PHASE), flow.field(SURFACTANT)];
  const slope = multiply(phi, subtract(2 + 1 / solubility, multiply(2, square(phi))));
  return negate(multiply(mobility, psi, subtract(1, psi), slope));
}
