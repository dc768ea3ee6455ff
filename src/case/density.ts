/** What follows from `[variable_density]`: its scales, the defaults of its fringes, its rules and its size. */
import { significant } from '../formula/rounding';
import { closureOf } from '../physics/closures';
import { extremesOf } from '../physics/domain';
import { SUBGRID_MIXING } from '../physics/mixture';
import type { Problem } from '../schema/problem';
import { lengthOf, lowestWavenumber, presentAxes, spacingOf } from './axes';
import type { VariableDensity } from './densityKeys';
import type { FamilyRules } from './families';
import type { Case } from './schema';
import { spectralSizes } from './spectralLoad';

/** The largest ratio at which Chung and Pullin (2010) found the method stable. */
export const MAX_DENSITY_RATIO = 7;
const RAMP_CELLS = 6;
const ROUND_OFF = 1e-9;

export const DENSITY_FIELDS = ['density', 'mole_fraction'];

export interface Mixture extends VariableDensity {
  /** rho0, the mean of the two densities. Over it, they are 1 - A and 1 + A. */
  readonly reference: number;
  readonly atwood: number;
  /** The length of the first axis over 2 pi. */
  readonly length: number;
  readonly holdsMidPlane: boolean;
}

export function mixtureOf({ variable_density, grid }: Case): Mixture {
  const keys = variable_density as VariableDensity;
  const { light_density: light, heavy_density: heavy, mean_flow, fringe } = keys;
  return {
    ...keys,
    reference: (light + heavy) / 2,
    atwood: (heavy - light) / (heavy + light),
    length: 1 / lowestWavenumber(presentAxes(grid)[0].axis),
    holdsMidPlane: mean_flow ? mean_flow === 'mid-plane' : !!fringe,
  };
}

/** sqrt(A g l), the paper's unit of velocity. */
export const buoyantSpeed = ({ atwood, gravity, length }: Mixture): number =>
  Math.sqrt(atwood * Math.hypot(...gravity) * length);

export type Fringes = Readonly<Record<keyof NonNullable<VariableDensity['fringe']>, number>>;

/** With the paper's values for what is left out. */
export function fringesOf(settings: Case): Fringes | undefined {
  const mixture = mixtureOf(settings);
  const { fringe, length } = mixture;
  if (!fringe) return undefined;
  const wavenumber = fringe.wavenumber ?? 16 / length;
  return {
    rate: fringe.rate ?? (10 * buoyantSpeed(mixture)) / length,
    thickness: fringe.thickness ?? (2 * Math.PI * length) / 10,
    ramp: fringe.ramp ?? RAMP_CELLS * spacingOf(settings.grid.z),
    wavenumber,
    bandwidth: fringe.bandwidth ?? wavenumber / 4,
    seed: fringe.seed,
  };
}

const at = (...keys: string[]): string[] => ['variable_density', ...keys];

function* fluidProblems(settings: Case): Iterable<Problem> {
  const { grid, scalars } = settings;
  const { light_density, heavy_density, initial_mole_fraction: initial, blobs } = mixtureOf(settings);
  const ratio = heavy_density / light_density;
  if (ratio <= 1) yield { path: at('heavy_density'), message: `Give more than the light density, ${light_density}.` };
  if (ratio > MAX_DENSITY_RATIO + ROUND_OFF) {
    const most = significant(MAX_DENSITY_RATIO * light_density, 6);
    const message = `The density ratio is ${significant(ratio, 4)}, and the method holds up to ${MAX_DENSITY_RATIO}. Give at most ${most}.`;
    yield { path: at('heavy_density'), message };
  }
  for (const name of [...DENSITY_FIELDS, SUBGRID_MIXING].filter((field) => scalars.has(field)))
    yield { path: ['scalars', name], message: 'With variable density, this name is taken. Choose another.' };
  if (initial && blobs) yield { path: at('blobs'), message: 'Give blobs or initial_mole_fraction, not both.' };
  if (blobs && presentAxes(grid).length < 2) yield { path: at('blobs'), message: 'Blobs need at least two axes.' };
  const [least, greatest] = initial ? extremesOf(initial, grid) : [0, 1];
  if (!(least >= -ROUND_OFF && greatest <= 1 + ROUND_OFF)) {
    const span = Number.isFinite(least + greatest)
      ? `spans ${significant(least, 4)} to ${significant(greatest, 4)}`
      : 'is not finite';
    yield { path: at('initial_mole_fraction'), message: `A mole fraction lies between 0 and 1, and this ${span}.` };
  }
}

function* fringeProblems(settings: Case): Iterable<Problem> {
  const [{ z }, fringes] = [settings.grid, fringesOf(settings)];
  if (!z && mixtureOf(settings).mean_flow === 'mid-plane')
    yield { path: at('mean_flow'), message: 'The mid-plane needs a z axis. Add one, or choose "volume".' };
  if (!fringes) return;
  if (!z) return yield { path: at('fringe'), message: 'The fringes lie at the ends of the z axis. Add one.' };
  if (!(fringes.rate > 0))
    yield { path: at('fringe', 'rate'), message: 'Without gravity the rate has no default. Give it.' };
  const reach = fringes.thickness + fringes.ramp / 2;
  if (reach > lengthOf(z) / 2) {
    const message = `With half its ramp a fringe is ${significant(reach, 4)} thick, and so passes the mid-plane. Make it thinner, shorten the ramp, or refine z.`;
    yield { path: at('fringe', 'thickness'), message };
  }
}

export const densityRules: FamilyRules = {
  claims: (grid, has) => has('variable_density') && presentAxes(grid).every(({ axis }) => axis.basis === 'fourier'),
  *problems(settings) {
    yield* fluidProblems(settings);
    yield* fringeProblems(settings);
  },
  *warnings(settings) {
    if (mixtureOf(settings).max_sweeps > 0) return;
    const message = 'With no sweeps there is no baroclinic torque: mass is conserved, but buoyancy does nothing.';
    yield { path: at('max_sweeps'), message };
  },
  load(settings) {
    const { productPoints, spectralBytes, workBytes, fieldBytes } = spectralSizes(settings.grid);
    const scalars = settings.scalars.size;
    // The velocity and s with their registers; the acceleration; the source, its rate, and s at mid-stage.
    const arrays = 14 + 2 * scalars;
    // A closure also mixes s, and has arrays of its own.
    const cost = closureOf(settings)?.cost;
    const closureArrays = cost ? cost.fields + 2 + cost.fieldsPerScalar * (scalars + 1) : 0;
    const workArrays = Math.max(13 + 4 * scalars, closureArrays) + closureArrays;
    return {
      productPoints,
      memoryBytes: 1.05 * (arrays * spectralBytes + workArrays * workBytes + fieldBytes),
      largestArrayBytes: Math.max(fieldBytes, 1.05 * workBytes),
      stateBytes: (9 + scalars) * spectralBytes,
      relativeCost: 4.5 + 0.5 * scalars + 2 * (cost?.time ?? 0),
    };
  },
};
