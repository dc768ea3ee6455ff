/** The keys of two-phase flow. Like the pressure, the tension and the forces are divided by the carrier's density. */
import { SPECTRAL } from '../../schema/families';
import { choice, number, optional, table, type ValueOf, vector } from '../../schema/keys';

/** The scalars that `[phase_field]` and `[surfactant]` bring with them. */
export const PHASE = 'phi';
export const SURFACTANT = 'psi';
/** In a snapshot, these tell them from a user's scalars of the same names. */
export const PHASE_DESCRIPTIONS: ReadonlyMap<string, string> = new Map([
  [PHASE, 'phase field'],
  [SURFACTANT, 'surfactant'],
]);

/** Either way. The lagged pressure and the explicit viscous stress lose accuracy as these grow. */
export const MAX_DENSITY_RATIO = 20;
export const MAX_VISCOSITY_RATIO = 100;
export const DEFAULT_CORRECTION = 2.5;

const carreau = table(
  {
    label: 'Carreau fluid',
    help: 'The drops thin under shear. The viscosity ratio is then that of the fluid at rest.',
    equation: String.raw`\mu = \mu_0\left[r + (1 - r)\,(1 + \lambda^2\dot\gamma^2)^{(n - 1)/2}\right]`,
    example: { exponent: 0.9, high_shear_ratio: 0.1 },
  },
  {
    exponent: number({ label: 'Exponent n', above: 0, most: 1 }),
    high_shear_ratio: number({
      label: 'High-shear ratio r',
      help: 'The viscosity at infinite shear over that at rest.',
      least: 0,
      most: 1,
    }),
    time_constant: number({ label: 'Time constant λ', unit: 'T', above: 0, default: 1 }),
  },
);

export const phaseFieldKey = table(
  {
    label: 'Two phases',
    help: 'Adds the field phi: +1 in the drops and -1 in the carrier, which is the fluid of [fluid]. Place drops and layers under [start].',
    equation: String.raw`\partial_t\phi + \mathbf{u}\cdot\nabla\phi = M\,\nabla^2(\phi^3 - \phi - \varepsilon^2\nabla^2\phi)`,
    families: SPECTRAL,
    example: { thickness: 0.1, mobility: 0.01, surface_tension: 1 },
  },
  {
    thickness: number({
      label: 'Interface thickness ε',
      help: 'A flat interface is tanh(z/(√2 ε)). In units of the half height, the Cahn number.',
      unit: 'L',
      above: 0,
    }),
    mobility: number({
      label: 'Mobility M',
      help: 'How fast the interface regains its profile: 1/Pe. About U ε/3, with U the speed that deforms it.',
      unit: 'L²/T',
      above: 0,
    }),
    surface_tension: number({
      label: 'Surface tension',
      help: "Over the carrier's density: 1/We.",
      unit: 'L³/T²',
      least: 0,
    }),
    model: choice(
      {
        label: 'Model',
        help: 'Small drops slowly dissolve under "cahn-hilliard". The others keep them better.',
        default: 'cahn-hilliard',
      },
      ['cahn-hilliard', 'profile-corrected', 'flux-corrected', 'allen-cahn'],
    ),
    correction: optional(
      number({
        label: 'Correction λ',
        help: `The strength of the profile correction, in the two corrected models: ${DEFAULT_CORRECTION} if left out.`,
        above: 0,
        example: DEFAULT_CORRECTION,
      }),
    ),
    wall_clearance: optional(
      number({
        label: 'No correction within',
        help: 'The corrections fade out at this distance from the walls.',
        unit: 'L',
        above: 0,
        families: ['layer'],
        example: 0.025,
      }),
    ),
    gradient_threshold: optional(
      number({
        label: 'No correction below',
        help: 'The corrections are off where ε |∇φ| is less than this.',
        above: 0,
        most: 0.5,
        example: 0.02,
      }),
    ),
    density_ratio: number({
      label: 'Density ratio',
      help: `Drops over carrier, from 1/${MAX_DENSITY_RATIO} to ${MAX_DENSITY_RATIO}.`,
      above: 0,
      default: 1,
    }),
    viscosity_ratio: number({
      label: 'Viscosity ratio',
      help: `Of the dynamic viscosities, drops over carrier, from 1/${MAX_VISCOSITY_RATIO} to ${MAX_VISCOSITY_RATIO}.`,
      above: 0,
      default: 1,
    }),
    gravity: vector({ label: 'Gravity', help: 'Pointing down: [0, 0, -1/Fr²].', unit: 'L/T²', default: [0, 0, 0] }),
    weight: choice(
      {
        label: 'Gravity acts on',
        help: '"excess": the density less that of the carrier between walls, or of the whole mixture in a box. "full": all of it.',
        default: 'excess',
      },
      ['excess', 'full'],
    ),
    drop_force: vector({
      label: 'Force on the drops',
      help: 'On each unit of their volume.',
      unit: 'L/T²',
      default: [0, 0, 0],
    }),
    opposed_force: vector({
      label: 'Opposed force',
      help: 'This on the drops, and its opposite on the carrier.',
      unit: 'L/T²',
      default: [0, 0, 0],
    }),
    repulsion: number({
      label: 'Repulsion',
      help: 'A force into the drops where two interfaces overlap, which hinders coalescence.',
      unit: 'L/T²',
      least: 0,
      default: 0,
    }),
    carreau: optional(carreau),
  },
);

export const surfactantKey = table(
  {
    label: 'Surfactant',
    help: 'Adds the field psi, from 0 to 1, which gathers on the interface of [phase_field] and lowers its tension.',
    equation: String.raw`\partial_t\psi + \mathbf{u}\cdot\nabla\psi = M\,\nabla\cdot\left[\mathrm{Pi}\,\nabla\psi + \psi(1 - \psi)\nabla\left(\frac{\phi^2}{2\,\mathrm{Ex}} - \frac{(1 - \phi^2)^2}{2}\right)\right]`,
    families: SPECTRAL,
    example: { mobility: 0.01 },
  },
  {
    mobility: number({ label: 'Mobility M', help: '1/Pe of the surfactant.', unit: 'L²/T', above: 0 }),
    diffusion: number({
      label: 'Diffusion number Pi',
      help: 'The diffusivity over the mobility.',
      above: 0,
      default: 1.35,
    }),
    solubility: number({
      label: 'Solubility Ex',
      help: 'The smaller, the less stays in the bulk.',
      above: 0,
      default: 0.117,
    }),
    elasticity: number({
      label: 'Elasticity El',
      equation: String.raw`\sigma = \sigma_0\,[1 + \mathrm{El}\,\ln(1 - \psi)]`,
      least: 0,
      default: 0.5,
    }),
    least_tension: number({
      label: 'Least tension',
      help: 'As a share of that of the clean interface.',
      least: 0,
      most: 1,
      default: 0.5,
    }),
  },
);

export type PhaseField = ValueOf<typeof phaseFieldKey>;
export type Surfactant = ValueOf<typeof surfactantKey>;
