/** Modes that grow or decay in time: real wavenumbers, complex frequency. */
import type { Case } from '../../case/schema';
import { complex, type ComplexNumber, sum } from '../../numerics/dense/complexNumber';
import { polynomialRoots } from '../../numerics/dense/matrixPolynomial';
import { InputError } from '../../schema/problem';
import { baseFlowOf, boundOf, growthBound } from './baseFlow';
import type { Wave } from './equations';
import { Galerkin } from './galerkin';
import { byGrowth, type Mode, modeOf } from './mode';

/** The range of the wavenumber times half the height. */
export const WAVENUMBERS = { least: 1e-9, most: 1e6 };

/** All modes of the case's initial profiles at these wavenumbers, fastest-growing first. */
export function temporalModes(settings: Case, kx: number, ky: number): Mode[] {
  const flow = baseFlowOf(settings);
  if (kx === 0 && ky === 0)
    throw new InputError(
      'With kx = ky = 0 there is no wave, only a change of the mean flow. Give kx or ky another value.',
    );
  const k = Math.hypot(kx, ky) * flow.halfHeight;
  if (!(k >= WAVENUMBERS.least && k <= WAVENUMBERS.most)) {
    const [least, most] = [WAVENUMBERS.least, WAVENUMBERS.most].map((limit) =>
      (limit / flow.halfHeight).toExponential(1),
    );
    throw new InputError(
      `The wavenumber ${Math.hypot(kx, ky)} is out of range. Between these walls, use ${least} to ${most}.`,
    );
  }
  const waveAt = (omega: ComplexNumber): Wave => ({
    kx: [complex(kx * flow.halfHeight)],
    ky: ky * flow.halfHeight,
    omega: [omega, complex(1)],
  });
  // Roots are measured from a point above the spectrum, so the leading modes are the most accurate at any degree.
  const frequency = k * Math.hypot(...[...flow.velocity, ...flow.drift].map(boundOf)) + Math.hypot(...flow.rotation);
  const scale = growthBound(flow) + frequency + flow.viscosity * (1 + k * k);
  const shift = complex(0.1 * scale, 2 * scale);
  const galerkin = new Galerkin(flow, waveAt(shift));
  const roots = galerkin.sets.flatMap((set) =>
    polynomialRoots(galerkin.matrices(set, waveAt(shift))).map((offset) => {
      const omega = sum(shift, offset);
      return { set, wave: waveAt(omega), growthRate: omega.im };
    }),
  );
  return byGrowth(roots, ({ wave }) => wave.omega[0]).map((root) => modeOf(galerkin, root));
}
