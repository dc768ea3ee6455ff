/** A scalar as the departure from any steady background (Winters et al. 2004, section 2). */
import { curvaturesOf, derivative, gradientOf } from '../formula/derivative';
import {
  abs,
  add,
  dot,
  type Expression,
  isZero,
  multiply,
  negate,
  substitute,
  subtract,
  variable,
} from '../formula/expression';
import { planeSampler } from '../formula/sample';
import { flag, formula } from '../schema/keys';
import { DIRECTIONS, horizontalMean, peakOf } from './domain';
import type { Rotating } from './rotation';
import { defineTerm, type Domain, VELOCITY } from './term';

/** The jump that a periodic quantity may have from one end of an axis to the other, over its peak. */
const PERIODIC_TOLERANCE = 1e-3;

export interface StratifiedScalar {
  readonly diffusivity: number;
  readonly horizontal_diffusivity?: number;
  readonly buoyancy: readonly number[];
  readonly background_gradient: readonly number[];
  readonly background: Expression;
  readonly hold_background: boolean;
}

/** The parts of a case that make its stratification. */
export interface StratifiedCase {
  readonly grid: Domain;
  readonly fluid: Rotating & { readonly viscosity: number };
  readonly scalars: ReadonlyMap<string, StratifiedScalar>;
}

export const buoyantScalars = ({ scalars }: StratifiedCase): [string, StratifiedScalar][] =>
  [...scalars].filter(([, { buoyancy }]) => buoyancy.some(Boolean));

/** G.x + B: what the total of a scalar has beyond its saved field. */
export const wholeBackground = ({ background, background_gradient }: StratifiedScalar): Expression =>
  add(dot(background_gradient, DIRECTIONS.map(variable)), background);

/** The horizontal mean of the whole background, up to a constant, as a formula of z. */
export const backgroundProfile = (scalar: StratifiedScalar, grid: Domain): Expression =>
  add(multiply(scalar.background_gradient[2], variable('z')), horizontalMean(scalar.background, grid));

/** The value and the slope of that profile at some heights. */
export function backgroundAt(
  scalar: StratifiedScalar,
  grid: Domain,
  heights: ArrayLike<number>,
): Record<'values' | 'slopes', Float64Array> {
  const profile = backgroundProfile(scalar, grid);
  const line = { x: Float64Array.from(heights), y: Float64Array.of(0), z: Float64Array.of(0) };
  const [values, slopes] = [profile, derivative(profile, 'z')].map((part) =>
    planeSampler(substitute(part, { z: variable('x') }), line)(0),
  );
  return { values, slopes };
}

/** b B, less the weight of the horizontal mean, which a hydrostatic pressure carries. The rest is baroclinic. */
function forceOf({ background, buoyancy }: StratifiedScalar, grid: Domain): Expression[] {
  const [alongX, alongY] = gradientOf(background);
  const isLevel = (!grid.x || isZero(alongX)) && (!grid.y || isZero(alongY));
  const anomaly = isLevel || !buoyancy[2] ? 0 : subtract(background, horizontalMean(background, grid));
  return buoyancy.map((component, i) => multiply(component, i < 2 ? background : anomaly));
}

function faultOf(scalar: StratifiedScalar, grid: Domain): string | undefined {
  const { background, hold_background } = scalar;
  const gradient = gradientOf(background);
  const derivatives = [...gradient, ...(hold_background ? [] : curvaturesOf(background))];
  if (!derivatives.every((part) => Number.isFinite(peakOf(part, grid))))
    return 'A derivative of the background is not finite somewhere in the domain. Give a smooth formula.';
  const mustRepeat = [
    [gradient, 'gradient', 'Change the formula, or the range of the axis.'],
    [forceOf(scalar, grid), 'buoyancy force', 'Give a uniform slope as background_gradient.'],
  ] as const;
  for (const [vector, what, cure] of mustRepeat) {
    const scale = Math.max(...vector.map((part) => peakOf(part, grid)));
    for (const name of DIRECTIONS) {
      const axis = grid[name];
      if (axis?.basis !== 'fourier') continue;
      const jumps = vector.map((part) => {
        const [first, last] = axis.range.map((end) => substitute(part, { [name]: end }));
        return peakOf(subtract(last, first), grid);
      });
      if (Math.max(...jumps) > PERIODIC_TOLERANCE * scale)
        return `The ${name} axis is periodic, and the ${what} of this background differs at its two ends. ${cure}`;
    }
  }
  return undefined;
}

export const background = defineTerm({
  name: 'buoyancy',
  keys: {
    scalar: {
      background: formula(
        {
          label: 'Background',
          help: 'A steady formula B of x, y and z. The scalar, with its initial and wall values, is then the departure from it.',
          equation: String.raw`\partial_t T = \dots - \mathbf{u}\cdot\nabla B + \kappa\nabla^2 B`,
          default: 0,
        },
        DIRECTIONS,
      ),
      hold_background: flag({
        label: 'Hold the background',
        help: 'Leaves out κ∇²B, so that the background does not diffuse.',
        default: false,
      }),
    },
  },
  *problems({ scalars, grid }: StratifiedCase) {
    for (const [name, scalar] of scalars) {
      const message = faultOf(scalar, grid);
      if (message) yield { path: ['scalars', name, 'background'], message };
    }
  },
  apply({ scalars, grid }: StratifiedCase, flow, equations) {
    let frequencySquared = 0;
    for (const [name, scalar] of scalars) {
      if (isZero(scalar.background)) continue;
      const gradient = gradientOf(scalar.background);
      equations.addSource(name, negate(dot(gradient.map(flow.formula), flow.velocity)));
      forceOf(scalar, grid).forEach((force, i) => {
        equations.addSource(VELOCITY[i], flow.formula(force));
        equations.addAcceleration(abs(flow.formula(force)));
      });
      frequencySquared += Math.hypot(...scalar.buoyancy) * Math.hypot(...gradient.map((part) => peakOf(part, grid)));
    }
    equations.addFrequency(Math.sqrt(frequencySquared));
  },
});

export const backgroundDiffusion = defineTerm({
  name: 'diffusion',
  keys: {},
  apply({ scalars }: StratifiedCase, flow, equations) {
    for (const [name, scalar] of scalars) {
      const { diffusivity, horizontal_diffusivity: horizontal = diffusivity } = scalar;
      const source = dot([horizontal, horizontal, diffusivity], curvaturesOf(scalar.background));
      if (!scalar.hold_background) equations.addSource(name, flow.formula(source));
    }
  },
});
