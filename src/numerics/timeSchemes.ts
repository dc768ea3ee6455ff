/**
 * Low-storage Runge-Kutta schemes for du/dt = N(u) + L u, each with one register r beside the state. A stage does
 *   u <- u + dt (current N + previous r),   r <- N + carry r,
 * and treats L over its own span of time: exactly where L is diagonal, and otherwise implicitly.
 */
import { RELAXATION_LIMITS } from '../case/steps';
import type { Case } from '../case/schema';

export interface Stage {
  readonly current: number;
  readonly previous: number;
  readonly carry: number;
  /** The stage runs between these fractions of the step. */
  readonly from: number;
  readonly to: number;
  /** The share of L's span that is taken at its end: 1/2 is Crank-Nicolson. */
  readonly implicitShare: number;
}

export interface TimeScheme {
  readonly stages: readonly Stage[];
  /** The scheme is stable for du/dt = i omega u up to this omega dt. */
  readonly stabilityLimit: number;
  /** And for du/dt = -r u up to this r dt. */
  readonly relaxationLimit: number;
}

function scheme(stabilityLimit: number, relaxationLimit: number, rows: readonly (readonly number[])[]): TimeScheme {
  let [time, register] = [0, 0];
  const stages = rows.map(([current, previous, carry = 0, implicitShare = 0.5], i): Stage => {
    // The times follow from applying the scheme to du/dt = 1.
    const from = time;
    time = i === rows.length - 1 ? 1 : time + current + previous * register;
    register = 1 + carry * register;
    return { current, previous, carry, implicitShare, from, to: time };
  });
  return { stages, stabilityLimit, relaxationLimit };
}

/** Williamson's form: r <- A r + N, and then u <- u + B dt r. */
const williamson = (a: number, b: number): number[] => [b, a * b, a];

export const TIME_SCHEMES: Readonly<Record<Case['time']['scheme'], TimeScheme>> = {
  // Spalart, Moser and Rogers (1991). Unlike Crank-Nicolson's, its implicit weights damp the stiffest modes.
  rk3: scheme(Math.sqrt(3), RELAXATION_LIMITS.rk3, [
    [8 / 15, 0, 0, 111 / 256],
    [5 / 12, -17 / 60, 0, 25 / 16],
    [3 / 4, -5 / 12],
  ]),
  // Lundbladh et al. (1999).
  'rk3-four-stage': scheme(Math.sqrt(8), RELAXATION_LIMITS['rk3-four-stage'], [
    [8 / 17, 0],
    [17 / 60, -15 / 68],
    [5 / 12, -17 / 60],
    [3 / 4, -5 / 12],
  ]),
  // Carpenter and Kennedy (1994).
  rk4: scheme(3.34, RELAXATION_LIMITS.rk4, [
    williamson(0, 1432997174477 / 9575080441755),
    williamson(-567301805773 / 1357537059087, 5161836677717 / 13612068292357),
    williamson(-2404267990393 / 2016746695238, 1720146321549 / 2090206949498),
    williamson(-3550918686646 / 2091501179385, 3134564353537 / 4481467310338),
    williamson(-1275806237668 / 842570457699, 2277821191437 / 14882151754819),
  ]),
};

/**
 * The third-order Adams-Bashforth weights of the present and the last two tendencies, after steps of a and, before
 * that, b. Each is the integral over the step of a Lagrange polynomial through t = 0, -a and -a - b.
 */
export function adamsBashforthWeights(step: number, a: number, b: number): number[] {
  const integral = (p: number, q: number): number => step * (step * (step / 3 + (p + q) / 2) + p * q);
  return [integral(a, a + b) / (a * (a + b)), -integral(0, a + b) / (a * b), integral(0, a) / (b * (a + b))];
}
