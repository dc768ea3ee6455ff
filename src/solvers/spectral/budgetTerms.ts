/** The columns of the energy budget, each as a sum of integrals over the grid. */
import { hasWalls } from '../../case/axes';
import type { Case } from '../../case/schema';
import { wallConditions } from '../../case/walls';
import { derivative } from '../../formula/derivative';
import { add, dot, type Expression, isZero, multiply, negate, type Value } from '../../formula/expression';
import { terms } from '../../physics';
import { type StratifiedScalar, wholeBackground } from '../../physics/background';
import { closureOf } from '../../physics/closures';
import { type Flow, type Term, VELOCITY } from '../../physics/term';
import { diffusivities } from './damping';
import { type BudgetAccess, kineticWeights, potentialWeights, type Weight } from './energies';
import { ExplicitTerms, quantity, type Quantity } from './explicitTerms';

/** The static pressure, and the rate at which hyperviscosity and extra horizontal diffusion remove a scalar. */
export const PRESSURE: Quantity = ' pressure';
export const DAMPING = ' damping ';

/** A closure's flux of a field along an axis. */
export const SUBGRID_FLUX = /^ subgrid ([012]) (.*)$/s;
const subgridFlux = (field: string): Expression[] => [0, 1, 2].map((axis) => quantity(` subgrid ${axis} ${field}`));

export interface Integral {
  readonly column: string;
  /** The mean over the volume, over the top plane, or the top's less the bottom's over the height. */
  readonly over: 'volume' | 'top' | 'ends';
  readonly value: Expression;
  /** The plane means of the value are multiplied by those of this. */
  readonly timesMeanOf?: Expression;
}

interface Tendency {
  readonly source?: Value;
  readonly flux?: readonly Value[];
  readonly meanFree?: Expression;
}

const nameOf = ({ name, keys }: Term): string => name ?? Object.keys({ ...keys.top, ...keys.fluid, ...keys.scalar })[0];
const isPorous = (settings: Case): boolean =>
  hasWalls(settings.grid.z) && wallConditions(settings, 'w').some(({ equals }) => !isZero(equals));

/** What crosses the top counts for `boundary`; in a box, the interior is what is left of the whole. */
function* crossing(interior: string, boundary: string, value: Expression, isInWhole: boolean): Iterable<Integral> {
  yield { column: boundary, over: 'top', value };
  if (isInWhole) yield { column: interior, over: 'top', value: negate(value) };
}

function* work(
  settings: Case,
  weight: Weight,
  tendency: Tendency,
  interior: string,
  boundary?: string,
): Iterable<Integral> {
  const { psi, gradient, lift } = weight;
  const { source = 0, flux = [0, 0, 0], meanFree } = tendency;
  yield { column: interior, over: 'volume', value: add(multiply(psi, source), dot(flux, gradient)) };
  if (meanFree) yield { column: interior, over: 'volume', value: negate(meanFree), timesMeanOf: psi };
  if (!boundary) return;
  if (hasWalls(settings.grid.z)) yield { column: boundary, over: 'ends', value: negate(multiply(psi, flux[2])) };
  else if (lift) yield* crossing(interior, boundary, multiply(lift, flux[2]), true);
}

/** The stress 2 nu S goes with the history's dissipation. Advection and pressure move energy only through the walls. */
function* wallWork(settings: Case, flow: BudgetAccess): Iterable<Integral> {
  if (!hasWalls(settings.grid.z)) return;
  const velocity = VELOCITY.map(flow.field);
  const porous = Number(isPorous(settings));
  const strain = VELOCITY.map((name, i) =>
    add(multiply(i < 2 ? 1 : porous, flow.gradient(name)[2]), multiply(porous, flow.gradient('w')[i])),
  );
  const head = add(quantity(PRESSURE), multiply(0.5, dot(velocity, velocity)));
  yield {
    column: 'kinetic_by_boundary_stress',
    over: 'ends',
    value: multiply(settings.fluid.viscosity, dot(velocity, strain)),
  };
  yield { column: 'kinetic_by_boundary_advection', over: 'ends', value: multiply(-porous, velocity[2], head) };
}

function* diffusion(settings: Case, flow: BudgetAccess, weight: Weight): Iterable<Integral> {
  const { field, lift } = weight;
  const { vertical, horizontal } = diffusivities(settings, field);
  const isDamped = settings.hyperviscosity || horizontal !== vertical;
  const tendency = {
    source: isDamped ? negate(quantity(DAMPING + field)) : 0,
    flux: flow.gradient(field).map((slope) => multiply(-vertical, slope)),
  };
  const columns = ['potential_by_diffusion', 'potential_by_boundary_diffusion'] as const;
  yield* work(settings, weight, tendency, ...columns);
  if (!lift) return;
  // The background's diffusion is a source, in which its flux through the ends lies hidden.
  const scalar = settings.scalars.get(field) as StratifiedScalar;
  const slope = scalar.hold_background
    ? scalar.background_gradient[2]
    : flow.formula(derivative(wholeBackground(scalar), 'z'));
  yield* crossing(...columns, multiply(-lift * vertical, slope), true);
}

export function* budgetIntegrals(
  settings: Case,
  flow: BudgetAccess & Pick<Flow, 'hydrostaticPart'>,
): Iterable<Integral> {
  const weights = { kinetic: kineticWeights(flow), potential: potentialWeights(settings, flow) };
  const isOpen = isPorous(settings) || settings.grid.z?.basis === 'fourier';
  for (const { density } of weights.potential) yield { column: 'potential_energy', over: 'volume', value: density };
  for (const term of terms as readonly Term[]) {
    const name = nameOf(term);
    const { sources, fluxes, meanFree } = new ExplicitTerms(settings, flow, [term]);
    for (const energy of ['kinetic', 'potential'] as const) {
      // These two only move kinetic energy about.
      if (energy === 'kinetic' && (name === 'advection' || name === 'rotation')) continue;
      for (const weight of weights[energy]) {
        const { field, lift } = weight;
        const tendency = { source: sources.get(field), flux: fluxes.get(field), meanFree: meanFree.get(field) };
        // Carrying a scalar upward is how buoyancy changes the total potential energy.
        const interior = `${energy}_by_${name === 'advection' && lift ? 'buoyancy' : name}`;
        yield* work(
          settings,
          weight,
          tendency,
          interior,
          name !== 'advection' || isOpen ? `${energy}_by_boundary_${name}` : undefined,
        );
      }
    }
  }
  for (const weight of closureOf(settings) ? weights.potential : []) {
    const boundary = hasWalls(settings.grid.z) ? undefined : 'potential_by_boundary_subgrid';
    yield* work(settings, weight, { flux: subgridFlux(weight.field) }, 'potential_by_subgrid', boundary);
  }
  yield* wallWork(settings, flow);
  for (const weight of weights.potential) yield* diffusion(settings, flow, weight);
}
