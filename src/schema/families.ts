/** Which keys have a meaning in which solver family. Forms, checks and the reference all follow this table. */
import type { KeyInfo, KeyPath } from './keys';

export type Family =
  | 'box' //
  | 'lids'
  | 'layer'
  | 'variable-density'
  | 'staggered'
  | 'enclosure';

/** Keys are given by their dotted names, with `*` for a name that the user chooses. */
interface FamilyKeys {
  /** Completes "This needs ...". */
  readonly needs: string;
  /** It takes the keys of this family too. */
  readonly kin?: Family;
  /** Keys that are declared for other families, and that it takes as well. */
  readonly takes?: readonly string[];
  /** Keys that it would take but cannot honour, each with the reason. */
  readonly lacks?: Readonly<Record<string, string>>;
}

const PLANE_WAVES = 'It needs a layer or a box, whose planes are uniform, and this grid makes an enclosure.';
const BOUSSINESQ = 'It belongs to a Boussinesq fluid, and [variable_density] is none.';
const NOT_CONSERVATIVE = 'With [variable_density] it would not conserve mass.';

export const FAMILIES: Record<Family, FamilyKeys> = {
  box: { needs: 'a box (every axis "fourier" or "sine-cosine")' },
  lids: {
    needs: 'lids (a "sine-cosine" z axis)',
    kin: 'box',
    lacks: { variable_density: 'Variable density needs a periodic box: every axis "fourier".' },
  },
  layer: { needs: 'walls (a z axis that is "chebyshev" or has finite differences, with x and y periodic)' },
  'variable-density': {
    needs: 'a periodic box with [variable_density]',
    takes: [
      'variable_density',
      'les',
      'particles',
      'start.random',
      'start.noise',
      'start.broadband',
      'start.discrete',
      'scalars.*.release_time',
      'scalars.*.perturbation',
    ],
    lacks: {
      given_velocity: 'With [variable_density] the velocity is computed.',
      'grid.velocity_coarsening': 'With [variable_density] the velocity needs every wave of the density.',
      'fluid.horizontal_viscosity': 'With [variable_density] the viscosity is isotropic.',
      'fluid.slope': 'With [variable_density], tilt its gravity instead.',
      'fluid.hold_mean_flow': 'With [variable_density], its mean_flow says which mean is held.',
      'fluid.geostrophic_velocity': 'With [variable_density], the mean pressure gradient holds the mean flow.',
      'scalars.*.horizontal_diffusivity': 'With [variable_density] diffusion is isotropic.',
      'scalars.*.background_gradient': BOUSSINESQ,
      'scalars.*.background': BOUSSINESQ,
      'scalars.*.hold_background': BOUSSINESQ,
      'start.wave_packet': BOUSSINESQ,
      wave_forcing: BOUSSINESQ,
      wave_maker: BOUSSINESQ,
      mixing_patches: BOUSSINESQ,
      energy_budget: BOUSSINESQ,
      advection: 'With [variable_density] advection has one form.',
      low_wavenumber_forcing: 'With [variable_density] its power would not be the one given.',
      hyperviscosity: NOT_CONSERVATIVE,
      filter: NOT_CONSERVATIVE,
    },
  },
  staggered: {
    needs: 'a staggered grid (x and z axes of "second-order" or "compact4" differences)',
    takes: [
      ...['grid.x.stretch', 'grid.z.stretch', 'fluid.horizontal_viscosity', 'scalars.*.horizontal_diffusivity'],
      ...['boundaries', 'boundaries.x_min', 'boundaries.x_max', 'boundary_layer', 'start.noise'],
      ...['statistics.stations', 'statistics.frequencies', 'les'],
    ],
  },
  enclosure: {
    needs: 'an enclosure (a "chebyshev" x axis, or any "fourier-polynomial" one)',
    takes: ['given_velocity', 'scalars.*.horizontal_diffusivity', 'scalars.*.release_time'],
    lacks: {
      advection: 'In an enclosure advection has one form.',
      'time.scheme': 'An enclosure steps by second-order backward differences.',
      'fluid.hold_mean_flow': PLANE_WAVES,
      wave_forcing: PLANE_WAVES,
      wave_maker: PLANE_WAVES,
      mixing_patches: PLANE_WAVES,
    },
  },
};

/** The families whose fields are horizontal Fourier modes. */
export const SPECTRAL: readonly Family[] = ['box', 'layer'];

function isAt(name: string, path: KeyPath): boolean {
  const parts = name.split('.');
  return parts.length === path.length && parts.every((part, i) => part === '*' || part === path[i]);
}

/** The families for which a key is meant, leaving out their kin; all, if undefined. */
export function familiesFor({ families }: KeyInfo, path: KeyPath): Family[] | undefined {
  const takers = (Object.keys(FAMILIES) as Family[]).filter((family) =>
    FAMILIES[family].takes?.some((name) => isAt(name, path)),
  );
  return families && [...new Set([...families, ...takers])];
}

export const describeNeeds = (families: readonly Family[]): string =>
  families.map((family) => FAMILIES[family].needs).join(' or ');

/** Why a key has no meaning in a family. */
export function foreignness(key: KeyInfo, path: KeyPath, family: Family | undefined): string | undefined {
  if (!family) return undefined;
  const { kin, lacks = {} } = FAMILIES[family];
  const lacking = Object.keys(lacks).find((name) => isAt(name, path));
  if (lacking) return `${lacks[lacking]} Remove it.`;
  const families = familiesFor(key, path);
  return !families || families.includes(family) || (kin && families.includes(kin))
    ? undefined
    : `This needs ${describeNeeds(families)}. Remove it, or change the grid.`;
}
