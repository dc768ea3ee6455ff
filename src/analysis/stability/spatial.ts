/** Modes that grow or decay along x: real frequency, complex kx. */
import type { Case } from '../../case/schema';
import {
  complex,
  type ComplexNumber,
  difference,
  modulus,
  product,
  stretched,
  sum,
} from '../../numerics/dense/complexNumber';
import { nearestRoot, polynomialRoots } from '../../numerics/dense/matrixPolynomial';
import { InputError } from '../../schema/problem';
import { baseFlowOf, growthBound } from './baseFlow';
import type { Wave } from './equations';
import { Galerkin } from './galerkin';
import { byGrowth, type Mode, modeOf, type Root } from './mode';
import { WAVENUMBERS } from './temporal';

const MAX_FREQUENCY = 1e100;
const MAX_TRACKING_STEPS = 60;
/** k^2 = 0 is no wave, but becomes a root where a scalar's equation is multiplied by k^2. */
const LEAST_SQUARED_WAVENUMBER = 1e-10;

const waveAt = (kx: ComplexNumber, ky: number, omega: ComplexNumber): Wave => ({
  kx: [kx, complex(1)],
  ky,
  omega: [omega],
});

/** Newton's method for the kx near `guess`. */
function refined(galerkin: Galerkin, { set, wave }: Root, guess: ComplexNumber, growth = 0): ComplexNumber {
  let kx = guess;
  for (let pass = 0; pass < 6; pass++) {
    const { root } = nearestRoot(galerkin.matrices(set, waveAt(kx, wave.ky, complex(wave.omega[0].re, growth)), 1));
    kx = sum(kx, root);
    if (!(modulus(root) > 1e-6 * modulus(kx))) break;
  }
  return kx;
}

/** A root that changes much within both its wavelength and the height is evanescent: it decays away from its source. */
const isWaveLike = ({ re, im }: ComplexNumber): boolean => Math.abs(im) <= Math.max(Math.abs(re), 1);

/**
 * Whether a mode lies on the +x side of its source. By the criterion of Briggs (1964), it does if Im kx > 0 once
 * Im omega exceeds every temporal growth rate. The root is followed upward in Im omega for as long as it nears the real axis.
 */
function liesDownstream(galerkin: Galerkin, root: Root): boolean {
  const limit = growthBound(galerkin.flow);
  let [kx] = root.wave.kx;
  let [growth, step, slope] = [0, 1e-5 * limit, complex(0)];
  for (let n = 0; n < MAX_TRACKING_STEPS && growth < limit && isWaveLike(kx); n++) {
    growth += step;
    const next = refined(galerkin, root, sum(kx, stretched(step, slope)), growth);
    if (next.im * kx.im <= 0) return next.im > 0;
    if (!(Math.abs(next.im) < Math.abs(kx.im))) break;
    slope = stretched(1 / step, difference(next, kx));
    kx = next;
    step = Math.min(10 * step, (0.05 * (modulus(kx) + 0.1)) / modulus(slope));
  }
  return kx.im > 0;
}

/** The first `count` modes on the +x side of a source of this frequency, fastest-growing first. */
export function spatialModes(
  settings: Case,
  omega: number,
  ky: number,
  count: number,
  isWanted: (mode: Mode) => boolean = () => true,
): Mode[] {
  const flow = baseFlowOf(settings);
  const spanwise = ky * flow.halfHeight;
  if (!(Math.abs(spanwise) <= WAVENUMBERS.most))
    throw new InputError(
      `ky = ${ky} is out of range. Between these walls, keep it within ${WAVENUMBERS.most / flow.halfHeight}.`,
    );
  if (!(Math.abs(omega) <= MAX_FREQUENCY))
    throw new InputError(`omega = ${omega} is out of range. Keep it within ${MAX_FREQUENCY}.`);
  const at = (kx: ComplexNumber): Wave => waveAt(kx, spanwise, complex(omega));
  const rootAt = (set: Root['set'], kx: ComplexNumber): Root => ({
    set,
    wave: at(kx),
    growthRate: -kx.im / flow.halfHeight,
  });
  // Any point of the size of the leading roots will do, off the axes on which symmetry puts them.
  const shift = stretched(1 + Math.abs(spanwise), complex(flow.freeStream && omega < 0 ? -0.73 : 0.73, -0.41));
  const galerkin = new Galerkin(flow, at(shift));
  const isWave = (kx: ComplexNumber): boolean =>
    modulus(sum(product(kx, kx), complex(spanwise ** 2))) > LEAST_SQUARED_WAVENUMBER * (1 + spanwise ** 2);
  // Round-off scatters the farthest roots, which vary along x much faster than anything that z resolves.
  const farthest = 4 * galerkin.degree + 2 * Math.abs(spanwise);
  const roots = galerkin.sets.flatMap((set) =>
    polynomialRoots(galerkin.matrices(set, at(shift)))
      .map((offset) => sum(shift, offset))
      .filter((kx) => isWave(kx) && (flow.freeStream !== 'unbounded' || kx.re * omega >= 0) && modulus(kx) <= farthest)
      .map((kx) => rootAt(set, kx)),
  );
  const modes: Mode[] = [];
  for (const root of byGrowth(roots, ({ wave }) => wave.kx[0])) {
    if (modes.length === count) break;
    if (!isWanted(modeOf(galerkin, root))) continue;
    // Above an unbounded layer an oblique wave's k is no polynomial in kx, so its root was only a first guess.
    const exact =
      flow.freeStream === 'unbounded' && ky ? rootAt(root.set, refined(galerkin, root, root.wave.kx[0])) : root;
    if (liesDownstream(galerkin, exact)) modes.push(modeOf(galerkin, exact));
  }
  return modes;
}
