/**
 * The budget of <a'b'> for any two of the velocity components and scalars, each of which obeys
 * da/dt + u.grad(a) = -dp/dx_a + kappa_a lap(a) + f_a. Means vary along the kept axes only.
 */
import { AXES } from '../../case/axes';
import { gradientOf } from '../../formula/derivative';
import { planeSampler } from '../../formula/sample';
import { suggest } from '../../formula/suggest';
import { wholeBackground } from '../../physics/background';
import { rotationOf } from '../../physics/rotation';
import { VELOCITY } from '../../physics/term';
import { InputError } from '../../schema/problem';
import type { Variable } from '../dataset';
import { perAxis } from '../fieldGrid';
import { addStencils, derivativeStencils } from '../gridDerivative';
import { combinations, stridesOf } from '../sampleField';
import { componentOf, covarianceName } from './averages';
import type { OptionsOf } from './catalogue';
import { badOption } from './options';
import { type Region, result } from './region';
import { centred, equally, type Frames, moments, type Moments, type Stream } from './stream';

type Profile = Float64Array;
type Terms = Record<string, Profile>;

const slopeName = (field: string, k: number): string => `d${field}_d${AXES[k]}`;
const times = (a: Profile, b: Profile | number): Profile =>
  a.map((value, n) => value * (typeof b === 'number' ? b : b[n]));

/** The derivative of a mean along axis k. */
function slopeOf({ kept }: Region, values: Profile, k: number): Profile {
  const slope = new Float64Array(values.length);
  const d = kept.findIndex(({ name }) => name === AXES[k]);
  if (d < 0) return slope;
  const strides = stridesOf(kept.map(({ points }) => points.length));
  const starts = combinations(
    kept.map(({ points }, e) => (e === d ? [0] : Array.from(points, (_, i) => i * strides[e]))),
  );
  const [lines, indices] = [{ starts, stride: strides[d] }, [...kept[d].points.keys()]];
  addStencils(derivativeStencils(kept[d], indices), { ...lines, values }, 0, indices.length, {
    ...lines,
    values: slope,
  });
  return slope;
}

/** By field: the viscosity, or a scalar's diffusivity. */
function diffusivitiesOf({ context, settings }: Frames, options: OptionsOf<'budgets'>): Map<string, number> {
  const viscosity = options.viscosity ?? context.viscosity;
  if (viscosity === undefined) throw badOption('viscosity', 'The run does not give its viscosity. Give it here.');
  const known = (name: string): number | undefined => options.diffusivity ?? settings?.scalars.get(name)?.diffusivity;
  const saved = context.fields.filter((name) => name !== 'p' && componentOf(name) < 0);
  const scalars = (options.scalars ?? saved.filter((name) => known(name) !== undefined)).map((name) => {
    const diffusivity = known(name);
    if (!saved.includes(name)) throw badOption('scalars', `The run has no scalar ${name}. ${suggest(name, saved)}`);
    if (diffusivity === undefined)
      throw badOption('diffusivity', `The run does not give that of ${name}. Give it here.`);
    return [name, diffusivity] as const;
  });
  return new Map([...VELOCITY.map((name) => [name, viscosity] as const), ...scalars]);
}

/** Buoyancy and the Coriolis force on a component, as coefficients of fields. */
function forcesOn({ settings }: Frames, i: number): [string, number][] {
  if (!settings || i < 0) return [];
  const [omega, j, k] = [rotationOf(settings.fluid), (i + 1) % 3, (i + 2) % 3];
  const forces: [string, number][] = [
    [VELOCITY[j], 2 * omega[k]],
    [VELOCITY[k], -2 * omega[j]],
    ...[...settings.scalars].map(([name, { buoyancy }]): [string, number] => [name, buoyancy[i]]),
  ];
  return forces.filter(([, coefficient]) => coefficient);
}

/** The gradient of a scalar's background, in each cell. */
function backgroundSlope({ frames, region }: Stream, name: string, k: number): Profile {
  const [scalar, slope] = [frames.settings?.scalars.get(name), new Float64Array(region.cells)];
  if (!scalar) return slope;
  const grid = perAxis((axis) => region.kept.find((kept) => kept.name === axis)?.points ?? Float64Array.of(0));
  const sample = planeSampler(gradientOf(wholeBackground(scalar))[k], grid);
  grid.z.forEach((_, plane) => slope.set(sample(plane), plane * grid.x.length * grid.y.length));
  return slope;
}

function termsOf(stream: Stream, kappa: ReadonlyMap<string, number>, moment: Moments, a: string, b: string): Terms {
  const { frames, region } = stream;
  const sum = (terms: Profile[]): Profile =>
    terms.reduce((total, term) => total.map((value, n) => value + term[n]), new Float64Array(region.cells));
  const bothWays = (terms: (f: string, g: string) => Profile[]): Profile => sum([...terms(a, b), ...terms(b, a)]);
  const [all, kept] = [frames.axes, region.kept].map((axes) => axes.map(({ name }) => AXES.indexOf(name)));
  const divergence = (flux: (k: number) => Profile): Profile => sum(kept.map((k) => slopeOf(region, flux(k), k)));
  const mean = (name: string): Profile => stream.centres?.get(name) as Profile;
  const diffusivity = (name: string): number => kappa.get(name) ?? 0;
  const meanSlope = (name: string, k: number): Profile =>
    sum([slopeOf(region, mean(name), k), backgroundSlope(stream, name, k)]);
  const isMomentum = [a, b].some((name) => componentOf(name) >= 0);
  const pressureAlong = (name: string, axes: number[]): number[] => axes.filter((k) => k === componentOf(name));
  return {
    production: times(
      bothWays((f, g) => VELOCITY.map((u, k) => times(moment(f, u), meanSlope(g, k)))),
      -1,
    ),
    dissipation: times(sum(all.map((k) => moment(slopeName(a, k), slopeName(b, k)))), -diffusivity(a) - diffusivity(b)),
    ...(isMomentum &&
      frames.context.fields.includes('p') && {
        pressure_strain: bothWays((f, g) => pressureAlong(f, all).map((k) => moment('p', slopeName(g, k)))),
        pressure_diffusion: times(
          bothWays((f, g) => pressureAlong(f, kept).map((k) => slopeOf(region, moment('p', g), k))),
          -1,
        ),
      }),
    turbulent_diffusion: times(
      divergence((k) => moment(a, b, VELOCITY[k])),
      -1,
    ),
    viscous_diffusion: divergence((k) => bothWays((f, g) => [times(moment(g, slopeName(f, k)), diffusivity(f))])),
    advection: times(sum(kept.map((k) => times(mean(VELOCITY[k]), slopeOf(region, moment(a, b), k)))), -1),
    ...(isMomentum && {
      body_forces: bothWays((f, g) =>
        forcesOn(frames, componentOf(f)).map(([source, coefficient]) => times(moment(g, source), coefficient)),
      ),
    }),
  };
}

/** The trapezoidal rule in time, by which the terms add up to the change between the first and last snapshots. */
function trapezoidal({ chosen, frames }: Stream): { chosen: Stream['chosen']; span: number } {
  const at = (i: number): number => frames.times[chosen[Math.max(0, Math.min(chosen.length - 1, i))].index];
  const span = at(Infinity) - at(0);
  return {
    span,
    chosen: span ? chosen.map(({ index }, i) => ({ index, share: (at(i + 1) - at(i - 1)) / (2 * span) })) : chosen,
  };
}

/** What the budgets of this run lack. */
export function budgetWarnings({ settings, context }: Frames): string[] {
  if (settings?.variable_density)
    throw new InputError('These budgets take the density as constant. For this run, use Favre averages of formulas.');
  return [
    ...(context.fields.includes('p') ? [] : ['The run saved no pressure, so the pressure terms are in the residual.']),
    ...(settings ? [] : ['The run has no whole case, so any buoyancy or rotation is in the residual.']),
    ...(settings?.les && settings.les.model !== 'none' ? ['The subgrid terms are in the residual.'] : []),
  ];
}

export async function budgets(given: Stream, options: OptionsOf<'budgets'>): Promise<Variable[]> {
  const { frames, region, progress } = given;
  progress.passes = 2;
  const kappa = diffusivitiesOf(frames, options);
  const { chosen, span } = trapezoidal(given);
  const forcing = [0, 1, 2].flatMap((i) => forcesOn(frames, i).map(([name]) => name));
  const fields = [...new Set([...kappa.keys(), ...forcing, ...frames.context.fields.filter((name) => name === 'p')])];
  const centres = new Map((await centred({ ...given, chosen }, fields)).centres);
  for (const [name, mean] of [...centres])
    AXES.forEach((_, k) => centres.set(slopeName(name, k), slopeOf(region, mean, k)));
  const stream = { ...given, chosen, centres };
  const scalars = [...kappa.keys()].slice(3);
  const pairs = [
    ...['uu', 'vv', 'ww', 'uv', 'uw', 'vw'].map((stress) => [...stress]),
    ...scalars.flatMap((scalar) => [scalar, ...VELOCITY].map((other) => [scalar, other])),
  ];

  // A dry run of the terms lists the products that they need.
  const products: string[][] = [];
  const zero = new Float64Array(region.cells);
  for (const [a, b] of pairs) termsOf(stream, kappa, (...factors) => (products.push(factors), zero), a, b);
  const moment = await moments(stream, products);
  const ends: Moments[] = [];
  for (const { index } of span ? [chosen[0], chosen[chosen.length - 1]] : [])
    ends.push(await moments({ ...stream, chosen: equally([index]) }, pairs));

  const all = pairs.map(([a, b]): [string, Terms] => {
    const terms = termsOf(stream, kappa, moment, a, b);
    const tendency = span ? ends[1](a, b).map((last, n) => (last - ends[0](a, b)[n]) / span) : zero;
    const residual = tendency.map((rate, n) => Object.values(terms).reduce((total, term) => total + term[n], -rate));
    return [covarianceName(a, b), { ...terms, ...(span > 0 && { tendency }), residual }];
  });
  const [uu, vv, ww] = all.map(([, terms]) => terms);
  const energy = Object.keys(uu).map((term) => [
    term,
    uu[term].map((value, n) => (value + vv[term][n] + ww[term][n]) / 2),
  ]);
  all.unshift(['k', Object.fromEntries(energy)]);
  return all.flatMap(([name, terms]) =>
    Object.entries(terms).map(([term, values]) =>
      result(`${name}_${term}`, region.dimensions, values, term.replace('_', ' '), { group: `Budget of ${name}` }),
    ),
  );
}
