/** The mean flow of a turbulent layer without pressure gradient (Ferrante and Elghobashi 2004, appendix A), and its stresses. */

export interface WallLaw {
  readonly thickness: number;
  readonly free_stream: number;
  readonly von_karman: number;
  readonly log_intercept: number;
  readonly wake_strength: number;
}

/** The variances of u, v and w, and the covariance of u and w. */
export type Stresses = Record<'uu' | 'vv' | 'ww' | 'uw', number>;

export interface TurbulentLayer {
  readonly frictionVelocity: number;
  /** As printed, with a kink at z+ = 5 and a step at 24. All heights are above the wall. */
  readonly pieces: (height: number) => number;
  /** With cubics over those joins. */
  readonly velocity: (height: number) => number;
  readonly stresses: (height: number) => Stresses;
}

/** The ends, in wall units, of the cubics that bridge the joins. */
const BRIDGES = [
  [4, 6],
  [20, 30],
];

export function turbulentLayer(law: WallLaw, viscosity: number): TurbulentLayer {
  const { thickness, free_stream: speed, von_karman: kappa, log_intercept: intercept, wake_strength: wake } = law;
  const outer = (plus: number, share: number): number =>
    Math.log(plus) / kappa + intercept + ((2 * wake) / kappa) * Math.sin((Math.PI * share) / 2) ** 2;
  // The friction law U/u_tau = U+(delta) is a contraction in U/u_tau.
  let ratio = 20;
  for (let pass = 0; pass < 60; pass++) ratio = outer((speed * thickness) / (viscosity * ratio), 1);
  const friction = speed / ratio;
  const unit = viscosity / friction;
  const inWallUnits = (plus: number): number => {
    if (plus * unit >= thickness) return ratio;
    return plus < 5 ? plus : plus < 24 ? 5 * Math.log(plus) - 3.05 : outer(plus, (plus * unit) / thickness);
  };
  const smoothed = (plus: number): number => {
    const [from, to] = BRIDGES.find(([low, high]) => plus > low && plus < high) ?? [];
    if (!from) return inWallUnits(plus);
    const [s, rise] = [(plus - from) / (to - from), inWallUnits(to) - inWallUnits(from)];
    const [first, last] = [from, to].map(
      (end) => ((to - from) * (inWallUnits(end + 1e-4) - inWallUnits(end - 1e-4))) / 2e-4,
    );
    return inWallUnits(from) + s * rise + s * (1 - s) * ((1 - s) * (first - rise) - s * (last - rise));
  };
  return {
    frictionVelocity: friction,
    pieces: (height) => friction * inWallUnits(height / unit),
    velocity: (height) => friction * smoothed(height / unit),
    // A smooth fit, good to about 15%, to simulated layers of Re_theta 700 to 1400. The correlation of u and w is -0.42.
    stresses(height) {
      const [plus, share] = [height / unit, height / thickness];
      const rise = (length: number, power = 1): number => -Math.expm1(-((plus / length) ** power));
      const fade = Math.exp(-1.7 * share ** 2.8);
      const u = friction * (0.2 * plus * Math.exp(-plus / 14) + 1.8 * rise(7)) * fade;
      const v = friction * 1.3 * rise(9) * fade;
      const w = friction * 1.05 * rise(18, 1.4) * Math.exp(-1.3 * share ** 3);
      return { uu: u * u, vv: v * v, ww: w * w, uw: -0.42 * u * w };
    },
  };
}
