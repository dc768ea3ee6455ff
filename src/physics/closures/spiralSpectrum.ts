/**
 * The spectrum of a stretched spiral vortex, E(k) = C k^(-5/3) exp(-k^2 lv^2) (Lundgren 1982), and what Chung and Pullin
 * (2010, section 6) derive from it.
 */
import { add, apply, divide, type Expression, multiply, negate, square, type Value } from '../../formula/expression';
import { horner, nearMinimax } from '../../formula/polynomialFit';

const GAMMA_TWO_THIRDS = 1.3541179394264005;
/** lv/eta, where the stretching is that of isotropic turbulence, sqrt(epsilon/(15 nu)). */
const CORE_OVER_KOLMOGOROV = Math.sqrt((2 * Math.sqrt(15)) / 3);
/** Beyond this x = (k lv)^2 the spectrum holds less than 1e-19 of what it would with no viscosity. */
export const SPECTRUM_END = 40;

/** x^(1/3) e^x Gamma(-1/3, x), by its power series or its continued fraction. It falls from 3, and then as 1/x. */
function scaledGamma(x: number): number {
  if (x < 1.5) {
    let [term, sum] = [3, 3];
    for (let n = 1; n < 40; n++) sum += term *= x / (n - 1 / 3);
    return sum - 3 * GAMMA_TWO_THIRDS * Math.cbrt(x) * Math.exp(x);
  }
  let tail = 0;
  for (let n = 120; n > 0; n--) tail = (n * (n + 1 / 3)) / (x + 2 * n + 4 / 3 - tail);
  return 1 / (x + 4 / 3 - tail);
}

/** That function is smooth in y = x^(1/3), and within 1e-8 of a polynomial in s = STRETCH y/(y + PIVOT). */
const PIVOT = 2;
const STRETCH = 1 + PIVOT / Math.cbrt(SPECTRUM_END);
const FIT = nearMinimax((s) => scaledGamma(((PIVOT * s) / (STRETCH - s)) ** 3) / 3, 14);

/** The share of the energy beyond k that viscosity leaves, x^(1/3) Gamma(-1/3, x)/3 with x = (k lv)^2. */
export function survivingShare(x: number): number {
  if (!(x < SPECTRUM_END)) return 0;
  const y = Math.cbrt(x);
  const centred = (2 * STRETCH * y) / (y + PIVOT) - 1;
  let sum = 0;
  for (let n = FIT.length - 1; n >= 0; n--) sum = sum * centred + FIT[n];
  return sum * Math.exp(-x);
}

/** The same on a grid, to 1e-7. The cube root is Halley's, from x^(5/16): the library's does not vectorise. */
export function survivingShareOf(value: Value): Expression {
  const x = apply('min', apply('max', value, 1e-45), SPECTRUM_END);
  const fourthRoot = (of: Value): Expression => apply('sqrt', apply('sqrt', of));
  let y = multiply(fourthRoot(x), fourthRoot(fourthRoot(x)));
  for (let n = 0; n < 2; n++) {
    const ratio = divide(multiply(0.75, x), add(multiply(square(y), y), multiply(0.5, x)));
    y = add(multiply(y, ratio), multiply(0.5, y));
  }
  const scaled = horner(FIT, divide(multiply(STRETCH, y), add(y, PIVOT)));
  return multiply(apply('less', x, SPECTRUM_END), scaled, apply('exp', negate(x)));
}

/** One cell's subgrid vortices. */
export interface Spiral {
  /** C. */
  readonly coefficient: number;
  /** lv. */
  readonly core: number;
}

export const spiralSpectrum = ({ coefficient, core }: Spiral, k: number): number =>
  (coefficient * Math.exp(-((k * core) ** 2))) / (k * Math.cbrt(k * k));

/** K, the energy beyond k. */
export const energyBeyond = ({ coefficient, core }: Spiral, k: number): number =>
  (1.5 * coefficient * survivingShare((k * core) ** 2)) / Math.cbrt(k * k);

/** Equation 6.8 for a unit gradient and mixing constant: its integral beyond k is pi sqrt(K)/(2 k). */
export function fluxSpectrum(spiral: Spiral, k: number): number {
  const energy = energyBeyond(spiral, k);
  return energy && (Math.PI * (2 * energy + k * spiralSpectrum(spiral, k))) / (4 * k * k * Math.sqrt(energy));
}

/**
 * The ring spectra Eqq and E33 on a horizontal plane of vortices that lean from z by asin(sqrt(lean)): equation 6.9, with
 * k = kr/m and m^2 = 1 - lean cos^2 t, which takes the singularities from its ends.
 */
export function ringSpectra(spectrum: (k: number) => number, lean: number, kr: number, angles: number): number[] {
  let [whole, vertical] = [0, 0];
  for (let n = 0; n < angles; n++) {
    const across = Math.cos((Math.PI * (n + 0.5)) / (2 * angles)) ** 2;
    const m = Math.sqrt(1 - lean * across);
    const value = spectrum(kr / m) / (m * angles);
    whole += value;
    vertical += value * lean * (1 - across);
  }
  return [whole, vertical];
}

export interface Cell {
  readonly coefficient: number;
  readonly viscosity: number;
  /** By viscosity, at the resolved scales. */
  readonly resolvedDissipation: number;
  /** The subgrid dissipation over K. */
  readonly stretching: number;
}

const BALANCE_STEPS = 24;

/**
 * For extending spectra: the vortices whose core is set by the cell's own dissipation, not by a strain that depends on
 * the grid (equation 6.11). From the dissipation with no cut-off, the iteration falls to the largest root.
 */
export function balancedSpiral(cell: Cell, cutoff: number): Spiral & { readonly dissipation: number } {
  const { coefficient, viscosity, resolvedDissipation, stretching } = cell;
  let [core, dissipation] = [0, 0];
  for (let n = 0; n < BALANCE_STEPS; n++) {
    dissipation = resolvedDissipation + Math.max(0, stretching) * energyBeyond({ coefficient, core }, cutoff);
    core = viscosity && CORE_OVER_KOLMOGOROV * Math.sqrt(Math.sqrt(viscosity ** 3 / dissipation));
  }
  return { coefficient, core, dissipation };
}
